#include "search/repair.h"

#include <string.h>

#include "search/facilities.h"
#include "search/orient.h"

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
    int id;                 /* of the route at hand */
    const bool *is_dropped; /* by task; may be NULL */
} Repair;

static bool fits(const Repair *repair, int fleet, const int *visits, int count) {
    const Problem *problem = repair->run->problem;
    int depot = problem->fleets[fleet].depot_day;
    RouteMeasure measure = route_measure(problem, &repair->run->oracle, fleet, visits, count);
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        measure.feasible &= repair->depot_loads[depot].of[dimension] + measure.load.of[dimension] <=
                            problem->depot_capacities[depot].of[dimension];
    return measure.feasible && (measure.pin == NONE || measure.pin == repair->id);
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
        repair->depot_loads[problem->fleets[fleet].depot_day].of[dimension] += load.of[dimension];
    plan_add_route_like(&repair->plan, (PlanRoute){fleet, .id = repair->id}, visits, count);
}

/* Lists the tasks that the route may have at all, and returns how many there are. */
static int list_tasks(Repair *repair, int fleet, const int *visits, int count) {
    const Problem *problem = repair->run->problem;
    int kept = 0;
    for (int i = 0; i < count; i++) {
        const Task *task = problem_task_of(problem, visits[i]);
        if (task && fleet_may_serve_task(&problem->fleets[fleet], task) &&
            (task->pin == NONE || task->pin == repair->id) &&
            !(repair->is_dropped && repair->is_dropped[task - problem->tasks]))
            repair->tasks[kept++] = visits[i];
    }
    return kept;
}

static void repair_route(Repair *repair, int fleet, const int *visits, int count) {
    const Problem *problem = repair->run->problem;
    int *tasks = repair->tasks;
    int served = 0;
    for (int i = 0; i < count; i++)
        served += problem_is_task(problem, visits[i]);
    int allowed = list_tasks(repair, fleet, visits, count);
    /* The route may have used the quickest paths, which a later copy of its fleet follows. */
    for (int copy = fleet; allowed == served && copy < problem->fleet_count;
         copy += problem_owner_count(problem)) {
        if (fits(repair, copy, visits, count)) {
            keep(repair, copy, visits, count);
            return;
        }
    }
    count = allowed;
    for (int known = 0, dropped = 0; known < count && !arrange(repair, fleet, count); dropped++) {
        known = longest_start(repair, fleet, known, count);
        count = dropped < MOST_DROPPED && !deadline_cancelled(&repair->run->deadline) ? count - 1
                                                                                      : known;
        memmove(&tasks[known], &tasks[known + 1], (size_t)(count - known) * sizeof(int));
    }
    keep(repair, fleet, repair->visits, arrange(repair, fleet, count));
}

static bool repair_without(Run *run, Plan *plan, const bool *is_dropped) {
    const Problem *problem = run->problem;
    Arena scratch = {0};
    Repair repair = {run, .depot_loads = ARENA_NEW(&scratch, Loads, problem->depot_day_count),
                     .tasks = ARENA_NEW(&scratch, int, plan_capacity(problem)),
                     .visits = ARENA_NEW(&scratch, int, plan_capacity(problem)),
                     .is_dropped = is_dropped};
    bool ready = placer_init(&repair.placer, &scratch, problem) &&
                 orienter_init(&repair.orienter, &scratch, problem) &&
                 plan_init(&repair.plan, &scratch, problem) && !scratch.failed;
    for (int route = 0; ready && route < plan->route_count; route++) {
        repair.id = plan->routes[route].id;
        repair_route(&repair, plan->routes[route].fleet, plan_visits(plan, route),
                     plan->routes[route].count);
    }
    if (ready)
        plan_copy(plan, &repair.plan);
    arena_free(&scratch);
    return ready;
}

bool repair_routes(Run *run, Plan *plan) {
    return repair_without(run, plan, NULL);
}

/* Returns whether there are any. */
static bool mark_lone_passes(const Problem *problem, const int *route_of, const Day *days,
                             bool *is_lone) {
    bool has_any = false;
    for (int first = 0; first < problem->task_count; first += problem->tasks[first].passes) {
        int passes = problem->tasks[first].passes;
        int served = 0;
        for (int pass = first; pass < first + passes; pass++)
            served += route_of[pass] != NONE;
        bool is_whole = served == passes && day_group_is_consistent(problem, first, days);
        for (int pass = first; pass < first + passes; pass++)
            has_any |= is_lone[pass] = served > 0 && !is_whole;
    }
    return has_any;
}

/* A route that loses a pass may have to lose more, so this goes on until none does. */
bool drop_lone_passes(Run *run, Plan *plan) {
    const Problem *problem = run->problem;
    if (!problem->has_passes && !problem->has_day_groups)
        return true;
    Arena scratch = {0};
    bool *is_lone = ARENA_NEW(&scratch, bool, problem->task_count);
    bool ready = is_lone != NULL;
    while (ready) {
        plan_locate_tasks(plan, problem, run->route_of);
        plan_find_days(plan, problem, run->route_of, run->task_days);
        if (!mark_lone_passes(problem, run->route_of, run->task_days, is_lone))
            break;
        ready = repair_without(run, plan, is_lone);
    }
    arena_free(&scratch);
    return ready;
}

bool repair_plan(Run *run, const Plan *plan) {
    Arena scratch = {0};
    Plan copy;
    bool ready = plan_init(&copy, &scratch, run->problem);
    if (ready)
        plan_copy(&copy, plan);
    ready = ready && repair_routes(run, &copy) && drop_lone_passes(run, &copy);
    if (ready)
        run_offer(run, &copy);
    arena_free(&scratch);
    return ready;
}
