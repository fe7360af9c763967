/* Why a task is left out. */
#pragma once

#include "graph/problem.h"

/* Moves the tasks that no valid plan can serve from problem->tasks to problem->unservable. Of the
 * rest, it counts as `doubtful` those that no route on least-cost paths can serve alone: they need
 * quicker paths, or other tasks on the way. A published method has no place for those, so for one
 * they are moved too. False with faults. */
bool diagnose_unservable(Problem *problem, const Options *options, const Deadline *deadline,
                         int *doubtful, Faults *faults);

/* The entry for one of the problem's tasks that is not in the plan; its detail, in `arena`, is NULL
 * when memory runs out. */
Unserved diagnose_left_out(const Problem *problem, Oracle *oracle, int task, Arena *arena);
