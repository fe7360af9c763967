#include "bound/empty_legs.h"

#include <math.h>

/* The node of the depot at the empty end of the fleet's routes. */
static int empty_end(const Instance *instance, const Fleet *fleet) {
    int end = instance->vehicles[fleet->vehicle].end_depot;
    return instance->depots[instance->flow == FLOW_DELIVER || end == NONE ? fleet->depot : end]
        .node;
}

/* Lists the pairs of a depot and a facility, those of one depot together. */
static int list_pairs(const Problem *problem, RealArc pairs[MOST_EMPTY_LEGS]) {
    const Instance *instance = problem->instance;
    int count = 0;
    for (const Fleet *fleet = problem->fleets; fleet < problem->fleets + problem->fleet_count;
         fleet++) {
        int depot = empty_end(instance, fleet);
        bool is_new = true;
        for (int i = 0; i < count; i++)
            is_new &= pairs[i].tail != depot;
        for (int i = 0; is_new && i < instance->facility_count; i++) {
            if (count == MOST_EMPTY_LEGS || instance->facilities[i].node == depot)
                return 0;
            pairs[count++] = (RealArc){depot, instance->facilities[i].node};
        }
    }
    return count;
}

/* Every way to deadhead, turned round if the search goes against the vehicles. */
static int list_moves(const Relaxation *relaxation, bool reversed, RealArc *arcs) {
    int count = 0;
    for (const Column *column = relaxation->columns;
         column < relaxation->columns + relaxation->column_count; column++) {
        if (isfinite(column->upper))
            continue;
        Passage way = column->added;
        if (!relaxation->is_directed)
            way = relaxation->streets[column->street].flows[FORWARD];
        if (!relaxation->is_directed || !reversed)
            arcs[count++] = (RealArc){way.tail, way.head, column->cost};
        if (!relaxation->is_directed || reversed)
            arcs[count++] = (RealArc){way.head, way.tail, column->cost};
    }
    return count;
}

int list_empty_legs(const Relaxation *relaxation, const Problem *problem,
                    RealArc legs[MOST_EMPTY_LEGS]) {
    int count = list_pairs(problem, legs);
    if (count == 0)
        return 0;
    Arena scratch = {0};
    bool collects = problem->instance->flow == FLOW_COLLECT;
    RealArc *moves = ARENA_NEW(&scratch, RealArc, 2 * (size_t)relaxation->column_count);
    double *costs = ARENA_NEW(&scratch, double, relaxation->vertex_count);
    bool ready = !scratch.failed;
    int move_count = ready ? list_moves(relaxation, collects, moves) : 0;
    for (int i = 0, searched = NONE; ready && i < count; i++) {
        int depot = legs[i].tail;
        int facility = legs[i].head;
        if (depot != searched) {
            for (int vertex = 0; vertex < relaxation->vertex_count; vertex++)
                costs[vertex] = vertex == depot ? 0 : INFINITY;
            ready = lower_labels(costs, relaxation->vertex_count, moves, move_count);
            searched = depot;
        }
        legs[i] = collects ? (RealArc){facility, depot, costs[facility]}
                           : (RealArc){depot, facility, costs[facility]};
    }
    arena_free(&scratch);
    return ready ? count : NONE;
}
