#include "graph/network.h"

#include <assert.h>

#include "graph/rates.h"
#include "graph/turns.h"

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
    bool any = instance->turn_count > 0 || instance->manoeuvre_count > 0 ||
               instance->u_turns_at_dead_ends_only;
    for (int kind = 0; kind < TURN_KINDS; kind++)
        any |= instance->turn_costs[kind] > 0;
    return any && instance->link_count > 0;
}

Leg network_arc_leg(const Network *network, const Units *units, Effort effort) {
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
        Effort effort = effort_of_drive(network->vehicle->rates, link->drive[direction]);
        if (network->profile == PROFILE_BOUND && link->required)
            effort.time = fmin(effort.time, link->serve[direction].time);
        if (!link->closed && (direction == FORWARD || !link->oneway))
            add_arc(arcs, link_tail(link, direction), link_head(link, direction), pass,
                    network_arc_leg(network, units, effort));
    }
}

static void list_streets(Arcs *arcs, const Network *network, const Units *units) {
    const Instance *instance = network->instance;
    Rates rates = network->vehicle->rates;
    arcs->count = 0;
    for (int i = 0; i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        double cost =
            fmin(effort_of_drive(rates, link->drive[FORWARD]).cost,
                 effort_of_drive(rates, link->drive[link->oneway ? FORWARD : BACKWARD]).cost);
        Leg leg = scale_deadhead(units, (Effort){cost, 0});
        add_arc(arcs, link->from, link->to, pass_of(i, FORWARD), leg);
        add_arc(arcs, link->to, link->from, pass_of(i, BACKWARD), leg);
    }
}

static void drop_passes_too_tight(Arcs *arcs, const Network *network) {
    int kept = 0;
    for (int i = 0; i < arcs->count; i++)
        if (vehicle_fits_link(network->vehicle,
                              &network->instance->links[pass_link(arcs->items[i].pass)]))
            arcs->items[kept++] = arcs->items[i];
    arcs->count = kept;
}

static bool build(Network *network, Arena *arena, Arena *scratch, const Units *units,
                  Faults *faults) {
    const Instance *instance = network->instance;
    Arcs arcs = {ARENA_NEW(scratch, Arc, 2 * (size_t)instance->link_count), 0};
    if (!arcs.items)
        return fail_memory(faults);
    list_streets(&arcs, network, units);
    if (!graph_build(&network->streets, arena, instance->node_count, arcs.items, arcs.count, false))
        return fail_memory(faults);
    list_passes(&arcs, network, units);
    if (!graph_build(&network->exits, arena, instance->node_count, arcs.items, arcs.count, false))
        return fail_memory(faults);
    drop_passes_too_tight(&arcs, network);
    if (network->has_turns && !turns_expand(network, arena, units, faults))
        return false;
    if (!network->has_turns &&
        !graph_build(&network->forward, arena, instance->node_count, arcs.items, arcs.count, false))
        return fail_memory(faults);
    const Graph *forward = &network->forward;
    return graph_build(&network->backward, arena, forward->vertex_count, forward->arcs,
                       forward->arc_count, true) ||
           fail_memory(faults);
}

bool network_build(Network *network, Arena *arena, const Instance *instance, const Vehicle *vehicle,
                   const Units *units, PathProfile profile, Faults *faults) {
    *network = (Network){.instance = instance,
                         .vehicle = vehicle,
                         .profile = profile,
                         .has_turns = has_turn_rules(instance)};
    Arena scratch = {0};
    bool built = build(network, arena, &scratch, units, faults);
    arena_free(&scratch);
    return built;
}

static Time time_of_arc(const Network *network, const Arc *arc) {
    return network->profile == PROFILE_CHEAPEST ? arc->leg.time : arc->leg.cost;
}

static const Arc *arc_with_pass(const Graph *graph, int vertex, int pass) {
    for (int i = graph->first[vertex]; i < graph->first[vertex + 1]; i++)
        if (graph->arcs[i].pass == pass)
            return &graph->arcs[i];
    return NULL;
}

Time network_follow(const Network *network, int *vertex, int pass) {
    const Graph *graph = &network->forward;
    const Arc *arc = arc_with_pass(graph, *vertex, pass);
    Time turn = 0;
    for (int i = graph->first[*vertex]; !arc && i < graph->first[*vertex + 1]; i++) {
        arc = arc_with_pass(graph, graph->arcs[i].head, pass);
        turn = time_of_arc(network, &graph->arcs[i]);
    }
    assert(arc);
    *vertex = arc->head;
    return turn + time_of_arc(network, arc);
}
