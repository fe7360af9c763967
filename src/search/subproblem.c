#include "search/subproblem.h"

#include <assert.h>
#include <string.h>

#include "base/ranking.h"

#include "graph/table.h"
#include "graph/territory.h"

/* Visits of the part that become one task. */
typedef struct {
    const int *modes;
    int count;
    int profile;  /* of their route */
    int *planned; /* where the subproblem's plan holds the task's mode; NULL if it is left out */
} Fold;

typedef struct {
    Subproblem *subproblem;
    Problem *problem;
    const Problem *whole;
    const PlanPart *part;
    Fold *folds;
    int fold_count;
} Folding;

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

/* ---- Tasks and modes ---- */

static int point_for(Folding *folding, int whole_point) {
    int *known = &folding->subproblem->point_for[whole_point];
    if (!*known) {
        folding->subproblem->whole_points[folding->problem->paths.point_count] = whole_point;
        *known = ++folding->problem->paths.point_count;
    }
    return *known - 1;
}

static Cost cost_of_time(const Folding *folding, Time time) {
    return (Cost)(folding->subproblem->time_cost * (double)time);
}

/* Adds a mode that is still in the whole problem's points, for so many modes of the whole problem.
 * Returns where those are to be written. */
static int *add_mode(Folding *folding, Mode mode, int count) {
    Subproblem *subproblem = folding->subproblem;
    int index = folding->problem->mode_count++;
    mode.entry = point_for(folding, mode.entry);
    mode.exit = point_for(folding, mode.exit);
    mode.cost += cost_of_time(folding, mode.time);
    folding->problem->modes[index] = mode;
    subproblem->first[index + 1] = subproblem->first[index] + count;
    return &subproblem->strings[subproblem->first[index]];
}

/* The task keeps its least_increase, which is what serving costs beyond driving the same way.
 * Driving usually takes no longer than serving, so that bound holds without the cost of time. */
static void add_single_task(Folding *folding, const Fold *fold, Task *task) {
    const Problem *whole = folding->whole;
    const Task *original = problem_task_of(whole, fold->modes[0]);
    int shift = folding->problem->mode_count - original->first_mode;
    *task = *original;
    task->first_mode += shift;
    for (int i = original->first_mode; i < original->first_mode + original->mode_count; i++) {
        Mode mode = whole->modes[i];
        mode.task = folding->problem->task_count;
        mode.reverse += shift;
        *add_mode(folding, mode, 1) = i;
    }
    if (fold->planned)
        *fold->planned = fold->modes[0] + shift;
}

static int mode_in(const Problem *whole, const Fold *fold, int place, bool reversed) {
    return reversed ? whole->modes[fold->modes[fold->count - 1 - place]].reverse
                    : fold->modes[place];
}

static Segment segment_of_fold(const Folding *folding, const Fold *fold, bool reversed) {
    const Problem *whole = folding->whole;
    Oracle *oracle = oracle_for(folding->subproblem->whole_oracle, fold->profile);
    Segment segment = segment_of_mode(whole, &whole->modes[mode_in(whole, fold, 0, reversed)]);
    for (int i = 1; i < fold->count; i++)
        segment_add_visit(whole, oracle, &segment, mode_in(whole, fold, i, reversed));
    return segment;
}

static void add_fold_mode(Folding *folding, const Fold *fold, const Segment *segment,
                          bool reversed) {
    Problem *problem = folding->problem;
    Mode mode = {segment->entry,
                 segment->exit,
                 VISIT_TASK,
                 {problem->task_count},
                 segment->cost,
                 segment->schedule.duration,
                 problem->mode_count - reversed};
    int *string = add_mode(folding, mode, fold->count);
    for (int i = 0; i < fold->count; i++)
        string[i] = mode_in(folding->whole, fold, i, reversed);
    problem->modes[mode.reverse].reverse = problem->mode_count - 1;
}

