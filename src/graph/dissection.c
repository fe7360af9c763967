/* Each cut is a minimum cut between the two far ends of a part (after the inertial flow of Schild
 * and Sommer 2015). The ends are found by counting links, so no coordinates are needed. */
#include "graph/dissection.h"

#include "base/minmax.h"
#include "base/ranking.h"

enum { SMALLEST_PART = 200, DEEPEST = 40, LARGEST_CUT = 500 };

#define END_SHARE 0.3 /* of a part's nodes, at each of its ends */

typedef enum { ROLE_MIDDLE, ROLE_SOURCE, ROLE_SINK } Role;

typedef struct {
    int part; /* the first place of its part in the list of nodes */
    int seen; /* the last search that reached it */
    int arc;  /* by which that search did; NONE at its start */
    int hops[2];
    Role role;
    bool is_near; /* it is on the sources' side of the best cut so far */
} Junction;

typedef struct {
    const Network *network;
    const Graph *streets;
    const Deadline *deadline;
    Junction *junctions;
    Ranked *nodes; /* each part is a range of these */
    int *queue;
    int *flows; /* by link, along it */
    int search;
    int *stages;
} Dissection;

typedef struct {
    int first, count;
} Part;

static int along(const Arc *arc) {
    return pass_direction(arc->pass) == FORWARD ? 1 : -1;
}

static void enqueue(Dissection *dissection, int node, int arc, int *count) {
    dissection->junctions[node].seen = dissection->search;
    dissection->junctions[node].arc = arc;
    dissection->queue[(*count)++] = node;
}

static bool is_new(const Dissection *dissection, Part part, int node) {
    const Junction *junction = &dissection->junctions[node];
    return junction->part == part.first && junction->seen != dissection->search;
}

/* Counts the links from a node to all that it reaches in the part, which the queue then lists from
 * near to far. Returns how many those are. */
static int count_hops(Dissection *dissection, Part part, int start, int which) {
    const Graph *streets = dissection->streets;
    int count = 0;
    dissection->search++;
    enqueue(dissection, start, NONE, &count);
    dissection->junctions[start].hops[which] = 0;
    for (int i = 0; i < count; i++) {
        int node = dissection->queue[i];
        for (int arc = streets->first[node]; arc < streets->first[node + 1]; arc++) {
            int head = streets->arcs[arc].head;
            if (is_new(dissection, part, head)) {
                dissection->junctions[head].hops[which] =
                    dissection->junctions[node].hops[which] + 1;
                enqueue(dissection, head, arc, &count);
            }
        }
    }
    return count;
}

/* Makes sources of the nodes nearest to `start`, and sinks of those at the other end. Returns a
 * node that is far from both. */
static int choose_ends(Dissection *dissection, Part part, int start) {
    Ranked *nodes = &dissection->nodes[part.first];
    int ends = (int)(END_SHARE * part.count);
    int aside = start;
    int farthest = 0;
    count_hops(dissection, part, start, 0);
    count_hops(dissection, part, dissection->queue[part.count - 1], 1);
    for (int i = 0; i < part.count; i++) {
        const int *hops = dissection->junctions[nodes[i].item].hops;
        nodes[i].key = hops[0] - hops[1];
        aside = min_int(hops[0], hops[1]) > farthest ? nodes[i].item : aside;
        farthest = max_int(farthest, min_int(hops[0], hops[1]));
    }
    ranking_select(nodes, part.count, ends);
    ranking_select(nodes + ends, part.count - ends, part.count - 2 * ends);
    for (int i = 0; i < part.count; i++)
        dissection->junctions[nodes[i].item].role =
            i < ends ? ROLE_SOURCE : (i < part.count - ends ? ROLE_MIDDLE : ROLE_SINK);
    return aside;
}

/* Sends a unit from a source to the sink by the arcs of the last search, unless an earlier unit has
 * filled one of them. */
static bool send_unit(Dissection *dissection, int sink) {
    const Arc *arcs = dissection->streets->arcs;
    const Junction *junctions = dissection->junctions;
    for (int arc = junctions[sink].arc; arc != NONE; arc = junctions[arcs[arc].tail].arc)
        if (dissection->flows[pass_link(arcs[arc].pass)] == along(&arcs[arc]))
            return false;
    for (int arc = junctions[sink].arc; arc != NONE; arc = junctions[arcs[arc].tail].arc)
        dissection->flows[pass_link(arcs[arc].pass)] += along(&arcs[arc]);
    return true;
}

/* Searches from the sources over links with room, and returns how many units it sends. */
static int augment(Dissection *dissection, Part part) {
    const Graph *streets = dissection->streets;
    int count = 0;
    int sent = 0;
    dissection->search++;
    for (int i = 0; i < (int)(END_SHARE * part.count); i++)
        enqueue(dissection, dissection->nodes[part.first + i].item, NONE, &count);
    for (int i = 0; i < count; i++) {
        int node = dissection->queue[i];
        if (dissection->junctions[node].role == ROLE_SINK) {
            sent += send_unit(dissection, node);
            continue;
        }
        for (int arc = streets->first[node]; arc < streets->first[node + 1]; arc++)
            if (is_new(dissection, part, streets->arcs[arc].head) &&
                dissection->flows[pass_link(streets->arcs[arc].pass)] != along(&streets->arcs[arc]))
                enqueue(dissection, streets->arcs[arc].head, arc, &count);
    }
    return sent;
}

