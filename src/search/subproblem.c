#include "search/subproblem.h"

#include "graph/table.h"
#include "graph/territory.h"
#include "search/folding.h"

bool subproblem_init(Subproblem *subproblem, Arena *arena, const Problem *whole, Oracle *oracle) {
    *subproblem = (Subproblem){.whole = whole,
                               .whole_oracle = oracle,
                               .task_for = ARENA_NEW(arena, int, whole->task_count),
                               .point_for = ARENA_NEW(arena, int, whole->paths.point_count)};
    return !arena->failed;
}

void subproblem_free(Subproblem *subproblem) {
    arena_free(&subproblem->problem.arena);
    arena_free(&subproblem->table_arena);
}

static bool add_fleets(Folding *folding) {
    const Problem *whole = folding->whole;
    const PlanPart *part = folding->part;
    Problem *problem = folding->problem;
    problem->fleets = ARENA_NEW(&problem->arena, Fleet, whole->fleet_count);
    if (!problem->fleets)
        return false;
    for (int i = 0; i < whole->fleet_count && whole->fleets[i].profile < part->profile_count; i++) {
        problem->fleets[problem->fleet_count] = whole->fleets[i];
        problem->fleets[problem->fleet_count].fixed_cost = part->fixed_costs[i];
        problem->fleets[problem->fleet_count++].count =
            part->spare_vehicles[whole->fleets[i].owner];
    }
    for (int route = 0; route < part->routes.route_count; route++)
        problem->fleets[whole->fleets[part->routes.routes[route].fleet].owner].count++;
    for (int i = 0; i < problem->fleet_count; i++)
        problem->fleets[i].count = problem->fleets[problem->fleets[i].owner].count;
    return true;
}

static int end_task(const Subproblem *subproblem, int task, int end) {
    int mode = subproblem->problem.tasks[task].first_mode;
    int at = end ? subproblem->first[mode + 1] - 1 : subproblem->first[mode];
    return subproblem->whole->modes[subproblem->strings[at]].task;
}

/* A task's neighbours are the tasks that have an end among the neighbours of its own ends. `listed`
 * is by task, and holds the last task, plus one, that listed it. */
static void list_neighbours(Subproblem *subproblem, int task, const int (*ends)[2], int *listed) {
    const Problem *whole = subproblem->whole;
    int *neighbours = &subproblem->problem.neighbours[(size_t)task * MAX_NEIGHBOURS];
    int count = 0;
    listed[task] = task + 1;
    for (int rank = 0; rank < MAX_NEIGHBOURS; rank++) {
        for (int end = 0; end <= (ends[task][0] != ends[task][1]); end++) {
            if (rank >= whole->neighbour_counts[ends[task][end]] || count == MAX_NEIGHBOURS)
                continue;
            int near = problem_neighbours(whole, ends[task][end])[rank];
            int other = subproblem->task_for[near] - 1;
            if (other != NONE && listed[other] != task + 1 &&
                (near == ends[other][0] || near == ends[other][1])) {
                listed[other] = task + 1;
                neighbours[count++] = other;
            }
        }
    }
    subproblem->problem.neighbour_counts[task] = count;
}

static bool add_neighbours(Folding *folding) {
    Problem *problem = folding->problem;
    int tasks = problem->task_count;
    int(*ends)[2] = arena_array(&problem->arena, (size_t)tasks, sizeof *ends);
    int *listed = ARENA_NEW(&problem->arena, int, tasks);
    problem->neighbours = ARENA_NEW(&problem->arena, int, (size_t)MAX_NEIGHBOURS *(size_t)tasks);
    problem->neighbour_counts = ARENA_NEW(&problem->arena, int, tasks);
    if (problem->arena.failed)
        return false;
    for (int task = 0; task < tasks; task++)
        for (int end = 0; end < 2; end++)
            ends[task][end] = end_task(folding->subproblem, task, end);
    for (int task = 0; task < tasks; task++)
        list_neighbours(folding->subproblem, task, ends, listed);
    return true;
}

