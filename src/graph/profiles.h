/* The paths of each kind of vehicle: the cheapest, and the quickest, which it takes to keep time
 * limits. Bounds on their times prove that a task cannot be served. */
#pragma once

#include "graph/fleets.h"

/* Adds a profile of least-cost paths for each kind. The first has its network and points already.
 * False with faults. */
bool profiles_add_cheapest(Problem *problem, const VehicleKinds *kinds, int threads,
                           const Deadline *deadline, Faults *faults);

/* Whether the quickest paths can serve anything that the cheapest cannot. */
bool quickest_paths_differ(const Problem *problem);

/* Adds the profiles of the quickest paths and, after the problem's fleets, a copy of each that
 * follows them. False with faults. */
bool profiles_add_quickest(Problem *problem, int threads, const Deadline *deadline, Faults *faults);

/* Makes `paths` give the vehicle's legs between hubs and other points, and no others. With
 * PROFILE_BOUND, which is the only profile for an instance without links, no route can beat their
 * times, and their costs say only whether there is a way. False with faults. */
bool profiles_hub_trees(Paths *paths, Arena *arena, const Problem *problem, const Vehicle *vehicle,
                        PathProfile profile, int threads, const Deadline *deadline, Faults *faults);
