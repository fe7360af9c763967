/* The 2-opt moves: two slots are cut and joined up the other way. */
#pragma once

#include "solvers/auto/annealer.h"

/* Makes a served task adjacent to one of its nearest, by exchanging the tails of their trips or by
 * reversing what lies between them. It may do nothing. */
void reconnect(Annealer *annealer, int seed);
