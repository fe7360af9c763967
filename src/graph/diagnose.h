/* Why a task is left out. */
#pragma once

#include "graph/problem.h"

/* Moves the tasks that no vehicle could serve even alone from problem->tasks to
 * problem->unservable. False when memory runs out. */
bool diagnose_unservable(Problem *problem, Oracle *oracle, const Deadline *deadline);

/* The entry for a task that could be served but is not in the plan; its detail, in `arena`, is NULL
 * when memory runs out. */
Unserved diagnose_left_out(const Problem *problem, Oracle *oracle, int task, Arena *arena);
