#include "solvers/auto/rounds.h"

#include <string.h>

#include "graph/table.h"
#include "search/repair.h"

/* Every district's table holds all the hubs. */
enum { MOST_HUBS = 1500 };

bool rounds_are_possible(const Problem *problem) {
    bool possible = problem->paths.hub_count <= MOST_HUBS;
    for (int profile = 0; profile < problem->profile_count; profile++)
        possible &= table_part_is_quick(problem->profiles[profile]);
    return possible;
}

static RouteMeasure measure_route(const Problem *problem, Oracle *oracle, const Plan *plan,
                                  int route) {
    return route_measure(problem, oracle, plan->routes[route].fleet, plan_visits(plan, route),
                         plan->routes[route].count);
}

static void add_load(const Problem *problem, Loads *rooms, int fleet, const Loads *load, int sign) {
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        rooms[problem->fleets[fleet].depot_day].of[dimension] += sign * load->of[dimension];
}

static void count_spares(Rounds *rounds) {
    const Problem *problem = rounds->decomposition.problem;
    const Plan *plan = &rounds->decomposition.plan;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        rounds->spare_vehicles[fleet] = problem->fleets[fleet].count;
    rounds->surplus_routes = 0;
    memcpy(rounds->depot_rooms, problem->depot_capacities,
           (size_t)problem->depot_day_count * sizeof(Loads));
    for (int route = 0; route < plan->route_count; route++) {
        int fleet = plan->routes[route].fleet;
        rounds->surplus_routes += --rounds->spare_vehicles[problem->fleets[fleet].owner] < 0;
        add_load(problem, rounds->depot_rooms, fleet, &rounds->decomposition.measures[route].load,
                 -1);
    }
}

static void begin_round(Rounds *rounds) {
    Decomposition *decomposition = &rounds->decomposition;
    plan_locate_tasks(&decomposition->plan, decomposition->problem, decomposition->route_of);
    for (int id = 0; id < decomposition->problem->route_ids.count; id++)
        decomposition->holders[id] = NONE;
    for (int route = 0; route < decomposition->plan.route_count; route++)
        if (decomposition->plan.routes[route].id != NONE)
            decomposition->holders[decomposition->plan.routes[route].id] = route;
    decomposition->first_district = decomposition->last_district + 1;
    rounds->assigned = 0;
    count_spares(rounds);
}

void rounds_load(Rounds *rounds, const Plan *plan) {
    Run *run = rounds->pool->run;
    plan_copy(&rounds->decomposition.plan, plan);
    for (int route = 0; route < plan->route_count; route++)
        rounds->decomposition.measures[route] =
            measure_route(run->problem, &run->oracle, plan, route);
    begin_round(rounds);
}

bool rounds_init(Rounds *rounds, ThreadPool *pool) {
    const Problem *problem = pool->run->problem;
    Arena *arena = &rounds->arena;
    *rounds = (Rounds){.pool = pool};
    rounds->assignments = ARENA_NEW(arena, Assignment, pool->size);
    rounds->spare_vehicles = ARENA_NEW(arena, int, problem->fleet_count);
    rounds->depot_rooms = ARENA_NEW(arena, Loads, problem->depot_day_count);
    rounds->route_order = ARENA_NEW(arena, Ranked, problem->task_count + 1);
    decomposition_init(&rounds->decomposition, arena, problem);
    plan_init(&rounds->next_plan, arena, problem);
    for (int i = 0; !arena->failed && i < pool->size; i++) {
        Assignment *assignment = &rounds->assignments[i];
        assignment->prices = pool->prices;
        assignment->measures = ARENA_NEW(arena, RouteMeasure, problem->task_count + 1);
        district_init(&assignment->district, arena, problem);
        subproblem_init(&assignment->subproblem, arena, problem, pool->workers[i]->oracle);
        plan_init(&assignment->result, arena, problem);
    }
    if (!arena->failed)
        rounds_load(rounds, &pool->run->best);
    return !arena->failed;
}

void rounds_free(Rounds *rounds) {
    for (int i = 0; rounds->assignments && i < rounds->pool->size; i++)
        subproblem_free(&rounds->assignments[i].subproblem);
    arena_free(&rounds->arena);
}

static double importance_of(const Problem *problem, const Plan *plan, int route) {
    double importance = plan->routes[route].count;
    for (int i = 0; problem->has_priorities && i < plan->routes[route].count; i++) {
        const Task *task = problem_task_of(problem, plan_visits(plan, route)[i]);
        importance += task ? (double)task->importance : 0;
    }
    return importance;
}

