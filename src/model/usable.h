/* The usable network: its largest part in which each place can be reached from every other, without
 * a forbidden turn. It never holds an island or a one-way trap. */
#pragma once

#include "model/instance.h"

typedef struct {
    bool *nodes, *links;
} Usable;

/* Without links every node is usable. False when memory runs out. */
bool find_usable(Usable *usable, Arena *arena, const Instance *instance);
