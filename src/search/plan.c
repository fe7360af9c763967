#include "search/plan.h"

#include <string.h>

#include "model/balance.h"
#include "search/itinerary.h"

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

void plan_add_route_like(Plan *plan, PlanRoute like, const int *visits, int count) {
    plan_add_route(plan, like.fleet, visits, count);
    if (count > 0)
        plan->routes[plan->route_count - 1].id = like.id;
}

void plan_append(Plan *plan, const Plan *more) {
    for (int route = 0; route < more->route_count; route++)
        plan_copy_route(plan, more, route);
}

void plan_locate_tasks(const Plan *plan, const Problem *problem, int *route_of) {
    for (int task = 0; task < problem->task_count; task++)
        route_of[task] = NONE;
    for (int route = 0; route < plan->route_count; route++) {
        for (int i = 0; i < plan->routes[route].count; i++) {
            const Mode *mode = &problem->modes[plan_visits(plan, route)[i]];
            if (mode->kind == VISIT_TASK)
                route_of[mode->task] = route;
        }
    }
}

void plan_find_days(const Plan *plan, const Problem *problem, const int *route_of, Day *days) {
    for (int task = 0; task < problem->task_count; task++)
        days[task] =
            (Day)(route_of[task] == NONE ? NONE
                                         : problem->fleets[plan->routes[route_of[task]].fleet].day);
}

RouteMeasure route_measure(const Problem *problem, Oracle *oracle, int fleet, const int *visits,
                           int count) {
    const Fleet *vehicles = &problem->fleets[fleet];
    Segment route = segment_of_start(problem, vehicles);
    Segment end = segment_of_end(problem, vehicles);
    oracle = oracle_for(oracle, vehicles->profile);
    for (int i = 0; i < count; i++)
        segment_add_visit(problem, oracle, &route, visits[i]);
    segment_drive_to(problem, oracle, &route, &end);
    if (problem->has_timetables && !route.broken)
        route.schedule = route_timetable(problem, oracle, &(Itinerary){vehicles, visits, count});
    bool feasible = segment_fits(problem, &route, vehicles);
    if (problem->facility_count && count)
        feasible &=
            problem->modes[visits[problem->delivers ? 0 : count - 1]].kind == VISIT_FACILITY;
    return (RouteMeasure){feasible, segment_route_cost(&route, vehicles), route.schedule,
                          route.load, route.pin};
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

Cost price_of_imbalance(const Problem *problem, Cost cost, const Time *durations, int count,
                        const Time *day_durations) {
    double total = 0;
    double imbalance = 0;
    for (int i = 0; problem->balance > 0 && i < count; i++)
        total += (double)durations[i];
    for (int i = 0; total > 0 && i < count; i++)
        imbalance += balance_deviation((double)durations[i], total / count);
    for (int day = 0; total > 0 && problem->day_count > 1 && day < problem->day_count; day++)
        imbalance += BALANCE_OF_DAYS * balance_deviation((double)day_durations[day],
                                                         total * problem->day_shares[day]);
    return (Cost)fmin(imbalance * balance_price(problem->balance, (double)cost, total),
                      (double)BOUNDLESS);
}
