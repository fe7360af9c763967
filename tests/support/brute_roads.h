/* Where one vehicle may drive in a tiny network, and what its turns take. A pass is numbered
 * 2 * link + direction. */
#pragma once

#include "model/instance.h"

enum { MOST_PASSES = 48 };

/* What the passes so far mean for the next one. */
typedef struct {
    int pass; /* the last one, or NONE if the vehicle may leave in any direction */
    /* The links of all manoeuvres have a bit each. It is set if the vehicle has just driven that
     * manoeuvre up to that link. */
    uint64_t begun;
} Heading;

typedef struct {
    const Instance *instance;
    bool is_open[MOST_PASSES];
    Effort turns[MOST_PASSES][MOST_PASSES];
} BruteRoads;

void brute_roads_init(BruteRoads *roads, const Instance *instance, const Vehicle *vehicle);

/* Turns at the node into the pass, and moves the heading on. Returns what the turn and any
 * manoeuvres take before the vehicle's rates; the cost is INFINITY if that is not allowed. */
Effort brute_turn(const BruteRoads *roads, int node, Heading *heading, int pass);
