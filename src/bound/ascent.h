/* A quick bound by dual ascent (after Martinelli, Poggi and Subramanian 2013). Each region's cut
 * gets a dual price, and the prices of the cuts that contain a street never add up to more than the
 * street's cost. */
#pragma once

#include "bound/relaxation.h"

/* Returns a lower bound on the columns' cost, or NAN when memory runs out. Once the deadline has
 * passed, each phase runs only one round. */
double dual_ascent(const Relaxation *relaxation, const Deadline *deadline);
