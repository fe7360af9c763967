#include "graph/turns.h"

#include <stdlib.h>

#include "graph/manoeuvres.h"
#include "graph/rates.h"
#include "model/geometry.h"

/* A node with thousands of links has millions of turns. */
enum { MAX_TURNS = 20 * 1000 * 1000 };

/* A pass or a copy of one, and how far the vehicle is into manoeuvres once it has made it. */
typedef struct {
    const Arc *arc; /* in the exits */
    int number;
    int state;
} Heading;

static int compare_turns(const void *left, const void *right) {
    const Turn *a = left;
    const Turn *b = right;
    if (a->via != b->via)
        return a->via - b->via;
    return a->from_link != b->from_link ? a->from_link - b->from_link : a->to_link - b->to_link;
}

typedef struct {
    Network *network;
    const Units *units;
    Turn *rules; /* sorted */
    Arc *arcs;
    int arc_count;
    bool *has_visits; /* by node: a depot, a facility or a stop is there */
    ManoeuvreMatcher matcher;
    Heading *copies;
    int *copy_numbers; /* by state and direction; 0 while there is no such copy */
} Expansion;

static void add_arc(Expansion *expansion, int tail, int head, int pass, Leg leg) {
    expansion->arcs[expansion->arc_count++] = (Arc){tail, head, pass, leg};
}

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

/* The number of the pass, or of its copy for this state, which is made when it is first needed. */
static int number_in_state(Expansion *expansion, const Arc *arc, int state) {
    Network *network = expansion->network;
    if (expansion->matcher.states[state].length < 2)
        return arc->pass;
    int *number = &expansion->copy_numbers[2 * state + (int)pass_direction(arc->pass)];
    if (!*number) {
        *number = 2 * network->instance->link_count + network->copy_count;
        expansion->copies[network->copy_count++] = (Heading){arc, *number, state};
        network->next_copies[*number] = network->next_copies[arc->pass];
        network->next_copies[arc->pass] = *number;
    }
    return *number;
}

static void add_turn(Expansion *expansion, Heading in, const Arc *out) {
    const Network *network = expansion->network;
    const ManoeuvreMatcher *matcher = &expansion->matcher;
    int state = manoeuvres_advance(matcher, in.state, pass_link(out->pass));
    Effort extra = matcher->states[state].effort;
    Effort effort;
    if (matcher->states[state].forbidden || !turn_effort(expansion, in.arc, out, &effort))
        return;
    effort = effort_of_move(network->vehicle->rates,
                            (Effort){effort.cost + extra.cost, effort.time + extra.time});
    int next = number_in_state(expansion, out, manoeuvres_shorten(matcher, state));
    add_arc(expansion, network_after(network, in.number), network_before(network, next), NONE,
            network_arc_leg(network, expansion->units, effort));
}

static void expand_pass(Expansion *expansion, Heading in) {
    const Network *network = expansion->network;
    const Arc *arc = in.arc;
    int before = network_before(network, in.number);
    int after = network_after(network, in.number);
    if (expansion->has_visits[arc->tail] && in.number == arc->pass)
        add_arc(expansion, network_leaving(network, arc->tail), before, NONE, (Leg){0});
    if (vehicle_fits_link(network->vehicle, &network->instance->links[pass_link(arc->pass)]))
        add_arc(expansion, before, after, arc->pass, arc->leg);
    if (expansion->has_visits[arc->head])
        add_arc(expansion, after, network_reaching(network, arc->head), NONE, (Leg){0});
    for (int i = network->exits.first[arc->head]; i < network->exits.first[arc->head + 1]; i++)
        add_turn(expansion, in, &network->exits.arcs[i]);
}

/* A path knows nothing of the time of day, so a vehicle's may only visit a facility that is always
 * open. */
static bool turns_round_at(const Network *network, const Facility *facility) {
    return network->profile == PROFILE_BOUND ||
           (network->profile == PROFILE_QUICKEST && facility->windows.count == 0);
}

static void expand_nodes(Expansion *expansion) {
    const Network *network = expansion->network;
    const Instance *instance = network->instance;
    for (int i = 0; i < instance->depot_count; i++)
        expansion->has_visits[instance->depots[i].node] = true;
    for (int i = 0; i < instance->stop_count; i++)
        expansion->has_visits[instance->stops[i].node] = true;
    for (int i = 0; i < instance->facility_count; i++) {
        const Facility *facility = &instance->facilities[i];
        expansion->has_visits[facility->node] = true;
        if (turns_round_at(network, facility))
            add_arc(expansion, network_reaching(network, facility->node),
                    network_leaving(network, facility->node), 2 * instance->link_count + i,
                    network_arc_leg(network, expansion->units,
                                    effort_of_work(network->vehicle->rates, facility->visit)));
    }
    for (int node = 0; node < instance->node_count; node++)
        if (expansion->has_visits[node])
            add_arc(expansion, network_leaving(network, node), network_reaching(network, node),
                    NONE, (Leg){0});
}

