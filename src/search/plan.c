#include "search/plan.h"

#include <string.h>

bool plan_init(Plan *plan, Arena *arena, const Problem *problem) {
    *plan = (Plan){.routes = ARENA_NEW(arena, PlanRoute, problem->task_count + 1),
                   .visits = ARENA_NEW(arena, int, plan_capacity(problem))};
    return plan->routes && plan->visits;
}

void plan_copy(Plan *to, const Plan *from) {
    to->route_count = from->route_count;
    to->visit_count = from->visit_count;
    memmove(to->routes, from->routes, (size_t)from->route_count * sizeof *from->routes);
    memmove(to->visits, from->visits, (size_t)from->visit_count * sizeof *from->visits);
}

void plan_add_route(Plan *plan, int fleet, const int *visits, int count) {
    if (count > 0)
        plan_open_route(plan, fleet);
    for (int i = 0; i < count; i++)
        plan_add_visit(plan, visits[i]);
}

void plan_append(Plan *plan, const Plan *more) {
    for (int route = 0; route < more->route_count; route++)
        plan_add_route(plan, more->routes[route].fleet, plan_visits(more, route),
                       more->routes[route].count);
}

void plan_locate_tasks(const Plan *plan, const Problem *problem, int *route_of) {
    for (int task = 0; task < problem->task_count; task++)
        route_of[task] = NONE;
    for (int route = 0; route < plan->route_count; route++) {
        for (int i = 0; i < plan->routes[route].count; i++) {
            int task = problem->modes[plan_visits(plan, route)[i]].task;
            if (task != NONE)
                route_of[task] = route;
        }
    }
}

static void travel(const Problem *problem, Oracle *oracle, RouteMeasure *measure, const Mode *from,
                   const Mode *to, Schedule there) {
    Leg leg = oracle_leg(oracle, from->exit, to->entry);
    measure->feasible &= leg.cost < problem_no_way(problem);
    measure->cost += leg.cost + to->cost;
    if (problem->paths.units.timed)
        measure->schedule = schedule_join(measure->schedule, leg.time, there);
}

RouteMeasure route_measure(const Problem *problem, Oracle *oracle, int fleet, const int *visits,
                           int count) {
    const Fleet *vehicles = &problem->fleets[fleet];
    RouteMeasure measure = {true, vehicles->fixed_cost, schedule_of_shift(vehicles), {{0}}};
    const Mode *last = &problem->modes[vehicles->start];
    Loads aboard = {{0}};
    for (int i = 0; i < count; i++) {
        const Mode *mode = &problem->modes[visits[i]];
        travel(problem, oracle, &measure, last, mode, schedule_of_mode(problem, mode));
        last = mode;
        if (mode->task == NONE) {
            aboard = (Loads){{0}};
            continue;
        }
        const Task *task = &problem->tasks[mode->task];
        measure.feasible &= fleet_is_skilled(vehicles, task);
        for (int dimension = 0; dimension < problem->dimensions; dimension++) {
            measure.load.of[dimension] += task->demand[dimension];
            aboard.of[dimension] += task->demand[dimension];
            measure.feasible &= aboard.of[dimension] <= vehicles->capacity[dimension];
        }
    }
    travel(problem, oracle, &measure, last, &problem->modes[vehicles->end],
           schedule_of_shift(vehicles));
    measure.feasible &= schedule_lateness(measure.schedule, vehicles) == 0;
    if (problem->facility_count && count)
        measure.feasible &= problem->modes[visits[problem->delivers ? 0 : count - 1]].task == NONE;
    return measure;
}

SingleRoute single_route(const Problem *problem, Oracle *oracle, int fleet, int task) {
    const Task *details = &problem->tasks[task];
    SingleRoute best = {.cost = INT64_MAX};
    SingleRoute single = {.count = problem->facility_count ? 2 : 1};
    int place = problem->facility_count && problem->delivers;
    for (int mode = 0; mode < details->mode_count; mode++) {
        for (int site = 0; site < max_int(problem->facility_count, 1); site++) {
            single.visits[place] = details->first_mode + mode;
            single.visits[1 - place] = problem->first_facility_mode + site;
            RouteMeasure measure =
                route_measure(problem, oracle, fleet, single.visits, single.count);
            single.cost = measure.cost;
            if (measure.feasible && single.cost < best.cost)
                best = single;
        }
    }
    return best;
}

int nearest_fleet(const Problem *problem, Oracle *oracle, int task) {
    int nearest = 0;
    Cost least = INT64_MAX;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++) {
        Cost cost = single_route(problem, oracle, fleet, task).cost;
        if (cost < least) {
            least = cost;
            nearest = fleet;
        }
    }
    return nearest;
}