/* Under one-way and turn rules only a short string is worth the search for its reversed paths. */
static bool is_reversible(const Problem *whole, const Fold *fold) {
    enum { SHORT = 8 };
    if (!whole->paths.symmetric && fold->count > SHORT)
        return false;
    for (int i = 0; i < fold->count; i++) {
        const Task *task = problem_task_of(whole, fold->modes[i]);
        if (!task || task_has_window(task) || (!task->is_stop && task->mode_count == 1))
            return false;
    }
    return true;
}

/* A folded task is mandatory, since its tasks can be left out only one by one. If it holds
 * several trips, it asks for the room of the heaviest, which is enough for the first and the last.
 */
static void add_folded_task(Folding *folding, const Fold *fold, Task *task) {
    const Problem *whole = folding->whole;
    Segment segment = segment_of_fold(folding, fold, false);
    bool has_window = schedule_has_window(segment.schedule);
    assert(!segment.broken && segment.schedule.warp == 0);
    *task = (Task){.first_mode = folding->problem->mode_count,
                   .open = segment.schedule.earliest,
                   .close = has_window ? segment.schedule.latest : BOUNDLESS,
                   .skills = segment.skills,
                   .item = NONE};
    memcpy(task->demand, segment.peak.of, sizeof task->demand);
    for (int i = 0; i < fold->count; i++)
        if (problem_is_task(whole, fold->modes[i]))
            task->least_increase += problem_task_of(whole, fold->modes[i])->least_increase;
    *fold->planned = task->first_mode;
    add_fold_mode(folding, fold, &segment, false);
    if (is_reversible(whole, fold) && !(segment = segment_of_fold(folding, fold, true)).broken)
        add_fold_mode(folding, fold, &segment, true);
    task->mode_count = folding->problem->mode_count - task->first_mode;
}

static void index_fold(const Folding *folding, const Fold *fold, int task_plus_one) {
    for (int i = 0; i < fold->count; i++)
        if (problem_is_task(folding->whole, fold->modes[i]))
            folding->subproblem->task_for[folding->whole->modes[fold->modes[i]].task] =
                task_plus_one;
}

static void add_task(Folding *folding, const Fold *fold) {
    Problem *problem = folding->problem;
    Task *task = &problem->tasks[problem->task_count];
    if (fold->count == 1)
        add_single_task(folding, fold, task);
    else
        add_folded_task(folding, fold, task);
    problem->has_windows |= task_has_window(task);
    problem->has_optional_tasks |= task->optional;
    problem->task_count++;
    index_fold(folding, fold, problem->task_count);
}

/* The hubs keep their points and modes, so the fleets and the facility visits need no change. */
static void add_hubs(Folding *folding) {
    const Problem *whole = folding->whole;
    for (int point = 0; point < whole->paths.hub_count; point++)
        point_for(folding, point);
    for (int mode = 0; mode < whole->first_facility_mode + whole->facility_count; mode++)
        *add_mode(folding, whole->modes[mode], 1) = mode;
    for (int site = 0; site < whole->facility_count; site++)
        folding->problem->dearest_facility =
            max_i64(folding->problem->dearest_facility,
                    folding->problem->modes[whole->first_facility_mode + site].cost);
}

/* Lists the folds, and writes the subproblem's plan except for the modes of its tasks. */
static void list_folds(Folding *folding) {
    const Problem *whole = folding->whole;
    const PlanPart *part = folding->part;
    Plan *plan = &folding->subproblem->plan;
    for (int index = 0; index < part->routes.route_count; index++) {
        const PlanRoute *route = &part->routes.routes[index];
        plan_open_route(plan, route->fleet);
        for (int at = route->first; at < route->first + route->count; at++) {
            const int *visit = &part->routes.visits[at];
            if (part->folds[at]) {
                assert(at > route->first);
                folding->folds[folding->fold_count - 1].count++;
                continue;
            }
            if (problem_is_task(whole, *visit))
                folding->folds[folding->fold_count++] =
                    (Fold){visit, 1, whole->fleets[route->fleet].profile,
                           &plan->visits[plan->visit_count]};
            plan_add_visit(plan, *visit);
        }
    }
    for (int i = 0; i < part->left_out_count; i++)
        folding->folds[folding->fold_count++] =
            (Fold){&whole->tasks[part->left_out[i]].first_mode, 1};
}

