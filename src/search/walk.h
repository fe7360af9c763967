/* From a plan, which lists visits, to a solution, which lists every step. */
#pragma once

#include "base/ranking.h"
#include "search/plan.h"

/* The plan's walks and its unserved tasks, ready for the verifier to measure; NULL when memory
 * runs out. */
Solution *walk_plan(const Problem *problem, Oracle *oracle, const Plan *plan);

/* Gives an empty solution only the plan's walks. False when memory runs out. */
bool walk_routes_into(const Problem *problem, Oracle *oracle, const Plan *plan, Solution *solution);

/* A copy of an earlier solution's walks, with the tasks that they leave out, ready for the verifier
 * to judge. `plan` holds the visits of those walks. NULL when memory runs out. */
Solution *walk_as_before(const Problem *problem, Oracle *oracle, const Plan *plan,
                         const Solution *earlier);

/* How many links the plan drives to and from depots and facilities; 0 without links. These paths
 * are stored, so this is far quicker than the walk. */
int64_t walk_count_approaches(const Problem *problem, Oracle *oracle, const Plan *plan);

/* The plan's routes as a solution lists them: by vehicle type and depot. NULL when memory runs out.
 */
Ranked *walk_order(const Problem *problem, const Plan *plan, Arena *arena);
