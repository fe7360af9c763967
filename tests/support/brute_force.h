/* The exact optimum of a tiny instance, by trying every route. It shares no code with the search.
 *
 * It tries every legal path, however dear, and every facility visit, even one that only turns the
 * vehicle round. A matrix counts as a graph; a metric hops directly from visit to visit. */
#pragma once

#include "model/solution.h"

enum { BRUTE_FORCE_TASKS = 6 };

typedef struct {
    int left_out; /* mandatory tasks: the fewest possible */
    double cost;  /* the least with that many left out */
} Optimum;

Optimum brute_force(const Instance *instance);

/* Whether some valid plan serves the task. */
bool brute_force_serves(const Instance *instance, const Unserved *task);
