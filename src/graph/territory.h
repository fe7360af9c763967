/* How well routes keep to territories of their own. */
#pragma once

#include "graph/day_groups.h"

/* How many times a pair of adjacent tasks counts if they are on different days, and not only in
 * different routes. */
enum { OTHER_DAY_PAIRS = 2 };

/* Adds `other` to the task's list, or adds to its pairs if it is listed already. The task's list
 * must be the last so far, and end at first[task + 1]. */
void adjacency_add(Adjacency *adjacency, int task, AdjacentTask other);

/* For a compactness above 0: makes each task adjacent to those that it touches and to its nearest,
 * and prices every adjacent pair that different routes serve. False when memory runs out. */
bool territory_compile(Problem *problem, double compactness);

/* The price of the adjacent pairs in different routes; `route_of` is NONE for a task left
 * out. */
Cost territory_overlap_cost(const Problem *problem, const int *route_of, const Day *days);

/* Sets the solution's overlap, overlap_cost and task_distance. False when memory runs out. */
bool territory_measure(const Problem *problem, Oracle *oracle, const int *route_of, const Day *days,
                       int route_count, Solution *solution);
