/* What is worked out once about the paths between points. Threads share it, each through an
 * Oracle of its own. */
#pragma once

#include "base/deadline.h"
#include "graph/dijkstra.h"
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

typedef struct {
    Units units;
    Network network;
    Point *points;
    int *point_at; /* by the vertex that reaches it, plus one */
    int point_count;
    int hub_count;  /* the first points are hubs: depots and facilities */
    bool symmetric; /* every path costs and takes the same both ways */

    Tree *from_hubs, *to_hubs; /* with links */
    Leg *closure;              /* with a matrix: the least-cost paths between nodes, or NULL */
    int *next_nodes;           /* and the first hop of each */
    double table_limit;        /* in bytes */
    Table table;
    /* With links and without a table: */
    Bearings *bearings;          /* by vertex */
    struct Vicinity *vicinities; /* by point, if narrow */
} Paths;

/* Given the units, network and points, makes every path available. False when memory runs out; it
 * may also stop early when cancelled. */
bool paths_prepare(Paths *paths, Arena *arena, int threads, const Deadline *deadline);

/* The path between two nodes of an instance without links, and the node after `from` on it. */
Leg paths_hop(const Paths *paths, int from, int to);
int paths_next_node(const Paths *paths, int from, int to);
