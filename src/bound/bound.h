/* A cost below which no plan lies that serves every mandatory task of the problem. */
#pragma once

#include "graph/problem.h"

typedef struct {
    Deadline deadline;
    double work; /* about a hundred million a second, the same on every machine; may be INFINITY */
    double enough; /* a bound that needs no bettering, such as a plan's cost; may be INFINITY */
    int patience;  /* rounds without a gain after which it gives up */
} BoundBudget;

/* Whether a bound on the cost says anything about such a request. */
bool has_bound(const Instance *instance, Objective objective);

/* In the user's numbers. There is always one, however small the budget; NAN when memory runs out.
 */
double find_bound(const Problem *problem, const BoundBudget *budget);
