/* From a solution's steps back to a plan. */
#pragma once

#include "model/solution.h"
#include "search/plan.h"

/* The visits of a solution's routes that are not locked, as far as the problem still has their
 * tasks. A route whose vehicle or depot is gone (NONE) takes another vehicle, if one is left. The
 * plan may break any other rule. False when memory runs out. */
bool plan_from_solution(Plan *plan, const Problem *problem, const Solution *solution);
