/* A route that collects drives home empty from its last facility, and one that delivers drives
 * empty to its first. That leg serves nothing, so the relaxation has it as a street of its own. */
#pragma once

#include "bound/distances.h"
#include "bound/relaxation.h"

enum { MOST_EMPTY_LEGS = 64 };

/* Lists every leg that a route could have, with its least cost over the relaxation's columns, and
 * returns how many there are. That is 0 if they are too many or if some route needs none, and NONE
 * when memory runs out. */
int list_empty_legs(const Relaxation *relaxation, const Problem *problem,
                    RealArc legs[MOST_EMPTY_LEGS]);
