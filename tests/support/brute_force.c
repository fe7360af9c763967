#include "tests/support/brute_force.h"

#include <criterion/criterion.h>

#include "tests/support/brute_routes.h"
#include "tests/support/brute_timing.h"

typedef struct {
    double cost; /* of the routes; INFINITY if there is no such plan */
    const Route *routes[BRUTE_FORCE_TASKS];
    int route_count;
} Plan;

/* The cheapest plan for each set of visits. */
typedef struct {
    Plan of[VISIT_SETS];
} Plans;

typedef struct {
    const Instance *instance;
    BruteVisits visits;
    Solution *solution; /* owns the routes */
} Search;

static Plans with_one_route(const BruteRoutes *routes) {
    Plans plans = {0};
    for (int set = 1; set < VISIT_SETS; set++) {
        const Route *route = routes->of[set];
        plans.of[set] = route ? (Plan){route->cost, {route}, 1} : (Plan){INFINITY};
    }
    return plans;
}

static Plans with_no_route(void) {
    return with_one_route(&(BruteRoutes){0});
}

/* Whether different routes may make these two sets of visits. */
static bool may_part(const Search *search, int a, int b) {
    for (int i = 0; i < search->visits.count; i++)
        if (a >> i & 1 && b & search->visits.items[i].same_route)
            return false;
    return true;
}

static Plan joined(Plan plan, const Plan *more) {
    plan.cost += more->cost;
    for (int i = 0; i < more->route_count; i++)
        plan.routes[plan.route_count++] = more->routes[i];
    return plan;
}

static Plans together(const Search *search, const Plans *a, const Plans *b) {
    Plans plans = *a;
    for (int set = 1; set < VISIT_SETS; set++)
        for (int part = set; part > 0; part = (part - 1) & set)
            if (a->of[set ^ part].cost + b->of[part].cost < plans.of[set].cost &&
                may_part(search, set ^ part, part))
                plans.of[set] = joined(a->of[set ^ part], &b->of[part]);
    return plans;
}

static bool depot_can_take(const Search *search, const Depot *depot, int set) {
    for (int k = 0; k < search->instance->dimensions; k++) {
        double load = 0;
        for (int i = 0; i < search->visits.count; i++)
            load += set >> i & 1 ? search->visits.items[i].demand[k] : 0;
        if (load > depot->capacity[k] + PLAY)
            return false;
    }
    return true;
}

static Plans one_depot(const Search *search, int depot) {
    const Instance *instance = search->instance;
    Plans plans = with_no_route();
    for (int i = 0; i < instance->vehicle_count; i++) {
        const Vehicle *vehicle = &instance->vehicles[i];
        if (vehicle->depot != NONE && vehicle->depot != depot)
            continue;
        BruteRoutes routes =
            brute_routes(instance, &search->visits, i, depot, &search->solution->arena);
        Plans one_more = with_one_route(&routes);
        for (int used = 0; used < vehicle->count && used < search->visits.count; used++)
            plans = together(search, &plans, &one_more);
    }
    for (int set = 1; set < VISIT_SETS; set++)
        if (!depot_can_take(search, &instance->depots[depot], set))
            plans.of[set].cost = INFINITY;
    return plans;
}

static bool has_whole_tasks(const Search *search, int set) {
    for (int i = 0; i < search->visits.count; i++)
        if (set >> i & 1 && search->visits.items[i].same_task & ~set)
            return false;
    return true;
}

static Plans all_plans(const Search *search) {
    Plans plans = with_no_route();
    for (int depot = 0; depot < search->instance->depot_count; depot++) {
        Plans more = one_depot(search, depot);
        plans = together(search, &plans, &more);
    }
    for (int set = 1; set < VISIT_SETS; set++)
        if (!has_whole_tasks(search, set))
            plans.of[set].cost = INFINITY;
    return plans;
}

static Search new_search(const Instance *instance) {
    Solution *solution = solution_new();
    cr_assert_not_null(solution);
    solution->routes = ARENA_NEW(&solution->arena, Route, BRUTE_FORCE_TASKS);
    solution->unserved = ARENA_NEW(&solution->arena, Unserved, BRUTE_FORCE_TASKS);
    cr_assert_not(solution->arena.failed);
    return (Search){instance, brute_visits(instance), solution};
}

/* Makes the search's solution the plan that makes just this set of visits. */
static void adopt(const Search *search, const Plan *plan, int set) {
    Solution *solution = search->solution;
    solution->cost = plan->cost;
    solution->route_count = plan->route_count;
    for (int i = 0; i < plan->route_count; i++)
        solution->routes[i] = *plan->routes[i];
    solution->unserved_count = 0;
    for (int i = 0; i < search->visits.count; i++) {
        const BruteVisit *visit = &search->visits.items[i];
        if (set & visit->same_task)
            continue;
        set |= visit->same_task;
        solution->unserved[solution->unserved_count++] = visit->task;
        solution->cost += visit->need->optional ? visit->need->penalty : 0;
    }
}

Outcome outcome_of(const Instance *instance, const Solution *solution) {
    Outcome outcome = {.cost = solution->cost};
    for (int i = 0; i < solution->unserved_count; i++) {
        const Need *need = unserved_need(instance, &solution->unserved[i]);
        if (need->optional)
            continue;
        if (need->priority > BRUTE_FORCE_PRIORITIES)
            cr_assert_fail("priority %d is too high for the brute force", need->priority);
        outcome.left_out++;
        outcome
            .left_out_by_priority[need->priority ? need->priority - 1 : BRUTE_FORCE_PRIORITIES]++;
    }
    return outcome;
}

int compare_left_out(const Outcome *a, const Outcome *b) {
    for (int i = 0; i <= BRUTE_FORCE_PRIORITIES; i++)
        if (a->left_out_by_priority[i] != b->left_out_by_priority[i])
            return a->left_out_by_priority[i] - b->left_out_by_priority[i];
    return 0;
}

Solution *brute_force_plan(const Instance *instance) {
    Search search = new_search(instance);
    Plans plans = all_plans(&search);
    Outcome best = {0};
    int best_set = 0;
    for (int set = 0; set < VISIT_SETS; set++) {
        if (isinf(plans.of[set].cost))
            continue;
        adopt(&search, &plans.of[set], set);
        Outcome outcome = outcome_of(instance, search.solution);
        int order = compare_left_out(&outcome, &best);
        if (set == 0 || order < 0 || (order == 0 && outcome.cost < best.cost)) {
            best = outcome;
            best_set = set;
        }
    }
    adopt(&search, &plans.of[best_set], best_set);
    return search.solution;
}

Outcome brute_force(const Instance *instance) {
    Solution *solution = brute_force_plan(instance);
    Outcome outcome = outcome_of(instance, solution);
    solution_free(solution);
    return outcome;
}

static size_t slot_of(const Instance *instance, const Unserved *task) {
    return task->is_stop ? stop_slot(instance, task->item)
                         : link_slot(instance, task->item, task->direction);
}

bool brute_force_serves(const Instance *instance, const Unserved *task) {
    Search search = new_search(instance);
    Plans plans = all_plans(&search);
    int passes = 0;
    for (int i = 0; i < search.visits.count; i++)
        if (slot_of(instance, &search.visits.items[i].task) == slot_of(instance, task))
            passes |= 1 << i;
    bool is_served = false;
    for (int set = 1; set < VISIT_SETS; set++)
        is_served |= set & passes && isfinite(plans.of[set].cost);
    solution_free(search.solution);
    return is_served;
}
