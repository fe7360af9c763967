/* Which turns are allowed, and their costs and times. */
#include <stdlib.h>
#include <string.h>

#include "base/minmax.h"
#include "model/geometry.h"
#include "model/verify_parts.h"

static int compare_turns(const void *left, const void *right) {
    const Turn *a = left;
    const Turn *b = right;
    if (a->from_link != b->from_link)
        return a->from_link - b->from_link;
    return a->via != b->via ? a->via - b->via : a->to_link - b->to_link;
}

static bool is_way_out(const Link *link, Direction direction) {
    return !link->closed && (direction == FORWARD || !link->oneway);
}

static bool index_ways_out(Verifier *verifier) {
    const Instance *instance = verifier->instance;
    int *first = ARENA_NEW(&verifier->arena, int, instance->node_count + 1);
    Pass *ways = ARENA_NEW(&verifier->arena, Pass, 2 * (size_t)instance->link_count);
    if (!first || !ways)
        return false;
    for (int i = 0; i < instance->link_count; i++) {
        first[instance->links[i].from] += is_way_out(&instance->links[i], FORWARD);
        first[instance->links[i].to] += is_way_out(&instance->links[i], BACKWARD);
    }
    for (int node = 0; node < instance->node_count; node++)
        first[node + 1] += first[node];
    for (int i = 0; i < instance->link_count; i++) {
        if (is_way_out(&instance->links[i], FORWARD))
            ways[--first[instance->links[i].from]] = (Pass){i, FORWARD};
        if (is_way_out(&instance->links[i], BACKWARD))
            ways[--first[instance->links[i].to]] = (Pass){i, BACKWARD};
    }
    verifier->junctions.first_way = first;
    verifier->junctions.ways_out = ways;
    return true;
}

static bool index_manoeuvres(Verifier *verifier) {
    const Instance *instance = verifier->instance;
    int most_steps = 0;
    for (int i = 0; i < verifier->solution->route_count; i++)
        most_steps = max_int(most_steps, verifier->solution->routes[i].step_count);
    int *first = ARENA_NEW(&verifier->arena, int, instance->link_count);
    int *next = ARENA_NEW(&verifier->arena, int, instance->manoeuvre_count);
    verifier->trail = ARENA_NEW(&verifier->arena, int, most_steps);
    if (!first || !next || !verifier->trail)
        return false;
    for (int i = 0; i < instance->manoeuvre_count; i++) {
        const Manoeuvre *manoeuvre = &instance->manoeuvres[i];
        int last_link = manoeuvre->links[manoeuvre->link_count - 1];
        next[i] = first[last_link];
        first[last_link] = i + 1;
    }
    verifier->junctions.first_manoeuvre = first;
    verifier->junctions.next_manoeuvre = next;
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
    return (!instance->u_turns_at_dead_ends_only || index_ways_out(verifier)) &&
           (instance->manoeuvre_count == 0 || index_manoeuvres(verifier));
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

static bool ends_with(const int *trail, int trail_length, const Manoeuvre *manoeuvre) {
    int start = trail_length - manoeuvre->link_count;
    return start >= 0 && memcmp(trail + start, manoeuvre->links,
                                (size_t)manoeuvre->link_count * sizeof *trail) == 0;
}

Effort verify_manoeuvres(Verifier *verifier, int trail_length) {
    const Junctions *junctions = &verifier->junctions;
    const Link *links = verifier->instance->links;
    int last_link = verifier->trail[trail_length - 1];
    Effort sum = {0, 0};
    for (int i = junctions->first_manoeuvre[last_link]; i; i = junctions->next_manoeuvre[i - 1]) {
        const Manoeuvre *manoeuvre = &verifier->instance->manoeuvres[i - 1];
        if (!ends_with(verifier->trail, trail_length, manoeuvre))
            continue;
        if (manoeuvre->forbidden)
            verify_broken(verifier, "",
                          "turn %s, from link %s by way of link %s%s to link %s, is forbidden",
                          manoeuvre->label.id, links[manoeuvre->links[0]].label.id,
                          links[manoeuvre->links[1]].label.id,
                          manoeuvre->link_count > 3 ? " and more" : "", links[last_link].label.id);
        sum.cost += manoeuvre->effort.cost;
        sum.time += manoeuvre->effort.time;
    }
    return sum;
}
