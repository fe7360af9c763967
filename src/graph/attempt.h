/* How a route for one task alone fares. */
#pragma once

#include "graph/problem.h"

/* Reasons are numbered in the order that they are tested, so the higher one came closer;
 * REASON_FLEET_FULL stands for a route that works. */
typedef struct {
    Reason reason;
    double miss; /* by how much it fails, or what the working route costs */
    const Fleet *fleet;
    int dimension; /* of the capacity that is too small */
    Time arrival, end, duration;
} Attempt;

/* The best over all fleets of these days, modes and facilities, on the oracle's paths. If those are
 * bounds, a failure holds for every route. With `any`, the first route that works will do. */
Attempt attempt_closest(const Problem *problem, Oracle *oracle, const Task *task, Days days,
                        bool any);

/* The task's entry in the list of unserved tasks. Its detail, in `arena`, is NULL when memory runs
 * out. */
Unserved attempt_explain(const Problem *problem, const Task *task, const Attempt *attempt,
                         Arena *arena);
