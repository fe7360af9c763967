/* From a position to the nearest node that vehicles can use. */
#pragma once

#include "base/ranking.h"
#include "model/instance.h"

typedef struct {
    const Instance *instance;
    Ranked *nodes; /* the usable ones, from south to north */
    int count;
} Snapper;

/* With links, the usable nodes are those of the largest part of the network in which each can be
 * reached from every other: never an island or a one-way trap. False when memory runs out. */
bool snapper_init(Snapper *snapper, Arena *arena, const Instance *instance);

/* The nearest usable node to a longitude and latitude, and the metres to it; NONE if no usable
 * node has a position. */
int snap(const Snapper *snapper, Position position, double *metres);
