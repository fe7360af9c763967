#pragma once

#include "solvers/auto/annealer.h"

/* Takes strings of tasks near the seed out of their routes, and recalls some tasks that were left
 * out; all go to annealer->removed. */
void ruin(Annealer *annealer, int seed);
