/* The ends of links that meet at each node, whether or not a vehicle may leave by them. An end is
 * named like the pass that begins there: twice the link's index, plus the direction. */
#pragma once

#include "model/instance.h"

typedef struct {
    int *first;   /* by node; NONE if it has no link */
    int *next;    /* by end: the next at its node, or NONE */
    int *degrees; /* by node */
} LinkEnds;

/* False when memory runs out. */
bool link_ends_index(LinkEnds *ends, Arena *arena, const Instance *instance);