/* Writes the plan without its surplus routes to rounds->next_plan. False when memory runs out. */
static bool trim_surplus(Rounds *rounds) {
    const Problem *problem = rounds->decomposition.problem;
    const Plan *plan = &rounds->decomposition.plan;
    for (int route = 0; route < plan->route_count; route++)
        rounds->route_order[route] = (Ranked){importance_of(problem, plan, route), route};
    ranking_sort(rounds->route_order, plan->route_count);
    plan_clear(&rounds->next_plan);
    for (int i = 0; i < plan->route_count; i++) {
        int route = rounds->route_order[i].item;
        int *spare = &rounds->spare_vehicles[problem->fleets[plan->routes[route].fleet].owner];
        if (*spare < 0)
            ++*spare;
        else
            plan_copy_route(&rounds->next_plan, plan, route);
    }
    count_spares(rounds);
    return drop_lone_passes(rounds->pool->run, &rounds->next_plan);
}

bool rounds_offer(Rounds *rounds) {
    if (rounds->surplus_routes > 0 && !trim_surplus(rounds))
        return false;
    run_offer(rounds->pool->run,
              rounds->surplus_routes > 0 ? &rounds->next_plan : &rounds->decomposition.plan);
    return true;
}

bool rounds_drop_surplus(Rounds *rounds) {
    if (!trim_surplus(rounds))
        return false;
    rounds_load(rounds, &rounds->next_plan);
    return true;
}

District *rounds_assign(Rounds *rounds) {
    if (rounds->assigned == rounds->pool->size)
        return NULL;
    rounds->assignments[rounds->assigned].target = BOUNDLESS;
    District *district = &rounds->assignments[rounds->assigned++].district;
    district_begin(district, &rounds->decomposition);
    return district;
}

/* A district's share of a spare amount. The remainder goes to the first districts. */
static int64_t share_of(const Rounds *rounds, int index, int64_t spare) {
    return spare / rounds->assigned + (index < spare % rounds->assigned);
}

/* The quickest paths slow the search down, so a district has them only where they can matter. */
static int count_profiles(const Problem *problem, const PlanPart *part) {
    bool needs_all = part->left_out_count > 0 || problem->objective == OBJECTIVE_LONGEST_ROUTE ||
                     problem->task_count <= DISTRICT_TASKS / 4;
    for (int route = 0; route < part->routes.route_count; route++)
        needs_all |=
            fleet_takes_quickest_paths(problem, &problem->fleets[part->routes.routes[route].fleet]);
    return needs_all ? problem->profile_count : problem->cheapest_count;
}

/* The ids that no route has go to the first district. */
static void share_ids(const Decomposition *decomposition, District *district) {
    const KnownIds *ids = &decomposition->problem->route_ids;
    for (int id = 0; id < ids->count; id++) {
        int route = decomposition->holders[id];
        int owner =
            route == NONE ? decomposition->first_district : decomposition->route_district[route];
        district->part.taken_ids[id] = ids->is_taken[id] || owner != district->number;
    }
}

static void share_spares(Rounds *rounds, int index) {
    const Decomposition *decomposition = &rounds->decomposition;
    const Problem *problem = decomposition->problem;
    Assignment *assignment = &rounds->assignments[index];
    District *district = &assignment->district;
    PlanPart *part = &district->part;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        part->spare_vehicles[fleet] =
            (int)share_of(rounds, index, max_int(rounds->spare_vehicles[fleet], 0));
    for (int depot = 0; depot < problem->depot_day_count; depot++)
        for (int dimension = 0; dimension < problem->dimensions; dimension++)
            part->depot_rooms[depot].of[dimension] =
                share_of(rounds, index, rounds->depot_rooms[depot].of[dimension]);
    for (int i = 0; i < district->route_count; i++)
        add_load(problem, part->depot_rooms, part->routes.routes[i].fleet,
                 &decomposition->measures[district->routes[i]].load, 1);
    int spare_routes = rounds->pool->limits.most_routes - decomposition->plan.route_count;
    assignment->most_routes =
        district->route_count + (int)share_of(rounds, index, max_int(spare_routes, 0));
    part->profile_count = count_profiles(problem, part);
    share_ids(decomposition, district);
}

/* A string keeps the paths of the route that it was folded in, and a string of several trips counts
 * only its heaviest, and timetables are not always exact. So the result can break a rule, and is
 * then not used. */
