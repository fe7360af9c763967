#include "graph/diameter.h"

#include <math.h>

#include "graph/dijkstra.h"
#include "graph/hops.h"
#include "graph/network.h"

typedef struct {
    const Instance *instance;
    const Units *units;
    Network network;
    Dijkstra search;
    double *costs; /* by vertex, from the depot at hand or to it */
    int *reached;  /* by depot: in how many directions the search at hand has reached it */
} Survey;

static bool search_from(Survey *survey, int node, bool outward) {
    const Network *network = &survey->network;
    if (survey->instance->travel.kind == TRAVEL_MATRIX)
        return hops_search(survey->instance, network->vehicle->rates, node, outward, HOPS_BY_COST,
                           survey->costs);
    dijkstra_all(&survey->search, outward ? &network->forward : &network->backward,
                 outward ? network_leaving(network, node) : network_reaching(network, node));
    for (int vertex = 0; vertex < network->forward.vertex_count; vertex++)
        survey->costs[vertex] =
            dijkstra_settled(&survey->search, vertex)
                ? (double)survey->search.reach[vertex].leg.cost / survey->units->cost.factor
                : INFINITY;
    return true;
}

static double cost_at(const Survey *survey, int node, bool outward) {
    const Network *network = &survey->network;
    return survey
        ->costs[outward ? network_reaching(network, node) : network_leaving(network, node)];
}

static double farther(double farthest, double cost) {
    return isfinite(cost) ? fmax(farthest, cost) : farthest;
}

static double farthest_visit(const Survey *survey, bool outward) {
    const Instance *instance = survey->instance;
    const Network *network = &survey->network;
    double farthest = 0;
    for (int i = 0; i < instance->depot_count; i++)
        farthest = farther(farthest, cost_at(survey, instance->depots[i].node, outward));
    for (int i = 0; i < instance->facility_count; i++)
        farthest = farther(farthest, cost_at(survey, instance->facilities[i].node, outward));
    for (int i = 0; i < instance->stop_count; i++) {
        int reaching = network_reaching(network, instance->stops[i].node);
        farthest = farther(farthest, cost_at(survey, instance->stops[i].node, outward));
        /* Under turn rules each way into the stop is a point of its own. */
        for (int arc = network->backward.first[reaching];
             network->has_turns && arc < network->backward.first[reaching + 1]; arc++)
            farthest = farther(farthest, survey->costs[network->backward.arcs[arc].head]);
    }
    for (int pass = 0; pass < 2 * instance->link_count; pass++)
        for (int copy = pass; instance->links[pass_link(pass)].required && copy != NONE;
             copy = network_next_copy(network, copy))
            farthest = farther(farthest, survey->costs[outward ? network_before(network, copy)
                                                               : network_after(network, copy)]);
    return farthest;
}

/* Any two visits are joined by way of a depot. One search serves all the depots that it reaches in
 * both directions. */
static bool survey_depots(Survey *survey, double *bound) {
    const Instance *instance = survey->instance;
    *bound = 0;
    for (int depot = 0; depot < instance->depot_count; depot++) {
        if (survey->reached[depot] == 2)
            continue;
        double round_trip = 0;
        for (int outward = 0; outward < 2; outward++) {
            if (!search_from(survey, instance->depots[depot].node, outward))
                return false;
            round_trip += farthest_visit(survey, outward);
            for (int other = depot + 1; other < instance->depot_count; other++)
                if (survey->reached[other] < 2)
                    survey->reached[other] =
                        outward * survey->reached[other] +
                        (bool)isfinite(cost_at(survey, instance->depots[other].node, outward));
        }
        *bound = fmax(*bound, round_trip);
    }
    return true;
}

bool diameter_bound(const Instance *instance, const Vehicle *vehicle, const Units *units,
                    double *bound, Faults *faults) {
    *bound = INFINITY;
    if (instance->travel.kind != TRAVEL_LINKS && instance->travel.kind != TRAVEL_MATRIX)
        return true;
    Arena scratch = {0};
    Survey survey = {instance, units};
    bool done = network_build(&survey.network, &scratch, instance, vehicle, units, PROFILE_CHEAPEST,
                              faults);
    if (done) {
        survey.costs = ARENA_NEW(&scratch, double, survey.network.forward.vertex_count);
        survey.reached = ARENA_NEW(&scratch, int, instance->depot_count);
        done = (dijkstra_init(&survey.search, &scratch, &survey.network.forward) &&
                !scratch.failed && survey_depots(&survey, bound)) ||
               fail_memory(faults);
    }
    arena_free(&scratch);
    return done;
}
