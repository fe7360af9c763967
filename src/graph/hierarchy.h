/* All paths from many sources at once, by a contraction hierarchy without witness searches and
 * one-to-all sweeps over it (PHAST: Delling, Goldberg, Nowatzyk and Werneck 2013). Street networks
 * contract with few shortcuts, so a sweep costs a few additions a vertex and no heap. */
#pragma once

#include "base/deadline.h"
#include "graph/graph.h"

enum { SWEEP_SOURCES = 16 };

/* A narrow leg in one number that compares and adds as legs do. */
typedef int64_t PackedLeg;

static inline Leg leg_unpack(PackedLeg packed) {
    return (Leg){packed >> 32, packed & UINT32_MAX};
}

/* One vertex's paths from each source. */
typedef struct {
    PackedLeg from[SWEEP_SOURCES];
} Lanes;

typedef struct {
    int vertex;
    PackedLeg to, from; /* that vertex */
} Shortcut;

typedef struct {
    int vertex_count;
    int *ranks;       /* by vertex: when it was contracted */
    int *first;       /* by rank, into `upward` */
    Shortcut *upward; /* to the higher ranks, which `vertex` holds */
} Hierarchy;

/* False if memory runs out (then the arena has failed), if the deadline passes, or if the graph is
 * too unlike a street network to contract in `work` steps. Every path must be narrow. */
bool hierarchy_build(Hierarchy *hierarchy, Arena *arena, const Graph *graph, double work,
                     const Deadline *deadline);

/* Fills `lanes`, by rank, with the paths from up to SWEEP_SOURCES vertices. */
void hierarchy_sweep(const Hierarchy *hierarchy, const int *sources, int count, Lanes *lanes);
