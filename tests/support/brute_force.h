/* The exact optimum of a tiny instance, by trying every route. It shares no code with the search.
 *
 * Its model: between visits a vehicle follows a least-cost path, and of those the quickest. A
 * matrix counts as a graph; a metric hops directly. With turn rules, a stop may be approached by
 * any link into its node. No trip between facility visits is empty. A task that no vehicle could
 * serve alone is never served. */
#pragma once

#include "model/instance.h"

enum { BRUTE_FORCE_TASKS = 6 };

typedef struct {
    int left_out; /* mandatory tasks: the fewest possible */
    double cost;  /* the least with that many left out */
} Optimum;

Optimum brute_force(const Instance *instance);
