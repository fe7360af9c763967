/* Minimum cuts in an undirected graph, by Dinic's method. */
#pragma once

#include <stdint.h>

#include "base/arena.h"

typedef struct {
    int head, next;
    double capacity, residual;
} FlowArc;

typedef struct {
    FlowArc *arcs; /* the two arcs of an edge are adjacent */
    int *first, *cursor, *levels, *queue;
    int vertex_count, arc_count;
    int reached; /* after a cut, queue[0] up to queue[reached] is the source's side */
    int64_t work;
} MaxFlow;

bool flow_init(MaxFlow *flow, Arena *arena, int most_vertices, int most_edges);
void flow_clear(MaxFlow *flow, int vertex_count);
void flow_add_edge(MaxFlow *flow, int a, int b, double capacity);
double flow_cut(MaxFlow *flow, int source, int sink);

static inline bool flow_is_on_source_side(const MaxFlow *flow, int vertex) {
    return flow->levels[vertex] >= 0;
}
