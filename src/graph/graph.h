/* A directed graph in flat arrays. */
#pragma once

#include "graph/units.h"

typedef struct {
    int tail, head;
    int pass; /* the one that the arc drives, or NONE */
    Leg leg;
} Arc;

typedef struct {
    int vertex_count, arc_count;
    int *first; /* vertex v's arcs are arcs[first[v]] up to arcs[first[v + 1]] */
    Arc *arcs;
} Graph;

/* The graph of the arcs, or with `reversed` of the arcs turned round. */
bool graph_build(Graph *graph, Arena *arena, int vertex_count, const Arc *arcs, int arc_count,
                 bool reversed);
