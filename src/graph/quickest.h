/* Paths that are quicker than the cheapest. Vehicles take them to keep time limits, and bounds on
 * their times prove that a task cannot be served. */
#pragma once

#include "graph/problem.h"

/* Whether the quickest paths can serve anything that the cheapest cannot. */
bool quickest_paths_differ(const Problem *problem);

/* Adds the profile of the quickest paths and, after the problem's fleets, a copy of each that
 * follows it. False with faults. */
bool quickest_add_profile(Problem *problem, int threads, const Deadline *deadline, Faults *faults);

/* Makes `bounds` give, between hubs and other points, times that no route can beat. Its costs say
 * only whether there is a way. False with faults. */
bool quickest_time_bounds(Paths *bounds, Arena *arena, const Problem *problem, int threads,
                          const Deadline *deadline, Faults *faults);
