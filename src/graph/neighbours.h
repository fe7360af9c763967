#pragma once

#include "graph/problem.h"

/* Fills the problem's neighbour lists and spacing. False when memory runs out; it may also stop
 * early when cancelled. */
bool neighbours_find(Problem *problem, int threads, const Deadline *deadline);
