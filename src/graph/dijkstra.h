/* Least-cost paths, one settled vertex at a time. A search costs only what it explores. */
#pragma once

#include "graph/graph.h"
#include "graph/heap.h"

typedef struct {
    Leg leg;        /* from the source */
    int arc;        /* the last one of that path; NONE at a source */
    uint32_t stamp; /* the search's when reached, one more when settled */
} Reach;

typedef struct {
    const Graph *graph;
    Reach *reach;
    Heap heap;
    /* These vertices are as near as the one last settled, so they skip the heap. That pays under
     * turn rules, where most arcs are free. */
    int *tied;
    int tied_count;
    uint32_t stamp;
    int vertex_count;
} Dijkstra;

/* Room for searches in graphs no larger than this one. */
bool dijkstra_init(Dijkstra *search, Arena *arena, const Graph *graph);

void dijkstra_start(Dijkstra *search, const Graph *graph, int source);

/* One more source, before the first vertex is settled. */
void dijkstra_add_source(Dijkstra *search, int source);

/* The next nearest vertex, or NONE when no more can be reached. */
int dijkstra_next(Dijkstra *search);

/* Settles every vertex that can be reached. */
void dijkstra_all(Dijkstra *search, const Graph *graph, int source);

/* Searches until the target is settled. */
void dijkstra_between(Dijkstra *search, const Graph *graph, int source, int target);

static inline bool dijkstra_settled(const Dijkstra *search, int vertex) {
    return search->reach[vertex].stamp == search->stamp + 1;
}

static inline Leg dijkstra_leg(const Dijkstra *search, int vertex, Cost no_way) {
    return dijkstra_settled(search, vertex) ? search->reach[vertex].leg : (Leg){no_way, 0};
}
