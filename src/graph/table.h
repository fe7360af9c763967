/* The dense table of paths between points. */
#pragma once

#include "graph/paths.h"

/* Fills paths->table if it fits the memory and the time at hand, and otherwise leaves it empty:
 * paths are then searched on demand, and come out the same. False when memory runs out. */
bool table_build(Paths *paths, Arena *arena, int threads, const Deadline *deadline);