/* Marks the near side of the minimum cut if that has fewer links than `best`. Returns the lesser.
 */
static int try_cut(Dissection *dissection, Part part, int best) {
    const Graph *streets = dissection->streets;
    const Ranked *nodes = &dissection->nodes[part.first];
    for (int i = 0; i < part.count; i++)
        for (int arc = streets->first[nodes[i].item]; arc < streets->first[nodes[i].item + 1];
             arc++)
            dissection->flows[pass_link(streets->arcs[arc].pass)] = 0;
    int flow = 0;
    for (int sent = 1; sent > 0 && flow < best; flow += sent)
        sent = augment(dissection, part);
    for (int i = 0; flow < best && i < part.count; i++)
        dissection->junctions[nodes[i].item].is_near =
            dissection->junctions[nodes[i].item].seen == dissection->search;
    return min_int(flow, best);
}

static void mark_pass(Dissection *dissection, int pass, int stage) {
    for (; pass != NONE; pass = network_next_copy(dissection->network, pass)) {
        int *own = &dissection->stages[network_after(dissection->network, pass)];
        *own = max_int(*own, stage);
    }
}

/* Every path over a link goes through the end of one of its passes. Without turn rules those are
 * its nodes, and one of them will do. */
static void mark_cut(Dissection *dissection, Part part, int stage) {
    const Graph *streets = dissection->streets;
    const Network *network = dissection->network;
    for (int i = part.first; i < part.first + part.count; i++) {
        int node = dissection->nodes[i].item;
        for (int arc = streets->first[node];
             dissection->junctions[node].is_near && arc < streets->first[node + 1]; arc++) {
            const Junction *head = &dissection->junctions[streets->arcs[arc].head];
            if (head->part != part.first || head->is_near)
                continue;
            for (int way = 0; way <= network->has_turns; way++) {
                mark_pass(dissection, streets->arcs[arc].pass ^ way, stage);
            }
        }
    }
}

static void dissect_components(Dissection *dissection, Part part, int stage);

static void dissect_connected(Dissection *dissection, Part part, int stage) {
    if (part.count < SMALLEST_PART || stage == 0 || deadline_cancelled(dissection->deadline))
        return;
    Ranked *nodes = &dissection->nodes[part.first];
    int aside = choose_ends(dissection, part, nodes[part.count - 1].item);
    int links = try_cut(dissection, part, LARGEST_CUT);
    choose_ends(dissection, part, aside);
    if (try_cut(dissection, part, links) == LARGEST_CUT)
        return;
    mark_cut(dissection, part, stage);
    int near = 0;
    for (int i = 0; i < part.count; i++) {
        nodes[i].key = !dissection->junctions[nodes[i].item].is_near;
        near += dissection->junctions[nodes[i].item].is_near;
    }
    ranking_select(nodes, part.count, near);
    for (int i = near; i < part.count; i++)
        dissection->junctions[nodes[i].item].part = part.first + near;
    dissect_components(dissection, (Part){part.first, near}, stage - 1);
    dissect_components(dissection, (Part){part.first + near, part.count - near}, stage - 1);
}

/* Makes each connected piece of the part a part of its own, whose last node is on its rim. */
static void dissect_components(Dissection *dissection, Part part, int stage) {
    Ranked *nodes = &dissection->nodes[part.first];
    int first_search = dissection->search + 1;
    int placed = 0;
    for (int i = 0; i < part.count; i++) {
        if (dissection->junctions[nodes[i].item].seen >= first_search)
            continue;
        int count = count_hops(dissection, part, nodes[i].item, 0);
        for (int j = 0; j < count; j++) {
            dissection->junctions[dissection->queue[j]].part = part.first + placed;
            nodes[placed + j].key = dissection->queue[j];
        }
        placed += count;
    }
    for (int i = 0; i < part.count; i++)
        nodes[i].item = (int)nodes[i].key;
    for (int first = 0, end = 0; first < part.count; first = end) {
        while (end < part.count &&
               dissection->junctions[nodes[end].item].part == part.first + first)
            end++;
        dissect_connected(dissection, (Part){part.first + first, end - first}, stage);
    }
}

int *dissect(const Network *network, Arena *arena, const Deadline *deadline) {
    int count = network->streets.vertex_count;
    Arena scratch = {0};
    Dissection dissection = {network,
                             &network->streets,
                             deadline,
                             .junctions = ARENA_NEW(&scratch, Junction, count),
                             .nodes = ARENA_NEW(&scratch, Ranked, count),
                             .queue = ARENA_NEW(&scratch, int, count),
                             .flows = ARENA_NEW(&scratch, int, network->instance->link_count),
                             .stages = ARENA_NEW(arena, int, network->forward.vertex_count)};
    arena->failed |= scratch.failed;
    for (int node = 0; !arena->failed && node < count; node++)
        dissection.nodes[node].item = node;
    if (!arena->failed)
        dissect_components(&dissection, (Part){0, count}, DEEPEST);
    arena_free(&scratch);
    return arena->failed ? NULL : dissection.stages;
}
