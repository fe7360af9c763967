/* Finds regions whose cuts a solution of the linear program violates. Any region's cut is valid, so
 * a mistake here can weaken the bound, but not make it wrong. */
#pragma once

#include "base/deadline.h"
#include "base/random.h"
#include "bound/cuts.h"
#include "bound/flow.h"

typedef struct {
    Cuts cuts;
    MaxFlow flow;
    Random random;
    const Deadline *deadline;
    double *demands, *weights; /* by street; demands are in vehicle loads */
    double *gains;             /* the rest is by junction */
    int *labels, *order, *places, *parents, *trail;
    Subset frontier;
} Separator;

bool separator_init(Separator *separator, Arena *arena, const Relaxation *relaxation,
                    const double *passes, const Deadline *deadline);
void separator_free(Separator *separator);

static inline double separator_work(const Separator *separator) {
    return (double)(separator->cuts.work + separator->flow.work);
}

/* Stores the violated cuts in `cuts`. The heuristics are randomised, so another call may find
 * others. */
void separate(Separator *separator);

/* The same with only the heuristics that are quick, and that bear a solution full of small errors.
 * About `growing_work` goes into growing regions. */
void separate_roughly(Separator *separator, int64_t growing_work);

/* The heuristics that separate() runs. */
void separate_components(Separator *separator, double threshold);
void separate_odd_cuts(Separator *separator);
void separate_by_flow(Separator *separator, double scale);
void separate_by_growth(Separator *separator, int seed);
void separate_by_shrinking(Separator *separator);

/* Toggles junctions at the region's border while that makes the violation no smaller, and then
 * passes the region to region_offer. */
void improve_region(Separator *separator);
