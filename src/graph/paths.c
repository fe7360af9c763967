#include "graph/paths.h"

#include <stdatomic.h>

#include "base/minmax.h"
#include "base/parallel.h"
#include "graph/rates.h"
#include "model/geometry.h"

/* Closing a matrix takes cubic time, so a larger one is taken to hold least costs already. */
enum { MAX_CLOSED_MATRIX = 1000 };

static size_t cell_of(const Paths *paths, int from, int to) {
    return (size_t)from * (size_t)paths->network.instance->node_count + (size_t)to;
}

Leg paths_direct_hop(const Paths *paths, int from, int to) {
    const Network *network = &paths->network;
    return scale_deadhead(&paths->units, effort_of_drive(network->vehicle->rates,
                                                         travel_hop(network->instance, from, to)));
}

Leg paths_hop(const Paths *paths, int from, int to) {
    if (paths->closure)
        return paths->closure[cell_of(paths, from, to)];
    if (from == to)
        return (Leg){0};
    return paths_direct_hop(paths, from, to);
}

int paths_next_node(const Paths *paths, int from, int to) {
    return paths->closure ? paths->next_nodes[cell_of(paths, from, to)] : to;
}

static bool is_better(const Paths *paths, Leg a, Leg b) {
    if (paths->network.profile == PROFILE_CHEAPEST ||
        max_i64(a.cost, b.cost) >= paths->units.no_way)
        return a.cost < paths->units.no_way && leg_less(a, b);
    return leg_less((Leg){a.time, a.cost}, (Leg){b.time, b.cost});
}

/* One row of Floyd and Warshall's method. */
static void relax_row(Paths *paths, int from, int via) {
    Leg *row = &paths->closure[cell_of(paths, from, 0)];
    int *next = &paths->next_nodes[cell_of(paths, from, 0)];
    const Leg *onward = &paths->closure[cell_of(paths, via, 0)];
    Leg first = row[via];
    int nodes = paths->network.instance->node_count;
    for (int to = 0; first.cost < paths->units.no_way && to < nodes; to++) {
        Leg leg = leg_add(first, onward[to]);
        if (is_better(paths, leg, row[to])) {
            row[to] = leg;
            next[to] = next[via];
        }
    }
}

static bool close_matrix(Paths *paths, Arena *arena, const Deadline *deadline) {
    int nodes = paths->network.instance->node_count;
    Leg *closure = ARENA_NEW(arena, Leg, cell_of(paths, nodes, 0));
    paths->next_nodes = ARENA_NEW(arena, int, cell_of(paths, nodes, 0));
    if (!closure || !paths->next_nodes)
        return false;
    for (int from = 0; from < nodes; from++) {
        for (int to = 0; to < nodes; to++) {
            closure[cell_of(paths, from, to)] = paths_hop(paths, from, to);
            paths->next_nodes[cell_of(paths, from, to)] = to;
        }
    }
    paths->closure = closure;
    for (int via = 0; via < nodes && !deadline_cancelled(deadline); via++)
        for (int from = 0; from < nodes; from++)
            relax_row(paths, from, via);
    return true;
}

static bool is_symmetric(const Paths *paths) {
    const Instance *instance = paths->network.instance;
    Rates rates = paths->network.vehicle->rates;
    bool symmetric = !paths->network.has_turns && !paths->open_end;
    for (int i = 0; symmetric && i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        symmetric =
            !link->oneway &&
            effort_of_drive(rates, link->drive[FORWARD]).cost ==
                effort_of_drive(rates, link->drive[BACKWARD]).cost &&
            (!paths->units.timed || link->drive[FORWARD].time == link->drive[BACKWARD].time);
    }
    for (int a = 0; instance->travel.kind == TRAVEL_MATRIX && a < instance->node_count; a++) {
        for (int b = 0; symmetric && b < a; b++) {
            Leg there = paths_hop(paths, a, b);
            Leg back = paths_hop(paths, b, a);
            symmetric = there.cost == back.cost && there.time == back.time;
        }
    }
    return symmetric;
}

/* Work on the whole graph, which threads share out. */
typedef struct {
    Paths *paths;
    const Deadline *deadline;
    Arena *arena;        /* only the contraction allocates here */
    atomic_int next_job; /* -1 is the contraction; the others are the hubs' trees */
    atomic_bool failed;
} Preparation;

static void grow_tree(const Paths *paths, Dijkstra *search, int hub, bool outward) {
    const Network *network = &paths->network;
    const Point *points = paths->points;
    Tree *tree = outward ? &paths->from_hubs[hub] : &paths->to_hubs[hub];
    dijkstra_all(search, outward ? &network->forward : &network->backward,
                 outward ? points[hub].leaving : points[hub].reaching);
    for (int point = 0; point < paths->point_count; point++)
        tree->legs[point] =
            paths_leg_to(paths, search, outward ? points[point].reaching : points[point].leaving);
    for (int vertex = 0; vertex < network->forward.vertex_count; vertex++)
        tree->arcs[vertex] = dijkstra_settled(search, vertex) ? search->reach[vertex].arc : NONE;
}

static void prepare_share(void *context, int thread) {
    (void)thread;
    Preparation *preparation = context;
    Paths *paths = preparation->paths;
    Arena scratch = {0};
    Dijkstra search;
    if (!dijkstra_init(&search, &scratch, &paths->network.forward))
        preparation->failed = true;
    while (!scratch.failed && !deadline_cancelled(preparation->deadline)) {
        int job = preparation->next_job++;
        if (job >= 2 * paths->hub_count)
            break;
        if (job < 0)
            paths->hierarchy =
                hierarchy_build(preparation->arena, &paths->network, preparation->deadline);
        else
            grow_tree(paths, &search, job / 2, job % 2 == 0);
    }
    arena_free(&scratch);
}

static Tree *new_trees(const Paths *paths, Arena *arena) {
    Tree *trees = ARENA_NEW(arena, Tree, paths->hub_count);
    for (int hub = 0; trees && hub < paths->hub_count; hub++)
        trees[hub] = (Tree){ARENA_NEW(arena, Leg, paths->point_count),
                            ARENA_NEW(arena, int, paths->network.forward.vertex_count)};
    return trees;
}

static bool prepare_network(Paths *paths, Arena *arena, bool contracts, int threads,
                            const Deadline *deadline) {
    Preparation preparation = {paths, deadline, arena, contracts ? -1 : 0};
    paths->from_hubs = new_trees(paths, arena);
    paths->to_hubs = new_trees(paths, arena);
    threads = min_int(threads, 2 * paths->hub_count + 1);
    if (!arena->failed)
        parallel_run(threads, threads, prepare_share, &preparation);
    return !arena->failed && !preparation.failed;
}

bool paths_grow_trees(Paths *paths, Arena *arena, int threads, const Deadline *deadline) {
    return prepare_network(paths, arena, false, threads, deadline);
}

bool paths_prepare(Paths *paths, Arena *arena, int threads, const Deadline *deadline) {
    const Instance *instance = paths->network.instance;
    if (instance->travel.kind == TRAVEL_MATRIX && instance->node_count <= MAX_CLOSED_MATRIX &&
        !close_matrix(paths, arena, deadline))
        return false;
    paths->symmetric = is_symmetric(paths);
    return instance->travel.kind != TRAVEL_LINKS ||
           prepare_network(paths, arena, paths->units.narrow, threads, deadline);
}
