#include "graph/paths.h"

#include "base/minmax.h"
#include "base/parallel.h"
#include "graph/table.h"
#include "graph/vicinity.h"
#include "model/geometry.h"

/* Closing a matrix takes cubic time, so a larger one is taken to hold least costs already. */
enum { MAX_CLOSED_MATRIX = 1000 };

static size_t cell_of(const Paths *paths, int from, int to) {
    return (size_t)from * (size_t)paths->network.instance->node_count + (size_t)to;
}

Leg paths_hop(const Paths *paths, int from, int to) {
    if (paths->closure)
        return paths->closure[cell_of(paths, from, to)];
    if (from == to)
        return (Leg){0};
    return scale_effort(&paths->units, travel_hop(paths->network.instance, from, to));
}

int paths_next_node(const Paths *paths, int from, int to) {
    return paths->closure ? paths->next_nodes[cell_of(paths, from, to)] : to;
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
        if (leg_less(leg, row[to])) {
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
    bool symmetric = !paths->network.has_turns;
    for (int i = 0; symmetric && i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        symmetric =
            !link->oneway && link->drive[FORWARD].cost == link->drive[BACKWARD].cost &&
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

/* Whole-graph searches, shared out among threads. */
typedef struct {
    Paths *paths;
    const Deadline *deadline;
    Dijkstra *searches; /* one a thread */
    int threads;
    int landmarks[LANDMARKS];
} Sweeps;

static void grow_tree(const Paths *paths, Dijkstra *search, int hub, bool outward) {
    const Network *network = &paths->network;
    const Point *points = paths->points;
    Tree *tree = outward ? &paths->from_hubs[hub] : &paths->to_hubs[hub];
    dijkstra_all(search, outward ? &network->forward : &network->backward,
                 outward ? points[hub].leaving : points[hub].reaching);
    for (int point = 0; point < paths->point_count; point++)
        tree->legs[point] = dijkstra_leg(
            search, outward ? points[point].reaching : points[point].leaving, paths->units.no_way);
    for (int vertex = 0; vertex < network->forward.vertex_count; vertex++)
        tree->arcs[vertex] = dijkstra_settled(search, vertex) ? search->reach[vertex].arc : NONE;
}

static void grow_trees(void *context, int thread) {
    Sweeps *sweeps = context;
    for (int i = thread; i < 2 * sweeps->paths->hub_count; i += sweeps->threads)
        if (!deadline_cancelled(sweeps->deadline))
            grow_tree(sweeps->paths, &sweeps->searches[thread], i / 2, i % 2 == 0);
}

static Tree *new_trees(const Paths *paths, Arena *arena) {
    Tree *trees = ARENA_NEW(arena, Tree, paths->hub_count);
    for (int hub = 0; trees && hub < paths->hub_count; hub++)
        trees[hub] = (Tree){ARENA_NEW(arena, Leg, paths->point_count),
                            ARENA_NEW(arena, int, paths->network.forward.vertex_count)};
    return trees;
}

/* Landmarks work best on the rim: each is the node farthest from those before it. */
static void choose_landmarks(Sweeps *sweeps) {
    const Paths *paths = sweeps->paths;
    Dijkstra *search = &sweeps->searches[0];
    for (int i = 0; i < LANDMARKS && !deadline_cancelled(sweeps->deadline); i++) {
        dijkstra_start(search, &paths->network.streets,
                       i ? sweeps->landmarks[0] : paths->points[0].node);
        for (int earlier = 1; earlier < i; earlier++)
            dijkstra_add_source(search, sweeps->landmarks[earlier]);
        for (int node = dijkstra_next(search); node != NONE; node = dijkstra_next(search))
            sweeps->landmarks[i] = node;
    }
}

static void take_bearings(void *context, int thread) {
    Sweeps *sweeps = context;
    const Paths *paths = sweeps->paths;
    const Network *network = &paths->network;
    Dijkstra *search = &sweeps->searches[thread];
    for (int i = thread; i < 2 * LANDMARKS && !deadline_cancelled(sweeps->deadline);
         i += sweeps->threads) {
        int node = sweeps->landmarks[i % LANDMARKS];
        bool outward = i < LANDMARKS;
        dijkstra_all(search, outward ? &network->forward : &network->backward,
                     outward ? network_leaving(network, node) : network_reaching(network, node));
        for (int vertex = 0; vertex < network->forward.vertex_count; vertex++) {
            Cost cost = dijkstra_leg(search, vertex, paths->units.no_way).cost;
            paths->bearings[vertex].costs[i] = outward ? cost : -cost;
        }
    }
}

static bool sweep_network(Sweeps *sweeps, Arena *arena, Arena *scratch) {
    Paths *paths = sweeps->paths;
    /* Room for the street graph too, which has both directions of one-way links. */
    Graph largest = paths->network.forward;
    largest.arc_count = max_int(largest.arc_count, paths->network.streets.arc_count);
    sweeps->searches = ARENA_NEW(scratch, Dijkstra, sweeps->threads);
    for (int thread = 0; sweeps->searches && thread < sweeps->threads; thread++)
        dijkstra_init(&sweeps->searches[thread], scratch, &largest);
    paths->from_hubs = new_trees(paths, arena);
    paths->to_hubs = new_trees(paths, arena);
    if (!paths->table.costs)
        paths->bearings = ARENA_NEW(arena, Bearings, largest.vertex_count);
    if (!paths->table.costs && paths->units.narrow)
        paths->vicinities = ARENA_NEW(arena, Vicinity, paths->point_count);
    if (arena->failed || scratch->failed)
        return false;
    parallel_run(sweeps->threads, sweeps->threads, grow_trees, sweeps);
    if (paths->bearings) {
        choose_landmarks(sweeps);
        parallel_run(sweeps->threads, sweeps->threads, take_bearings, sweeps);
    }
    return true;
}

bool paths_prepare(Paths *paths, Arena *arena, int threads, const Deadline *deadline) {
    const Instance *instance = paths->network.instance;
    if (instance->travel.kind == TRAVEL_MATRIX && instance->node_count <= MAX_CLOSED_MATRIX &&
        !close_matrix(paths, arena, deadline))
        return false;
    paths->symmetric = is_symmetric(paths);
    if (!table_build(paths, arena, threads, deadline))
        return false;
    if (instance->travel.kind != TRAVEL_LINKS)
        return true;
    Sweeps sweeps = {paths, deadline, .threads = min_int(threads, 2 * LANDMARKS)};
    Arena scratch = {0};
    bool swept = sweep_network(&sweeps, arena, &scratch);
    arena_free(&scratch);
    return swept;
}
