/* Dense tables of the paths between points. */
#pragma once

#include "graph/paths.h"

/* Fills paths->table if it takes at most so many bytes and half of the time that is left, and
 * otherwise leaves it empty: paths are then searched on demand, and come out the same. False when
 * memory runs out. */
bool table_build(Paths *paths, Arena *arena, double most_bytes, int threads,
                 const Deadline *deadline);

/* Whether a table for a few of the points is quick to fill. */
bool table_part_is_quick(const Paths *paths);

/* The cells that a table for so many points needs. */
size_t table_part_cells(const Paths *paths, int count);

/* Makes a table in `cells` for some of the points, which it numbers by their place in the list.
 * Each of its costs includes `time_cost` for a unit of time. False when memory runs out. */
bool table_build_part(Table *table, int32_t *cells, const Paths *paths, const int *points,
                      int count, double time_cost);

/* Takes the cost of time out of a leg of such a table again. */
Leg table_leg_without_time_cost(Leg leg, double time_cost);
