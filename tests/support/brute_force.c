#include "tests/support/brute_force.h"

#include <criterion/criterion.h>

#include "model/days.h"
#include "tests/support/brute_days.h"
#include "tests/support/brute_routes.h"
#include "tests/support/brute_timing.h"

/* The routes of one day. */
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
    Plans days[BRUTE_FORCE_DAYS];
    BruteSchedules schedules;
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

/* Adds the routes of a type of vehicle to each day on which it works. */
static void add_vehicle(const Search *search, int type, int depot, Plans *days) {
    const Instance *instance = search->instance;
    const Vehicle *vehicle = &instance->vehicles[type];
    BruteRoutes routes =
        brute_routes(instance, &search->visits, type, depot, &search->solution->arena);
    Plans one_more = with_one_route(&routes);
    for (Days left = vehicle_days(instance, vehicle); left; left &= left - 1)
        for (int used = 0; used < vehicle->count && used < search->visits.count; used++)
            days[days_first(left)] = together(search, &days[days_first(left)], &one_more);
}

static void add_depot(Search *search, int depot) {
    const Instance *instance = search->instance;
    Plans days[BRUTE_FORCE_DAYS];
    for (int day = 0; day < cycle_length(instance); day++)
        days[day] = with_no_route();
    for (int i = 0; i < instance->vehicle_count; i++)
        if (instance->vehicles[i].depot == NONE || instance->vehicles[i].depot == depot)
            add_vehicle(search, i, depot, days);
    for (int day = 0; day < cycle_length(instance); day++) {
        for (int set = 1; set < VISIT_SETS; set++)
            if (!depot_can_take(search, &instance->depots[depot], set))
                days[day].of[set].cost = INFINITY;
        search->days[day] = together(search, &search->days[day], &days[day]);
    }
}

static void find_schedules(Search *search) {
    const Instance *instance = search->instance;
    for (int day = 0; day < cycle_length(instance); day++)
        search->days[day] = with_no_route();
    for (int depot = 0; depot < instance->depot_count; depot++)
        add_depot(search, depot);
    DayCosts costs;
    for (int day = 0; day < cycle_length(instance); day++)
        for (int set = 0; set < VISIT_SETS; set++)
            costs.of[day][set] = search->days[day].of[set].cost;
    search->schedules = brute_schedules(instance, &search->visits, &costs);
}

static Search search_all(const Instance *instance) {
    Solution *solution = solution_new();
    cr_assert_not_null(solution);
    cr_assert_leq(instance->day_count, BRUTE_FORCE_DAYS);
    solution->routes =
        ARENA_NEW(&solution->arena, Route, (size_t)BRUTE_FORCE_TASKS * BRUTE_FORCE_DAYS);
    solution->unserved = ARENA_NEW(&solution->arena, Unserved, BRUTE_FORCE_TASKS);
    cr_assert_not(solution->arena.failed);
    Search search = {instance, brute_visits(instance), solution};
    find_schedules(&search);
    return search;
}

/* Makes the search's solution the plan that makes just this set of visits. */
static void adopt(const Search *search, int set) {
    Solution *solution = search->solution;
    const BruteSchedule *schedule = &search->schedules.of[set];
    solution->cost = schedule->cost;
    solution->route_count = 0;
    for (int day = 0; day < cycle_length(search->instance); day++) {
        const Plan *plan = &search->days[day].of[schedule->visits[day]];
        for (int i = 0; i < plan->route_count; i++) {
            solution->routes[solution->route_count] = *plan->routes[i];
            solution->routes[solution->route_count++].day = day;
        }
    }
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
    Search search = search_all(instance);
    Outcome best = {0};
    int best_set = 0;
    for (int set = 0; set < VISIT_SETS; set++) {
        if (isinf(search.schedules.of[set].cost))
            continue;
        adopt(&search, set);
        Outcome outcome = outcome_of(instance, search.solution);
        int order = compare_left_out(&outcome, &best);
        if (set == 0 || order < 0 || (order == 0 && outcome.cost < best.cost)) {
            best = outcome;
            best_set = set;
        }
    }
    adopt(&search, best_set);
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
    Search search = search_all(instance);
    int passes = 0;
    for (int i = 0; i < search.visits.count; i++)
        if (slot_of(instance, &search.visits.items[i].task) == slot_of(instance, task))
            passes |= 1 << i;
    bool is_served = false;
    for (int set = 1; set < VISIT_SETS; set++)
        is_served |= set & passes && isfinite(search.schedules.of[set].cost);
    solution_free(search.solution);
    return is_served;
}
