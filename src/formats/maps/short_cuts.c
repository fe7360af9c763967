/* Driveways, parking aisles and streets "for access only" are no short cuts. A penalty would put
 * metres into the cost that nobody drives. So they are left out of the instance, except for those
 * that are work and the least that it takes to reach the work and the places. */
#include <string.h>

#include "formats/maps/network.h"
#include "model/usable.h"

/* The search counts whole metres, and no piece as longer than this, so that its queue can be a ring
 * of lists with one for each distance. */
enum { LONGEST_STEP = 1000, RING = LONGEST_STEP + 1 };

/* The shortest paths out of the through network, or back into it. Both are by pass. */
typedef struct {
    int *parent;       /* the next pass towards that network, or NONE */
    int64_t *distance; /* plus one; 0 if the pass is not reached */
} Tree;

typedef struct {
    Network *network;
    const bool *open;
    bool *through; /* by pass: open, and either not local or needed */
    bool *needed;  /* by piece */
    bool *core;    /* by pass: in the largest through network of its part of the map */
    Tree trees[2]; /* FORWARD out of the core, and BACKWARD into it */
} Approaches;

/* Whoever serves one street of a zone for access only has business in the zone, and may use its
 * other streets. */
static void keep_served_zones(const Network *network, bool *needed) {
    const Passes *passes = &network->passes;
    int *stack = ARENA_NEW(passes->arena, int, 2 * (size_t)passes->pass_count);
    bool *seen = ARENA_NEW(passes->arena, bool, passes->node_count);
    int count = 0;
    for (int pass = 0; stack && pass < passes->pass_count; pass++) {
        needed[pass_link(pass)] = network->pieces[pass_link(pass)].required;
        if (needed[pass_link(pass)] && network->open[pass] &&
            way_of(network, pass)->road.is_local[pass_direction(pass)]) {
            stack[count++] = passes->tails[pass];
            stack[count++] = passes_head(passes, pass);
        }
    }
    while (seen && count > 0) {
        int point = stack[--count];
        if (seen[point])
            continue;
        seen[point] = true;
        EACH_EXIT(pass, passes, point) {
            const Road *road = &way_of(network, pass)->road;
            bool in_zone = road->is_local[FORWARD] || road->is_local[BACKWARD];
            if (!needed[pass_link(pass)] && in_zone && !road->is_driveway) {
                needed[pass_link(pass)] = true;
                stack[count++] = passes_head(passes, pass);
            }
        }
    }
}

/* A part of the map that has no through network, such as a lone car park, is kept whole. */
static bool find_core(Approaches *approaches) {
    const Passes *passes = &approaches->network->passes;
    Components whole;
    Components through;
    if (!find_components(&whole, passes, approaches->open) ||
        !find_components(&through, passes, approaches->through))
        return false;
    int *best = ARENA_NEW(passes->arena, int, whole.count); /* plus one */
    for (int pass = 0; best && pass < passes->pass_count; pass++) {
        int own = through.of_pass[pass];
        int part = whole.of_pass[pass];
        if (own != NONE && through.sizes[own] > (best[part] ? through.sizes[best[part] - 1] : 1))
            best[part] = own + 1;
    }
    for (int pass = 0; best && pass < passes->pass_count; pass++) {
        int part = whole.of_pass[pass];
        if (part == NONE)
            continue;
        approaches->core[pass] = best[part] && through.of_pass[pass] == best[part] - 1;
        approaches->needed[pass_link(pass)] |= part == whole.largest && !best[part];
    }
    return best;
}

typedef struct {
    const Approaches *approaches;
    Direction direction;
    Tree tree;
    int firsts[RING]; /* by distance: lists of passes, plus one */
    int *next;
    int waiting;
    bool *is_done; /* by point: every pass that may follow there is reached */
} Search;

/* A pass costs the same from whichever side it is entered, so the first path to it is the best. */
static void reach(Search *search, int pass, int parent, int64_t distance) {
    search->tree.parent[pass] = parent;
    search->tree.distance[pass] = distance;
    search->next[pass] = search->firsts[distance % RING];
    search->firsts[distance % RING] = pass + 1;
    search->waiting++;
}

static void expand(Search *search, int pass) {
    const Approaches *approaches = search->approaches;
    const Passes *passes = &approaches->network->passes;
    bool outwards = search->direction == FORWARD;
    int point = outwards ? passes_head(passes, pass) : passes->tails[pass];
    if (search->is_done[point])
        return;
    search->is_done[point] = true;
    EACH_EXIT(exit, passes, point) {
        int other = outwards ? exit : exit ^ 1;
        if (!approaches->open[other] || search->tree.distance[other])
            continue;
        double length = approaches->network->pieces[other / 2].length;
        int step = approaches->through[other] ? 0 : (int)fmin(length + 1, LONGEST_STEP);
        if (passes_is_banned(passes, outwards ? pass : other, outwards ? other : pass))
            search->is_done[point] = false;
        else
            reach(search, other, pass, search->tree.distance[pass] + step);
    }
}

