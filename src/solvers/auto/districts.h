/* One long cooling of a large plan. Again and again its routes are grouped into districts of
 * neighbouring routes, and each district is annealed by itself: that keeps the work in the cache,
 * shares it among threads, and lets each district reach feasibility on its own. */
#pragma once

#include "solvers/auto/threads.h"

/* Cools the run's best plan until the run's progress is `until`. False when memory runs out. */
bool districts_cool(ThreadPool *pool, Cooling cooling, double until);
