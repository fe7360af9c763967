#include "model/geometry.h"

#include <math.h>

#define EARTH_RADIUS 6371008.8
#define DEGREE (M_PI / 180)

double position_distance(Coordinates coordinates, Position a, Position b) {
    if (coordinates != COORDINATES_LON_LAT)
        return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
    double north = sin((b.y - a.y) * DEGREE / 2);
    double east = sin((b.x - a.x) * DEGREE / 2);
    double chord = north * north + cos(a.y * DEGREE) * cos(b.y * DEGREE) * east * east;
    return 2 * EARTH_RADIUS * asin(sqrt(fmin(chord, 1)));
}

double x_scale_at(Coordinates coordinates, Position position) {
    return coordinates == COORDINATES_LON_LAT ? cos(position.y * DEGREE) : 1;
}

Position position_between(Position a, Position b, double share) {
    return share == 1 ? b : (Position){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

/* Twice the signed area of the triangle from the first corner to this one and the next. */
static double wedge_at(const Position *corners, int at) {
    return (corners[at].x - corners->x) * (corners[at + 1].y - corners->y) -
           (corners[at + 1].x - corners->x) * (corners[at].y - corners->y);
}

Position ring_centre(const Position *corners, int count) {
    Position mean = {0, 0};
    Position moment = {0, 0};
    double area = 0;
    double unsigned_area = 0;
    for (int i = 0; i < count; i++)
        mean = (Position){mean.x + corners[i].x / count, mean.y + corners[i].y / count};
    for (int i = 1; i + 1 < count; i++) {
        double wedge = wedge_at(corners, i);
        moment.x += wedge * (corners[i].x + corners[i + 1].x - 2 * corners->x) / 3;
        moment.y += wedge * (corners[i].y + corners[i + 1].y - 2 * corners->y) / 3;
        area += wedge;
        unsigned_area += fabs(wedge);
    }
    /* The halves of a ring that crosses itself may cancel out. */
    return fabs(area) > unsigned_area / 100
               ? (Position){corners->x + moment.x / area, corners->y + moment.y / area}
               : mean;
}

double ring_area(Coordinates coordinates, const Position *corners, int count) {
    double unit = coordinates == COORDINATES_LON_LAT ? EARTH_RADIUS * DEGREE : 1;
    double area = 0;
    for (int i = 1; i + 1 < count; i++)
        area += wedge_at(corners, i) / 2;
    return fabs(area) * unit * unit * x_scale_at(coordinates, *corners);
}

Effort travel_hop(const Instance *instance, int from_node, int to_node) {
    const Travel *travel = &instance->travel;
    if (travel->kind == TRAVEL_MATRIX) {
        size_t cell = (size_t)from_node * (size_t)instance->node_count + (size_t)to_node;
        double time = travel->times ? travel->times[cell] : travel->costs[cell];
        return (Effort){isinf(time) ? INFINITY : travel->costs[cell], time};
    }
    Coordinates kind = travel->kind == TRAVEL_HAVERSINE ? COORDINATES_LON_LAT : COORDINATES_PLANE;
    double length = position_distance(kind, instance->nodes[from_node].position,
                                      instance->nodes[to_node].position);
    if (travel->kind == TRAVEL_EUCLIDEAN_ROUNDED)
        length = floor(length + 0.5);
    return (Effort){length, length / travel->speed};
}

/* The first segment of a pass over the link; false if it has no position. */
static bool first_segment(const Instance *instance, const Link *link, Direction direction,
                          Position segment[2]) {
    int count = link->geometry_count;
    if (count >= 2) {
        segment[0] = link->geometry[direction == FORWARD ? 0 : count - 1];
        segment[1] = link->geometry[direction == FORWARD ? 1 : count - 2];
        return true;
    }
    const Node *tail = &instance->nodes[link_tail(link, direction)];
    const Node *head = &instance->nodes[link_head(link, direction)];
    segment[0] = tail->position;
    segment[1] = head->position;
    return tail->located && head->located;
}

static double bearing(Position from, Position to, double x_scale) {
    return atan2(to.y - from.y, (to.x - from.x) * x_scale);
}

double position_bearing(Coordinates coordinates, Position from, Position to) {
    return bearing(from, to, x_scale_at(coordinates, from)) / DEGREE;
}

TurnKind turn_kind(const Instance *instance, int from_link, Direction from_direction, int to_link,
                   Direction to_direction) {
    if (from_link == to_link && from_direction != to_direction)
        return TURN_U;
    Position back[2];
    Position ahead[2];
    Direction backwards = from_direction == FORWARD ? BACKWARD : FORWARD;
    if (instance->coordinates == COORDINATES_NONE ||
        !first_segment(instance, &instance->links[from_link], backwards, back) ||
        !first_segment(instance, &instance->links[to_link], to_direction, ahead))
        return TURN_STRAIGHT;
    double x_scale = x_scale_at(instance->coordinates, back[0]);
    double radians = bearing(ahead[0], ahead[1], x_scale) - bearing(back[1], back[0], x_scale);
    double angle = remainder(radians * (180 / M_PI), 360);
    if (fabs(angle) <= 30)
        return TURN_STRAIGHT;
    if (fabs(angle) >= 160)
        return TURN_U;
    return angle > 0 ? TURN_LEFT : TURN_RIGHT;
}
