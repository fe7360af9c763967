/* GPX 1.1: for each route a track and its turn instructions, and waypoints for the places and
 * breaks. */
#include "base/version.h"
#include "formats/escape.h"
#include "formats/exports/instructions.h"

static void put_element(Buffer *out, const char *name, const char *text) {
    buffer_format(out, "<%s>", name);
    escape_xml(out, text);
    buffer_format(out, "</%s>", name);
}

/* GPX requires a longitude below 180, so 180 is written as -180. */
static void open_point(Buffer *out, const char *name, Position position) {
    buffer_format(out, "<%s lat=\"%.7f\" lon=\"%.7f\"", name, position.y,
                  position.x > 179.99999995 ? -180 : position.x);
}

static void put_waypoint(Export *export, int node, const Label *label, const char *type) {
    Buffer *out = &export->out;
    const char *name =
        label->name ? label->name : arena_format(&export->arena, "%s %s", type, label->id);
    open_point(out, "wpt", node_position(export, node));
    buffer_add_text(out, ">");
    put_element(out, "name", name ? name : "");
    put_element(out, "type", type);
    buffer_add_text(out, "</wpt>\n");
}

static void put_point(Buffer *out, Position position) {
    open_point(out, "trkpt", position);
    buffer_add_text(out, "/>\n");
}

/* What a track and a GPX route begin with. `part` is 0 for a whole route. */
static void put_heading(Export *export, int route, int part) {
    Buffer *out = &export->out;
    buffer_add_text(out, "<name>");
    escape_xml(out, route_title(export, route));
    if (part)
        buffer_format(out, ", part %d", part);
    buffer_add_text(out, "</name>");
    const Vehicle *vehicle = &export->instance->vehicles[export->solution->routes[route].vehicle];
    put_element(out, "desc", label_text(&vehicle->label));
    buffer_format(out, "<number>%d</number>", route + 1);
}

static void put_route_point(Export *export, int node, const char *instruction, const char *type) {
    Buffer *out = &export->out;
    open_point(out, "rtept", node_position(export, node));
    buffer_add_text(out, ">");
    put_element(out, "name", instruction);
    put_element(out, "type", type);
    buffer_add_text(out, "</rtept>\n");
}

/* Each point is a row of the crew sheet, at the place where that begins. */
static void put_instructions(Export *export, int index) {
    const Route *route = &export->solution->routes[index];
    Buffer text = {0};
    int node = export->instance->depots[route->depot].node;
    buffer_add_text(&export->out, "<rte>");
    put_heading(export, index, 0);
    buffer_add_text(&export->out, "\n");
    for (Stretch stretch = {0}; next_stretch(export, route, &stretch); text.size = 0) {
        write_instruction(&text, export, route, &stretch);
        if (!text.failed)
            put_route_point(export, stretch.first->from, text.bytes,
                            stretch_action(export, &stretch));
        node = stretch.last->to;
    }
    put_route_point(export, node, "Finish", "finish");
    buffer_add_text(&export->out, "</rte>\n");
    export->out.failed |= text.failed;
    buffer_free(&text);
}

static void open_track(Export *export, int route, int part, Position start) {
    buffer_add_text(&export->out, "<trk>");
    put_heading(export, route, part);
    buffer_add_text(&export->out, "<trkseg>\n");
    put_point(&export->out, start);
}

/* `driven` holds, for each link, the number of the last track over it. */
static void put_tracks(Export *export, int index, int *driven, int *track) {
    const Route *route = &export->solution->routes[index];
    int part = export->split_tracks;
    ++*track;
    open_track(export, index, part,
               node_position(export, export->instance->depots[route->depot].node));
    for (int at = 0; at < route->step_count; at++) {
        const Step *step = &route->steps[at];
        if (!step_moves(step))
            continue;
        if (part && step->item != NONE && driven[step->item] == *track) {
            buffer_add_text(&export->out, "</trkseg></trk>\n");
            open_track(export, index, ++part, step_point(export, step, 0));
            ++*track;
        }
        if (step->item != NONE)
            driven[step->item] = *track;
        for (int i = 1; i < step_point_count(export, step); i++)
            put_point(&export->out, step_point(export, step, i));
    }
    buffer_add_text(&export->out, "</trkseg></trk>\n");
}

static void put_route_waypoints(Export *export, int index) {
    const Route *route = &export->solution->routes[index];
    for (int at = 0; at < route->step_count; at++) {
        const Step *step = &route->steps[at];
        if (step->type == STEP_STOP) {
            put_waypoint(export, step->from, &export->instance->stops[step->item].label, "stop");
        } else if (step->type == STEP_BREAK) {
            const char *name = arena_format(&export->arena, "%s: %s", route_title(export, index),
                                            break_text(export, route, step));
            put_waypoint(export, step->from, &(Label){.id = "", .name = name}, "break");
        }
    }
}

static void put_waypoints(Export *export) {
    const Instance *instance = export->instance;
    for (int i = 0; i < instance->depot_count; i++)
        if (export_shows_depot(export, i))
            put_waypoint(export, instance->depots[i].node, &instance->depots[i].label, "depot");
    for (int i = 0; i < instance->facility_count; i++)
        if (export_shows_facility(export, i))
            put_waypoint(export, instance->facilities[i].node, &instance->facilities[i].label,
                         "facility");
    for (int i = 0; i < export->route_count; i++)
        put_route_waypoints(export, export->routes[i]);
}

void export_gpx(Export *export) {
    const Instance *instance = export->instance;
    Buffer *out = &export->out;
    buffer_add_text(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gpx version=\"1.1\" "
                         "creator=\"arcroute " ARCROUTE_VERSION
                         "\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n<metadata>");
    put_element(out, "name", instance->name ? instance->name : "Routes");
    if (instance->attribution)
        put_element(out, "desc", instance->attribution);
    buffer_add_text(out, "</metadata>\n");
    put_waypoints(export);
    for (int i = 0; i < export->route_count; i++)
        put_instructions(export, export->routes[i]);
    int *driven = ARENA_NEW(&export->arena, int, instance->link_count);
    int track = 0;
    for (int i = 0; driven && i < export->route_count; i++)
        put_tracks(export, export->routes[i], driven, &track);
    buffer_add_text(out, "</gpx>\n");
}
