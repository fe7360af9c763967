#include "graph/graph.h"

bool graph_build(Graph *graph, Arena *arena, int vertex_count, const Arc *arcs, int arc_count,
                 bool reversed) {
    int *first = ARENA_NEW(arena, int, vertex_count + 2);
    Arc *sorted = ARENA_NEW(arena, Arc, arc_count);
    if (!first || !sorted)
        return false;
    /* Vertex v's arcs are counted in first[v + 2]. After the prefix sums, first[v + 1] is v's write
     * position, and filling advances it to the start of vertex v + 1. */
    for (int i = 0; i < arc_count; i++)
        first[(reversed ? arcs[i].head : arcs[i].tail) + 2]++;
    for (int vertex = 0; vertex < vertex_count; vertex++)
        first[vertex + 2] += first[vertex + 1];
    for (int i = 0; i < arc_count; i++) {
        Arc arc = reversed ? (Arc){arcs[i].head, arcs[i].tail, arcs[i].pass, arcs[i].leg} : arcs[i];
        sorted[first[arc.tail + 1]++] = arc;
    }
    *graph = (Graph){vertex_count, arc_count, first, sorted};
    return true;
}
