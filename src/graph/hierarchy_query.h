/* The path between two vertices, by a search up the hierarchy from each. */
#pragma once

#include "graph/heap.h"
#include "graph/hierarchy.h"

typedef struct {
    struct UpwardLabel *labels; /* by rank */
    Heap frontier;
} UpwardSearch;

typedef struct {
    const Hierarchy *hierarchy;
    UpwardSearch from_source, from_target;
    int64_t query;   /* counts them, so that no label has to be cleared */
    int summit;      /* the rank at which the last path turns from rising to falling */
    Shortcut *stack; /* for unpacking shortcuts */
} HierarchyQuery;

bool hierarchy_query_init(HierarchyQuery *query, Arena *arena, const Hierarchy *hierarchy);

/* PACKED_NO_WAY if there is no path. */
PackedLeg hierarchy_query(HierarchyQuery *query, int source, int target);

/* Writes the passes of the path that the last query found, and returns how many. It stops at
 * `most`, which only a path that goes round a free loop can reach. */
int hierarchy_query_passes(HierarchyQuery *query, int *passes, int most);
