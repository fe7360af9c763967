/* The lower bound's part in a solve. */
#pragma once

#include "search/run.h"

/* Once the run has a plan of that cost: spends a small share of its limits on a bound, and tells
 * the run at which cost to stop. NAN if there is no bound, or memory runs out. */
double bound_run(Run *run, double cost);

/* Gives the solution the bound, if it applies to it. */
void solution_set_bound(Solution *solution, const Instance *instance, double bound);
