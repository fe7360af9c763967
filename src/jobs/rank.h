/* How verified solutions of one request compare. */
#pragma once

#include "jobs/request.h"
#include "store/tickets.h"

Rank solution_rank(const Request *request, const Solution *solution);

/* By more than sums of decimals can differ from rounding. */
bool solution_is_better(const Request *request, const Solution *a, const Solution *b);
