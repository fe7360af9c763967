#include "solvers/sharp/cache.h"

#include <string.h>

enum { MAX_WIDTH = 512, CACHED_VISITS = 2 << 20, MAX_SLOTS = 1 << 16 };

typedef struct CachedRoute {
    uint64_t key;
    Cost cost;
} CachedRoute;

bool cache_init(RouteCache *cache, Run *run) {
    int width = min_int(run->problem->task_count, MAX_WIDTH);
    int slots = min_int(CACHED_VISITS / width, MAX_SLOTS);
    *cache = (RouteCache){run, ARENA_NEW(&run->arena, CachedRoute, slots),
                          ARENA_NEW(&run->arena, int, slots *width), slots, width};
    return cache->routes && cache->visits;
}

/* The key is a sum of hashes, so that it does not depend on the order of the streets. */
static uint64_t key_of(const Problem *problem, int fleet, const int *visits, int count) {
    uint64_t key = random_bits(&(Random){(uint64_t)problem->task_count + (uint64_t)fleet});
    for (int i = 0; i < count; i++)
        key += random_bits(&(Random){(uint64_t)problem->modes[visits[i]].task});
    return key;
}

void cache_improve(RouteCache *cache, Plan *plan) {
    Run *run = cache->run;
    for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++) {
        if (route->count > cache->width)
            continue;
        int *visits = &plan->visits[route->first];
        CachedRoute own = {
            key_of(run->problem, route->fleet, visits, route->count),
            route_measure(run->problem, &run->oracle, route->fleet, visits, route->count).cost};
        int slot = (int)(own.key % (uint64_t)cache->slots);
        size_t size = (size_t)route->count * sizeof *visits;
        if (cache->routes[slot].key != own.key || own.cost < cache->routes[slot].cost) {
            cache->routes[slot] = own;
            memcpy(&cache->visits[slot * cache->width], visits, size);
        } else if (own.cost > cache->routes[slot].cost) {
            memcpy(visits, &cache->visits[slot * cache->width], size);
        }
    }
}
