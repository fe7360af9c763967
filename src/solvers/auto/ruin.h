#pragma once

#include "solvers/auto/annealer.h"

/* Takes strings of tasks near the seed out of their routes, and recalls some tasks that were left
 * out; all go to annealer->removed. */
void ruin(Annealer *annealer, int seed);

/* Removes a task, and with it the trip or the route that it leaves empty. */
void remove_task(Draft *draft, int task);

/* Removes the trip if it is empty and need not be, and then its route if that is empty. */
void tidy_trip(Draft *draft, int trip);
