/* Sorts tasks as a space-filling curve would, so that close indices are close on the map. It needs
 * no coordinates, since it places a task by its distances from a few nodes on the rim. */
#pragma once

#include "base/ranking.h"
#include "graph/problem.h"

/* The tasks' positions in that order, as the items of a list in `scratch`; NULL when memory runs
 * out. */
Ranked *curve_order(const Problem *problem, const Task *tasks, Arena *scratch,
                    const Deadline *deadline);
