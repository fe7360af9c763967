#include "graph/oracle.h"

#include "base/minmax.h"
#include "graph/vicinity.h"

enum { MEMORY_BITS = 19 };

typedef struct Remembered {
    int from, to; /* 0, which is a hub, in an empty slot */
    Leg leg;
} Remembered;

bool oracle_init(Oracle *oracle, Arena *arena, const Paths *paths) {
    *oracle = (Oracle){.table = paths->table, .paths = paths};
    if (paths->network.instance->travel.kind != TRAVEL_LINKS)
        return true;
    if (!paths->table.costs)
        oracle->memory = ARENA_NEW(arena, Remembered, 1 << MEMORY_BITS);
    return dijkstra_init(&oracle->search, arena, &paths->network.forward) && !arena->failed;
}

static int search_between(Oracle *oracle, int from, int to) {
    const Paths *paths = oracle->paths;
    dijkstra_between(&oracle->search, &paths->network.forward, paths->bearings,
                     paths->points[from].leaving, paths->points[to].reaching);
    return paths->points[to].reaching;
}

static Leg far_leg(Oracle *oracle, int from, int to) {
    uint64_t hash = ((uint64_t)from << 32 | (uint64_t)to) * 0x9E3779B97F4A7C15U;
    Remembered *slot = &oracle->memory[hash >> (64 - MEMORY_BITS)];
    if (slot->from != from || slot->to != to) {
        int target = search_between(oracle, from, to);
        *slot = (Remembered){from, to,
                             dijkstra_leg(&oracle->search, target, oracle->paths->units.no_way)};
    }
    return slot->leg;
}

static bool look_nearby(Oracle *oracle, int from, int to, Leg *leg) {
    const Paths *paths = oracle->paths;
    Vicinity *vicinity = &paths->vicinities[from];
    if (atomic_load_explicit(&vicinity->state, memory_order_acquire) != VICINITY_READY)
        vicinity_fill(vicinity, &oracle->search, &paths->network.forward, paths->point_at,
                      paths->points[from].leaving);
    unsigned slot = vicinity_slot(vicinity, to);
    bool found = vicinity->slots[slot].point_plus_one != 0;
    *leg = (Leg){found ? vicinity->slots[slot].cost : vicinity->radius, vicinity->slots[slot].time};
    return found || leg->cost == NARROW_NO_WAY;
}

/* Whether the path is known without a long search. If not, its cost is set to a lower bound. */
static bool near_leg(Oracle *oracle, int from, int to, Leg *leg) {
    const Paths *paths = oracle->paths;
    *leg = (Leg){0};
    if (!paths->from_hubs)
        *leg = paths_hop(paths, paths->points[from].node, paths->points[to].node);
    else if (from < paths->hub_count)
        *leg = paths->from_hubs[from].legs[to];
    else if (to < paths->hub_count)
        *leg = paths->to_hubs[to].legs[from];
    else if (!paths->vicinities)
        return false;
    else
        return look_nearby(oracle, from, to, leg);
    return true;
}

Leg oracle_search(Oracle *oracle, int from, int to) {
    Leg leg;
    if (near_leg(oracle, from, to, &leg))
        return leg;
    return oracle->paths->symmetric && to < from ? far_leg(oracle, to, from)
                                                 : far_leg(oracle, from, to);
}

Cost oracle_guess(Oracle *oracle, int from, int to) {
    const Paths *paths = oracle->paths;
    Leg leg;

    if (near_leg(oracle, from, to, &leg))
        return leg.cost;
    return max_i64(leg.cost, bearings_bound(&paths->bearings[paths->points[from].leaving],
                                            &paths->bearings[paths->points[to].reaching]));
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
