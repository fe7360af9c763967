/* The usable network is the largest strongly connected component, with forbidden turns taken into
 * account. It leaves out closed and disconnected streets, and one-way streets with no way back. */
#pragma once

#include "model/instance.h"

typedef struct {
    bool *nodes, *links;
} Usable;

/* Without an open link every node is usable. False when memory runs out. */
bool find_usable(Usable *usable, Arena *arena, const Instance *instance);
