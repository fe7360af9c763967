#include "model/route_ids.h"

#include <stdlib.h>
#include <string.h>

static int compare_ids(const void *left, const void *right) {
    return strcmp(((const RouteId *)left)->id, ((const RouteId *)right)->id);
}

static int compare_ids_then_routes(const void *left, const void *right) {
    int order = compare_ids(left, right);
    return order ? order : ((const RouteId *)left)->route - ((const RouteId *)right)->route;
}

bool route_ids_init(RouteIds *ids, Arena *arena, const Solution *solution) {
    *ids = (RouteIds){ARENA_NEW(arena, RouteId, solution->route_count), 0};
    if (!ids->items)
        return false;
    for (int route = 0; route < solution->route_count; route++)
        if (solution->routes[route].id)
            ids->items[ids->count++] = (RouteId){solution->routes[route].id, route};
    qsort(ids->items, (size_t)ids->count, sizeof *ids->items, compare_ids_then_routes);
    return true;
}

int route_ids_find(const RouteIds *ids, const char *id) {
    RouteId key = {id, NONE};
    const RouteId *found =
        id ? bsearch(&key, ids->items, (size_t)ids->count, sizeof key, compare_ids) : NULL;
    return found ? found->route : NONE;
}
