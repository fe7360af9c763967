/* The lower bound's part in a solve. */
#pragma once

#include "search/run.h"

/* Call it once the run has a plan that costs `cost`. It spends a small share of the run's limits on
 * a lower bound, and sets the cost at which the run may stop. Returns NAN if there is no bound, or
 * memory runs out. */
double bound_run(Run *run, double cost);

/* Sets the solution's lower bound, or NAN if the bound does not apply to that solution. */
void solution_set_bound(Solution *solution, const Instance *instance, double bound);
