/* Lengths and angles, as the instance format defines them. */
#pragma once

#include "model/instance.h"

/* Metres on the sphere for longitudes and latitudes, else the straight line. */
double position_distance(Coordinates coordinates, Position a, Position b);

/* One direct hop in an instance without links; the cost is INFINITY where there is no way. */
Effort travel_hop(const Instance *instance, int from_node, int to_node);

/* The turn from one pass over a link into the next. Without positions it is straight, unless it
 * goes back along the same link. */
TurnKind turn_kind(const Instance *instance, int from_link, Direction from_direction, int to_link,
                   Direction to_direction);
