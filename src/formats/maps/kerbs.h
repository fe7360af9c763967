/* Where on a map's streets a truck can stop. */
#pragma once

#include "formats/maps/cuts.h"
#include "formats/maps/network.h"
#include "model/segment_index.h"
#include "model/usable.h"

/* Some of a network's pieces, ready to be searched. Starts as {0}. */
typedef struct {
    bool *chosen; /* by piece */
    SegmentIndex index;
    Cut *segments; /* by item of the index */
    int *pieces;   /* likewise */
} Kerbs;

/* What a truck can reach. */
typedef struct {
    Network network;
    Components legal, open; /* of any vehicle, and of the map's */
    bool *is_reached;       /* by component of `open` */
} Reach;

/* At first, any large part of the map counts as reached. False when memory runs out. */
bool reach_init(Reach *reach, Map *map);

/* From now on, only what can be reached from these pieces does. */
void reach_only_from(Reach *reach, const int *pieces, int count);

bool is_within_reach(const Reach *reach, int pass);

/* Indexes the pieces that the caller has chosen. False when memory runs out. */
bool index_chosen_kerbs(Kerbs *kerbs, const Network *network);

/* The streets that are reached and allow stopping. If there are none, the next best are taken.
 * Kerbs that hold the same streets already are kept. False when memory runs out. */
bool find_reached_kerbs(Kerbs *kerbs, const Reach *reach);

/* The streets that allow stopping, whether or not they can be reached. */
bool find_all_kerbs(Kerbs *kerbs, const Reach *reach);
