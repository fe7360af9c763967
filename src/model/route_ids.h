/* A solution's routes in the order of their ids. */
#pragma once

#include "model/solution.h"

typedef struct {
    const char *id;
    int route;
} RouteId;

/* Routes without an id are left out. Those that share one are in their own order. */
typedef struct {
    RouteId *items;
    int count;
} RouteIds;

/* False when memory runs out. */
bool route_ids_init(RouteIds *ids, Arena *arena, const Solution *solution);

/* A route with this id, or NONE. The id may be NULL. */
int route_ids_find(const RouteIds *ids, const char *id);
