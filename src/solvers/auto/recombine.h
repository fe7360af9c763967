/* The threads collect the routes that they come across, and now and then the best plan is improved
 * by set partitioning over all of them. */
#pragma once

#include "solvers/auto/threads.h"

/* Gives the workers collectors if the run's best plan has many short routes, which do not depend on
 * each other. False when memory runs out. */
bool recombine_prepare(ThreadPool *pool);

/* Call it between rounds, with the share of the search that is done. It switches the collectors on
 * and recombines when that is due, and may offer the run a better plan. False when memory runs out.
 */
bool recombine_if_due(ThreadPool *pool, double share);
