/* From a longitude and a latitude to the nearest node that vehicles can use. */
#pragma once

#include "base/ranking.h"
#include "model/instance.h"

typedef struct {
    const Node *nodes;
    Ranked *items; /* the usable nodes, from south to north */
    int count;
} Snapper;

/* Indexes the usable nodes that have a longitude and a latitude. Returns false when memory runs
 * out. */
bool snapper_init_nodes(Snapper *snapper, Arena *arena, const Instance *instance);

/* The nearest node and the distance to it; NONE if there is no node. */
int snap(const Snapper *snapper, Position position, double *distance);
