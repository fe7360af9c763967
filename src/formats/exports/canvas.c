#include "formats/exports/canvas.h"

#include <math.h>

#define LONGER_SIDE 1400.0
#define SHORTEST_SIDE 360.0
#define MARGIN 30.0

typedef struct {
    Position low, high;
} Box;

static void add_step(Box *box, const Export *export, const Step *step) {
    for (int i = 0; i < step_point_count(export, step); i++) {
        Position at = step_point(export, step, i);
        box->low = (Position){fmin(box->low.x, at.x), fmin(box->low.y, at.y)};
        box->high = (Position){fmax(box->high.x, at.x), fmax(box->high.y, at.y)};
    }
}

static void add_node(Box *box, const Export *export, int node) {
    add_step(box, export, &(Step){STEP_STOP, NONE, node, node});
}

static Box box_of(const Export *export) {
    const Instance *instance = export->instance;
    const Solution *solution = export->solution;
    Box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int i = 0; i < export->route_count; i++) {
        const Route *route = &solution->routes[export->routes[i]];
        add_node(&box, export, instance->depots[route->depot].node);
        for (int at = 0; at < route->step_count; at++)
            add_step(&box, export, &route->steps[at]);
    }
    bool shows_every_depot = export_is_whole(export) || export->route_count == 0;
    for (int i = 0; shows_every_depot && i < instance->depot_count; i++)
        add_node(&box, export, instance->depots[i].node);
    for (int i = 0; export_is_whole(export) && i < solution->unserved_count; i++) {
        const Unserved *entry = &solution->unserved[i];
        if (entry->is_stop) {
            add_node(&box, export, instance->stops[entry->item].node);
        } else {
            Step step = step_over(instance, entry->item);
            add_step(&box, export, &step);
        }
    }
    return box;
}

Canvas canvas_fit(Export *export) {
    Box box = box_of(export);
    Position middle = {(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};
    bool is_lon_lat = export->instance->coordinates == COORDINATES_LON_LAT && !export->layout;
    Canvas canvas = {export, is_lon_lat ? fmax(cos(middle.y * M_PI / 180), 0.01) : 1};
    double wide = (box.high.x - box.low.x) * canvas.x_scale;
    double high = box.high.y - box.low.y;
    double side = fmin(400 + 80 * sqrt(export->instance->node_count), LONGER_SIDE);
    canvas.scale = (side - 2 * MARGIN) / fmax(fmax(wide, high), 1e-9);
    canvas.width = round(fmax(wide * canvas.scale + 2 * MARGIN, SHORTEST_SIDE));
    canvas.height = round(fmax(high * canvas.scale + 2 * MARGIN, SHORTEST_SIDE));
    canvas.corner = (Position){middle.x - canvas.width / 2 / canvas.scale / canvas.x_scale,
                               middle.y + canvas.height / 2 / canvas.scale};
    return canvas;
}

Position canvas_place(const Canvas *canvas, Position position) {
    return (Position){(position.x - canvas->corner.x) * canvas->x_scale * canvas->scale,
                      (canvas->corner.y - position.y) * canvas->scale};
}

static Position pixel(const Canvas *canvas, const Step *step, int index) {
    return canvas_place(canvas, step_point(canvas->export, step, index));
}

bool canvas_shows(const Canvas *canvas, const Step *step) {
    for (int i = 0; i < step_point_count(canvas->export, step); i++) {
        Position at = pixel(canvas, step, i);
        if (at.x >= 0 && at.y >= 0 && at.x <= canvas->width && at.y <= canvas->height)
            return true;
    }
    return false;
}

void canvas_trace(const Canvas *canvas, const Step *first, const Step *last) {
    for (const Step *step = first; step <= last; step++) {
        for (int i = step != first; i < step_point_count(canvas->export, step); i++) {
            Position at = pixel(canvas, step, i);
            buffer_format(&canvas->export->out, "%c%.1f %.1f", i ? 'L' : 'M', at.x, at.y);
        }
    }
}

double canvas_follow(const Canvas *canvas, const Step *first, const Step *last, double distance,
                     Bearing *bearing) {
    double length = 0;
    *bearing = (Bearing){pixel(canvas, first, 0), 0};
    for (const Step *step = first; step <= last; step++) {
        for (int i = 1; i < step_point_count(canvas->export, step); i++) {
            Position a = pixel(canvas, step, i - 1);
            Position b = pixel(canvas, step, i);
            double part = hypot(b.x - a.x, b.y - a.y);
            double share = (distance - length) / part;
            if (part > 0 && share >= 0 && share <= 1)
                *bearing = (Bearing){{a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)},
                                     atan2(b.y - a.y, b.x - a.x) * 180 / M_PI};
            length += part;
        }
    }
    return length;
}
