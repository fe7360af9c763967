/* From a plan, which lists visits, to a solution, which lists every step. */
#pragma once

#include "base/ranking.h"
#include "search/plan.h"

/* The plan's walks and its unserved tasks, ready for the verifier to measure; NULL when memory
 * runs out. */
Solution *walk_plan(const Problem *problem, Oracle *oracle, const Plan *plan);

/* The plan's routes as a solution lists them: by vehicle type and depot. NULL when memory runs out.
 */
Ranked *walk_order(const Plan *plan, Arena *arena);
