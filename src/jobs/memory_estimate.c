#include "jobs/memory_estimate.h"

#include <math.h>

#include "graph/problem.h"
#include "model/days.h"
#include "model/link_ends.h"

/* The pairs of links that meet, if turns matter. */
static double count_turns(const Instance *instance) {
    char pointer[80];
    if (!rule_is_used(RULE_TURNS, instance, &(Options){0}, pointer, sizeof pointer))
        return 0;
    Arena arena = {0};
    LinkEnds ends;
    bool is_indexed = link_ends_index(&ends, &arena, instance);
    double turns = is_indexed ? 0 : 16.0 * instance->link_count;
    for (int node = 0; is_indexed && node < instance->node_count; node++)
        turns += (double)ends.degrees[node] * ends.degrees[node];
    arena_free(&arena);
    return turns;
}

/* A breadth-first search over the links, in both directions. */
typedef struct {
    int *hops, *queue;
    int queued;
} Walk;

static void reach(Walk *walk, int node, int hops) {
    if (walk->hops[node] == NONE) {
        walk->hops[node] = hops;
        walk->queue[walk->queued++] = node;
    }
}

/* For each node, the fewest links to a facility or else to a depot; NONE if there is no way. */
static const int *hops_to_unload(const Instance *instance, Arena *arena) {
    Walk walk = {ARENA_NEW(arena, int, instance->node_count),
                 ARENA_NEW(arena, int, instance->node_count)};
    LinkEnds ends;
    if (!link_ends_index(&ends, arena, instance))
        return NULL;
    for (int node = 0; node < instance->node_count; node++)
        walk.hops[node] = NONE;
    for (int i = 0; i < instance->facility_count; i++)
        reach(&walk, instance->facilities[i].node, 0);
    for (int i = 0; !instance->facility_count && i < instance->depot_count; i++)
        reach(&walk, instance->depots[i].node, 0);
    for (int next = 0; next < walk.queued; next++) {
        int node = walk.queue[next];
        for (int end = ends.first[node]; end != NONE; end = ends.next[end])
            reach(&walk, link_head(&instance->links[pass_link(end)], pass_direction(end)),
                  walk.hops[node] + 1);
    }
    return walk.hops;
}

/* How much of a trip the work fills, over all its days. */
static double share_of_trip(const Need *need, const double capacity[MAX_DIMENSIONS]) {
    double share = 0;
    for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++)
        if (capacity[dimension] > 0)
            share = fmax(share, need->demand[dimension] / capacity[dimension]);
    return fmin(share, 1) * need_most_days(need);
}

/* The links of all the trips' ways out and back, if each trip is full and takes the fewest. */
static double radial_hops(const Instance *instance, const int *hops) {
    double capacity[MAX_DIMENSIONS] = {0};
    for (int i = 0; i < instance->vehicle_count; i++)
        for (int dimension = 0; dimension < instance->dimensions; dimension++)
            capacity[dimension] =
                fmax(capacity[dimension], instance->vehicles[i].capacity[dimension]);
    double sum = 0;
    for (const Link *link = instance->links; link < instance->links + instance->link_count; link++)
        if (link->required && hops[link->from] != NONE)
            sum += share_of_trip(&link->need, capacity) * hops[link->from] * link->passes *
                   (link->service == SERVICE_BOTH ? 2 : 1);
    for (const Stop *stop = instance->stops; stop < instance->stops + instance->stop_count; stop++)
        if (hops[stop->node] != NONE)
            sum += share_of_trip(&stop->need, capacity) * hops[stop->node];
    return 2 * sum;
}

/* Trips are not quite full, and the cheapest way seldom has the fewest links. */
#define DETOUR 2

double estimate_steps(const Instance *instance) {
    Arena arena = {0};
    const int *hops = hops_to_unload(instance, &arena);
    double steps = 2.0 * instance_task_count(instance);
    if (hops)
        steps += DETOUR * radial_hops(instance, hops);
    arena_free(&arena);
    return steps;
}

/* A network that is drawn on a map, and as sparse as a planar one, contracts into a hierarchy. */
static bool is_road_network(const Instance *instance) {
    bool located = instance->link_count <= 3.0 * instance->node_count;
    for (int node = 0; located && node < instance->node_count; node++)
        located = instance->nodes[node].located;
    return located;
}

/* This follows build_tables in graph/problem.c. */
static double largest_table(const Request *request) {
    const Instance *instance = request->instance;
    bool has_links = instance->travel.kind == TRAVEL_LINKS;
    if (request->solver != SOLVERS[0] || (has_links && !is_road_network(instance)))
        return MAX_TABLE_BYTES;
    return SMALL_TABLE_BYTES;
}

/* The bytes for each item were fitted to the peaks in docs/benchmarks.md, and err upwards. */
double estimate_memory(const Request *request) {
    const Instance *instance = request->instance;
    double nodes = instance->node_count;
    double links = instance->link_count;
    double tasks = instance_task_count(instance);
    double hubs = instance->depot_count + instance->facility_count;
    double fleets = (double)instance->vehicle_count * instance->depot_count;
    double turns = count_turns(instance);
    double vertices = turns > 0 ? 4 * links + 2 * nodes : nodes;
    double points = hubs + (turns > 0 ? 2 * tasks : fmin(nodes, 2 * tasks));
    double shapes = 0;
    for (int i = 0; i < instance->link_count; i++)
        shapes += instance->links[i].geometry_count;
    double reading =
        600 * nodes + 2000 * links + 300 * shapes +
        1000.0 * (instance->stop_count + instance->turn_count + instance->address_count) +
        (instance->travel.kind == TRAVEL_MATRIX ? 120 * nodes * nodes : 0);
    double paths = fmin(12 * points * points, largest_table(request)) + 100 * turns +
                   200 * vertices + (links > 0 ? 2 * hubs * (16 * points + 4 * vertices) : 0) +
                   200 * fleets;
    double district_table = fmin(12 * points * points, 40e6);
    double thread =
        1e5 + 1200 * tasks + 80 * vertices + 24 * tasks * instance->facility_count + district_table;
    if (tasks <= MOST_TASKS_SEARCHED_WHOLE) /* the pool of routes, and its set partitioning */
        thread += fmin(5e4 * tasks, 16e6);
    double plan = 500 * tasks + 500 * estimate_steps(instance);
    return ceil(8e6 + reading + paths + plan + request->options.threads * thread);
}
