/* Set partitioning over a pool of routes: it looks for some of them that serve exactly the tasks of
 * some of a plan's routes, at less cost. */
#pragma once

#include "base/deadline.h"
#include "solvers/auto/route_pool.h"

/* Improves a plan that serves every task, within about so many steps of a nanosecond or two each.
 * The plan stays as it is unless the pool has all its routes. The result keeps the fleets' counts,
 * but no other rule that joins routes. False when memory runs out. */
bool partition_routes(const RoutePool *pool, Plan *plan, int64_t work, const Deadline *deadline);
