#pragma once

#include "search/run.h"

/* Offers the run what still fits of a plan that may break rules. A route that is feasible stays as
 * it is. Any other gets new directions and facility visits, and loses the tasks with which it would
 * still not be. There must be vehicles for the routes. False when memory runs out. */
bool repair_plan(Run *run, const Plan *plan);
