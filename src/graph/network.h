/* The graph that vehicles deadhead on. Without turn rules its vertices are the nodes. With them a
 * vertex is the start or the end of a pass, or a node left or reached with no heading, and a turn
 * is an arc from the end of one pass to the start of the next. */
#pragma once

#include "base/faults.h"
#include "graph/graph.h"

/* Which paths a vehicle takes. Searches compare legs by their first member, so the arcs of all but
 * the first profile hold their time there, and their cost second. */
typedef enum {
    PROFILE_CHEAPEST,
    /* It may also turn round by visiting a facility, where the turn rules leave no quicker way. */
    PROFILE_QUICKEST,
    /* No vehicle takes these paths. They are a lower bound on the time of a route, whatever it
     * serves on the way. */
    PROFILE_BOUND,
} PathProfile;

typedef struct {
    const Instance *instance;
    PathProfile profile;
    bool has_turns;
    Graph forward, backward;
    Graph
        streets; /* the nodes, joined both ways by every link: what is near, not what is allowed */
    Graph exits; /* the nodes, with the passes that may leave each */
} Network;

bool network_build(Network *network, Arena *arena, const Instance *instance, const Units *units,
                   PathProfile profile, Faults *faults);

/* The vertices where a pass starts and ends. */
int network_before(const Network *network, int pass);
int network_after(const Network *network, int pass);

/* The vertices for leaving a node in any direction, and for reaching it from any. Under turn rules
 * they have arcs only at the nodes of depots, facilities and stops. */
int network_leaving(const Network *network, int node);
int network_reaching(const Network *network, int node);

/* An arc that visits a facility has a pass beyond those of the links. This gives the facility, or
 * NONE for a link's pass. */
static inline int network_pass_facility(const Network *network, int pass) {
    int link_passes = 2 * network->instance->link_count;
    return pass < link_passes ? NONE : pass - link_passes;
}
