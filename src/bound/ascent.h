/* A quick bound by dual ascent (after Martinelli, Poggi and Subramanian 2013). Each region's cut
 * gets a dual price, and the prices of the cuts that contain a street never add up to more than the
 * street's cost. */
#pragma once

#include "bound/relaxation.h"

/* Returns a lower bound on the columns' cost, or NAN when memory runs out. Once the deadline has
 * passed, each phase runs only one round. */
double dual_ascent(const Relaxation *relaxation, const Deadline *deadline);

typedef struct {
    const int *streets;
    int count, needed; /* as in Cut */
    double price;
} PricedCut;

/* Prices that may add up to more than a street's cost. */
typedef struct {
    double *potentials; /* by junction, for the balances; a pass earns their rise */
    double *levels;     /* by junction: the sum of the prices of the rings round it */
    PricedCut *cuts;
    int cut_count;
} DualGuess;

/* Lowers the prices until they fit, and ascends from there. The result is a bound whatever they
 * were, provided that the cuts are valid. The relaxation must have no vertices for turns. */
double dual_ascent_from(const Relaxation *relaxation, const DualGuess *guess,
                        const Deadline *deadline);
