#include "bound/distances.h"

#include <math.h>

#include "graph/dijkstra.h"

/* The longest path has fewer than 2^50 units. */
static double choose_unit(const double *labels, int vertex_count, const RealArc *arcs,
                          int arc_count) {
    double highest = 1e-200;
    for (int i = 0; i < vertex_count; i++)
        highest = isfinite(labels[i]) && labels[i] > highest ? labels[i] : highest;
    for (int i = 0; i < arc_count; i++)
        highest += isfinite(arcs[i].length) ? arcs[i].length : 0;
    return ldexp(1, ilogb(highest) - 49);
}

/* The labels are the lengths of arcs from one more vertex. */
bool lower_labels(double *labels, int vertex_count, const RealArc *arcs, int arc_count) {
    Arena scratch = {0};
    double unit = choose_unit(labels, vertex_count, arcs, arc_count);
    Arc *rounded = ARENA_NEW(&scratch, Arc, (size_t)arc_count + (size_t)vertex_count);
    int count = 0;
    for (const RealArc *arc = arcs; rounded && arc < arcs + arc_count; arc++)
        if (isfinite(arc->length))
            rounded[count++] = (Arc){arc->tail, arc->head, NONE, {(Cost)(arc->length / unit)}};
    for (int i = 0; rounded && i < vertex_count; i++)
        if (isfinite(labels[i]))
            rounded[count++] = (Arc){vertex_count, i, NONE, {(Cost)(labels[i] / unit)}};
    Graph graph;
    Dijkstra search;
    bool ready = rounded &&
                 graph_build(&graph, &scratch, vertex_count + 1, rounded, count, false) &&
                 dijkstra_init(&search, &scratch, &graph);
    if (ready)
        dijkstra_all(&search, &graph, vertex_count);
    for (int i = 0; ready && i < vertex_count; i++)
        if (dijkstra_settled(&search, i))
            labels[i] = (double)search.reach[i].leg.cost * unit;
    arena_free(&scratch);
    return ready;
}
