/* What is proved so far. Each method reports its bounds here, and asks whether it may stop. */
#pragma once

#include "bound/bound.h"
#include "bound/relaxation.h"

typedef struct {
    const Problem *problem;
    const BoundBudget *budget;
    Arena arena;
    Relaxation relaxation;
    /* By time, if routes have a limit on it. Its bound says how many routes there must be. Once
     * they are counted, only its totals remain. */
    Relaxation timing;
    bool costs_are_times; /* the two have the same columns, so one bound serves both */
    double best;          /* of the columns' cost */
    double work;          /* of the methods that have ended */
} Bounder;

/* Takes note of a bound on the columns of either relaxation. Returns whether that takes more routes
 * than was known. */
bool bounder_record(Bounder *bounder, const Relaxation *relaxation, double bound);

/* In the instance's own cost units. */
double bounder_bound(const Bounder *bounder);

bool bounder_has_enough(const Bounder *bounder);
