/* What one-way streets cost: the least-cost flow that balances the serving passes at each junction.
 */
#pragma once

#include "bound/relaxation.h"

/* Returns the flow's bound on the columns' cost, or NAN when memory runs out. `slack` gets, by
 * street, the least reduced cost of a pass, which is left for the prices of cuts. The relaxation is
 * directed and has no turns. */
double price_balances(const Relaxation *relaxation, double *slack, const Deadline *deadline);

/* The same from any potentials by junction, which are first lowered until no pass gains by them. */
double price_potentials(const Relaxation *relaxation, const double *guesses, double *slack);
