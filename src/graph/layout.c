/* Sparse stress minimisation by stochastic gradient descent (Zheng, Pawar and Goodman 2018): each
 * node keeps its distance to its nearest nodes, and to a few pivots that give the whole its shape.
 */
#include "graph/layout.h"

#include <math.h>

#include "base/minmax.h"
#include "base/random.h"
#include "base/union_find.h"
#include "graph/dijkstra.h"

enum { PIVOTS = 40, NEAREST = 14, ROUNDS = 40, TYPICAL_LENGTH = 1000 };

typedef struct {
    int other;
    float distance;
} Term;

typedef struct {
    int nodes, pivots;
    Graph graph;
    Dijkstra search;
    Term *terms; /* for each node its pivots, then its nearest nodes, then NONE */
    Position *positions;
} Layout;

enum { TERMS = PIVOTS + NEAREST + 1 };

static void add_edge(Arc *arcs, int *count, int a, int b, double length) {
    /* Very short and very long links would make a drawing that no one can read. */
    Leg leg = {(Cost)(TYPICAL_LENGTH * fmin(fmax(length, 0.25), 6)), 0};
    arcs[(*count)++] = (Arc){a, b, NONE, leg};
    arcs[(*count)++] = (Arc){b, a, NONE, leg};
}

/* Islands are tied to the first node, to lie beside the rest. */
static bool build_graph(Layout *layout, const Instance *instance, Arena *arena) {
    Arc *arcs = ARENA_NEW(arena, Arc, 2 * ((size_t)instance->link_count + (size_t)layout->nodes));
    int *parents = ARENA_NEW(arena, int, layout->nodes);
    if (!arcs || !parents)
        return false;
    double mean = 1e-9;
    for (int i = 0; i < instance->link_count; i++)
        mean += instance->links[i].drive[FORWARD].cost / instance->link_count;
    for (int node = 0; node < layout->nodes; node++)
        parents[node] = node;
    int count = 0;
    for (const Link *link = instance->links; link && link < instance->links + instance->link_count;
         link++) {
        add_edge(arcs, &count, link->from, link->to, link->drive[FORWARD].cost / mean);
        parents[find_root(parents, link->from)] = find_root(parents, link->to);
    }
    for (int node = 0; node < layout->nodes; node++)
        if (parents[node] == node && node != find_root(parents, 0))
            add_edge(arcs, &count, 0, node, 4);
    return graph_build(&layout->graph, arena, layout->nodes, arcs, count, false) &&
           dijkstra_init(&layout->search, arena, &layout->graph);
}

static double distance_from(const Layout *layout, const Instance *instance, int source, int node) {
    if (instance->travel.kind != TRAVEL_MATRIX)
        return (double)layout->search.reach[node].leg.cost / TYPICAL_LENGTH;
    const double *costs = instance->travel.costs;
    size_t nodes = (size_t)layout->nodes;
    double cost = fmin(costs[(size_t)source * nodes + (size_t)node],
                       costs[(size_t)node * nodes + (size_t)source]);
    return isfinite(cost) ? cost : 0;
}

/* Each pivot is the node furthest from all before it. */
static bool find_pivot_terms(Layout *layout, const Instance *instance, Arena *arena) {
    double *nearest = ARENA_NEW(arena, double, layout->nodes);
    for (int place = 0, pivot = 0; nearest && place < layout->pivots; place++) {
        dijkstra_all(&layout->search, &layout->graph, pivot);
        int furthest = 0;
        for (int node = 0; node < layout->nodes; node++) {
            double distance = distance_from(layout, instance, pivot, node);
            layout->terms[(size_t)node * TERMS + (size_t)place] = (Term){pivot, (float)distance};
            nearest[node] = place ? fmin(nearest[node], distance) : distance;
            furthest = nearest[node] > nearest[furthest] ? node : furthest;
        }
        pivot = furthest;
    }
    return nearest != NULL;
}

static void find_near_terms(Layout *layout, const Instance *instance) {
    const Graph *graph = &layout->graph;
    for (int node = 0; node < layout->nodes; node++) {
        Term *term = &layout->terms[(size_t)node * TERMS + (size_t)layout->pivots];
        dijkstra_start(&layout->search, graph, node);
        /* The scan is limited, since a node with very many links would make every search near it as
         * slow as a search of the whole graph. */
        for (int found = 0, scanned = 0; instance->link_count && found < NEAREST && scanned < 1000;
             found++) {
            int other = dijkstra_next(&layout->search);
            if (other == NONE)
                break;
            scanned += graph->first[other + 1] - graph->first[other];
            *term++ = (Term){other, (float)distance_from(layout, instance, node, other)};
        }
        term->other = NONE;
    }
}

/* `reach` is the distance up to which a term is met in full. */
static void relax(Layout *layout, int node, double reach, Random *random) {
    const Term *terms = &layout->terms[(size_t)node * TERMS];
    Position *own = &layout->positions[node];
    int offset = random_below(random, layout->pivots);
    /* A pivot's term weighs more, since it represents the nodes around the pivot. */
    double weight = sqrt((double)layout->nodes / layout->pivots);
    for (int i = 0; terms[i].other != NONE; i++) {
        bool is_pivot = i < layout->pivots;
        Term term = terms[is_pivot ? (i + offset) % layout->pivots : i];
        Position *other = &layout->positions[term.other];
        Position apart = {own->x - other->x, own->y - other->y};
        double length = sqrt(apart.x * apart.x + apart.y * apart.y);
        if (term.distance <= 0 || length == 0)
            continue;
        double step =
            fmin((is_pivot ? weight : 1) * reach * reach / (term.distance * term.distance), 1);
        double move = step * (length - term.distance) / length / 2;
        *own = (Position){own->x - move * apart.x, own->y - move * apart.y};
        if (!is_pivot)
            *other = (Position){other->x + move * apart.x, other->y + move * apart.y};
    }
}

static void settle(Layout *layout) {
    Random random = {1};
    double widest = 1e-9;
    for (int node = 0; node < layout->nodes; node++)
        widest = fmax(widest, layout->terms[(size_t)node * TERMS].distance);
    /* The distances to three far-apart pivots give a start that is not folded. */
    for (int node = 0; node < layout->nodes; node++) {
        const Term *terms = &layout->terms[(size_t)node * TERMS];
        double across = terms[1 % layout->pivots].distance - terms[2 % layout->pivots].distance;
        layout->positions[node] =
            (Position){across / 2 + 1e-3 * widest * random_unit(&random),
                       terms[3 % layout->pivots].distance + 1e-3 * widest * random_unit(&random)};
    }
    double finest =
        layout->graph.arc_count > 2 * layout->nodes - 2 ? fmin(0.1, widest / 50) : widest / 200;
    for (int round = 0; round < ROUNDS; round++)
        for (int node = 0; node < layout->nodes; node++)
            relax(layout, node, widest * pow(finest / widest, round / (ROUNDS - 1.0)), &random);
}

Position *lay_out(const Instance *instance, Arena *arena) {
    Arena scratch = {0};
    Layout layout = {.nodes = instance->node_count,
                     .pivots = min_int(PIVOTS, instance->node_count),
                     .terms = ARENA_NEW(&scratch, Term, (size_t)instance->node_count * TERMS),
                     .positions = ARENA_NEW(arena, Position, instance->node_count)};
    bool ready = layout.terms && layout.positions && build_graph(&layout, instance, &scratch) &&
                 find_pivot_terms(&layout, instance, &scratch);
    if (ready) {
        find_near_terms(&layout, instance);
        settle(&layout);
    }
    arena_free(&scratch);
    return ready ? layout.positions : NULL;
}
