#include "formats/exports/features.h"

#include <assert.h>
#include <math.h>

#include "formats/exports/addresses.h"
#include "formats/exports/road_words.h"
#include "formats/exports/stretches.h"
#include "formats/json_out.h"
#include "formats/json_text.h"

static void add(PlanFeature *feature, Property property) {
    assert(feature->property_count < MAX_PROPERTIES);
    feature->properties[feature->property_count++] = property;
}

static void add_text(PlanFeature *feature, const char *key, const char *text) {
    if (text)
        add(feature, (Property){key, text});
}

static void add_number(PlanFeature *feature, const char *key, double number) {
    add(feature, (Property){key, NULL, tidy_sum(number)});
}

static PlanFeature of_stretch(Export *export, int index, int number, const Stretch *stretch) {
    const Instance *instance = export->instance;
    const Route *route = &export->solution->routes[index];
    const Step *first = stretch->first;
    PlanFeature feature = {THEME_ROUTE, first, stretch->last,
                           step_moves(first) && first->item != NONE};
    add_text(&feature, "kind", stretch_action(export, stretch));
    add_number(&feature, "route", index + 1);
    add_text(&feature, "route_id", route_id(export, index));
    add_text(&feature, "route_name", route->name);
    add_text(&feature, "day", route_day(export, index));
    add_number(&feature, "step", number);
    add_text(&feature, "vehicle", instance->vehicles[route->vehicle].label.id);
    add_text(&feature, "name", stretch->name);
    add_text(&feature, "description", describe_road(export, stretch));
    add_text(&feature, "turn", stretch->turn);
    add_text(&feature, "keep", stretch->keep);
    add_text(&feature, "until", stretch->until);
    add_number(&feature, "time", first->time);
    add_number(&feature, "load", stretch->last->load[0]);
    add_number(&feature, "distance", round(stretch->distance * 10) / 10);
    add_text(&feature, "stroke", route_colour(export, index));
    if (stretch->passes) {
        add_number(&feature, "pass", stretch->pass);
        add_number(&feature, "passes", stretch->passes);
    }
    if (stretch->is_roundabout)
        add_number(&feature, "roundabout_exits", stretch->exits);
    if (first->type == STEP_SERVE && instance->address_count > 0)
        add_number(&feature, "bins", stretch_bins(export, route, stretch));
    if (first->type == STEP_BREAK)
        add_number(&feature, "duration", break_duration(instance, route, first));
    if (first->type == STEP_STOP)
        add_text(&feature, "item", instance->stops[first->item].label.id);
    return feature;
}

static PlanFeature of_item(Theme theme, const Step *step, const char *kind, const Label *label) {
    PlanFeature feature = {theme, step, step};
    add_text(&feature, "kind", kind);
    add_text(&feature, "item", label->id);
    add_text(&feature, "name", label->name);
    return feature;
}

static Step step_at(int node) {
    return (Step){STEP_STOP, NONE, node, node};
}

/* `step` is room for the feature's one step. */
static PlanFeature of_unserved(const Instance *instance, const Unserved *entry, Step *step) {
    *step = entry->is_stop ? step_at(instance->stops[entry->item].node)
                           : step_over(instance, entry->item);
    PlanFeature feature = of_item(THEME_UNSERVED, step, "unserved",
                                  entry->is_stop ? &instance->stops[entry->item].label
                                                 : &instance->links[entry->item].label);
    if (!entry->is_stop && instance->links[entry->item].service == SERVICE_BOTH)
        add_text(&feature, "direction", DIRECTION_NAMES[entry->direction]);
    add_text(&feature, "reason", reason_name(entry->reason));
    add_text(&feature, "detail", entry->detail);
    add_text(&feature, "stroke", "#000000");
    return feature;
}

void visit_features(Export *export, void (*visit)(void *context, const PlanFeature *feature),
                    void *context) {
    const Instance *instance = export->instance;
    const Solution *solution = export->solution;
    PlanFeature feature;
    Step step;
    for (int i = 0; i < export->route_count; i++) {
        int route = export->routes[i];
        int number = 0;
        for (Stretch stretch = {0}; next_stretch(export, &solution->routes[route], &stretch);) {
            feature = of_stretch(export, route, ++number, &stretch);
            visit(context, &feature);
        }
    }
    for (int i = 0; i < instance->depot_count; i++) {
        if (!export_shows_depot(export, i))
            continue;
        step = step_at(instance->depots[i].node);
        feature = of_item(THEME_PLACE, &step, "depot", &instance->depots[i].label);
        visit(context, &feature);
    }
    for (int i = 0; i < instance->facility_count; i++) {
        if (!export_shows_facility(export, i))
            continue;
        step = step_at(instance->facilities[i].node);
        feature = of_item(THEME_PLACE, &step, "facility", &instance->facilities[i].label);
        visit(context, &feature);
    }
    for (int i = 0; i < instance->link_count; i++) {
        if (!instance->links[i].closed || export->only_routes)
            continue;
        step = step_over(instance, i);
        feature = of_item(THEME_CLOSED, &step, "closed", &instance->links[i].label);
        add_text(&feature, "stroke", CLOSED_COLOUR);
        visit(context, &feature);
    }
    for (int i = 0; export_is_whole(export) && i < solution->unserved_count; i++) {
        feature = of_unserved(instance, &solution->unserved[i], &step);
        visit(context, &feature);
    }
}

void write_link_ids(Buffer *out, const Instance *instance, const PlanFeature *feature) {
    for (const Step *step = feature->first; step <= feature->last; step++) {
        buffer_add_text(out, step == feature->first ? "[" : ", ");
        json_write_string(out, instance->links[step->item].label.id);
    }
    buffer_add_text(out, "]");
}