/* A pair with a task outside the subproblem is split whatever happens, so it is left out. */
static bool add_adjacency(Folding *folding) {
    const Subproblem *subproblem = folding->subproblem;
    const Adjacency *whole = &folding->whole->adjacency;
    Problem *problem = folding->problem;
    size_t most = 0;
    for (int i = 0; i < subproblem->first[problem->mode_count]; i++) {
        const Mode *mode = &folding->whole->modes[subproblem->strings[i]];
        most += mode->kind == VISIT_TASK
                    ? (size_t)(whole->first[mode->task + 1] - whole->first[mode->task])
                    : 0;
    }
    Adjacency *own = &problem->adjacency;
    *own = (Adjacency){ARENA_NEW(&problem->arena, int, problem->task_count + 1),
                       ARENA_NEW(&problem->arena, AdjacentTask, most)};
    for (int task = 0; !problem->arena.failed && task < problem->task_count; task++) {
        int mode = problem->tasks[task].first_mode;
        own->first[task + 1] = own->first[task];
        for (int at = subproblem->first[mode]; at < subproblem->first[mode + 1]; at++) {
            if (!problem_is_task(folding->whole, subproblem->strings[at]))
                continue;
            int member = folding->whole->modes[subproblem->strings[at]].task;
            for (int i = whole->first[member]; i < whole->first[member + 1]; i++) {
                int other = subproblem->task_for[whole->items[i].task] - 1;
                if (other != NONE && other != task)
                    adjacency_add(own, task, (AdjacentTask){other, whole->items[i].pairs});
            }
        }
    }
    return !problem->arena.failed;
}

static bool reserve_cells(Subproblem *subproblem, size_t count) {
    if (count <= subproblem->cell_count)
        return true;
    arena_free(&subproblem->table_arena);
    subproblem->cells = ARENA_NEW(&subproblem->table_arena, int32_t, count + count / 2);
    subproblem->cell_count = subproblem->cells ? count + count / 2 : 0;
    return subproblem->cells != NULL;
}

static bool add_paths(Folding *folding) {
    const Problem *whole = folding->whole;
    Subproblem *subproblem = folding->subproblem;
    Problem *problem = folding->problem;
    int points = problem->paths.point_count;
    size_t cells[MAX_PROFILES + 1] = {0};
    for (int i = 0; i < problem->profile_count; i++)
        cells[i + 1] = cells[i] + table_part_cells(whole->profiles[i], points);
    Oracle **oracles = ARENA_NEW(&problem->arena, Oracle *, problem->profile_count);
    if (!oracles || !reserve_cells(subproblem, cells[problem->profile_count]))
        return false;
    for (int i = 0; i < problem->profile_count; i++) {
        Paths *paths = problem->profiles[i] =
            i ? ARENA_NEW(&problem->arena, Paths, 1) : &problem->paths;
        oracles[i] = i ? ARENA_NEW(&problem->arena, Oracle, 1) : &subproblem->oracle;
        if (problem->arena.failed)
            return false;
        *paths = problem->paths;
        if (!table_build_part(&paths->table, subproblem->cells + cells[i], whole->profiles[i],
                              folding->subproblem->whole_points, points,
                              folding->subproblem->time_cost))
            return false;
        *oracles[i] = (Oracle){paths->table, paths, problem->profile_modes[i], oracles};
    }
    return true;
}

