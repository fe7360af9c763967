/* A map of the plan. One route alone also gets the step numbers of its crew sheet. */
#include <math.h>

#include "formats/escape.h"
#include "formats/exports/legend.h"
#include "formats/exports/stretches.h"
#include "formats/exports/symbols.h"
#include "formats/exports/week.h"
#include "model/geometry.h"

/* Pixels. */
enum { SHORTEST_ARROWED = 16, ARROW_SPACING = 45, CELL = 17 };

static void draw_streets(const Canvas *canvas, bool closed) {
    Export *export = canvas->export;
    buffer_format(&export->out, "<path %s d=\"",
                  closed ? CLOSED : "fill=\"none\" stroke=\"#d4d4d4\" stroke-width=\"1.2\"");
    for (int link = 0; link < export->instance->link_count; link++) {
        Step step = step_over(export->instance, link);
        if (export->instance->links[link].closed == closed && canvas_shows(canvas, &step))
            canvas_trace(canvas, &step, &step);
    }
    buffer_add_text(&export->out, "\"/>\n");
}

static void draw_lines(const Canvas *canvas, int index, StepType type) {
    Export *export = canvas->export;
    const Route *route = &export->solution->routes[index];
    bool dashed = type == STEP_DRIVE && export->instance->link_count > 0;
    buffer_format(&export->out, "<path stroke=\"%s\" %s d=\"", route_colour(export, index),
                  dashed ? DEADHEAD : SERVED);
    for (Stretch stretch = {0}; next_stretch(export, route, &stretch);)
        if (stretch.first->type == type)
            canvas_trace(canvas, stretch.first, stretch.last);
    buffer_add_text(&export->out, "\"><title>");
    escape_xml(&export->out, route_title(export, index));
    buffer_add_text(&export->out, "</title></path>\n");
}

static void draw_arrows(const Canvas *canvas, int index) {
    Export *export = canvas->export;
    const Route *route = &export->solution->routes[index];
    bool all = export->route_count == 1 || export->instance->link_count == 0;
    double since = ARROW_SPACING;
    for (Stretch stretch = {0}; next_stretch(export, route, &stretch);) {
        Bearing where;
        double length = canvas_follow(canvas, stretch.first, stretch.last, 0, &where);
        if (stretch.first->type == STEP_STOP)
            put_symbol(&export->out, DOT, where, route_colour(export, index));
        since += length;
        if (length < SHORTEST_ARROWED || since < ARROW_SPACING ||
            (!all && stretch.first->type != STEP_SERVE))
            continue;
        canvas_follow(canvas, stretch.first, stretch.last, length * 0.55, &where);
        put_symbol(&export->out, ARROW, where, route_colour(export, index));
        since = 0;
    }
}

/* Draws each step number on the driver's right, and skips it if another number is already there. */
static void draw_numbers(const Canvas *canvas, int index) {
    Export *export = canvas->export;
    int columns = (int)(canvas->width / CELL) + 3;
    bool *taken = ARENA_NEW(&export->arena, bool, columns *((int)(canvas->height / CELL) + 3));
    int number = 0;
    for (Stretch stretch = {0};
         taken && next_stretch(export, &export->solution->routes[index], &stretch);) {
        Bearing where;
        double length = canvas_follow(canvas, stretch.first, stretch.last, 0, &where);
        canvas_follow(canvas, stretch.first, stretch.last, fmin(length * 0.4, 30), &where);
        double radians = where.degrees * M_PI / 180;
        Position at = {where.at.x - 12 * sin(radians), where.at.y + 10 * cos(radians) + 4};
        bool *cell = &taken[(int)fmin(fmax(at.y, 0), canvas->height) / CELL * columns +
                            (int)fmin(fmax(at.x, 0), canvas->width) / CELL];
        number++;
        if (*cell || (step_moves(stretch.first) && length < SHORTEST_ARROWED))
            continue;
        *cell = true;
        put_text(&export->out, at, "font-size=\"11\" text-anchor=\"middle\"",
                 arena_format(&export->arena, "%d", number));
    }
}

/* A break's times are written out on the map of one route. Among several they would hide the
 * streets, so there they are a tooltip. */
