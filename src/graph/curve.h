/* An order of the tasks like a space-filling curve: any run of it is a compact area. It needs no
 * coordinates, since a task's place is its distances from a few nodes on the rim. */
#pragma once

#include "base/ranking.h"
#include "graph/problem.h"

/* The tasks' positions in that order, as the items of a list in `scratch`; NULL when memory runs
 * out. */
Ranked *curve_order(const Problem *problem, const Task *tasks, Arena *scratch,
                    const Deadline *deadline);
