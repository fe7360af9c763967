/* Which turns are allowed, and their costs and times. */
#include <stdlib.h>
#include <string.h>

#include "model/geometry.h"
#include "model/verify_parts.h"

static int compare_turns(const void *left, const void *right) {
    const Turn *a = left;
    const Turn *b = right;
    if (a->from_link != b->from_link)
        return a->from_link - b->from_link;
    return a->via != b->via ? a->via - b->via : a->to_link - b->to_link;
}

static bool index_ways_out(Verifier *verifier) {
    const Instance *instance = verifier->instance;
    int *first = ARENA_NEW(&verifier->arena, int, instance->node_count + 1);
    Pass *ways = ARENA_NEW(&verifier->arena, Pass, 2 * (size_t)instance->link_count);
    if (!first || !ways)
        return false;
    for (int i = 0; i < instance->link_count; i++) {
        first[instance->links[i].from]++;
        first[instance->links[i].to] += !instance->links[i].oneway;
    }
    for (int node = 0; node < instance->node_count; node++)
        first[node + 1] += first[node];
    for (int i = 0; i < instance->link_count; i++) {
        ways[--first[instance->links[i].from]] = (Pass){i, FORWARD};
        if (!instance->links[i].oneway)
            ways[--first[instance->links[i].to]] = (Pass){i, BACKWARD};
    }
    verifier->junctions.first_way = first;
    verifier->junctions.ways_out = ways;
    return true;
}

bool verify_index_junctions(Verifier *verifier) {
    const Instance *instance = verifier->instance;
    size_t count = (size_t)instance->turn_count;
    Turn *turns = ARENA_NEW(&verifier->arena, Turn, count);
    if (!turns)
        return false;
    if (count > 0)
        memcpy(turns, instance->turns, count * sizeof *turns);
    qsort(turns, count, sizeof *turns, compare_turns);
    verifier->junctions.turns = turns;
    return !instance->u_turns_at_dead_ends_only || index_ways_out(verifier);
}

static const Turn *listed_turn(const Verifier *verifier, int from_link, int via, int to_link) {
    Turn key = {.from_link = from_link, .via = via, .to_link = to_link};
    return bsearch(&key, verifier->junctions.turns, (size_t)verifier->instance->turn_count,
                   sizeof key, compare_turns);
}

static bool goes_back(Pass in, Pass out) {
    return in.link == out.link && in.direction != out.direction;
}

/* A link by which the vehicle could go on without turning round, or NONE. */
static int way_on(const Verifier *verifier, Pass in, int via) {
    const Junctions *junctions = &verifier->junctions;
    for (int i = junctions->first_way[via]; i < junctions->first_way[via + 1]; i++) {
        Pass out = junctions->ways_out[i];
        const Turn *turn = listed_turn(verifier, in.link, via, out.link);
        if (!goes_back(in, out) && !(turn && turn->forbidden))
            return out.link;
    }
    return NONE;
}

static bool has_turn_costs(const Instance *instance) {
    for (int kind = 0; kind < TURN_KINDS; kind++)
        if (instance->turn_costs[kind] > 0)
            return true;
    return false;
}

Effort verify_turn(Verifier *verifier, Pass in, Pass out) {
    const Instance *instance = verifier->instance;
    const Link *links = instance->links;
    int via = link_head(&links[in.link], in.direction);
    const char *node = instance->nodes[via].label.id;

    const Turn *turn = listed_turn(verifier, in.link, via, out.link);
    if (turn && turn->forbidden)
        verify_broken(verifier, "", "the turn from link %s to link %s at node %s is forbidden",
                      links[in.link].label.id, links[out.link].label.id, node);
    if (turn)
        return turn->effort;

    if (instance->u_turns_at_dead_ends_only && goes_back(in, out)) {
        int other = way_on(verifier, in, via);
        if (other != NONE)
            verify_broken(verifier, "", "U-turn at node %s, which is no dead end: link %s leads on",
                          node, links[other].label.id);
    }
    if (!has_turn_costs(instance))
        return (Effort){0, 0};
    TurnKind kind = turn_kind(instance, in.link, in.direction, out.link, out.direction);
    return (Effort){instance->turn_costs[kind], instance->turn_costs[kind]};
}