static void draw_break(const Canvas *canvas, int index, const Step *step) {
    Export *export = canvas->export;
    const char *text = break_text(export, &export->solution->routes[index], step);
    Position at = canvas_place(canvas, node_position(export, step->from));
    /* Crews often rest at a facility, whose symbol would cover this one. */
    at.y -= 18;
    buffer_add_text(&export->out, "<g><title>");
    escape_xml(&export->out, route_title(export, index));
    buffer_format(&export->out, ": %s</title>\n", text);
    put_symbol(&export->out, PAUSE, (Bearing){at}, route_colour(export, index));
    bool on_the_right = at.x > canvas->width / 2;
    if (export->route_count == 1)
        put_text(&export->out, (Position){at.x + (on_the_right ? -12 : 12), at.y + 4},
                 on_the_right ? "text-anchor=\"end\"" : "", text);
    buffer_add_text(&export->out, "</g>\n");
}

static void draw_breaks_and_end(const Canvas *canvas, int index) {
    const Route *route = &canvas->export->solution->routes[index];
    for (int at = 0; at < route->step_count; at++)
        if (route->steps[at].type == STEP_BREAK)
            draw_break(canvas, index, &route->steps[at]);
    if (route->step_count > 0 && canvas->export->instance->vehicles[route->vehicle].open_end)
        put_on_node(canvas, FLAG, route->steps[route->step_count - 1].to,
                    route_colour(canvas->export, index));
}

static void draw_unserved(const Canvas *canvas, const Unserved *entry) {
    Export *export = canvas->export;
    if (entry->is_stop) {
        put_on_node(canvas, CROSS, export->instance->stops[entry->item].node, "#000");
        return;
    }
    Step step = step_over(export->instance, entry->item);
    buffer_add_text(&export->out, "<path " UNSERVED " d=\"");
    canvas_trace(canvas, &step, &step);
    buffer_add_text(&export->out, "\"><title>");
    escape_xml(&export->out, label_text(&export->instance->links[entry->item].label));
    buffer_format(&export->out, ": %s</title></path>\n", reason_name(entry->reason));
}

static void draw_routes(const Canvas *canvas) {
    const Export *export = canvas->export;
    for (StepType type = STEP_DRIVE; type <= STEP_SERVE; type++)
        for (int i = 0; i < export->route_count; i++)
            draw_lines(canvas, export->routes[i], type);
    for (int i = 0; i < export->route_count; i++)
        draw_arrows(canvas, export->routes[i]);
}

static void draw_plan(const Canvas *canvas) {
    Export *export = canvas->export;
    const Instance *instance = export->instance;
    draw_streets(canvas, false);
    draw_streets(canvas, true);
    if (export->by_day)
        draw_week(canvas);
    else
        draw_routes(canvas);
    for (int i = 0; export_is_whole(export) && i < export->solution->unserved_count; i++)
        draw_unserved(canvas, &export->solution->unserved[i]);
    if (export->route_count == 1)
        draw_numbers(canvas, export->routes[0]);
    for (int i = 0; i < export->route_count; i++)
        draw_breaks_and_end(canvas, export->routes[i]);
    for (int i = 0; i < instance->facility_count; i++)
        if (export_shows_facility(export, i))
            put_on_node(canvas, FACILITY, instance->facilities[i].node, "#222");
    for (int i = 0; i < instance->depot_count; i++)
        if (export_shows_depot(export, i))
            put_on_node(canvas, DEPOT, instance->depots[i].node, "#222");
}

static void draw_scale(const Canvas *canvas) {
    Export *export = canvas->export;
    double pixel =
        position_distance(COORDINATES_LON_LAT, (Position){0, 0}, (Position){0, 1}) / canvas->scale;
    double metres = pow(10, floor(log10(200 * pixel)));
    buffer_format(&export->out, "<path d=\"M12 %.0fv4h%.1fv-4\" fill=\"none\" stroke=\"#222\"/>\n",
                  canvas->height - 14, metres / pixel);
    put_text(&export->out, (Position){18 + metres / pixel, canvas->height - 9}, "",
             arena_format(&export->arena, "%g m", metres));
}

void export_svg(Export *export) {
    Canvas canvas = canvas_fit(export);
    double width = canvas.width + LEGEND_WIDTH;
    double height = fmax(canvas.height, legend_height(export));
    buffer_format(&export->out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
                  "viewBox=\"0 0 %.0f %.0f\" font-family=\"sans-serif\" font-size=\"13\" "
                  "stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"
                  "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
                  "<svg width=\"%.0f\" height=\"%.0f\">\n",
                  width, height, width, height, canvas.width, canvas.height);
    draw_plan(&canvas);
    if (export->instance->coordinates == COORDINATES_LON_LAT && !export->layout)
        draw_scale(&canvas);
    buffer_add_text(&export->out, "</svg>\n");
    draw_legend(export, canvas.width);
    buffer_add_text(&export->out, "</svg>\n");
}