/* The whole problem's rules, with no tasks, fleets or points yet. */
static Problem empty_problem(const Problem *whole, const PlanPart *part) {
    return (Problem){
        .instance = whole->instance,
        .paths = {.units = whole->paths.units,
                  .network = {.instance = whole->instance,
                              .has_turns = whole->paths.network.has_turns},
                  .hub_count = whole->paths.hub_count,
                  .open_end = whole->paths.open_end,
                  .symmetric = whole->paths.symmetric},
        .profile_count = part->profile_count,
        .depot_capacities = part->depot_rooms,
        .depot_count = whole->depot_count,
        .day_count = whole->day_count,
        .depot_day_count = whole->depot_day_count,
        .facility_count = whole->facility_count,
        .first_facility_mode = whole->first_facility_mode,
        .dimensions = whole->dimensions,
        .objective = whole->objective,
        .delivers = whole->delivers,
        .cheapest_count = whole->cheapest_count,
        .facility_hours = whole->facility_hours,
        .has_restrictions = whole->has_restrictions,
        .has_priorities = whole->has_priorities,
        .has_passes = whole->has_passes,
        .has_timetables = whole->has_timetables,
        .pays_for_time = whole->pays_for_time,
        .greatest_importance = whole->greatest_importance,
        .usual_step = whole->usual_step,
        .route_ids = {.count = whole->route_ids.count, .is_taken = part->taken_ids},
        .change_price = whole->change_price,
        .has_depot_capacities = whole->has_depot_capacities,
        .spacing = whole->spacing,
        .overlap_price = whole->overlap_price,
    };
}

bool subproblem_build(Subproblem *subproblem, const PlanPart *part) {
    Problem *problem = &subproblem->problem;
    const Problem *whole = subproblem->whole;
    arena_free(&problem->arena);
    *problem = empty_problem(whole, part);
    subproblem->time_cost = part->time_cost;
    int visits = part->left_out_count;
    for (int at = 0; at < part->routes.visit_count; at++)
        visits += !part->folds[at];
    Folding folding = {subproblem, problem, whole, part, ARENA_NEW(&problem->arena, Fold, visits)};
    subproblem->plan = (Plan){ARENA_NEW(&problem->arena, PlanRoute, part->routes.route_count),
                              ARENA_NEW(&problem->arena, int, visits)};
    if (problem->arena.failed)
        return false;
    bool built = folding_add_tasks(&folding) && add_fleets(&folding) &&
                 (!whole->adjacency.first || add_adjacency(&folding)) && add_paths(&folding) &&
                 add_neighbours(&folding);
    folding_clear_indices(&folding);
    return built;
}

/* The whole problem's oracle will be asked for the new deadheads, and the table has them. */
static void pass_on_deadheads(const Subproblem *subproblem, const Plan *folded, int route,
                              int profile) {
    const Problem *problem = &subproblem->problem;

    const int *visits = plan_visits(folded, route);
    for (int i = 1; i < folded->routes[route].count; i++) {
        int from = problem->modes[visits[i - 1]].exit;
        int to = problem->modes[visits[i]].entry;
        Leg leg = table_leg(&problem->profiles[profile]->table, from, to);
        if (leg.cost < NARROW_NO_WAY - 1)
            oracle_remember(oracle_for(subproblem->whole_oracle, profile),
                            subproblem->whole_points[from], subproblem->whole_points[to],
                            table_leg_without_time_cost(leg, subproblem->time_cost));
    }
}

void subproblem_unfold(const Subproblem *subproblem, const Plan *folded, Plan *plan) {
    const Problem *problem = &subproblem->problem;
    plan_clear(plan);
    for (int route = 0; route < folded->route_count; route++) {
        int own = problem->fleets[folded->routes[route].fleet].profile;
        for (int kind = 0; kind < problem->cheapest_count; kind++)
            pass_on_deadheads(subproblem, folded, route,
                              own - own % problem->cheapest_count + kind);
        plan_open_route(plan, folded->routes[route].fleet);
        plan->routes[route].id = folded->routes[route].id;
        for (int i = 0; i < folded->routes[route].count; i++) {
            int mode = plan_visits(folded, route)[i];
            for (int at = subproblem->first[mode]; at < subproblem->first[mode + 1]; at++)
                plan_add_visit(plan, subproblem->strings[at]);
        }
    }
}
