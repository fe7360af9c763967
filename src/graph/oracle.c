#include "graph/oracle.h"

#define MAX_MEMORY_BYTES 400e6

/* A path is remembered in one of a few neighbouring slots of its first point's row. */
enum { WAYS = 4, MAX_SLOTS_PER_POINT = 256 };

typedef struct Remembered {
    int to_plus_one[WAYS]; /* 0 in an empty slot */
    Leg legs[WAYS];
} Remembered;

bool oracle_init(Oracle *oracle, Arena *arena, const Paths *paths) {
    *oracle = (Oracle){.table = paths->table, .paths = paths};
    if (paths->network.instance->travel.kind != TRAVEL_LINKS)
        return true;
    if (!paths->table.costs) {
        size_t sets = MAX_SLOTS_PER_POINT / WAYS;
        while (sets > 1 &&
               (double)sets * sizeof(Remembered) * paths->point_count > MAX_MEMORY_BYTES)
            sets /= 2;
        oracle->sets_per_point = sets;
        oracle->memory = ARENA_NEW(arena, Remembered, sets * (size_t)paths->point_count);
    }
    return dijkstra_init(&oracle->search, arena, &paths->network.forward) && !arena->failed;
}

static int search_between(Oracle *oracle, int from, int to) {
    const Paths *paths = oracle->paths;
    dijkstra_between(&oracle->search, &paths->network.forward, paths->bearings,
                     paths->points[from].leaving, paths->points[to].reaching);
    return paths->points[to].reaching;
}

static Leg recall(Oracle *oracle, int from, int to) {
    size_t sets = oracle->sets_per_point;
    Remembered *set = &oracle->memory[(size_t)from * sets + ((size_t)to & (sets - 1))];
    for (int way = 0; way < WAYS; way++)
        if (set->to_plus_one[way] == to + 1)
            return set->legs[way];
    for (int way = WAYS - 1; way > 0; way--) {
        set->to_plus_one[way] = set->to_plus_one[way - 1];
        set->legs[way] = set->legs[way - 1];
    }
    int target = search_between(oracle, from, to);
    set->to_plus_one[0] = to + 1;
    set->legs[0] = dijkstra_leg(&oracle->search, target, oracle->paths->units.no_way);
    return set->legs[0];
}

Leg oracle_search(Oracle *oracle, int from, int to) {
    const Paths *paths = oracle->paths;
    if (!paths->from_hubs)
        return paths_hop(paths, paths->points[from].node, paths->points[to].node);
    if (from < paths->hub_count)
        return paths->from_hubs[from].legs[to];
    if (to < paths->hub_count)
        return paths->to_hubs[to].legs[from];
    return paths->symmetric && to < from ? recall(oracle, to, from) : recall(oracle, from, to);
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

int oracle_passes(Oracle *oracle, int from, int to, int *passes) {
    const Paths *paths = oracle->paths;
    const Network *network = &paths->network;
    if (to < paths->hub_count)
        return trace(oracle, &network->backward, &paths->to_hubs[to], paths->points[from].leaving,
                     passes);
    const Tree *tree = from < paths->hub_count ? &paths->from_hubs[from] : NULL;
    if (!tree && !dijkstra_settled(&oracle->search, search_between(oracle, from, to)))
        return 0;
    int count = trace(oracle, &network->forward, tree, paths->points[to].reaching, passes);
    for (int i = 0; i < count / 2; i++) {
        int pass = passes[i];
        passes[i] = passes[count - 1 - i];
        passes[count - 1 - i] = pass;
    }
    return count;
}
