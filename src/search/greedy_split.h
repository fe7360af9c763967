/* Cuts a tour of tasks into routes, one after the other, under every rule. Unlike an optimal split
 * it takes linear time, and can count vehicles and the room of depots. */
#pragma once

#include "search/run.h"

/* Writes a plan of feasible routes. A trip ends when it has about the share `fill` of its capacity.
 * A task that fits no route of its own is left out. When the vehicles run out, the plan has more
 * routes than there are vehicles. Under the objective longest_route the work is shared among all of
 * them. Cancelling the run leaves the rest of the tour out. False when memory runs out. */
bool greedy_split(Run *run, const int *tour, int count, double fill, Plan *plan);
