/* What the steps that list the instance's turns share. */
#pragma once

#include "formats/maps/network.h"

typedef struct {
    Network *network;
    double u_turn_cost;
    Ids listed;
    bool *is_spur; /* by piece: a service road that leads to no other street, place or work */
} TurnList;

/* Lists the turn along these passes, unless it is listed already. `like` gives its label's `meta`,
 * and its ban or its effort. */
void list_turn(TurnList *list, const int *passes, int count, Turn like);

/* Lists where turning round costs nothing, and where it costs though no angle shows it. */
void list_u_turns(TurnList *list);
