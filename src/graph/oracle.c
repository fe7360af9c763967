#include "graph/oracle.h"

enum { MEMORY_BITS = 19 };

typedef struct Remembered {
    int from, to; /* 0, which is a hub, in an empty entry */
    Leg leg;
} Remembered;

bool oracle_init(Oracle *oracle, Arena *arena, const Paths *paths) {
    *oracle = (Oracle){.table = paths->table, .paths = paths};
    if (paths->network.instance->travel.kind != TRAVEL_LINKS)
        return true;
    oracle->passes = ARENA_NEW(arena, int, oracle_most_passes(oracle));
    if (!paths->table.costs)
        oracle->memory = ARENA_NEW(arena, Remembered, 1 << MEMORY_BITS);
    if (paths->hierarchy)
        return hierarchy_query_init(&oracle->query, arena, paths->hierarchy) && !arena->failed;
    return dijkstra_init(&oracle->search, arena, &paths->network.forward) && !arena->failed;
}

static Leg search_between(Oracle *oracle, int from, int to) {
    const Paths *paths = oracle->paths;
    int source = paths->points[from].leaving;
    int target = paths->points[to].reaching;
    if (paths->hierarchy)
        return paths_leg_of(paths, leg_unpack(hierarchy_query(&oracle->query, source, target)));
    dijkstra_between(&oracle->search, &paths->network.forward, source, target);
    return paths_leg_to(paths, &oracle->search, target);
}

/* The entry that would hold the path. If paths are symmetric, its ends may be swapped. */
static Remembered *entry_for(const Oracle *oracle, int *from, int *to) {
    if (oracle->paths->symmetric && *to < *from) {
        int lower = *to;
        *to = *from;
        *from = lower;
    }
    uint64_t hash = ((uint64_t)*from << 32 | (uint64_t)*to) * 0x9E3779B97F4A7C15U;
    return &oracle->memory[hash >> (64 - MEMORY_BITS)];
}

void oracle_remember(Oracle *oracle, int from, int to, Leg leg) {
    if (!oracle->memory)
        return;
    Remembered *entry = entry_for(oracle, &from, &to);
    *entry = (Remembered){from, to, leg};
}

Leg oracle_search(Oracle *oracle, int from, int to) {
    const Paths *paths = oracle->paths;
    if (paths_is_open_end(paths, to))
        return (Leg){0};
    if (!paths->from_hubs)
        return paths_hop(paths, paths->points[from].node, paths->points[to].node);
    if (from < paths->hub_count)
        return paths->from_hubs[from].legs[to];
    if (to < paths->hub_count)
        return paths->to_hubs[to].legs[from];
    Remembered *entry = entry_for(oracle, &from, &to);
    if (entry->from != from || entry->to != to)
        *entry = (Remembered){from, to, search_between(oracle, from, to)};
    return entry->leg;
}

/* Follows a search's arcs from a vertex back to its source; `tree` is NULL for the oracle's own. */
static int trace(const Oracle *oracle, const Graph *graph, const Tree *tree, int vertex,
                 int *passes) {
    int count = 0;
    for (;;) {
        int arc = tree ? tree->arcs[vertex] : oracle->search.reach[vertex].arc;
        if (arc == NONE)
            return count;
        if (graph->arcs[arc].pass != NONE)
            passes[count++] = graph->arcs[arc].pass;
        vertex = graph->arcs[arc].tail;
    }
}

int oracle_passes(Oracle *oracle, int from, int to) {
    int *passes = oracle->passes;
    const Paths *paths = oracle->paths;
    const Network *network = &paths->network;
    if (paths_is_open_end(paths, to))
        return 0;
    if (to < paths->hub_count)
        return trace(oracle, &network->backward, &paths->to_hubs[to], paths->points[from].leaving,
                     passes);
    const Tree *tree = from < paths->hub_count ? &paths->from_hubs[from] : NULL;
    if (!tree && search_between(oracle, from, to).cost >= paths->units.no_way)
        return 0;
    if (!tree && paths->hierarchy)
        return hierarchy_query_passes(&oracle->query, passes, oracle_most_passes(oracle));
    int count = trace(oracle, &network->forward, tree, paths->points[to].reaching, passes);
    for (int i = 0; i < count / 2; i++) {
        int pass = passes[i];
        passes[i] = passes[count - 1 - i];
        passes[count - 1 - i] = pass;
    }
    return count;
}
