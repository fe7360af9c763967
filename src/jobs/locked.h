/* The locked routes of an earlier solution. They are set aside before the search, and put back into
 * each of its solutions. */
#pragma once

#include "base/faults.h"
#include "model/solution.h"

/* Measures them, after giving new paths to any that is no longer valid. False with the cause, under
 * /start_from, if one cannot be kept. */
bool locked_routes_prepare(const Instance *instance, Solution *earlier, Faults *faults);

/* `earlier` may be NULL. */
double locked_routes_cost(const Solution *earlier);

/* Adds them to a solution of the other tasks. False with faults if they make only some of a task's
 * passes and that solution lacks the rest. */
bool locked_routes_add(const Instance *instance, const Solution *earlier, Solution *solution,
                       Faults *faults);
