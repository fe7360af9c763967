/* Pursues the goals that rank above the cost: serving every task, and then the fewest routes or the
 * shortest longest route. The result becomes a limit on the workers' drafts for the rest of the
 * search. */
#pragma once

#include "solvers/auto/threads.h"

void pursue_goals(ThreadPool *pool);
