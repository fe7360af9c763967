/* The days on which the search of a large problem first puts its tasks. Each day gets a zone of the
 * map, and a task that is served more often has its other days at fixed steps from its zone's. */
#pragma once

#include "graph/curve.h"

/* Divides the curve so that the days get their shares of the work, and writes one of its patterns
 * for each task that has any. False when memory runs out. */
bool zones_choose_patterns(const Problem *problem, const Task *tasks, Curve *curve, Arena *scratch,
                           Days *chosen);
