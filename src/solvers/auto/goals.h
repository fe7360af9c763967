/* What comes before the cost: serving every task, and then the fewest routes or the shortest
 * longest one. What is reached becomes a limit on the workers' drafts for the rest of the search.
 */
#pragma once

#include "solvers/auto/threads.h"

void pursue_goals(ThreadPool *pool);
