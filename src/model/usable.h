/* The usable network is the largest strongly connected component, with forbidden turns taken into
 * account. It leaves out closed and disconnected streets, and one-way streets with no way back. */
#pragma once

#include "model/passes.h"

/* Two passes are in one component if a vehicle can get from each to the other. */
typedef struct {
    int *of_pass; /* by pass: a number below `count`, or NONE if the pass is not open */
    int *sizes;   /* by component: how many passes */
    int count;
    int largest; /* the one with the most nodes, or NONE if no pass is open */
} Components;

/* Among the passes that are `open`. False when memory runs out. */
bool find_components(Components *components, const Passes *passes, const bool *open);

typedef struct {
    bool *nodes, *links;
} Usable;

/* Without an open link every node is usable. False when memory runs out. */
bool find_usable(Usable *usable, Arena *arena, const Instance *instance);
