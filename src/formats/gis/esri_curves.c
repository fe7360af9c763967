#include "formats/gis/esri_curves.h"

#include <math.h>

/* GDAL's step for the other formats. The pieces are 0.02% shorter than the arc. */
#define STEP (4 * M_PI / 180)

enum { BEZIER_PIECES = 24 };

void add_arc_around(Buffer *positions, Position from, Position centre, Position to,
                    bool clockwise) {
    double radius = hypot(from.x - centre.x, from.y - centre.y);
    double start = atan2(from.y - centre.y, from.x - centre.x);
    double sweep = atan2(to.y - centre.y, to.x - centre.x) - start;
    if (clockwise ? sweep >= 0 : sweep <= 0)
        sweep += clockwise ? -2 * M_PI : 2 * M_PI;
    int pieces = isfinite(radius) && isfinite(sweep) ? (int)ceil(fabs(sweep) / STEP) : 0;
    for (int i = 1; i < pieces; i++) {
        double angle = start + sweep * i / pieces;
        Position position = {centre.x + radius * cos(angle), centre.y + radius * sin(angle)};
        buffer_add(positions, &position, sizeof position);
    }
}

void add_arc_through(Buffer *positions, Position from, Position through, Position to) {
    Position a = {through.x - from.x, through.y - from.y};
    Position b = {to.x - from.x, to.y - from.y};
    double aa = a.x * a.x + a.y * a.y;
    double bb = b.x * b.x + b.y * b.y;
    double cross = a.x * b.y - a.y * b.x;
    if (bb == 0) /* A whole circle gives the point opposite its ends. */
        add_arc_around(positions, from, (Position){from.x + a.x / 2, from.y + a.y / 2}, to, false);
    else if (fabs(cross) > 1e-9 * bb)
        add_arc_around(positions, from,
                       (Position){from.x + (b.y * aa - a.y * bb) / (2 * cross),
                                  from.y + (a.x * bb - b.x * aa) / (2 * cross)},
                       to, cross < 0);
}

void add_bezier(Buffer *positions, Position from, Position first, Position second, Position to) {
    for (int i = 1; i < BEZIER_PIECES; i++) {
        double t = (double)i / BEZIER_PIECES;
        double u = 1 - t;
        double weights[] = {u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t};
        Position position = {
            weights[0] * from.x + weights[1] * first.x + weights[2] * second.x + weights[3] * to.x,
            weights[0] * from.y + weights[1] * first.y + weights[2] * second.y + weights[3] * to.y};
        buffer_add(positions, &position, sizeof position);
    }
}
