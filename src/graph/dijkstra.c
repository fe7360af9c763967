#include "graph/dijkstra.h"

#include <string.h>

bool dijkstra_init(Dijkstra *search, Arena *arena, const Graph *graph) {
    *search = (Dijkstra){.vertex_count = graph->vertex_count};
    search->reach = ARENA_NEW(arena, Reach, graph->vertex_count);
    search->heap.items =
        ARENA_NEW(arena, HeapItem, (size_t)graph->arc_count + (size_t)graph->vertex_count + 1);
    search->tied = ARENA_NEW(arena, int, graph->vertex_count);
    return search->reach && search->heap.items && search->tied;
}

/* Notes the path if it is the best so far, and says so. */
static inline bool relax(Dijkstra *search, int vertex, Leg leg, int arc) {
    Reach *known = &search->reach[vertex];
    if (known->stamp >= search->stamp && !leg_less(leg, known->leg))
        return false;
    *known = (Reach){leg, arc, search->stamp};
    return true;
}

static inline void reach_over(Dijkstra *search, Leg so_far, int arc) {
    const Graph *graph = search->graph;
    const Arc *step = &graph->arcs[arc];
    Leg leg = leg_add(so_far, step->leg);
    if (!relax(search, step->head, leg, arc))
        return;
    /* In a large graph, waiting for memory takes longer than the search itself. */
    const Arc *onward = &graph->arcs[graph->first[step->head]];
    __builtin_prefetch(onward);
    if (!leg_less(so_far, leg)) {
        search->tied[search->tied_count++] = step->head;
        return;
    }
    heap_push(&search->heap, leg, step->head);
}

void dijkstra_start(Dijkstra *search, const Graph *graph, int source) {
    if (search->stamp > UINT32_MAX - 4) {
        memset(search->reach, 0, (size_t)search->vertex_count * sizeof *search->reach);
        search->stamp = 0;
    }
    search->stamp += 2;
    search->graph = graph;
    search->heap.count = search->tied_count = 0;

    dijkstra_add_source(search, source);
}

void dijkstra_add_source(Dijkstra *search, int source) {
    if (relax(search, source, (Leg){0}, NONE))
        heap_push(&search->heap, (Leg){0}, source);
}

int dijkstra_next(Dijkstra *search) {
    const Graph *graph = search->graph;
    while (search->tied_count || search->heap.count) {
        int vertex = search->tied_count ? search->tied[--search->tied_count]
                                        : heap_pop(&search->heap).vertex;
        if (dijkstra_settled(search, vertex))
            continue;
        search->reach[vertex].stamp++;
        Leg leg = search->reach[vertex].leg;
        for (int arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
            reach_over(search, leg, arc);
        return vertex;
    }
    return NONE;
}

void dijkstra_all(Dijkstra *search, const Graph *graph, int source) {
    dijkstra_start(search, graph, source);
    while (dijkstra_next(search) != NONE) {
    }
}

void dijkstra_between(Dijkstra *search, const Graph *graph, int source, int target) {
    dijkstra_start(search, graph, source);
    for (int vertex = source; vertex != NONE && !dijkstra_settled(search, target);)
        vertex = dijkstra_next(search);
}
