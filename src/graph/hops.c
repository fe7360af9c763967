#include "graph/hops.h"

#include <math.h>

#include "graph/rates.h"
#include "model/geometry.h"

static double hop(const Instance *instance, Rates rates, int from, int to, HopMeasure measure) {
    Effort effort = effort_of_drive(rates, travel_hop(instance, from, to));
    return measure == HOPS_BY_COST || isinf(effort.cost) ? effort.cost : effort.time;
}

/* Dijkstra's method without a heap, since every node is next to every other. */
bool hops_search(const Instance *instance, Rates rates, int node, bool outward, HopMeasure measure,
                 double *least) {
    Arena scratch = {0};
    bool *settled = ARENA_NEW(&scratch, bool, instance->node_count);
    if (!settled)
        return false;
    for (int other = 0; other < instance->node_count; other++)
        least[other] = other == node ? 0 : INFINITY;
    for (int here = node, next = NONE; here != NONE; here = next, next = NONE) {
        settled[here] = true;
        for (int other = 0; other < instance->node_count; other++) {
            if (settled[other])
                continue;
            double way = outward ? hop(instance, rates, here, other, measure)
                                 : hop(instance, rates, other, here, measure);
            least[other] = fmin(least[other], least[here] + way);
            if (least[other] < (next == NONE ? INFINITY : least[next]))
                next = other;
        }
    }
    arena_free(&scratch);
    return true;
}
