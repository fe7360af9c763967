/* All paths between some vertices, by sweeps over the part of a hierarchy that lies above them
 * (RPHAST: Delling, Goldberg and Werneck 2011). A sweep serves many sources at once, and takes a
 * few additions for each vertex and no heap. */
#pragma once

#include "graph/hierarchy.h"

enum { SWEEP_SOURCES = 16 };

/* One vertex's paths from each source. */
typedef struct {
    PackedLeg from[SWEEP_SOURCES];
} Lanes;

/* The part of a hierarchy that those paths can use, with ranks of its own. */
typedef struct {
    int vertex_count;
    Shortcuts up, down;
    int *sources, *targets; /* their ranks here */
} Selection;

bool hierarchy_select(Selection *selection, Arena *arena, const Hierarchy *hierarchy,
                      const int *sources, const int *targets, int count);

/* Fills `lanes`, by the selection's ranks, with the paths from up to SWEEP_SOURCES of its sources.
 * `reached` is room for a flag for each rank. */
void hierarchy_sweep(const Selection *selection, int first_source, int count, Lanes *lanes,
                     bool *reached);
