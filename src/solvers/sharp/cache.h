/* The cheapest order found so far for each set of streets at each depot. It has a fixed size, and a
 * new set pushes out whichever shares its slot. */
#pragma once

#include "search/run.h"

typedef struct {
    Run *run;
    struct CachedRoute *routes;
    int *visits;
    int slots, width; /* the longest route that fits */
} RouteCache;

bool cache_init(RouteCache *cache, Run *run);

/* Replaces each route by a cheaper one from the cache, or else puts it there. */
void cache_improve(RouteCache *cache, Plan *plan);
