/* A plan as solvers hand it over: for each route its fleet and the modes of its visits, tasks and
 * facilities alike, without the depots. */
#pragma once

#include <math.h>

#include "graph/day_groups.h"
#include "graph/segment.h"

typedef struct {
    int fleet;
    int first, count; /* in Plan.visits */
    int id;           /* in Problem.route_ids, or NONE */
} PlanRoute;

/* Has room for a route and a facility visit for every task. */
typedef struct {
    PlanRoute *routes;
    int *visits;
    int route_count, visit_count;
} Plan;

bool plan_init(Plan *plan, Arena *arena, const Problem *problem);
void plan_copy(Plan *to, const Plan *from);

/* The most visits that a plan, or one route, can hold. */
static inline int plan_capacity(const Problem *problem) {
    return problem->task_count * (problem->facility_count ? 2 : 1) + 1;
}

static inline void plan_clear(Plan *plan) {
    plan->route_count = plan->visit_count = 0;
}

static inline void plan_open_route(Plan *plan, int fleet) {
    plan->routes[plan->route_count++] = (PlanRoute){fleet, plan->visit_count, 0, NONE};
}

/* Appends to the last route. */
static inline void plan_add_visit(Plan *plan, int mode) {
    plan->visits[plan->visit_count++] = mode;
    plan->routes[plan->route_count - 1].count++;
}

static inline const int *plan_visits(const Plan *plan, int route) {
    return &plan->visits[plan->routes[route].first];
}

/* Appends a whole route, unless it is empty. */
void plan_add_route(Plan *plan, int fleet, const int *visits, int count);

/* The same, with the fleet and the id of another route. */
void plan_add_route_like(Plan *plan, PlanRoute like, const int *visits, int count);

static inline void plan_copy_route(Plan *plan, const Plan *from, int route) {
    plan_add_route_like(plan, from->routes[route], plan_visits(from, route),
                        from->routes[route].count);
}

/* Appends all the routes of another plan. */
void plan_append(Plan *plan, const Plan *more);

/* Writes each task's route, or NONE. */
void plan_locate_tasks(const Plan *plan, const Problem *problem, int *route_of);

/* Writes the day of each task's route, or NONE. */
void plan_find_days(const Plan *plan, const Problem *problem, const int *route_of, Day *days);

typedef struct {
    bool feasible; /* by every rule that concerns one route alone */
    Cost cost;     /* the fixed cost included */
    Schedule schedule;
    Loads load; /* of all its trips */
    int pin;    /* the id that it must have, or NONE */
} RouteMeasure;

RouteMeasure route_measure(const Problem *problem, Oracle *oracle, int fleet, const int *visits,
                           int count);

/* The cheapest feasible route for one task. `count` is 0 if the fleet has none. */
typedef struct {
    int visits[2];
    int count;
    Cost cost;
} SingleRoute;

SingleRoute single_route(const Problem *problem, Oracle *oracle, int fleet, int task);

/* The fleet whose single route for the task costs least. Under a published method every task has
 * such a route. */
int nearest_fleet(const Problem *problem, Oracle *oracle, int task);

/* What plans are compared by. */
typedef struct {
    int64_t missing; /* the importance of the mandatory tasks left out; without priorities, their
                        number */
    int routes;
    Time longest;
    Cost cost;        /* penalties included */
    Cost preferences; /* the price of routes that overlap, are uneven or have changed */
} Score;

/* For routes of these durations, which together have this cost, and for their sums by day. */
Cost price_of_imbalance(const Problem *problem, Cost cost, const Time *durations, int count,
                        const Time *day_durations);

static inline Cost price_of_changes(const Problem *problem, int64_t changes) {
    return (Cost)fmin(problem->change_price * (double)changes, (double)BOUNDLESS);
}

/* How many tasks have changed route if the task is in the route with this id, which may be NONE. */
static inline int task_changes(const Task *task, int id) {
    return task->earlier_route == id ? 0 : task->changes;
}

/* How many tasks have changed day if the task is on this one, which may be NONE. */
static inline int task_day_changes(const Task *task, int day) {
    return day != NONE && days_have(task->earlier_days, day) ? 0 : task->day_changes;
}

/* Worse than any plan's. */
#define NO_SCORE ((Score){.missing = INT64_MAX})

static inline bool score_better(Objective objective, Score a, Score b) {
    if (a.missing != b.missing)
        return a.missing < b.missing;
    if (objective == OBJECTIVE_VEHICLES && a.routes != b.routes)
        return a.routes < b.routes;
    if (objective == OBJECTIVE_LONGEST_ROUTE && a.longest != b.longest)
        return a.longest < b.longest;
    return a.cost + a.preferences < b.cost + b.preferences;
}
