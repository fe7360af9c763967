/* A region that is changed a junction at a time, and the violated cuts that were found with it. */
#pragma once

#include "base/buffer.h"
#include "base/subset.h"
#include "bound/relaxation.h"

/* A cut requires the passes over its streets to add up to at least `needed`. */
typedef struct {
    int first, count; /* in Cuts.streets */
    int needed;
    double violation;
    int junctions; /* in its region */
    uint64_t hash; /* of its streets and its need; not 0 */
} Cut;

/* The hashes of regions are odd. */
enum { EMPTY_LEGS_HASH = 2 };

enum { SEEN_CUTS = 1 << 13 };

typedef struct {
    const Relaxation *relaxation;
    const double *passes; /* by street, in the linear program's solution */
    Subset members;
    Region region;
    double border; /* the sum of passes over the region's border */
    int64_t work;

    Buffer found, streets; /* of Cut; of int */
    uint64_t seen[SEEN_CUTS];
} Cuts;

void region_clear(Cuts *cuts);
void region_toggle(Cuts *cuts, int junction);

static inline double region_violation(const Cuts *cuts) {
    return passes_needed(cuts->relaxation, &cuts->region) - cuts->border;
}

/* Records the region's cut if it is violated and new, and returns whether it did. */
bool region_offer(Cuts *cuts);

/* The same for the row that gives every route an empty leg. */
void cuts_offer_empty_legs(Cuts *cuts);

void cuts_forget(Cuts *cuts);

static inline int cuts_count(const Cuts *cuts) {
    return (int)(cuts->found.size / sizeof(Cut));
}