static Tree grow_tree(const Approaches *approaches, Direction direction) {
    const Passes *passes = &approaches->network->passes;
    Arena *arena = passes->arena;
    Search search = {
        approaches,
        direction,
        {ARENA_NEW(arena, int, passes->pass_count), ARENA_NEW(arena, int64_t, passes->pass_count)},
        .next = ARENA_NEW(arena, int, passes->pass_count),
        .is_done = ARENA_NEW(arena, bool, passes->node_count),
    };
    for (int pass = 0; !arena->failed && pass < passes->pass_count; pass++)
        if (approaches->core[pass])
            reach(&search, pass, NONE, 1);
    for (int slot = 1; search.waiting > 0; slot = (slot + 1) % RING) {
        for (; search.firsts[slot]; search.waiting--) {
            int pass = search.firsts[slot] - 1;
            search.firsts[slot] = search.next[pass];
            expand(&search, pass);
        }
    }
    return search.tree;
}

/* The local metres of a round trip over the pass; INT64_MAX if there is none. */
static int64_t detour_of(const Approaches *approaches, int pass) {
    int64_t out = pass == NONE ? 0 : approaches->trees[FORWARD].distance[pass];
    int64_t back = pass == NONE ? 0 : approaches->trees[BACKWARD].distance[pass];
    return out && back ? out + back : INT64_MAX;
}

static int nearer_of(const Approaches *approaches, int pass, int other) {
    return detour_of(approaches, other) < detour_of(approaches, pass) ? other : pass;
}

/* A path is taken apart as it is kept, so that none is walked twice. */
static void keep_round_trip(Approaches *approaches, int target) {
    if (detour_of(approaches, target) == INT64_MAX)
        return;
    for (Direction direction = FORWARD; direction <= BACKWARD; direction++) {
        int *parents = approaches->trees[direction].parent;
        for (int pass = target, parent = NONE; pass != NONE; pass = parent) {
            approaches->needed[pass_link(pass)] |= !approaches->through[pass];
            parent = parents[pass];
            parents[pass] = NONE;
        }
    }
}

static void reach_piece(Approaches *approaches, int piece) {
    const Map *map = approaches->network->map;
    const Way *way = way_of(approaches->network, 2 * piece);
    if (way->service == SERVICE_EITHER && !road_is_among(&way->road, map->options.both_sides)) {
        keep_round_trip(approaches, nearer_of(approaches, 2 * piece, 2 * piece + 1));
    } else {
        keep_round_trip(approaches, 2 * piece + FORWARD);
        keep_round_trip(approaches, 2 * piece + BACKWARD);
    }
}

static void reach_point(Approaches *approaches, int point) {
    int best = NONE;
    EACH_EXIT(back, &approaches->network->passes, point) {
        best = nearer_of(approaches, best, back ^ 1);
    }
    keep_round_trip(approaches, best);
    /* A place that no round trip reaches must still have a node. */
    if (best == NONE) {
        EACH_EXIT(pass, &approaches->network->passes, point) {
            approaches->needed[pass_link(pass)] = true;
        }
    }
}

static void keep_approaches(Network *network, const bool *open, bool *needed) {
    const Map *map = network->map;
    int count = network->passes.pass_count;
    Approaches approaches = {network, open, ARENA_NEW(map->arena, bool, count),
                             .core = ARENA_NEW(map->arena, bool, count)};
    approaches.needed = needed;
    if (map->arena->failed)
        return;
    for (int pass = 0; pass < count; pass++)
        approaches.through[pass] = open[pass] && (!network->local[pass] || needed[pass_link(pass)]);
    if (!find_core(&approaches))
        return;
    for (Direction direction = FORWARD; direction <= BACKWARD; direction++)
        approaches.trees[direction] = grow_tree(&approaches, direction);
    for (int i = 0; !map->arena->failed && i < network->piece_count; i++)
        if (network->pieces[i].required)
            reach_piece(&approaches, i);
    for (int point = 0; !map->arena->failed && point < map->point_count; point++)
        if (map->points[point].has_place)
            reach_point(&approaches, point);
}

void drop_short_cuts(Network *network) {
    size_t count = (size_t)network->passes.pass_count;
    bool *needed = ARENA_NEW(network->map->arena, bool, network->piece_count);
    if (!needed || !memchr(network->local, true, count))
        return;
    keep_served_zones(network, needed);
    keep_approaches(network, network->open, needed);
    /* What only a smaller truck can reach keeps its approach too, so that the plan can say so. */
    if (memcmp(network->open, network->legal, count) != 0)
        keep_approaches(network, network->legal, needed);
    for (size_t pass = 0; pass < count; pass++)
        if (network->local[pass] && network->legal[pass] && !needed[pass_link(pass)])
            network->kept[pass] = network->legal[pass] = network->open[pass] = false;
}
