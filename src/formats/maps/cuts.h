/* New points on the map's ways. */
#pragma once

#include "formats/maps/map.h"

typedef struct {
    int way, segment; /* which begins at the way's point of this number */
    double along;     /* from 0 to 1 */
    int point;        /* the result */
} Cut;

/* Makes a junction at each cut: of a point that is within a metre of it, or else of a new one.
 * Returns false when memory runs out or the map is full. */
bool cut_segments(Map *map, Cut *cuts, int count);

/* Gives each side of a barrier a point of its own, so that no route can pass it. */
void cut_at_barriers(Map *map);

/* Cuts the streets close to each node that is too low or too narrow for the truck, so that it can
 * still serve them up to there. */
void cut_round_limits(Map *map);
