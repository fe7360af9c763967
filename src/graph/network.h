/* The graph that vehicles deadhead on. Without turn rules its vertices are the nodes. With them a
 * vertex is the start or the end of a pass, or a node left or reached with no heading, and a turn
 * is an arc from the end of one pass to the start of the next. */
#pragma once

#include "base/faults.h"
#include "graph/graph.h"

typedef struct {
    const Instance *instance;
    bool has_turns;
    Graph forward, backward;
    Graph
        streets; /* the nodes, joined both ways by every link: what is near, not what is allowed */
    Graph exits; /* the nodes, with the passes that may leave each */
} Network;

bool network_build(Network *network, Arena *arena, const Instance *instance, const Units *units,
                   Faults *faults);

/* The vertices where a pass starts and ends. */
int network_before(const Network *network, int pass);
int network_after(const Network *network, int pass);

/* The vertices for leaving a node in any direction, and for reaching it from any. */
int network_leaving(const Network *network, int node);
int network_reaching(const Network *network, int node);
