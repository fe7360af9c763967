/* How a network is built under turn rules; only the network's own files include this. */
#pragma once

#include "graph/network.h"

/* An effort that has the vehicle's rates already, as an arc of the network holds it. */
Leg network_arc_leg(const Network *network, const Units *units, Effort effort);

/* Builds network->forward from network->exits. False with faults. */
bool turns_expand(Network *network, Arena *arena, const Units *units, Faults *faults);
