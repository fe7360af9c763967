/* A directed graph in flat arrays. */
#pragma once

#include "graph/units.h"

/* A pass is one link in one direction. */
static inline int pass_of(int link, Direction direction) {
    return 2 * link + (int)direction;
}

static inline int pass_link(int pass) {
    return pass / 2;
}

static inline Direction pass_direction(int pass) {
    return pass % 2 ? BACKWARD : FORWARD;
}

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
