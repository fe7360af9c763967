/* GeoJSON (RFC 7946): a feature for each stretch, place, closed link and unserved task. */
#include <math.h>

#include "formats/exports/stretches.h"
#include "formats/json_out.h"
#include "formats/json_text.h"

static void put_text(Buffer *out, const char *key, const char *text) {
    if (!text)
        return;
    buffer_format(out, ", \"%s\": ", key);
    json_write_string(out, text);
}

static void put_number(Buffer *out, const char *key, double number) {
    buffer_format(out, ", \"%s\": ", key);
    json_write_number(out, tidy_sum(number));
}

static void put_position(Buffer *out, const char *lead, Position position) {
    buffer_format(out, "%s[%.12g, %.12g]", lead, position.x, position.y);
}

/* Writes the feature's geometry and its first property, "kind". The caller adds the rest and closes
 * the feature. */
static void begin_feature(Export *export, const Step *first, const Step *last, const char *kind) {
    Buffer *out = &export->out;
    bool is_first = out->size > 0 && out->bytes[out->size - 1] == '[';
    buffer_format(out,
                  "%s\n{\"type\": \"Feature\", \"geometry\": {\"type\": \"%s\", \"coordinates\": ",
                  is_first ? "" : ",", step_moves(first) ? "LineString" : "Point");
    put_position(out, step_moves(first) ? "[" : "", step_point(export, first, 0));
    for (const Step *step = first; step_moves(first) && step <= last; step++)
        for (int i = 1; i < step_point_count(export, step); i++)
            put_position(out, ", ", step_point(export, step, i));
    buffer_format(out, "%s}, \"properties\": {\"kind\": \"%s\"", step_moves(first) ? "]" : "",
                  kind);
}

static void put_stretch(Export *export, int index, int number, const Stretch *stretch) {
    const Instance *instance = export->instance;
    const Route *route = &export->solution->routes[index];
    Buffer *out = &export->out;
    const Step *first = stretch->first;
    begin_feature(export, first, stretch->last, stretch_action(export, stretch));
    put_number(out, "route", index + 1);
    put_text(out, "route_id", route_id(export, index));
    put_text(out, "route_name", route->name);
    put_number(out, "step", number);
    put_text(out, "vehicle", instance->vehicles[route->vehicle].label.id);
    put_text(out, "name", stretch->name);
    put_text(out, "turn", stretch->turn);
    put_number(out, "time", first->time);
    put_number(out, "load", stretch->last->load[0]);
    put_number(out, "distance", round(stretch->distance * 10) / 10);
    put_text(out, "stroke", route_colour(index));
    if (stretch->passes) {
        put_number(out, "pass", stretch->pass);
        put_number(out, "passes", stretch->passes);
    }
    if (first->type == STEP_BREAK)
        put_number(out, "duration", break_duration(instance, route, first));
    if (first->type == STEP_STOP)
        put_text(out, "item", instance->stops[first->item].label.id);
    bool on_links = step_moves(first) && first->item != NONE;
    for (const Step *step = first; on_links && step <= stretch->last; step++) {
        buffer_add_text(out, step == first ? ", \"links\": [" : ", ");
        json_write_string(out, instance->links[step->item].label.id);
    }
    buffer_add_text(out, on_links ? "]}}" : "}}");
}

static void put_item(Export *export, const Step *step, const char *kind, const Label *label) {
    begin_feature(export, step, step, kind);
    put_text(&export->out, "item", label->id);
    put_text(&export->out, "name", label->name);
}

static void put_place(Export *export, int node, const char *kind, const Label *label) {
    put_item(export, &(Step){STEP_STOP, NONE, node, node}, kind, label);
    buffer_add_text(&export->out, "}}");
}

static void put_closed(Export *export, int link) {
    Step step = step_over(export->instance, link);
    put_item(export, &step, "closed", &export->instance->links[link].label);
    put_text(&export->out, "stroke", CLOSED_COLOUR);
    buffer_add_text(&export->out, "}}");
}

static void put_unserved(Export *export, const Unserved *entry) {
    const Instance *instance = export->instance;
    int node = entry->is_stop ? instance->stops[entry->item].node : NONE;
    Step step =
        entry->is_stop ? (Step){STEP_STOP, NONE, node, node} : step_over(instance, entry->item);
    put_item(export, &step, "unserved",
             entry->is_stop ? &instance->stops[entry->item].label
                            : &instance->links[entry->item].label);
    if (!entry->is_stop && instance->links[entry->item].service == SERVICE_BOTH)
        put_text(&export->out, "direction", entry->direction == FORWARD ? "forward" : "backward");
    put_text(&export->out, "reason", reason_name(entry->reason));
    put_text(&export->out, "detail", entry->detail);
    put_text(&export->out, "stroke", "#000000");
    buffer_add_text(&export->out, "}}");
}

void export_geojson(Export *export) {
    const Instance *instance = export->instance;
    const Solution *solution = export->solution;
    buffer_add_text(&export->out, "{\"type\": \"FeatureCollection\"");
    put_text(&export->out, "attribution", instance->attribution);
    buffer_add_text(&export->out, ", \"features\": [");
    for (int route = export->first_route; route < export->past_route; route++) {
        int number = 0;
        for (Stretch stretch = {0}; next_stretch(export, &solution->routes[route], &stretch);)
            put_stretch(export, route, ++number, &stretch);
    }
    for (int i = 0; i < instance->depot_count; i++)
        put_place(export, instance->depots[i].node, "depot", &instance->depots[i].label);
    for (int i = 0; i < instance->facility_count; i++)
        put_place(export, instance->facilities[i].node, "facility", &instance->facilities[i].label);
    for (int i = 0; i < instance->link_count; i++)
        if (instance->links[i].closed)
            put_closed(export, i);
    for (int i = 0; export_is_whole(export) && i < solution->unserved_count; i++)
        put_unserved(export, &solution->unserved[i]);
    buffer_add_text(&export->out, "\n]}\n");
}
