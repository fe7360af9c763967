/* A lower bound on the cost of any plan that serves every mandatory task of the problem. */
#pragma once

#include "graph/problem.h"

/* Work is counted the same on every machine, and about so much takes a second. */
#define WORK_A_SECOND 1e8

typedef struct {
    Deadline deadline;
    double work;   /* may be INFINITY */
    double enough; /* stop at this bound, such as a plan's cost; may be INFINITY */
    int patience;  /* rounds without a gain after which it gives up */
} BoundBudget;

/* Whether a lower bound can be computed for this instance and objective. */
bool has_bound(const Instance *instance, Objective objective);

/* Returns the bound in the instance's own cost units, however small the budget is. Returns NAN when
 * memory runs out. */
double find_bound(const Problem *problem, const BoundBudget *budget);

typedef enum {
    BOUND_BY_ASCENT,
    BOUND_BY_PRIMAL_DUAL,
    BOUND_BY_SPREAD_COSTS, /* the primal-dual method, without counting the routes first */
    BOUND_BY_SIMPLEX
} BoundMethod;

/* The same by one method, where find_bound chooses by the size of the map and of the budget. */
double find_bound_by(const Problem *problem, const BoundBudget *budget, BoundMethod method);
