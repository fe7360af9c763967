#pragma once

/* What stays the same from one plan to the next. */

#include "model/solution.h"

/* Gives each route that has no id one, and puts the routes in order. `earlier` may be NULL.
 *
 * A route that serves a pinned task takes the id that the task names. The others are matched
 * greedily with the remaining earlier routes, first those of the same day and then by the number of
 * tasks that they share, and take their ids. A route with an earlier route's id also takes its name
 * and its place in the order. New routes follow, with the lowest whole numbers that no earlier
 * route and no task names. The new routes are ordered by day, and within a day those whose id is a
 * number come last, in its order. False when memory runs out. */
bool name_routes(const Instance *instance, const Solution *earlier, Solution *later);

/* Counts the passes and stops that the earlier solution serves, and that the later one serves in a
 * route with another id or day, or leaves out although they could be served. Returns NONE when
 * memory runs out. */
int count_moved_tasks(const Instance *instance, const Solution *earlier, const Solution *later);

/* The same for those that are no longer served on their day, by whichever route. It is 0 in an
 * instance without days. */
int count_changed_days(const Instance *instance, const Solution *earlier, const Solution *later);
