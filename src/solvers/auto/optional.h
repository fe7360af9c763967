#pragma once

#include "solvers/auto/annealer.h"

/* Some optional tasks are worth serving only together, such as a far village or a group that needs
 * a vehicle of its own. Now and then this function serves a whole cluster that was left out, or
 * leaves out all the optional tasks of the seed's trip. */
void switch_optional_tasks(Annealer *annealer, int seed);
