/* An upper bound on the cost of a path between two visits. The sum of all links is a bound too, but
 * in a large town, or beside a huge number that stands for "no way", it is so loose that the search
 * would need coarse or 64-bit numbers. */
#pragma once

#include "base/faults.h"
#include "graph/units.h"

/* Writes a bound on the least cost, for the vehicle, between any two visits that can reach, and be
 * reached from, the same depot; INFINITY if none is known. `units` must be wide enough for any
 * path. False with faults. */
bool diameter_bound(const Instance *instance, const Vehicle *vehicle, const Units *units,
                    double *bound, Faults *faults);