static bool measure_result(const Rounds *rounds, Assignment *assignment, Oracle *oracle) {
    const Problem *problem = rounds->decomposition.problem;
    const Plan *result = &assignment->result;
    Loads *rooms = assignment->district.part.depot_rooms;
    bool feasible = true;
    for (int route = 0; route < result->route_count; route++) {
        RouteMeasure *measure = &assignment->measures[route];
        int fleet = result->routes[route].fleet;
        *measure = measure_route(problem, oracle, result, route);
        feasible &= measure->feasible && measure->schedule.duration <= rounds->pool->limits.longest;
        add_load(problem, rooms, fleet, &measure->load, -1);
        for (int dimension = 0; dimension < problem->dimensions; dimension++)
            feasible &= rooms[problem->fleets[fleet].depot_day].of[dimension] >= 0;
    }
    return feasible;
}

static double cost_outside(const Decomposition *decomposition, const District *district) {
    double cost = 0;
    for (int route = 0; route < decomposition->plan.route_count; route++)
        if (decomposition->route_district[route] != district->number)
            cost += (double)decomposition->measures[route].cost;
    return cost;
}

static void search_district(void *context, Worker *worker, int index) {
    Rounds *rounds = context;
    Assignment *assignment = &rounds->assignments[index];
    Subproblem *subproblem = &assignment->subproblem;
    Annealer annealer;
    assignment->searched = false;
    if (index >= rounds->assigned || assignment->district.area_size == 0)
        return;
    assignment->failed =
        !subproblem_build(subproblem, &assignment->district.part) ||
        !worker_init_annealer(worker, &annealer, &subproblem->problem.arena, &subproblem->problem,
                              &subproblem->oracle, &assignment->prices);
    if (assignment->failed)
        return;
    annealer.draft.most_routes = assignment->most_routes;
    annealer.draft.longest_allowed = rounds->pool->limits.longest;
    draft_count_use(&annealer.draft, annealer.prices.trip_use > 0, annealer.prices.route_use > 0);
    annealer.draft.target = assignment->target;
    memcpy(annealer.draft.days, assignment->days, sizeof assignment->days);
    draft_set_balance(&annealer.draft, assignment->mean_duration, assignment->imbalance_price);
    annealer_load(&annealer, &subproblem->plan);
    /* A task that has found no room would go in at any price, and the excess would never end. */
    annealer.prices.strict = annealer.draft.totals.missing > 0;
    if (worker->collector) {
        worker->collector->subproblem = subproblem;
        worker->collector->outside = cost_outside(&rounds->decomposition, &assignment->district);
    }
    const Plan *found = rounds->search(rounds->context, worker, &annealer);
    assignment->prices = annealer.prices;
    if (annealer.score.missing == NO_SCORE.missing)
        return;
    subproblem_unfold(subproblem, found, &assignment->result);
    assignment->searched = measure_result(rounds, assignment, worker->oracle);
}

static bool is_replaced(const Rounds *rounds, int route) {
    const Decomposition *decomposition = &rounds->decomposition;
    return route_is_taken(decomposition, route) &&
           rounds->assignments[decomposition->route_district[route] - decomposition->first_district]
               .searched;
}

static void merge_results(Rounds *rounds) {
    Decomposition *decomposition = &rounds->decomposition;
    Plan old = decomposition->plan;
    Plan *plan = &rounds->next_plan;
    plan_clear(plan);
    for (int route = 0; route < old.route_count; route++) {
        if (is_replaced(rounds, route))
            continue;
        decomposition->measures[plan->route_count] = decomposition->measures[route];
        plan_copy_route(plan, &old, route);
    }
    for (const Assignment *done = rounds->assignments;
         done < rounds->assignments + rounds->assigned; done++) {
        if (!done->searched)
            continue;
        memcpy(&decomposition->measures[plan->route_count], done->measures,
               (size_t)done->result.route_count * sizeof *done->measures);
        plan_append(plan, &done->result);
    }
    decomposition->plan = *plan;
    rounds->next_plan = old;
}

bool rounds_search(Rounds *rounds, DistrictSearch *search, void *context) {
    rounds->search = search;
    rounds->context = context;
    for (int i = 0; i < rounds->assigned; i++)
        share_spares(rounds, i);
    threads_round(rounds->pool, search_district, rounds);
    for (int i = 0; i < rounds->assigned; i++)
        if (rounds->assignments[i].failed)
            return false;
    merge_results(rounds);
    begin_round(rounds);
    return true;
}