/* The tasks keep the whole problem's order, which follows the map. */
static bool add_tasks(Folding *folding) {
    const Problem *whole = folding->whole;
    Problem *problem = folding->problem;
    Subproblem *subproblem = folding->subproblem;
    Arena *arena = &problem->arena;
    Ranked *order = ARENA_NEW(arena, Ranked, folding->fold_count);
    size_t modes = (size_t)whole->first_facility_mode + (size_t)whole->facility_count;
    for (int i = 0; order && i < folding->fold_count; i++) {
        const Fold *fold = &folding->folds[i];
        order[i] = (Ranked){whole->modes[fold->modes[0]].task, i};
        modes += fold->count > 1 ? 2 : (size_t)problem_task_of(whole, fold->modes[0])->mode_count;
    }
    problem->tasks = ARENA_NEW(arena, Task, folding->fold_count);
    problem->modes = ARENA_NEW(arena, Mode, modes);
    folding->subproblem->whole_points = ARENA_NEW(arena, int, 2 * modes);
    subproblem->first = ARENA_NEW(arena, int, modes + 1);
    subproblem->strings =
        ARENA_NEW(arena, int, modes + 2 * (size_t)folding->part->routes.visit_count);
    if (arena->failed)
        return false;
    ranking_sort(order, folding->fold_count);
    add_hubs(folding);
    for (int i = 0; i < folding->fold_count; i++)
        add_task(folding, &folding->folds[order[i].item]);
    return true;
}

/* ---- The rest of the problem ---- */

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
        *oracles[i] = (Oracle){paths->table, paths, oracles};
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
                  .symmetric = whole->paths.symmetric},
        .profile_count = part->profile_count,
        .depot_capacities = part->depot_rooms,
        .depot_count = whole->depot_count,
        .facility_count = whole->facility_count,
        .first_facility_mode = whole->first_facility_mode,
        .dimensions = whole->dimensions,
        .objective = whole->objective,
        .delivers = whole->delivers,
        .has_skills = whole->has_skills,
        .has_depot_capacities = whole->has_depot_capacities,
        .spacing = whole->spacing,
        .overlap_price = whole->overlap_price,
    };
}

static void clear_indices(Folding *folding) {
    for (int point = 0; point < folding->problem->paths.point_count; point++)
        folding->subproblem->point_for[folding->subproblem->whole_points[point]] = 0;
    for (const Fold *fold = folding->folds; fold < folding->folds + folding->fold_count; fold++)
        index_fold(folding, fold, 0);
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
    list_folds(&folding);
    bool built = add_tasks(&folding) && add_fleets(&folding) &&
                 (!whole->adjacency.first || add_adjacency(&folding)) && add_paths(&folding) &&
                 add_neighbours(&folding);
    clear_indices(&folding);
    return built;
}

/* The whole problem's oracle will be asked for the new deadheads, and the table has them. */
static void pass_on_deadheads(const Subproblem *subproblem, const Plan *folded, int route) {
    const Problem *problem = &subproblem->problem;
    int profile = problem->fleets[folded->routes[route].fleet].profile;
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
    plan_clear(plan);
    for (int route = 0; route < folded->route_count; route++) {
        pass_on_deadheads(subproblem, folded, route);
        plan_open_route(plan, folded->routes[route].fleet);
        for (int i = 0; i < folded->routes[route].count; i++) {
            int mode = plan_visits(folded, route)[i];
            for (int at = subproblem->first[mode]; at < subproblem->first[mode + 1]; at++)
                plan_add_visit(plan, subproblem->strings[at]);
        }
    }
}
