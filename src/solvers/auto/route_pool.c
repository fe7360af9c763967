#include "solvers/auto/route_pool.h"

#include <string.h>

#include "base/random.h"

enum { PLACES = 2 * POOL_ROUTES };

bool route_pool_init(RoutePool *pool, Arena *arena, const Problem *problem) {
    *pool = (RoutePool){problem, ARENA_NEW(arena, PooledRoute, POOL_ROUTES),
                        ARENA_NEW(arena, int, POOL_VISITS), .places = ARENA_NEW(arena, int, PLACES),
                        .ranking = ARENA_NEW(arena, Ranked, POOL_ROUTES)};
    return !arena->failed;
}

static uint64_t key_of(const Problem *problem, const Plan *plan, int route) {
    uint64_t key = (uint64_t)plan->routes[route].fleet;
    const int *visits = plan_visits(plan, route);
    for (int i = 0; i < plan->routes[route].count; i++)
        if (problem_is_task(problem, visits[i]))
            key += random_bits(&(Random){(uint64_t)problem->modes[visits[i]].task});
    return key;
}

static int *place_of(const RoutePool *pool, uint64_t key) {
    size_t place = key % PLACES;
    while (pool->places[place] != 0 && pool->routes[pool->places[place] - 1].key != key)
        place = (place + 1) % PLACES;
    return &pool->places[place];
}

static void clear(RoutePool *pool) {
    pool->count = pool->visit_count = 0;
    memset(pool->places, 0, PLACES * sizeof *pool->places);
}

/* `visits` may lie further on in the pool's own list. */
static void append(RoutePool *pool, PooledRoute added, const int *visits) {
    added.route.first = pool->visit_count;
    memmove(&pool->visits[pool->visit_count], visits, (size_t)added.route.count * sizeof *visits);
    pool->visit_count += added.route.count;
    pool->routes[pool->count++] = added;
    *place_of(pool, added.key) = pool->count;
}

static bool is_replaced(const PooledRoute *route) {
    return route->route.count == 0;
}

static void drop_half(RoutePool *pool) {
    int count = pool->count;
    for (int i = 0; i < count; i++)
        pool->ranking[i] = (Ranked){pool->routes[i].plan_cost, i};
    ranking_select(pool->ranking, count, count / 2);
    for (int i = count / 2; i < count; i++)
        pool->routes[pool->ranking[i].item].route.count = 0;
    clear(pool);
    for (int i = 0; i < count; i++)
        if (!is_replaced(&pool->routes[i]))
            append(pool, pool->routes[i], route_pool_visits(pool, i));
}

static void add_route(RoutePool *pool, PooledRoute added, const int *visits) {
    int place = *place_of(pool, added.key);
    if (place != 0) {
        PooledRoute *known = &pool->routes[place - 1];
        added.plan_cost = known->plan_cost = min_real(known->plan_cost, added.plan_cost);
        if (added.cost >= known->cost)
            return;
        /* With more facility visits than before, it does not fit in its old place. */
        if (added.route.count <= known->route.count) {
            memcpy(&pool->visits[known->route.first], visits,
                   (size_t)added.route.count * sizeof *visits);
            added.route.first = known->route.first;
            *known = added;
            return;
        }
        known->route.count = 0;
    }
    while (pool->count == POOL_ROUTES || added.route.count > POOL_VISITS - pool->visit_count)
        drop_half(pool);
    append(pool, added, visits);
}

/* Most routes of a plan are as they were in the plan before, and need no measuring. */
static bool has_same_visits(const RoutePool *pool, int known, const Plan *plan, int route) {
    int count = plan->routes[route].count;
    return pool->routes[known].route.count == count &&
           memcmp(route_pool_visits(pool, known), plan_visits(plan, route),
                  (size_t)count * sizeof(int)) == 0;
}

void route_pool_add(RoutePool *pool, Oracle *oracle, const Plan *plan, double plan_cost) {
    for (int i = 0; i < plan->route_count; i++) {
        PooledRoute added = {key_of(pool->problem, plan, i), plan->routes[i], BOUNDLESS, plan_cost};
        int known = *place_of(pool, added.key) - 1;
        if (known == NONE || !has_same_visits(pool, known, plan, i)) {
            RouteMeasure measure = route_measure(pool->problem, oracle, added.route.fleet,
                                                 plan_visits(plan, i), added.route.count);
            if (!measure.feasible)
                continue;
            added.cost = measure.cost;
        }
        add_route(pool, added, plan_visits(plan, i));
    }
}

void route_pool_merge(RoutePool *pool, RoutePool *from) {
    for (int i = 0; i < from->count; i++)
        if (!is_replaced(&from->routes[i]))
            add_route(pool, from->routes[i], route_pool_visits(from, i));
    clear(from);
}

int route_pool_find(const RoutePool *pool, const Plan *plan, int route) {
    return *place_of(pool, key_of(pool->problem, plan, route)) - 1;
}
