/* For plans that one cooling settles long before the time is up: a population of them, bred by
 * exchanging routes, with a short cooling for every child. */
#pragma once

#include "solvers/auto/threads.h"

/* Breeds from the run's best plan until the run's progress is `until`. False when memory runs
 * out. */
bool evolve(ThreadPool *pool, int population_size, double until);
