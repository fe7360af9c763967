/* Nested regions round the unloading points: for each of some evenly spaced distances, the
 * connected components of the junctions beyond it. */
#pragma once

#include <stdlib.h>

#include "bound/relaxation.h"

typedef struct {
    int parent; /* the smallest region that holds it, which has a lower number */
    int depth;  /* how many regions hold it, itself included and the whole map not */
    int border; /* how many streets leave it */
} Ring;

typedef struct {
    Ring *items; /* the first is the whole map */
    int count;
    int *innermost; /* by junction: the smallest region that has it */
} Rings;

/* False when memory runs out. */
bool rings_build(Rings *rings, Arena *arena, const Relaxation *relaxation, double spacing);

/* How many of the regions the street leaves. Those of one end are always among the other's. */
static inline int rings_crossed(const Rings *rings, const Street *street) {
    return abs(rings->items[rings->innermost[street->ends[0]]].depth -
               rings->items[rings->innermost[street->ends[1]]].depth);
}
