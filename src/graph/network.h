/* The graph that vehicles deadhead on. Without turn rules its vertices are the nodes. With them a
 * vertex is the start or the end of a pass, or a node left or reached with no heading, and a turn
 * is an arc from the end of one pass to the start of the next. A pass that may be made in the
 * middle of a manoeuvre has a copy for that, with turns of its own. All the networks of an instance
 * have the same vertices. */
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
    const Vehicle *vehicle; /* whose size and rates the arcs have */
    PathProfile profile;
    bool has_turns;
    int *next_copies; /* by pass and by copy, which are numbered after the passes; 0 ends a list */
    int copy_count;
    Graph forward, backward;
    Graph
        streets; /* the nodes, joined both ways by every link: what is near, not what is allowed */
    Graph exits; /* the nodes, with the open passes that leave each, whatever the vehicle */
} Network;

bool network_build(Network *network, Arena *arena, const Instance *instance, const Vehicle *vehicle,
                   const Units *units, PathProfile profile, Faults *faults);

/* The next copy of a pass, after the pass itself or one of its copies; NONE after the last. */
static inline int network_next_copy(const Network *network, int pass) {
    return network->copy_count && network->next_copies[pass] ? network->next_copies[pass] : NONE;
}

/* Moves the vertex on over a pass, which must be allowed there, and returns the time of the turn
 * and of the pass together. */
Time network_follow(const Network *network, int *vertex, int pass);

/* The vertices where a pass, or a copy of one, starts and ends. */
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

/* Gets each single turn that the rules allow, with its effort before any rates. */
typedef void TurnVisitor(void *context, int from_pass, int to_pass, Effort effort);

/* Only under turn rules. Manoeuvres are left out. False when memory runs out. */
bool network_visit_turns(const Network *network, TurnVisitor *visit, void *context);
