/* From a position to the nearest place that vehicles can use. */
#pragma once

#include "base/ranking.h"
#include "model/instance.h"

/* Finds the nearest of some positions. Starts as {coordinates}. */
typedef struct {
    Coordinates coordinates;
    Position *positions; /* by item */
    Ranked *items;       /* from south to north */
    int count;
} Snapper;

/* Indexes those of the first `count` positions that are `wanted`. Returns false when memory runs
 * out. */
bool snapper_init(Snapper *snapper, Arena *arena, Position *positions, const bool *wanted,
                  int count);

/* Indexes the usable nodes that have a longitude and a latitude. */
bool snapper_init_nodes(Snapper *snapper, Arena *arena, const Instance *instance);

/* The nearest item and the distance to it; NONE if there is no item. */
int snap(const Snapper *snapper, Position position, double *distance);
