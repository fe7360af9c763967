/* The vertices are ordered without regard to costs, and the shortcuts get their costs afterwards
 * (Dibbelt, Strasser and Wagner 2016). Under turn rules this takes a tenth of the time of a witness
 * search for each shortcut. */
#include "graph/hierarchy.h"

#include "base/minmax.h"
#include "graph/dissection.h"
#include "graph/elimination.h"

enum { UP, DOWN };

/* A shortcut that a path through a higher vertex beats has this `via`. */
enum { NEEDLESS = INT32_MIN };

/* The two shortcuts between a vertex and a higher one. */
typedef struct {
    PackedLeg legs[2];
    int vias[2];
} Edge;

typedef struct {
    Elimination order;
    Edge *edges; /* as order.higher lists them */
    int vertex_count;
} Customisation;

static inline void shorten(Edge *edge, int direction, PackedLeg leg, int via) {
    if (leg < edge->legs[direction]) {
        edge->legs[direction] = leg;
        edge->vias[direction] = via;
    }
}

/* The edge from a vertex to a higher one, which is at `place` or after it. */
static inline int find_edge(const Elimination *order, int place, int higher) {
    while (order->higher[place] != higher)
        place++;
    return place;
}

static void add_arcs(Customisation *customisation, const Graph *graph) {
    const Elimination *order = &customisation->order;
    for (int edge = 0; edge < order->first[graph->vertex_count]; edge++)
        customisation->edges[edge] = (Edge){{PACKED_NO_WAY, PACKED_NO_WAY}, {NEEDLESS, NEEDLESS}};
    for (const Arc *arc = graph->arcs; arc < graph->arcs + graph->arc_count; arc++) {
        int tail = order->ranks[arc->tail];
        int head = order->ranks[arc->head];
        if (tail == head || arc->leg.cost >= NARROW_NO_WAY)
            continue;
        int edge = find_edge(order, order->first[min_int(tail, head)], max_int(tail, head));
        shorten(&customisation->edges[edge], tail < head ? UP : DOWN,
                arc->leg.cost << 32 | arc->leg.time, shortcut_flip_pass(arc->pass));
    }
}

/* Gives each edge between two of the vertex's higher neighbours the path through the vertex. */
static void add_shortcuts(Customisation *customisation, int rank) {
    const Elimination *order = &customisation->order;
    Edge *edges = customisation->edges;
    for (int low = order->first[rank]; low < order->first[rank + 1]; low++) {
        Edge near = edges[low];
        int across = order->first[order->higher[low]];
        for (int high = low + 1; high < order->first[rank + 1]; high++, across++) {
            across = find_edge(order, across, order->higher[high]);
            shorten(&edges[across], UP, near.legs[DOWN] + edges[high].legs[UP], rank);
            shorten(&edges[across], DOWN, edges[high].legs[DOWN] + near.legs[UP], rank);
        }
    }
}

/* Lowers the vertex's edges to their true least costs, and marks those that a path through a higher
 * vertex beats. The edges between higher vertices must be final already. */
static void mark_needless(Customisation *customisation, int rank) {
    const Elimination *order = &customisation->order;
    Edge *edges = customisation->edges;
    for (int low = order->first[rank]; low < order->first[rank + 1]; low++) {
        Edge near = edges[low];
        int across = order->first[order->higher[low]];
        for (int high = low + 1; high < order->first[rank + 1]; high++, across++) {
            across = find_edge(order, across, order->higher[high]);
            const PackedLeg *between = edges[across].legs;
            shorten(&edges[high], UP, near.legs[UP] + between[UP], NEEDLESS);
            shorten(&edges[high], DOWN, between[DOWN] + near.legs[DOWN], NEEDLESS);
            shorten(&near, UP, edges[high].legs[UP] + between[DOWN], NEEDLESS);
            shorten(&near, DOWN, between[UP] + edges[high].legs[DOWN], NEEDLESS);
        }
        edges[low] = near;
    }
}

static bool customise(Customisation *customisation, const Graph *graph, const Deadline *deadline) {
    int count = graph->vertex_count;
    add_arcs(customisation, graph);
    for (int step = 0; step < 2 * count; step++) {
        if (step % 64 == 0 && deadline_cancelled(deadline))
            return false;
        if (step < count)
            add_shortcuts(customisation, step);
        else
            mark_needless(customisation, 2 * count - 1 - step);
    }
    return true;
}

static Shortcuts keep_needed(const Customisation *customisation, int direction, Arena *arena) {
    const Elimination *order = &customisation->order;
    const Edge *edges = customisation->edges;
    int count = 0;
    for (int edge = 0; edge < order->first[customisation->vertex_count]; edge++)
        count += edges[edge].vias[direction] != NEEDLESS;
    Shortcuts kept = {ARENA_NEW(arena, int, customisation->vertex_count + 1),
                      ARENA_NEW(arena, Shortcut, count)};
    count = 0;
    for (int rank = 0; !arena->failed && rank < customisation->vertex_count; rank++) {
        for (int i = order->first[rank]; i < order->first[rank + 1]; i++)
            if (edges[i].vias[direction] != NEEDLESS)
                kept.items[count++] = (Shortcut){order->higher[i], edges[i].vias[direction],
                                                 edges[i].legs[direction]};
        kept.first[rank + 1] = count;
    }
    return kept;
}

Hierarchy *hierarchy_build(Arena *arena, const Network *network, const Deadline *deadline) {
    const Graph *graph = &network->forward;
    Arena scratch = {0};
    const int *stages = dissect(network, &scratch, deadline);
    Customisation customisation = {.vertex_count = graph->vertex_count};
    Hierarchy *hierarchy = NULL;
    if (stages && eliminate(&customisation.order, arena, &scratch, graph, stages, deadline))
        customisation.edges =
            ARENA_NEW(&scratch, Edge, customisation.order.first[graph->vertex_count]);
    if (customisation.edges && customise(&customisation, graph, deadline))
        hierarchy = ARENA_NEW(arena, Hierarchy, 1);
    if (hierarchy)
        *hierarchy = (Hierarchy){graph->vertex_count, customisation.order.ranks,
                                 keep_needed(&customisation, UP, arena),
                                 keep_needed(&customisation, DOWN, arena)};
    arena->failed |= scratch.failed;
    arena_free(&scratch);
    return arena->failed ? NULL : hierarchy;
}
