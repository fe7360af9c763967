#include "graph/network.h"

#include <math.h>
#include <stdlib.h>

#include "model/geometry.h"

/* A node with thousands of links has millions of turns. */
enum { MAX_TURNS = 20 * 1000 * 1000 };

typedef struct {
    Arc *items;
    int count;
} Arcs;

static void add_arc(Arcs *arcs, int tail, int head, int pass, Leg leg) {
    arcs->items[arcs->count++] = (Arc){tail, head, pass, leg};
}

int network_leaving(const Network *network, int node) {
    return network->has_turns ? 2 * node : node;
}

int network_reaching(const Network *network, int node) {
    return network->has_turns ? 2 * node + 1 : node;
}

int network_before(const Network *network, int pass) {
    if (network->has_turns)
        return 2 * (network->instance->node_count + pass);
    return link_tail(&network->instance->links[pass_link(pass)], pass_direction(pass));
}

int network_after(const Network *network, int pass) {
    if (network->has_turns)
        return network_before(network, pass) + 1;
    return link_head(&network->instance->links[pass_link(pass)], pass_direction(pass));
}

static bool has_turn_rules(const Instance *instance) {
    bool any = instance->turn_count > 0 || instance->u_turns_at_dead_ends_only;
    for (int kind = 0; kind < TURN_KINDS; kind++)
        any |= instance->turn_costs[kind] > 0;
    return any && instance->link_count > 0;
}

/* The effort as an arc of the profile holds it. */
static Leg arc_leg(const Network *network, const Units *units, Effort effort) {
    if (network->profile == PROFILE_BOUND)
        return (Leg){scale_time_down(units, effort.time), 0};
    Leg leg = scale_deadhead(units, effort);
    if (network->profile == PROFILE_CHEAPEST)
        return leg;
    return leg.cost < units->no_way ? (Leg){leg.time, leg.cost} : (Leg){LARGEST_LEG_TIME, leg.cost};
}

static void list_passes(Arcs *arcs, const Network *network, const Units *units) {
    arcs->count = 0;
    for (int pass = 0; pass < 2 * network->instance->link_count; pass++) {
        const Link *link = &network->instance->links[pass_link(pass)];
        Direction direction = pass_direction(pass);
        Effort effort = link->drive[direction];
        if (network->profile == PROFILE_BOUND && link->required)
            effort.time = fmin(effort.time, link->serve[direction].time);
        if (direction == FORWARD || !link->oneway)
            add_arc(arcs, link_tail(link, direction), link_head(link, direction), pass,
                    arc_leg(network, units, effort));
    }
}

static void list_streets(Arcs *arcs, const Instance *instance, const Units *units) {
    arcs->count = 0;
    for (int i = 0; i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        double cost =
            fmin(link->drive[FORWARD].cost, link->drive[link->oneway ? FORWARD : BACKWARD].cost);
        Leg leg = scale_deadhead(units, (Effort){cost, 0});
        add_arc(arcs, link->from, link->to, pass_of(i, FORWARD), leg);
        add_arc(arcs, link->to, link->from, pass_of(i, BACKWARD), leg);
    }
}

static int compare_turns(const void *left, const void *right) {
    const Turn *a = left;
    const Turn *b = right;
    if (a->via != b->via)
        return a->via - b->via;
    return a->from_link != b->from_link ? a->from_link - b->from_link : a->to_link - b->to_link;
}

typedef struct {
    const Network *network;
    const Units *units;
    const Turn *rules; /* sorted */
    Arcs arcs;
    bool *has_visits; /* by node: a depot, a facility or a stop is there */
} Expansion;

static const Turn *find_rule(const Expansion *expansion, const Arc *in, const Arc *out) {
    Turn key = {.from_link = pass_link(in->pass), .via = in->head, .to_link = pass_link(out->pass)};
    return bsearch(&key, expansion->rules, (size_t)expansion->network->instance->turn_count,
                   sizeof key, compare_turns);
}

static bool goes_back(const Arc *in, const Arc *out) {
    return in->pass != out->pass && pass_link(in->pass) == pass_link(out->pass);
}

static bool is_dead_end(const Expansion *expansion, const Arc *in) {
    const Graph *exits = &expansion->network->exits;
    for (int i = exits->first[in->head]; i < exits->first[in->head + 1]; i++) {
        const Turn *rule = find_rule(expansion, in, &exits->arcs[i]);
        if (!goes_back(in, &exits->arcs[i]) && !(rule && rule->forbidden))
            return false;
    }
    return true;
}

/* False if the turn is not allowed. */
static bool turn_effort(const Expansion *expansion, const Arc *in, const Arc *out, Effort *effort) {
    const Instance *instance = expansion->network->instance;
    const Turn *rule = find_rule(expansion, in, out);
    if (rule) {
        *effort = rule->effort;
        return !rule->forbidden;
    }
    TurnKind kind = turn_kind(instance, pass_link(in->pass), pass_direction(in->pass),
                              pass_link(out->pass), pass_direction(out->pass));
    *effort = (Effort){instance->turn_costs[kind], instance->turn_costs[kind]};
    return !instance->u_turns_at_dead_ends_only || !goes_back(in, out) ||
           is_dead_end(expansion, in);
}

