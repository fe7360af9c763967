/* Samples one thread's drafts for their routes. */
#pragma once

#include "search/subproblem.h"
#include "solvers/auto/annealer.h"
#include "solvers/auto/route_pool.h"

typedef struct {
    RoutePool pool;
    bool is_on;
    const Subproblem *subproblem; /* that the drafts are of; NULL for the whole problem */
    double outside;               /* the cost of the routes that they do not hold */
    int64_t skipped;              /* iterations since the last sample */
    Plan folded, unfolded;
} Collector;

bool collector_init(Collector *collector, Arena *arena, const Problem *whole);

/* Counts so many iterations, and takes a sample if one is due. The oracle is the whole problem's.
 */
void collector_follow(Collector *collector, const Annealer *annealer, Oracle *oracle,
                      int iterations);
