#include "bound/approaches.h"

#include <math.h>

#include "bound/distances.h"

/* The network, in both directions, in two layers. The second is for after a facility visit. */
static int list_arcs(RealArc *arcs, const Instance *instance, const double *link_times,
                     double visit_time) {
    int count = 0;
    for (int i = 0; i < 4 * instance->link_count; i++) {
        const Link *link = &instance->links[i / 4];
        int layer = i / 2 % 2 * instance->node_count;
        if (!link->closed)
            arcs[count++] = (RealArc){layer + link_tail(link, i % 2),
                                      layer + link_head(link, i % 2), link_times[i / 4]};
    }
    for (int i = 0; i < instance->facility_count; i++)
        arcs[count++] = (RealArc){instance->facilities[i].node,
                                  instance->node_count + instance->facilities[i].node, visit_time};
    return count;
}

/* `times` has both layers. A node that no depot reaches has no task, and counts as near. */
static Approach approach_at(const Instance *instance, const double *times, int node) {
    double direct = times[node];
    double by_facility = instance->facility_count ? times[instance->node_count + node] : direct;
    if (isinf(by_facility))
        return (Approach){0};
    return instance->flow == FLOW_DELIVER ? (Approach){by_facility, direct}
                                          : (Approach){direct, by_facility};
}

Approach *find_approaches(Arena *arena, const Instance *instance, const double *link_times,
                          double visit_time) {
    Arena scratch = {0};
    int nodes = instance->node_count;
    Approach *approaches = ARENA_NEW(arena, Approach, nodes);
    double *times = ARENA_NEW(&scratch, double, 2 * (size_t)nodes);
    RealArc *arcs = ARENA_NEW(&scratch, RealArc,
                              4 * (size_t)instance->link_count + (size_t)instance->facility_count);
    for (int i = 0; times && i < 2 * nodes; i++)
        times[i] = INFINITY;
    for (int i = 0; times && i < instance->depot_count; i++)
        times[instance->depots[i].node] = 0;
    bool found =
        approaches && !scratch.failed &&
        lower_labels(times, 2 * nodes, arcs, list_arcs(arcs, instance, link_times, visit_time));
    for (int node = 0; found && node < nodes; node++)
        approaches[node] = approach_at(instance, times, node);
    arena_free(&scratch);
    return found ? approaches : NULL;
}
