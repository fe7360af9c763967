/* One tour through the tasks of a large problem, with no regard to vehicles. Cut into routes, it is
 * a far better start than inserting into routes: those fill up early, and leave scattered tasks
 * that need long detours. */
#pragma once

#include "solvers/auto/rounds.h"

/* Writes the modes of the tour, and returns how many; NONE when memory runs out. It leaves out the
 * tasks whose place depends on more than their cost: optional ones, and those with a window. */
int giant_tour_build(Rounds *rounds, int *tour);
