/* The least time that a route spends before its first task at a node, and after its last. */
#pragma once

#include "model/instance.h"

typedef struct {
    double out, home;
} Approach;

/* By node. `link_times` has the least time of any pass over each link, and `visit_time` is that of
 * a facility visit. NULL when memory runs out. */
Approach *find_approaches(Arena *arena, const Instance *instance, const double *link_times,
                          double visit_time);
