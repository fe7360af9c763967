/* A map of the plan. One route alone also gets the step numbers of its crew sheet. */
#include <math.h>

#include "formats/escape.h"
#include "formats/exports/canvas.h"
#include "formats/exports/stretches.h"
#include "model/geometry.h"

/* Pixels. */
enum { LEGEND_WIDTH = 330, LEGEND_LINE = 22, SHORTEST_ARROWED = 16, ARROW_SPACING = 45, CELL = 17 };
enum { MOST_LISTED = 40 };

#define SERVED "fill=\"none\" stroke-width=\"3\""
#define DEADHEAD "fill=\"none\" stroke-width=\"1.4\" stroke-dasharray=\"4 4\""
#define UNSERVED "fill=\"none\" stroke=\"#000\" stroke-width=\"4\" stroke-dasharray=\"0.1 6\""
#define ARROW "M-5 -4.5L6 0L-5 4.5z"
#define DEPOT "M-7 -7h14v14h-14z"
#define FACILITY "M0 -9L9 7H-9z"
#define CROSS "M-6 -3l3 -3l3 3l3 -3l3 3l-3 3l3 3l-3 3l-3 -3l-3 3l-3 -3l3 -3z"
#define DOT "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0z"

static void put_symbol(Buffer *out, const char *shape, Bearing where, const char *colour) {
    buffer_format(out,
                  "<path d=\"%s\" transform=\"translate(%.1f %.1f) rotate(%.0f)\" fill=\"%s\" "
                  "stroke=\"#fff\" stroke-width=\"0.8\"/>\n",
                  shape, where.at.x, where.at.y, where.degrees, colour);
}

static void put_text(Buffer *out, Position at, const char *style, const char *text) {
    buffer_format(out, "<text x=\"%.0f\" y=\"%.0f\" %s>", at.x, at.y, style);
    escape_xml(out, text ? text : "");
    buffer_add_text(out, "</text>\n");
}

static void put_on_node(const Canvas *canvas, const char *shape, int node, const char *colour) {
    put_symbol(&canvas->export->out, shape,
               (Bearing){canvas_place(canvas, node_position(canvas->export, node))}, colour);
}

static void draw_streets(const Canvas *canvas) {
    Export *export = canvas->export;
    buffer_add_text(&export->out,
                    "<path fill=\"none\" stroke=\"#d4d4d4\" stroke-width=\"1.2\" d=\"");
    for (int link = 0; link < export->instance->link_count; link++) {
        Step step = step_over(export->instance, link);
        if (canvas_shows(canvas, &step))
            canvas_trace(canvas, &step, &step);
    }
    buffer_add_text(&export->out, "\"/>\n");
}

static void draw_lines(const Canvas *canvas, int index, StepType type) {
    Export *export = canvas->export;
    const Route *route = &export->solution->routes[index];
    bool dashed = type == STEP_DRIVE && export->instance->link_count > 0;
    buffer_format(&export->out, "<path stroke=\"%s\" %s d=\"", route_colour(index),
                  dashed ? DEADHEAD : SERVED);
    for (Stretch stretch = {0}; next_stretch(export, route, &stretch);)
        if (stretch.first->type == type)
            canvas_trace(canvas, stretch.first, stretch.last);
    buffer_format(&export->out, "\"><title>Route %d</title></path>\n", index + 1);
}

