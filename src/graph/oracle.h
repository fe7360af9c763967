/* The path between any two points, for one profile: from the table if there is one, else searched
 * on demand and remembered. One thread uses an oracle at a time. */
#pragma once

#include "graph/hierarchy_query.h"
#include "graph/paths.h"

typedef struct Oracle {
    Table table;
    const Paths *paths;
    const struct Mode *modes; /* the problem's, with this profile's costs and times */
    struct Oracle **profiles; /* this thread's oracles, by profile */
    HierarchyQuery query;     /* with a hierarchy */
    Dijkstra search;          /* with links and no hierarchy */
    struct Remembered *memory;
    int *passes; /* room for the passes of one path */
} Oracle;

bool oracle_init(Oracle *oracle, Arena *arena, const Paths *paths);

static inline Oracle *oracle_for(Oracle *oracle, int profile) {
    return oracle->profiles[profile];
}

Leg oracle_search(Oracle *oracle, int from, int to);

/* Stores a path that is known from elsewhere, so that the oracle need not search for it. */
void oracle_remember(Oracle *oracle, int from, int to, Leg leg);

/* Units.no_way if there is no path. */
static inline Cost oracle_cost(Oracle *oracle, int from, int to) {
    const Table *table = &oracle->table;
    if (__builtin_expect(table->costs != NULL, 1))
        return table->costs[(size_t)from * table->stride + (size_t)to];
    return oracle_search(oracle, from, to).cost;
}

static inline Leg oracle_leg(Oracle *oracle, int from, int to) {
    if (__builtin_expect(oracle->table.costs != NULL, 1))
        return table_leg(&oracle->table, from, to);
    return oracle_search(oracle, from, to);
}

/* The most passes that a path can have. */
static inline int oracle_most_passes(const Oracle *oracle) {
    const Network *network = &oracle->paths->network;
    return 2 * network->instance->link_count + network->copy_count +
           network->instance->facility_count;
}

/* With links: writes the passes of the path to oracle->passes, and returns how many. */
int oracle_passes(Oracle *oracle, int from, int to);
