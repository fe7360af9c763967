/* Without a table, each point keeps its paths to the nearest others, which are most of what a
 * search asks for. A vicinity is filled by the first thread that needs it, and never changes. */
#pragma once

#include <stdatomic.h>

#include "graph/dijkstra.h"

enum { VICINITY_BITS = 7, VICINITY_SLOTS = 1 << VICINITY_BITS, VICINITY_POINTS = 88 };

/* A hash table of narrow legs. */
typedef struct Vicinity {
    atomic_int state;
    int32_t radius; /* no other point is nearer */
    struct {
        int32_t point_plus_one, cost, time;
    } slots[VICINITY_SLOTS];
} Vicinity;

enum { VICINITY_EMPTY, VICINITY_FILLING, VICINITY_READY };

/* Fills it with the points that a search from the vertex reaches first, unless another thread does.
 * `points` gives each vertex's point, plus one. */
void vicinity_fill(Vicinity *vicinity, Dijkstra *search, const Graph *graph, const int *points,
                   int vertex);

/* The point's slot, or the empty one where it would go. */
static inline unsigned vicinity_slot(const Vicinity *vicinity, int point) {
    unsigned slot = (unsigned)point * 0x9E3779B1U >> (32 - VICINITY_BITS);
    while (vicinity->slots[slot].point_plus_one &&
           vicinity->slots[slot].point_plus_one != point + 1)
        slot = (slot + 1) % VICINITY_SLOTS;
    return slot;
}
