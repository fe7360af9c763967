/* The relaxation of a large map, solved roughly by the primal-dual hybrid gradient method, with
 * reflection and Halpern's anchor (Lu and Yang 2024). An iteration takes time in step with the map.
 * The capacity cuts are not listed: a flow of load to the unloading points stands for them all. */
#pragma once

#include "bound/ascent.h"
#include "bound/cuts.h"
#include "bound/rings.h"

typedef struct {
    const Relaxation *relaxation;
    struct StreetBlock *streets;
    struct JunctionBlock *junctions;
    struct CutBlock *cuts;
    int *cut_streets;
    int cut_count, cut_capacity, entry_count, entry_capacity;
    uint64_t *known; /* the hashes of the cuts */
    double scale;    /* of the costs, to keep them near 1 */
    double *passes;  /* by street, after the last iteration */
    Rings rings;
    float *rises; /* by ring: the step of its levels */
    DualGuess guess;
    int64_t work;
} PrimalDual;

/* The relaxation must have no vertices for turns. */
bool primal_dual_init(PrimalDual *method, Arena *arena, const Relaxation *relaxation);

/* Starts from where the method got to on the same problem under another valuation, if the two have
 * the same streets. Call it before any iteration. */
void primal_dual_resume(PrimalDual *method, const PrimalDual *earlier);

/* Drops the cuts that have long had no price, and adds those of the new ones that there is room
 * for. */
void primal_dual_add_cuts(PrimalDual *method, const Cuts *cuts);

/* The work of one iteration. */
int64_t primal_dual_size(const PrimalDual *method);

/* Restarts from the present point, and ends early if the deadline passes. */
void primal_dual_iterate(PrimalDual *method, int iterations, const Deadline *deadline);

/* The duals as they stand, which hold until the method is next changed. */
const DualGuess *primal_dual_guess(PrimalDual *method);
