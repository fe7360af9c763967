#pragma once

#include "solvers/auto/annealer.h"

/* Where the seed's trip passes close to another, or to itself, the two swap the strings that follow
 * or those that come before, up to wherever that costs least; one string may be empty. Long routes
 * need this: their tails seldom weigh the same, and a loop is too large to move task by task.
 * Nothing changes if that would cost much more than `allowed`. */
void cross_exchange(Annealer *annealer, int seed, double allowed);