static void expand_pass(Expansion *expansion, const Arc *in) {
    const Network *network = expansion->network;
    Arcs *arcs = &expansion->arcs;
    int before = network_before(network, in->pass);
    int after = network_after(network, in->pass);
    if (expansion->has_visits[in->tail])
        add_arc(arcs, network_leaving(network, in->tail), before, NONE, (Leg){0});
    add_arc(arcs, before, after, in->pass, in->leg);
    if (expansion->has_visits[in->head])
        add_arc(arcs, after, network_reaching(network, in->head), NONE, (Leg){0});
    for (int i = network->exits.first[in->head]; i < network->exits.first[in->head + 1]; i++) {
        const Arc *out = &network->exits.arcs[i];
        Effort effort;
        if (turn_effort(expansion, in, out, &effort))
            add_arc(arcs, after, network_before(network, out->pass), NONE,
                    arc_leg(network, expansion->units, effort));
    }
}

static void expand_nodes(Expansion *expansion) {
    const Network *network = expansion->network;
    const Instance *instance = network->instance;
    for (int i = 0; i < instance->depot_count; i++)
        expansion->has_visits[instance->depots[i].node] = true;
    for (int i = 0; i < instance->stop_count; i++)
        expansion->has_visits[instance->stops[i].node] = true;
    for (int i = 0; i < instance->facility_count; i++) {
        int node = instance->facilities[i].node;
        expansion->has_visits[node] = true;
        if (network->profile != PROFILE_CHEAPEST)
            add_arc(&expansion->arcs, network_reaching(network, node),
                    network_leaving(network, node), 2 * instance->link_count + i,
                    arc_leg(network, expansion->units, instance->facilities[i].visit));
    }
    for (int node = 0; node < instance->node_count; node++)
        if (expansion->has_visits[node])
            add_arc(&expansion->arcs, network_leaving(network, node),
                    network_reaching(network, node), NONE, (Leg){0});
}

static bool expand_turns(Network *network, Arena *arena, Arena *scratch, const Units *units,
                         Faults *faults) {
    const Instance *instance = network->instance;
    const Graph *exits = &network->exits;
    int64_t turns = 0;
    for (int i = 0; i < exits->arc_count; i++)
        turns += exits->first[exits->arcs[i].head + 1] - exits->first[exits->arcs[i].head];
    if (turns > MAX_TURNS)
        return fail(faults, STATUS_TOO_LARGE,
                    "the network has %lld possible turns; turn rules work for up to %d",
                    (long long)turns, MAX_TURNS);
    Turn *rules = ARENA_NEW(scratch, Turn, instance->turn_count);
    Arc *arcs =
        ARENA_NEW(scratch, Arc,
                  turns + 3LL * exits->arc_count + instance->node_count + instance->facility_count);
    bool *has_visits = ARENA_NEW(scratch, bool, instance->node_count);
    if (!rules || !arcs || !has_visits)
        return fail_memory(faults);
    for (int i = 0; i < instance->turn_count; i++)
        rules[i] = instance->turns[i];
    qsort(rules, (size_t)instance->turn_count, sizeof *rules, compare_turns);

    Expansion expansion = {network, units, rules, {arcs, 0}, has_visits};
    expand_nodes(&expansion);
    for (int i = 0; i < exits->arc_count; i++)
        expand_pass(&expansion, &exits->arcs[i]);
    int vertices = 2 * instance->node_count + 4 * instance->link_count;
    return graph_build(&network->forward, arena, vertices, arcs, expansion.arcs.count, false) ||
           fail_memory(faults);
}

static bool build(Network *network, Arena *arena, Arena *scratch, const Units *units,
                  Faults *faults) {
    const Instance *instance = network->instance;
    Arcs arcs = {ARENA_NEW(scratch, Arc, 2 * (size_t)instance->link_count), 0};
    if (!arcs.items)
        return fail_memory(faults);
    list_streets(&arcs, instance, units);
    if (!graph_build(&network->streets, arena, instance->node_count, arcs.items, arcs.count, false))
        return fail_memory(faults);
    list_passes(&arcs, network, units);
    if (!graph_build(&network->exits, arena, instance->node_count, arcs.items, arcs.count, false))
        return fail_memory(faults);
    network->forward = network->exits;
    if (network->has_turns && !expand_turns(network, arena, scratch, units, faults))
        return false;
    const Graph *forward = &network->forward;
    return graph_build(&network->backward, arena, forward->vertex_count, forward->arcs,
                       forward->arc_count, true) ||
           fail_memory(faults);
}

bool network_build(Network *network, Arena *arena, const Instance *instance, const Units *units,
                   PathProfile profile, Faults *faults) {
    *network =
        (Network){.instance = instance, .profile = profile, .has_turns = has_turn_rules(instance)};
    Arena scratch = {0};
    bool built = build(network, arena, &scratch, units, faults);
    arena_free(&scratch);
    return built;
}