static void draw_arrows(const Canvas *canvas, int index) {
    Export *export = canvas->export;
    const Route *route = &export->solution->routes[index];
    bool all = export->past_route - export->first_route == 1 || export->instance->link_count == 0;
    double since = ARROW_SPACING;
    for (Stretch stretch = {0}; next_stretch(export, route, &stretch);) {
        Bearing where;
        double length = canvas_follow(canvas, stretch.first, stretch.last, 0, &where);
        if (stretch.first->type == STEP_STOP)
            put_symbol(&export->out, DOT, where, route_colour(index));
        since += length;
        if (length < SHORTEST_ARROWED || since < ARROW_SPACING ||
            (!all && stretch.first->type != STEP_SERVE))
            continue;
        canvas_follow(canvas, stretch.first, stretch.last, length * 0.55, &where);
        put_symbol(&export->out, ARROW, where, route_colour(index));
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

static void draw_plan(const Canvas *canvas) {
    Export *export = canvas->export;
    const Instance *instance = export->instance;
    draw_streets(canvas);
    for (StepType type = STEP_DRIVE; type <= STEP_SERVE; type++)
        for (int route = export->first_route; route < export->past_route; route++)
            draw_lines(canvas, route, type);
    for (int route = export->first_route; route < export->past_route; route++)
        draw_arrows(canvas, route);
    for (int i = 0; export_is_whole(export) && i < export->solution->unserved_count; i++)
        draw_unserved(canvas, &export->solution->unserved[i]);
    if (export->past_route - export->first_route == 1)
        draw_numbers(canvas, export->first_route);
    for (int i = 0; i < instance->facility_count; i++)
        put_on_node(canvas, FACILITY, instance->facilities[i].node, "#222");
    for (int i = 0; i < instance->depot_count; i++)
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

/* `shape` is a symbol, or NULL for a line of that style. */
static void put_key(Export *export, Position *at, const char *shape, const char *style,
                    const char *text) {
    if (shape)
        put_symbol(&export->out, shape, (Bearing){{at->x + 14, at->y - 4}}, style);
    else if (style)
        buffer_format(&export->out, "<path d=\"M%.0f %.0fh28\" %s/>\n", at->x, at->y - 4, style);
    put_text(&export->out, (Position){at->x + 38, at->y}, "", text);
    at->y += LEGEND_LINE;
}

static void draw_legend(const Canvas *canvas) {
    Export *export = canvas->export;
    const Instance *instance = export->instance;
    const Solution *solution = export->solution;
    Arena *arena = &export->arena;
    Position at = {canvas->width + 14, 30};
    put_text(&export->out, at, "font-size=\"16\" font-weight=\"bold\"",
             instance->name ? instance->name : "Routes");
    at.y += LEGEND_LINE + 8;
    if (instance->link_count) {
        put_key(export, &at, NULL, "stroke=\"#555\" " SERVED, "served");
        put_key(export, &at, NULL, "stroke=\"#555\" " DEADHEAD, "driven without serving");
    }
    put_key(export, &at, ARROW, "#555", "direction");
    put_key(export, &at, DEPOT, "#222", "depot");
    if (instance->facility_count)
        put_key(export, &at, FACILITY, "#222", "facility");
    if (instance->stop_count)
        put_key(export, &at, DOT, "#555", "stop");
    if (solution->unserved_count && export_is_whole(export))
        put_key(export, &at, instance->link_count ? NULL : CROSS,
                instance->link_count ? UNSERVED : "#000",
                arena_format(arena, "unserved (%d)", solution->unserved_count));
    at.y += 8;
    for (int i = export->first_route;
         i < export->past_route && i < export->first_route + MOST_LISTED; i++)
        put_key(export, &at, NULL, arena_format(arena, "stroke=\"%s\" " SERVED, route_colour(i)),
                arena_format(arena, "Route %d: cost %.6g, load %.6g", i + 1,
                             solution->routes[i].cost, solution->routes[i].load[0]));
    if (export->past_route - export->first_route > MOST_LISTED)
        put_key(export, &at, NULL, NULL,
                arena_format(arena, "and %d more",
                             export->past_route - export->first_route - MOST_LISTED));
    put_text(&export->out, (Position){at.x, at.y + 8}, "font-size=\"11\" fill=\"#555\"",
             export->layout ? "A sketch: the instance has no coordinates." : instance->attribution);
}

void export_svg(Export *export) {
    Canvas canvas = canvas_fit(export);
    double lines = 11 + fmin(export->past_route - export->first_route, MOST_LISTED);
    double width = canvas.width + LEGEND_WIDTH;
    double height = fmax(canvas.height, lines * LEGEND_LINE + 30);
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
    draw_legend(&canvas);
    buffer_add_text(&export->out, "</svg>\n");
}
