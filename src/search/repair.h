#pragma once

#include "search/run.h"

/* Offers the run the feasible part of a plan that may break rules. A feasible route stays as it is.
 * Any other gets new directions and facility visits, and loses tasks until it is feasible. There
 * must be vehicles for the routes. False when memory runs out. */
bool repair_plan(Run *run, const Plan *plan);
