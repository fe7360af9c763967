/* How verified solutions of one request compare. */
#pragma once

#include "jobs/request.h"
#include "store/tickets.h"

Rank solution_rank(const Request *request, const Solution *solution);

/* Whether `a` is better than `b` by more than the rounding error in sums of decimals. */
bool solution_is_better(const Request *request, const Solution *a, const Solution *b);
