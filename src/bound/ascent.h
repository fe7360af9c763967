/* A quick bound by dual ascent (after Martinelli, Poggi and Subramanian 2013). Each region gets a
 * price for crossing its border, and the prices on a street never add up to more than it costs. */
#pragma once

#include "bound/relaxation.h"

/* A bound on the columns' cost; NAN when memory runs out. Past the deadline it does only the least.
 */
double dual_ascent(const Relaxation *relaxation, const Deadline *deadline);
