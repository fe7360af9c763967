/* How dear a path between two visits can be. The sum of all links bounds that too, but in a large
 * town, or beside a huge number that stands for "no way", it is so loose that the search would need
 * coarse or 64-bit numbers. */
#pragma once

#include "base/faults.h"
#include "graph/units.h"

/* A cost that no least-cost path passes between two visits from which one depot can be reached and
 * left; INFINITY if none is known. `units` hold any path. False with faults. */
bool diameter_bound(const Instance *instance, const Units *units, double *bound, Faults *faults);
