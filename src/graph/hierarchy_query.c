#include "graph/hierarchy_query.h"

#include <assert.h>

typedef struct UpwardLabel {
    PackedLeg leg;
    int64_t query; /* that last reached it */
    int parent;    /* NONE where the search began */
    int via;       /* of the shortcut from the parent */
} UpwardLabel;

static void search_init(UpwardSearch *search, Arena *arena, int vertices, const Shortcuts *arcs) {
    search->labels = ARENA_NEW(arena, UpwardLabel, vertices);
    search->frontier.items = ARENA_NEW(arena, HeapItem, (size_t)arcs->first[vertices] + 2);
}

bool hierarchy_query_init(HierarchyQuery *query, Arena *arena, const Hierarchy *hierarchy) {
    int vertices = hierarchy->vertex_count;
    *query = (HierarchyQuery){hierarchy, .stack = ARENA_NEW(arena, Shortcut, 3 * (size_t)vertices)};
    search_init(&query->from_source, arena, vertices, &hierarchy->up);
    search_init(&query->from_target, arena, vertices, &hierarchy->down);
    return !arena->failed;
}

static PackedLeg leg_to(const HierarchyQuery *query, const UpwardSearch *search, int rank) {
    return search->labels[rank].query == query->query ? search->labels[rank].leg : PACKED_NO_WAY;
}

static void reach(const HierarchyQuery *query, UpwardSearch *search, int parent, Shortcut way) {
    search->labels[way.vertex] = (UpwardLabel){way.leg, query->query, parent, way.via};
    heap_push(&search->frontier, (Leg){way.leg, 0}, way.vertex);
}

static PackedLeg next_leg(const UpwardSearch *search) {
    return search->frontier.count ? search->frontier.items[0].key.cost : PACKED_NO_WAY;
}

/* Settles one vertex of a search, and returns the best path so far. */
static PackedLeg advance(HierarchyQuery *query, UpwardSearch *search, const UpwardSearch *other,
                         const Shortcuts *arcs, PackedLeg best) {
    HeapItem top = heap_pop(&search->frontier);
    PackedLeg so_far = top.key.cost;
    if (so_far > search->labels[top.vertex].leg)
        return best;
    if (so_far + leg_to(query, other, top.vertex) < best) {
        best = so_far + leg_to(query, other, top.vertex);
        query->summit = top.vertex;
    }
    for (int i = arcs->first[top.vertex]; i < arcs->first[top.vertex + 1]; i++) {
        Shortcut way = arcs->items[i];
        way.leg += so_far;
        if (way.leg < best && way.leg < leg_to(query, search, way.vertex))
            reach(query, search, top.vertex, way);
    }
    return best;
}

PackedLeg hierarchy_query(HierarchyQuery *query, int source, int target) {
    const Hierarchy *hierarchy = query->hierarchy;
    UpwardSearch *forward = &query->from_source;
    UpwardSearch *backward = &query->from_target;
    query->query++;
    query->summit = NONE;
    forward->frontier.count = backward->frontier.count = 0;
    reach(query, forward, NONE, (Shortcut){hierarchy->ranks[source]});
    reach(query, backward, NONE, (Shortcut){hierarchy->ranks[target]});
    PackedLeg best = PACKED_NO_WAY;
    while (next_leg(forward) < best || next_leg(backward) < best)
        best = next_leg(forward) <= next_leg(backward)
                   ? advance(query, forward, backward, &hierarchy->up, best)
                   : advance(query, backward, forward, &hierarchy->down, best);
    return best;
}

/* The `via` of a rank's shortcut to, or from, a higher one. */
static int via_between(const Shortcuts *arcs, int lower, int higher) {
    int i = arcs->first[lower];
    while (arcs->items[i].vertex != higher)
        i++;
    assert(i < arcs->first[lower + 1]);
    return arcs->items[i].via;
}

/* Stacks the shortcuts of the path with its first on top, and returns how many. */
static int stack_path(HierarchyQuery *query, int *source) {
    const UpwardLabel *rising = query->from_source.labels;
    const UpwardLabel *falling = query->from_target.labels;
    int count = 0;
    for (int at = query->summit; falling[at].parent != NONE; at = falling[at].parent)
        count++;
    int place = count;
    for (int at = query->summit; falling[at].parent != NONE; at = falling[at].parent)
        query->stack[--place] = (Shortcut){falling[at].parent, falling[at].via};
    for (*source = query->summit; rising[*source].parent != NONE; *source = rising[*source].parent)
        query->stack[count++] = (Shortcut){*source, rising[*source].via};
    return count;
}

int hierarchy_query_passes(HierarchyQuery *query, int *passes, int most) {
    const Hierarchy *hierarchy = query->hierarchy;
    int here = NONE;
    int count = 0;
    for (int top = query->summit == NONE ? 0 : stack_path(query, &here); top > 0 && count < most;) {
        Shortcut next = query->stack[--top];
        if (next.via >= 0) {
            query->stack[top++] =
                (Shortcut){next.vertex, via_between(&hierarchy->up, next.via, next.vertex)};
            query->stack[top++] =
                (Shortcut){next.via, via_between(&hierarchy->down, next.via, here)};
            continue;
        }
        if (shortcut_flip_pass(next.via) != NONE)
            passes[count++] = shortcut_flip_pass(next.via);
        here = next.vertex;
    }
    return count;
}
