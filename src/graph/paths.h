/* What is worked out once about the paths between points, for one profile. Threads share it, each
 * through an Oracle of its own. */
#pragma once

#include "graph/dijkstra.h"
#include "graph/hierarchy.h"
#include "graph/network.h"

/* Where a visit can begin or end. Paths to it end at one vertex and paths from it start at
 * another; the two differ only under turn rules. */
typedef struct {
    int node;
    int reaching, leaving;
} Point;

/* Every path from, or to, one hub. */
typedef struct {
    Leg *legs; /* by point */
    int *arcs; /* by vertex: the arc that leads on towards the hub, in the graph searched */
} Tree;

/* Row-major by point, `stride` apart. `costs` is NULL while there is no table. */
typedef struct {
    const int32_t *costs;
    const int32_t *costs_into; /* the transpose: `costs` itself if symmetric; NULL if too large */
    const int32_t *times;      /* NULL when times do not matter */
    size_t stride;
} Table;

static inline Leg table_leg(const Table *table, int from, int to) {
    size_t cell = (size_t)from * table->stride + (size_t)to;
    return (Leg){table->costs[cell], table->times ? table->times[cell] : 0};
}

typedef struct {
    Units units;
    Network network;
    Point *points;
    int *point_at; /* by the vertex that reaches it, plus one */
    int point_count;
    int hub_count; /* the first points are hubs: depots and facilities */
    int open_end; /* the hub where open routes end, which every point reaches for nothing; else 0 */
    bool symmetric; /* every path costs and takes the same both ways */

    Tree *from_hubs, *to_hubs;  /* with links */
    const Hierarchy *hierarchy; /* with links, where one can be built */
    Leg *closure;               /* with a matrix: the best paths between nodes, or NULL */
    int *next_nodes;            /* and the first hop of each */
    Table table;
} Paths;

/* Given the units, network and points, makes every path available, though not yet in a table. False
 * when memory runs out; it may also stop early when cancelled. */
bool paths_prepare(Paths *paths, Arena *arena, int threads, const Deadline *deadline);

/* Does only the part of paths_prepare that finds the paths to and from hubs. The instance must have
 * links. */
bool paths_grow_trees(Paths *paths, Arena *arena, int threads, const Deadline *deadline);

/* The cost and time of a path whose arcs add up to `sum`: see PathProfile. */
static inline Leg paths_leg_of(const Paths *paths, Leg sum) {
    PathProfile profile = paths->network.profile;
    Leg leg = profile == PROFILE_CHEAPEST ? sum : (Leg){sum.time, sum.cost};
    bool too_long = leg.cost >= paths->units.no_way ||
                    (paths->units.narrow && profile != PROFILE_BOUND && leg.time >= NARROW_NO_WAY);
    return too_long ? (Leg){paths->units.no_way, 0} : leg;
}

static inline Leg paths_leg_to(const Paths *paths, const Dijkstra *search, int vertex) {
    return dijkstra_settled(search, vertex) ? paths_leg_of(paths, search->reach[vertex].leg)
                                            : (Leg){paths->units.no_way, 0};
}

/* The path between two nodes of an instance without links, and the node after `from` on it. */
Leg paths_hop(const Paths *paths, int from, int to);
int paths_next_node(const Paths *paths, int from, int to);

/* The same without a way through other nodes. */
Leg paths_direct_hop(const Paths *paths, int from, int to);

static inline bool paths_is_open_end(const Paths *paths, int point) {
    return point > 0 && point == paths->open_end;
}
