/* One long cooling of a plan, district by district. */
#pragma once

#include "solvers/auto/threads.h"

/* Cools the run's best plan until the run is over; if the problem is not searched whole, it first
 * makes that plan. A gentle cooling starts low, to stay near the plan. False when memory runs out.
 */
bool districts_cool(ThreadPool *pool, bool gently);

/* The temperature at which to start one cooling with so many iterations for each task. */
double hot_for(double iterations_per_task, bool gently);
