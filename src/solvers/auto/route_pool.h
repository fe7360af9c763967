/* Routes that the search has come across, with the cheapest order for each set of tasks. */
#pragma once

#include "base/ranking.h"
#include "search/plan.h"

typedef struct {
    uint64_t key; /* of its fleet and its set of tasks */
    PlanRoute route;
    Cost cost;
    double plan_cost; /* of the cheapest plan that had it */
} PooledRoute;

typedef struct {
    const Problem *problem;
    PooledRoute *routes;
    int *visits;
    int count, visit_count;
    int *places; /* an open hash table: a route's index plus one, or 0 */
    Ranked *ranking;
} RoutePool;

enum { POOL_ROUTES = 1 << 15, POOL_VISITS = 32 * POOL_ROUTES };

bool route_pool_init(RoutePool *pool, Arena *arena, const Problem *problem);

/* Adds the plan's feasible routes. A full pool first drops those from the dearest plans. */
void route_pool_add(RoutePool *pool, Oracle *oracle, const Plan *plan, double plan_cost);

/* Moves all routes of `from` into the pool. */
void route_pool_merge(RoutePool *pool, RoutePool *from);

/* The route with the same fleet and tasks as one of a plan, or NONE. */
int route_pool_find(const RoutePool *pool, const Plan *plan, int route);

static inline const int *route_pool_visits(const RoutePool *pool, int route) {
    return &pool->visits[pool->routes[route].route.first];
}
