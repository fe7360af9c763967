#include "formats/exports/legend.h"

#include <string.h>

#include "base/minmax.h"
#include "formats/exports/symbols.h"
#include "formats/exports/week.h"
#include "model/day_totals.h"

enum { LEGEND_LINE = 22, SMALL_LINE = 15 }; /* pixels */
enum { MOST_LISTED = 40, MOST_OTHER_LINES = 14, LONGEST_SHORT_TITLE = 14 };

#define SMALL "font-size=\"11\" fill=\"#555\""

static int listed_routes(const Export *export) {
    return export->by_day ? 0 : min_int(export->route_count, MOST_LISTED);
}

/* Such a title gets a line of its own, or it would push the totals off the page. */
static bool is_long(const char *title) {
    return strlen(title) > LONGEST_SHORT_TITLE;
}

double legend_height(Export *export) {
    double height = 30 + MOST_OTHER_LINES * LEGEND_LINE;
    for (int i = 0; i < listed_routes(export); i++)
        height += LEGEND_LINE + SMALL_LINE * (1 + is_long(route_title(export, export->routes[i])));
    return height +
           (export->by_day ? export->instance->day_count * (LEGEND_LINE + 2 * SMALL_LINE) : 0);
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

static int count_breaks(const Route *route) {
    int count = 0;
    for (int i = 0; i < route->step_count; i++)
        count += route->steps[i].type == STEP_BREAK;
    return count;
}

static void put_rule_keys(Export *export, Position *at) {
    const Instance *instance = export->instance;
    bool breaks = false;
    bool open_ends = false;
    bool closures = false;
    for (int i = 0; i < export->route_count; i++) {
        const Route *route = &export->solution->routes[export->routes[i]];
        breaks |= count_breaks(route) > 0;
        open_ends |= instance->vehicles[route->vehicle].open_end;
    }
    for (int i = 0; i < instance->link_count; i++)
        closures |= instance->links[i].closed;
    if (breaks)
        put_key(export, at, PAUSE, "#555", "break");
    if (open_ends)
        put_key(export, at, FLAG, "#555", "end of a route");
    if (closures)
        put_key(export, at, NULL, CLOSED, "closed");
}

static void put_keys(Export *export, Position *at) {
    const Instance *instance = export->instance;
    int unserved = export->solution->unserved_count;
    if (instance->link_count) {
        if (!export->by_day)
            put_key(export, at, NULL, "stroke=\"#555\" " SERVED, "served");
        put_key(export, at, NULL, "stroke=\"#555\" " DEADHEAD, "driven without serving");
    }
    if (!export->by_day)
        put_key(export, at, ARROW, "#555", "direction");
    put_key(export, at, DEPOT, "#222", "depot");
    if (instance->facility_count)
        put_key(export, at, FACILITY, "#222", "facility");
    if (instance->stop_count)
        put_key(export, at, DOT, "#555", "stop");
    put_rule_keys(export, at);
    if (unserved && export_is_whole(export))
        put_key(export, at, instance->link_count ? NULL : CROSS,
                instance->link_count ? UNSERVED : "#000",
                arena_format(&export->arena, "unserved (%d)", unserved));
}

/* Goes close under the line before it. */
static void put_small_line(Export *export, Position *at, const char *text) {
    put_text(&export->out, (Position){at->x + 38, at->y - LEGEND_LINE + SMALL_LINE}, SMALL, text);
    at->y += SMALL_LINE;
}

static void put_totals(Export *export, Position *at, const char *colour, const char *title,
                       double cost, double load) {
    Arena *arena = &export->arena;
    const char *totals = arena_format(arena, "cost %.6g, load %.6g", cost, load);
    put_key(export, at, NULL, arena_format(arena, "stroke=\"%s\" " SERVED, colour),
            is_long(title) || !totals ? title : arena_format(arena, "%s: %s", title, totals));
    if (is_long(title))
        put_small_line(export, at, totals);
}

static void put_route(Export *export, Position *at, int index) {
    const Route *route = &export->solution->routes[index];
    int breaks = count_breaks(route);
    put_totals(export, at, route_colour(export, index), route_title(export, index), route->cost,
               route->load[0]);
    put_small_line(export, at,
                   arena_format(&export->arena, "distance %.6g, %d trip%s, %d break%s, waiting %s",
                                route->distance, route->trips, route->trips == 1 ? "" : "s", breaks,
                                breaks == 1 ? "" : "s", duration_text(export, route->waiting)));
}

static void put_routes(Export *export, Position *at) {
    int listed = listed_routes(export);
    for (int i = 0; i < listed; i++)
        put_route(export, at, export->routes[i]);
    if (listed < export->route_count)
        put_key(export, at, NULL, NULL,
                arena_format(&export->arena, "and %d more", export->route_count - listed));
}

static void put_days(Export *export, Position *at) {
    for (int day = 0; day < export->instance->day_count; day++) {
        DayTotals totals = day_totals(export->solution, day);
        put_totals(export, at, palette_colour(day), export->instance->days[day], totals.cost,
                   totals.load[0]);
        put_small_line(export, at,
                       arena_format(&export->arena, "distance %.6g, %d route%s, duration %s",
                                    totals.distance, totals.routes, totals.routes == 1 ? "" : "s",
                                    duration_text(export, totals.duration)));
    }
    if (has_repeated_work(export))
        put_key(export, at, NULL, "stroke=\"" REPEATED_COLOUR "\" " SERVED, "on several days");
}

void draw_legend(Export *export, double left) {
    const Instance *instance = export->instance;
    Position at = {left + 14, 30};
    put_text(&export->out, at, "font-size=\"16\" font-weight=\"bold\"",
             instance->name ? instance->name : "Routes");
    at.y += LEGEND_LINE + 8;
    put_keys(export, &at);
    at.y += 8;
    if (export->by_day)
        put_days(export, &at);
    else
        put_routes(export, &at);
    put_text(&export->out, (Position){at.x, at.y + 8}, SMALL,
             export->layout ? "A sketch: the instance has no coordinates." : instance->attribution);
}
