#include "graph/dijkstra.h"

#include <string.h>

bool dijkstra_init(Dijkstra *search, Arena *arena, const Graph *graph) {
    *search = (Dijkstra){.vertex_count = graph->vertex_count};
    search->reach = ARENA_NEW(arena, Reach, graph->vertex_count);
    search->heap.items =
        ARENA_NEW(arena, HeapItem, (size_t)graph->arc_count + (size_t)graph->vertex_count + 1);
    return search->reach && search->heap.items;
}

static void reach(Dijkstra *search, int vertex, Leg leg, int arc) {
    Reach *known = &search->reach[vertex];
    if (known->stamp >= search->stamp && !leg_less(leg, known->leg))
        return;
    *known = (Reach){leg, arc, search->stamp};
    if (search->goal)
        leg.cost += bearings_bound(&search->bearings[vertex], search->goal);
    heap_push(&search->heap, leg, vertex);
}

void dijkstra_start(Dijkstra *search, const Graph *graph, int source) {
    if (search->stamp > UINT32_MAX - 4) {
        memset(search->reach, 0, (size_t)search->vertex_count * sizeof *search->reach);
        search->stamp = 0;
    }
    search->stamp += 2;
    search->graph = graph;
    search->heap.count = 0;
    search->goal = NULL;
    dijkstra_add_source(search, source);
}

void dijkstra_add_source(Dijkstra *search, int source) {
    reach(search, source, (Leg){0}, NONE);
}

int dijkstra_next(Dijkstra *search) {
    const Graph *graph = search->graph;
    while (search->heap.count) {
        int vertex = heap_pop(&search->heap).vertex;
        if (dijkstra_settled(search, vertex))
            continue;
        search->reach[vertex].stamp++;
        Leg leg = search->reach[vertex].leg;
        for (int arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
            reach(search, graph->arcs[arc].head, leg_add(leg, graph->arcs[arc].leg), arc);
        return vertex;
    }
    return NONE;
}

void dijkstra_all(Dijkstra *search, const Graph *graph, int source) {
    dijkstra_start(search, graph, source);
    while (dijkstra_next(search) != NONE) {
    }
}

void dijkstra_between(Dijkstra *search, const Graph *graph, const Bearings *bearings, int source,
                      int target) {
    dijkstra_start(search, graph, source);
    search->bearings = bearings;
    search->goal = bearings ? &bearings[target] : NULL;
    for (int vertex = source; vertex != NONE && !dijkstra_settled(search, target);)
        vertex = dijkstra_next(search);
}