static int count_exits(const Network *network, int node) {
    return network->exits.first[node + 1] - network->exits.first[node];
}

static int64_t most_turns(const Network *network, const ManoeuvreMatcher *matcher) {
    int64_t turns = 0;
    for (int i = 0; i < network->exits.arc_count; i++)
        turns += count_exits(network, network->exits.arcs[i].head);
    for (int state = 1; state < matcher->state_count; state++) {
        const Link *link = &network->instance->links[matcher->states[state].link];
        turns += count_exits(network, link->from) + count_exits(network, link->to);
    }
    return turns;
}

static bool reserve(Expansion *expansion, Arena *arena, Arena *scratch, Faults *faults) {
    Network *network = expansion->network;
    const Instance *instance = network->instance;
    if (!manoeuvres_index(&expansion->matcher, scratch, instance))
        return fail_memory(faults);
    int64_t turns = most_turns(network, &expansion->matcher);
    if (turns > MAX_TURNS)
        return fail(faults, STATUS_TOO_LARGE,
                    "the network has %lld possible turns; turn rules work for up to %d",
                    (long long)turns, MAX_TURNS);
    int64_t copies = 2LL * expansion->matcher.state_count;
    network->next_copies =
        ARENA_NEW(arena, int, instance->manoeuvre_count ? 2LL * instance->link_count + copies : 0);
    expansion->copies = ARENA_NEW(scratch, Heading, copies);
    expansion->copy_numbers = ARENA_NEW(scratch, int, copies);
    expansion->rules = ARENA_NEW(scratch, Turn, instance->turn_count);
    expansion->has_visits = ARENA_NEW(scratch, bool, instance->node_count);
    expansion->arcs = ARENA_NEW(scratch, Arc,
                                turns + 3 * (network->exits.arc_count + copies) +
                                    instance->node_count + instance->facility_count);
    return (!arena->failed && !scratch->failed) || fail_memory(faults);
}

static void sort_rules(Expansion *expansion) {
    const Instance *instance = expansion->network->instance;
    for (int i = 0; i < instance->turn_count; i++)
        expansion->rules[i] = instance->turns[i];
    qsort(expansion->rules, (size_t)instance->turn_count, sizeof(Turn), compare_turns);
}

static bool expand(Expansion *expansion, Arena *arena) {
    Network *network = expansion->network;
    const Instance *instance = network->instance;
    sort_rules(expansion);
    expand_nodes(expansion);
    const Graph *exits = &network->exits;
    for (const Arc *arc = exits->arcs; arc < exits->arcs + exits->arc_count; arc++)
        expand_pass(expansion, (Heading){arc, arc->pass,
                                         expansion->matcher.first_states[pass_link(arc->pass)]});
    for (int copy = 0; copy < network->copy_count; copy++)
        expand_pass(expansion, expansion->copies[copy]);
    int vertices = network_before(network, 2 * instance->link_count + network->copy_count);
    return graph_build(&network->forward, arena, vertices, expansion->arcs, expansion->arc_count,
                       false);
}

bool turns_expand(Network *network, Arena *arena, const Units *units, Faults *faults) {
    Arena scratch = {0};
    Expansion expansion = {network, units};
    bool expanded = reserve(&expansion, arena, &scratch, faults) &&
                    (expand(&expansion, arena) || fail_memory(faults));
    arena_free(&scratch);
    return expanded;
}

bool network_visit_turns(const Network *network, TurnVisitor *visit, void *context) {
    Arena scratch = {0};
    Network copy = *network;
    Expansion expansion = {&copy,
                           .rules = ARENA_NEW(&scratch, Turn, network->instance->turn_count)};
    const Graph *exits = &network->exits;
    bool is_ready = expansion.rules != NULL;
    if (is_ready)
        sort_rules(&expansion);
    for (const Arc *in = exits->arcs; is_ready && in < exits->arcs + exits->arc_count; in++) {
        for (int i = exits->first[in->head]; i < exits->first[in->head + 1]; i++) {
            Effort effort;
            if (turn_effort(&expansion, in, &exits->arcs[i], &effort))
                visit(context, in->pass, exits->arcs[i].pass, effort);
        }
    }
    arena_free(&scratch);
    return is_ready;
}
