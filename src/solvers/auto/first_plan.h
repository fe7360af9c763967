/* The first plan of a problem that is too large to search whole. */
#pragma once

#include "solvers/auto/rounds.h"

/* Adds to the plan of the rounds, which may be empty, all the tasks that fit, and offers it to the
 * run. Only cancelling stops it. False when memory runs out. */
bool make_first_plan(Rounds *rounds);
