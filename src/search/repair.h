/* Makes plans that break rules feasible. Each function returns false when memory runs out. */
#pragma once

#include "search/run.h"

/* Makes each route feasible. One that is so already stays as it is. Any other gets new directions
 * and facility visits, and loses tasks until it is feasible. */
bool repair_routes(Run *run, Plan *plan);

/* In a plan of feasible routes, leaves out the rest of each task that has some of its passes left
 * out, and each task whose days are no pattern of its. */
bool drop_lone_passes(Run *run, Plan *plan);

/* Does both to a copy of the plan, and offers the run that. There must be vehicles for the routes.
 */
bool repair_plan(Run *run, const Plan *plan);
