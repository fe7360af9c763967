#pragma once

#include "solvers/auto/annealer.h"

/* Sometimes changes the seed's route in a way that single insertions cannot: exchanges its tail,
 * reverses a stretch, moves it to another fleet, or places its facility visits anew. The
 * iteration will accept a rise in price of `allowed`. */
void reshape(Annealer *annealer, int seed, double allowed);
