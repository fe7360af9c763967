#pragma once

/* What stays the same from one plan to the next. */

#include "model/solution.h"

/* Gives each route that has no id one, and puts the routes in order. `earlier` may be NULL.
 *
 * A route that serves a pinned task takes the id that the task names. The others are matched
 * greedily with the remaining earlier routes, by the number of tasks that they share, and take
 * their ids. A route with an earlier route's id also takes its name and its place in the order.
 * New routes follow, with the lowest whole numbers that no earlier route and no task names.
 * Among the new routes, those whose id is a number come last, in its order.
 * False when memory runs out. */
bool name_routes(const Instance *instance, const Solution *earlier, Solution *later);

/* Counts the passes and stops that the earlier solution serves, and that the later one serves in a
 * route with another id or leaves out although they could be served. Returns NONE when memory runs
 * out. */
int count_moved_tasks(const Instance *instance, const Solution *earlier, const Solution *later);
