#include "bound/approaches.h"

#include <math.h>

#include "graph/dijkstra.h"

/* The network, in both directions, in two layers. The second is for after a facility visit. */
static int list_arcs(Arc *arcs, const Instance *instance, const double *link_times, double unit) {
    int count = 0;
    for (int i = 0; i < 4 * instance->link_count; i++) {
        const Link *link = &instance->links[i / 4];
        int layer = i / 2 % 2 * instance->node_count;
        if (!link->closed)
            arcs[count++] = (Arc){layer + link_tail(link, i % 2),
                                  layer + link_head(link, i % 2),
                                  NONE,
                                  {(Cost)(link_times[i / 4] / unit)}};
    }
    for (int i = 0; i < instance->facility_count; i++)
        arcs[count++] = (Arc){instance->facilities[i].node,
                              instance->node_count + instance->facilities[i].node, NONE};
    return count;
}

/* Times are rounded down to whole units, so that no approach is overstated. */
static bool search_from_depots(Approach *approaches, Arena *scratch, const Instance *instance,
                               const double *link_times, double visit_time) {
    double unit = 1e-300;
    for (int i = 0; i < instance->link_count; i++)
        unit += link_times[i] * 0x1p-48;
    Arc *arcs = ARENA_NEW(scratch, Arc,
                          4 * (size_t)instance->link_count + (size_t)instance->facility_count);
    Graph graph;
    Dijkstra search;
    if (!arcs ||
        !graph_build(&graph, scratch, 2 * instance->node_count, arcs,
                     list_arcs(arcs, instance, link_times, unit), false) ||
        !dijkstra_init(&search, scratch, &graph))
        return false;
    dijkstra_start(&search, &graph, instance->depots[0].node);
    for (int i = 1; i < instance->depot_count; i++)
        dijkstra_add_source(&search, instance->depots[i].node);
    for (int vertex = dijkstra_next(&search); vertex != NONE; vertex = dijkstra_next(&search)) {
        Approach *approach = &approaches[vertex % instance->node_count];
        double time = (double)search.reach[vertex].leg.cost * unit;
        bool has_visited = vertex >= instance->node_count;
        if (instance->facility_count == 0)
            *approach = (Approach){time, time};
        else if (has_visited == (instance->flow == FLOW_DELIVER))
            approach->out = time + has_visited * visit_time;
        else
            approach->home = time + has_visited * visit_time;
    }
    return true;
}

Approach *find_approaches(Arena *arena, const Instance *instance, const double *link_times,
                          double visit_time) {
    Arena scratch = {0};
    Approach *approaches = ARENA_NEW(arena, Approach, instance->node_count);
    bool found =
        approaches && search_from_depots(approaches, &scratch, instance, link_times, visit_time);
    arena_free(&scratch);
    return found ? approaches : NULL;
}
