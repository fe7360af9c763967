/* The least-cost path between any two points: from the table if there is one, else searched on
 * demand and remembered. One thread uses an oracle at a time. */
#pragma once

#include "graph/paths.h"

typedef struct {
    Table table;
    const Paths *paths;
    Dijkstra search;
    struct Remembered *memory; /* of far paths */

} Oracle;

bool oracle_init(Oracle *oracle, Arena *arena, const Paths *paths);

Leg oracle_search(Oracle *oracle, int from, int to);

/* Units.no_way if there is no path. */
static inline Cost oracle_cost(Oracle *oracle, int from, int to) {
    const Table *table = &oracle->table;
    if (__builtin_expect(table->costs != NULL, 1))
        return table->costs[(size_t)from * table->stride + (size_t)to];
    return oracle_search(oracle, from, to).cost;
}

static inline Leg oracle_leg(Oracle *oracle, int from, int to) {
    const Table *table = &oracle->table;
    if (__builtin_expect(table->costs == NULL, 0))
        return oracle_search(oracle, from, to);
    size_t cell = (size_t)from * table->stride + (size_t)to;
    return (Leg){table->costs[cell], table->times ? table->times[cell] : 0};
}

Cost oracle_guess(Oracle *oracle, int from, int to);

/* The cost if it can be had without a long search, and else a lower bound that is usually close. */
static inline Cost oracle_estimate(Oracle *oracle, int from, int to) {
    return oracle->table.costs ? oracle_cost(oracle, from, to) : oracle_guess(oracle, from, to);
}

/* With links: writes the passes of the path, at most two for each link, and returns how many. */
int oracle_passes(Oracle *oracle, int from, int to, int *passes);
