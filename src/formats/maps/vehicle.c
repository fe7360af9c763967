/* The one type of vehicle that a map's options describe. It is written as instance JSON and read
 * from there, so that the options obey the same limits as an instance. */
#include <string.h>

#include "formats/json_out.h"
#include "formats/json_reader.h"
#include "formats/maps/map.h"
#include "formats/maps/times.h"

#define VEHICLE_POINTER "/vehicles/0/"

static void put_number(json_t **object, const char *key, double number) {
    if (!isnan(number))
        json_put(object, key, json_real(number));
}

static json_t *breaks_to_json(Map *map, const json_t *rows) {
    json_t *breaks = json_array();
    for (size_t i = 0; i < json_array_size(rows); i++) {
        Window after = {row_value(rows, i, 1), row_value(rows, i, 2)};
        if (after.close < after.open)
            fail_at(map->builder->faults, STATUS_INVALID, "/break", 0,
                    "a break's latest start, %.10g, is before its earliest, %.10g", after.close,
                    after.open);
        else
            json_push(&breaks, json_pack("{sf s[ff]}", "duration", row_value(rows, i, 0), "after",
                                         after.open, after.close));
    }
    return breaks;
}

static void warn_of_idle_limits(Map *map, SizeKind kind) {
    const Instance *instance = map->builder->instance;
    int count = 0;
    for (int i = 0; i < instance->link_count; i++)
        count += isfinite(instance->links[i].max_size[kind]);
    if (count > 0)
        map_warn(map, "%d link%s a %s limit, which has no effect without the option %s.", count,
                 count == 1 ? " has" : "s have", SIZE_NAMES[kind], SIZE_NAMES[kind]);
}

/* The usual size means nothing on a map without limits, so there it is left out. */
static void put_size(Map *map, json_t **json) {
    const Instance *instance = map->builder->instance;
    bool has_limits = false;
    for (int i = 0; i < instance->link_count; i++)
        has_limits |= has_size_limit(instance->links[i].max_size);
    for (SizeKind kind = 0; kind < SIZE_KINDS; kind++) {
        double size = vehicle_size(&map->options, kind);
        if (!isnan(map->options.size[kind]) || (has_limits && size > 0))
            put_number(json, SIZE_NAMES[kind], size);
        else if (map->options.profile == PROFILE_TRUCK)
            warn_of_idle_limits(map, kind);
    }
}

static void put_capacity(Map *map, json_t **json) {
    int dimensions = map->builder->instance->dimensions;
    int count = 0;
    while (count < MAX_DIMENSIONS && !isnan(map->options.capacity[count]))
        count++;
    if (count == dimensions)
        json_put(json, "capacity", json_amounts(map->options.capacity, count));
    else if (count > 0)
        fail_at(map->builder->faults, STATUS_INVALID, "/capacity", 0,
                "capacity has %d number%s, but each demand has %d; commas divide the numbers, and "
                "only addresses can have several",
                count, count == 1 ? "" : "s", dimensions);
}

static json_t *vehicle_to_json(Map *map) {
    const MapOptions *options = &map->options;
    json_t *json = json_pack("{ss sb}", "id", options->profile == PROFILE_FOOT ? "walker" : "truck",
                             "open_end", options->open_end);
    put_number(&json, "count", options->vehicles);
    put_capacity(map, &json);
    put_number(&json, "max_duration", options->max_duration);
    put_number(&json, "fixed_cost", options->fixed_cost);
    put_number(&json, "cost_factor", options->rates.cost_factor);
    put_number(&json, "time_cost", options->rates.time_cost);
    put_number(&json, "speed_factor", options->rates.speed_factor);
    put_size(map, &json);
    if (options->overtime)
        json_put(&json, "overtime",
                 json_pack("{sf sf}", "after", row_value(options->overtime, 0, 0), "cost",
                           row_value(options->overtime, 0, 1)));
    if (options->shift)
        json_put(&json, "shift", json_incref(json_array_get(options->shift, 0)));
    json_put(&json, "breaks", breaks_to_json(map, options->breaks));
    return json;
}

/* Each field that can be wrong comes from the option of its name, but for `breaks`. */
static void blame_option(Map *map, const Fault *fault) {
    const char *field = fault->pointer + strlen(VEHICLE_POINTER);
    const char *option = strncmp(field, "breaks", strlen("breaks")) == 0
                             ? "/break"
                             : arena_format(map->arena, "/%.*s", (int)strcspn(field, "/"), field);
    fail_at(map->builder->faults, STATUS_INVALID, option, 0, "%s", fault->message);
}

/* Breaks count from the start of the route. One that is given as a time of day would never be due,
 * and the plan would silently have no breaks. */
static void warn_of_late_breaks(Map *map, const Vehicle *vehicle) {
    double longest = fmin(vehicle->max_duration, vehicle->shift.close - vehicle->shift.open);
    if (vehicle->break_count > 0 && vehicle->breaks[0].after.close >= longest)
        map_warn(map, "No route can last long enough to need a break. A break's times count from "
                      "the start of the route, not from midnight.");
}

void map_add_vehicle(Map *map) {
    Builder *builder = map->builder;
    json_t *json = json_pack("{s[o]}", "vehicles", vehicle_to_json(map));
    if (!json) {
        map->arena->failed = true;
        return;
    }
    Faults faults = {0};
    Field root = field_root(json, "", &faults);
    read_vehicles(&(JsonReader){builder, builder->instance}, &root);
    json_decref(json);
    for (int i = 0; i < faults.count; i++)
        blame_option(map, &faults.items[i]);
    if (builder_is_sound(builder))
        warn_of_late_breaks(map, &builder->instance->vehicles[0]);
}
