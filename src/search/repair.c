#include "search/repair.h"

#include <string.h>

#include "search/facilities.h"
#include "search/orient.h"
#include "search/strings.h"

/* After this many tasks are dropped from a route one by one, the route is cut off at the next task
 * that does not fit. */
enum { MOST_DROPPED = 32 };

typedef struct {
    Run *run;
    Placer placer;
    Orienter orienter;
    Loads *depot_loads;
    int *tasks, *visits;
    Plan plan;
} Repair;

static bool fits(const Repair *repair, int fleet, const int *visits, int count) {
    const Problem *problem = repair->run->problem;
    int depot = problem->fleets[fleet].depot;
    RouteMeasure measure = route_measure(problem, &repair->run->oracle, fleet, visits, count);
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        measure.feasible &= repair->depot_loads[depot].of[dimension] + measure.load.of[dimension] <=
                            problem->depot_capacities[depot].of[dimension];
    return measure.feasible;
}

/* Puts a route for the first so many tasks in `visits`, and returns its length; 0 if it is not
 * feasible. */
static int arrange(Repair *repair, int fleet, int count) {
    const Problem *problem = repair->run->problem;
    Oracle *oracle = oracle_for(&repair->run->oracle, problem->fleets[fleet].profile);
    if (problem->facility_count)
        count = facilities_place(&repair->placer, problem, oracle, fleet, repair->tasks, count,
                                 repair->visits);
    else
        memcpy(repair->visits, repair->tasks, (size_t)count * sizeof(int));
    if (fits(repair, fleet, repair->visits, count))
        return count;
    orient(&repair->orienter, problem, oracle, problem->modes[problem->fleets[fleet].start].exit,
           repair->visits, count, problem->modes[problem->fleets[fleet].end].entry);
    return fits(repair, fleet, repair->visits, count) ? count : 0;
}

/* Bisects for a number of leading tasks that fit while one more does not. The first `known` tasks
 * must fit, and the first `count` must not. */
static int longest_start(Repair *repair, int fleet, int known, int count) {
    while (known + 1 < count) {
        int middle = known + (count - known) / 2;
        if (arrange(repair, fleet, middle))
            known = middle;
        else
            count = middle;
    }
    return known;
}

static void keep(Repair *repair, int fleet, const int *visits, int count) {
    const Problem *problem = repair->run->problem;
    Loads load = route_measure(problem, &repair->run->oracle, fleet, visits, count).load;
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        repair->depot_loads[problem->fleets[fleet].depot].of[dimension] += load.of[dimension];
    plan_add_route(&repair->plan, fleet, visits, count);
}

static void repair_route(Repair *repair, int fleet, const int *visits, int count) {
    const Problem *problem = repair->run->problem;
    /* Each profile has a copy of the fleets, and the route may have used quicker paths. */
    for (int copy = fleet; copy < problem->fleet_count;
         copy += problem->fleet_count / problem->profile_count) {
        if (fits(repair, copy, visits, count)) {
            keep(repair, copy, visits, count);
            return;
        }
    }
    int *tasks = memcpy(repair->tasks, visits, (size_t)count * sizeof(int));
    count = string_of_tasks(problem, (String){tasks, count}).count;
    for (int known = 0, dropped = 0; known < count && !arrange(repair, fleet, count); dropped++) {
        known = longest_start(repair, fleet, known, count);
        count = dropped < MOST_DROPPED && !deadline_cancelled(&repair->run->deadline) ? count - 1
                                                                                      : known;
        memmove(&tasks[known], &tasks[known + 1], (size_t)(count - known) * sizeof(int));
    }
    keep(repair, fleet, repair->visits, arrange(repair, fleet, count));
}

bool repair_plan(Run *run, const Plan *plan) {
    const Problem *problem = run->problem;
    Arena scratch = {0};
    Repair repair = {run, .depot_loads = ARENA_NEW(&scratch, Loads, problem->depot_count),
                     .tasks = ARENA_NEW(&scratch, int, plan_capacity(problem)),
                     .visits = ARENA_NEW(&scratch, int, plan_capacity(problem))};
    bool ready = placer_init(&repair.placer, &scratch, problem) &&
                 orienter_init(&repair.orienter, &scratch, problem) &&
                 plan_init(&repair.plan, &scratch, problem) && !scratch.failed;
    for (int route = 0; ready && route < plan->route_count; route++)
        repair_route(&repair, plan->routes[route].fleet, plan_visits(plan, route),
                     plan->routes[route].count);
    if (ready)
        run_offer(run, &repair.plan);
    arena_free(&scratch);
    return ready;
}
