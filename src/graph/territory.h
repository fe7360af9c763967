/* How well routes keep to territories of their own. */
#pragma once

#include "graph/problem.h"

/* For a compactness above 0: makes each task the mate of those that it touches and of its nearest,
 * and prices every pair of adjacent_tasks that different routes serve. False when memory runs out.
 */
bool territory_compile(Problem *problem, double compactness);

/* The price of the pairs of adjacent_tasks in different routes; `route_of` is NONE for a task left
 * out. */
Cost territory_overlap_cost(const Problem *problem, const int *route_of);

/* Sets the solution's overlap and task_distance. False when memory runs out. */
bool territory_measure(const Problem *problem, Oracle *oracle, const int *route_of, int route_count,
                       Solution *solution);
