#include "formats/exports/export.h"

#include <math.h>

bool instance_is_located(const Instance *instance) {
    bool located = instance->coordinates != COORDINATES_NONE;
    for (int i = 0; i < instance->link_count; i++)
        located &= instance->nodes[instance->links[i].from].located &&
                   instance->nodes[instance->links[i].to].located;
    for (int i = 0; instance->link_count == 0 && i < instance->node_count; i++)
        located &= instance->nodes[i].located;
    for (int i = 0; i < instance->stop_count; i++)
        located &= instance->nodes[instance->stops[i].node].located;
    for (int i = 0; i < instance->depot_count; i++)
        located &= instance->nodes[instance->depots[i].node].located;
    for (int i = 0; i < instance->facility_count; i++)
        located &= instance->nodes[instance->facilities[i].node].located;
    return located;
}

/* From the palettes of Okabe and Ito and of Paul Tol, without those too pale for a line. */
bool export_shows_depot(const Export *export, int depot) {
    bool shows = !export->only_routes;
    for (int i = 0; !shows && i < export->route_count; i++) {
        const Route *route = &export->solution->routes[export->routes[i]];
        shows =
            route->depot == depot || export->instance->vehicles[route->vehicle].end_depot == depot;
    }
    return shows;
}

bool export_shows_facility(const Export *export, int facility) {
    bool shows = !export->only_routes;
    for (int i = 0; !shows && i < export->route_count; i++) {
        const Route *route = &export->solution->routes[export->routes[i]];
        for (int at = 0; at < route->step_count; at++)
            shows |= route->steps[at].type == STEP_FACILITY && route->steps[at].item == facility;
    }
    return shows;
}

const char *palette_colour(int index) {
    static const char *const colours[] = {"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9",
                                          "#d55e00", "#332288", "#999933", "#882255", "#44aa99"};
    return colours[(size_t)index % (sizeof colours / sizeof *colours)];
}

const char *route_colour(const Export *export, int route) {
    return palette_colour(export->by_day ? export->solution->routes[route].day : route);
}

const char *route_day(const Export *export, int route) {
    const Instance *instance = export->instance;
    return instance->day_count ? instance->days[export->solution->routes[route].day] : NULL;
}

static const char *or_empty(const char *text) {
    return text ? text : "";
}

const char *route_id(Export *export, int route) {
    const char *id = export->solution->routes[route].id;
    return id ? id : or_empty(arena_format(&export->arena, "%d", route + 1));
}

const char *route_title(Export *export, int route) {
    const char *name = export->solution->routes[route].name;
    const char *day = route_day(export, route);
    if (!name)
        name = or_empty(arena_format(&export->arena, "Route %s", route_id(export, route)));
    return day ? or_empty(arena_format(&export->arena, "%s, %s", name, day)) : name;
}

const char *duration_text(Export *export, double duration) {
    return or_empty(export->instance->coordinates == COORDINATES_LON_LAT
                        ? arena_format(&export->arena, "%.0f min", duration / 60)
                        : arena_format(&export->arena, "%.6g", duration));
}

const char *break_text(Export *export, const Route *route, const Step *step) {
    const char *duration = duration_text(export, break_duration(export->instance, route, step));
    double minutes = floor(round(export->start_clock + step->time) / 60);
    if (export->instance->coordinates != COORDINATES_LON_LAT)
        return or_empty(arena_format(&export->arena, "break at %.6g for %s", step->time, duration));
    return or_empty(arena_format(&export->arena, "break at %02.0f:%02.0f for %s",
                                 floor(minutes / 60), fmod(minutes, 60), duration));
}

double break_duration(const Instance *instance, const Route *route, const Step *step) {
    int earlier = 0;
    for (const Step *other = route->steps; other < step; other++)
        earlier += other->type == STEP_BREAK;
    return instance->vehicles[route->vehicle].breaks[earlier].duration;
}

Position node_position(const Export *export, int node) {
    return export->layout ? export->layout[node] : export->instance->nodes[node].position;
}

static const Link *drawn_link(const Export *export, const Step *step) {
    const Link *link =
        step_moves(step) && step->item != NONE ? &export->instance->links[step->item] : NULL;
    return link && link->geometry_count >= 2 && !export->layout ? link : NULL;
}

int step_point_count(const Export *export, const Step *step) {
    const Link *link = drawn_link(export, step);
    return link ? link->geometry_count : 2;
}

Position step_point(const Export *export, const Step *step, int index) {
    const Link *link = drawn_link(export, step);
    if (!link)
        return node_position(export, index == 0 ? step->from : step->to);
    return link->geometry[step->direction == FORWARD ? index : link->geometry_count - 1 - index];
}
