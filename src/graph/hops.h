/* Searches in an instance without links, where a vehicle may hop between any two nodes. */
#pragma once

#include "model/instance.h"

typedef enum { HOPS_BY_COST, HOPS_BY_TIME } HopMeasure;

/* Writes, by node, the least cost or time of a way from a node, or else to it, through any other
 * nodes; INFINITY where there is none. This takes quadratic time. False when memory runs out. */
bool hops_search(const Instance *instance, Rates rates, int node, bool outward, HopMeasure measure,
                 double *least);
