/* A district sees only its own routes. What the whole plan needs, such as fewer routes or a shorter
 * longest one, reaches it as costs and prices, which are set here anew for each round. */
#pragma once

#include "solvers/auto/rounds.h"

/* The share of a cooling after which only the cost is lowered, within what has been reached. */
#define GOALS_END 0.6

/* Sets the costs and prices of every district of the round, for this share of the cooling and this
 * temperature. */
void guide_districts(Rounds *rounds, double share, double temperature);
