/* Lengths and angles, as the instance format defines them. */
#pragma once

#include "base/minmax.h"
#include "model/instance.h"

typedef struct {
    Position low, high;
} Box;

/* The smallest box that holds both. */
static inline Box box_round(Box a, Box b) {
    return (Box){{min_real(a.low.x, b.low.x), min_real(a.low.y, b.low.y)},
                 {max_real(a.high.x, b.high.x), max_real(a.high.y, b.high.y)}};
}

/* Metres on the sphere for longitudes and latitudes, else the straight line. */
double position_distance(Coordinates coordinates, Position a, Position b);

/* The length of a unit of x at the position, in units of y. */
double x_scale_at(Coordinates coordinates, Position position);

/* `share` runs from 0 at `a` to 1 at `b`. */
Position position_between(Position a, Position b, double share);

/* The middle of the area within a ring, whose last corner may repeat its first. For a ring without
 * an area, the mean of its corners, of which there must be one. */
Position ring_centre(const Position *corners, int count);

/* In the square of position_distance's unit. */
double ring_area(Coordinates coordinates, const Position *corners, int count);

/* Degrees anticlockwise from east. */
double position_bearing(Coordinates coordinates, Position from, Position to);

/* One direct hop in an instance without links; the cost is INFINITY where there is no way. */
Effort travel_hop(const Instance *instance, int from_node, int to_node);

/* The turn from one pass over a link into the next. Without positions it is straight, unless it
 * goes back along the same link. */
TurnKind turn_kind(const Instance *instance, int from_link, Direction from_direction, int to_link,
                   Direction to_direction);
