#pragma once

#include "solvers/auto/annealer.h"

/* Optional tasks may pay only together, as a far village does, or a round that needs a vehicle of
 * its own. Now and then this serves a whole cluster of them that was left out, or leaves out all of
 * those in the seed's trip. */
void switch_optional_tasks(Annealer *annealer, int seed);
