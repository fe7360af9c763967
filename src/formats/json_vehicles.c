/* The vehicles of instance JSON. */
#include <math.h>

#include "formats/json_reader.h"

/* Within these, a cost or a time keeps its meaning when it is multiplied or divided by a rate. */

static int read_optional_depot(JsonReader *reader, const Field *item, const char *key) {
    return field_member(item, key).json ? read_reference(reader, item, key, LIST_DEPOTS) : NONE;
}

static void read_depots(JsonReader *reader, const Field *item, Vehicle *vehicle) {
    Field open_end = field_member(item, "open_end");
    vehicle->depot = read_optional_depot(reader, item, "depot");
    vehicle->end_depot = read_optional_depot(reader, item, "end_depot");
    vehicle->open_end = field_boolean(&open_end, false);
    if (vehicle->open_end && vehicle->end_depot != NONE)
        field_fail(&open_end, "a vehicle has either an open_end or an end_depot, not both");
}

static int read_count(const Field *item) {
    Field field = field_member(item, "count");
    double count = fmin(amount_from(&field, INFINITY), UNLIMITED);
    if (count != floor(count))
        field_fail(&field, "count must be a whole number, but is %g", count);
    return (int)count;
}

/* A rate of cost, which may also be 0. */
static double read_price(const Field *object, const char *key, double fallback) {
    Field field = field_member(object, key);
    double rate = field_number(&field, 0, GREATEST_RATE, fallback);
    if (rate > 0 && rate < LEAST_RATE)
        field_fail(&field, "%s must be 0, or from %g to %g, but is %g", key, LEAST_RATE,
                   GREATEST_RATE, rate);
    return rate;
}

static Rates read_rates(const Field *item) {
    Field speed_factor = field_member(item, "speed_factor");
    Rates rates;
    rates.cost_factor = read_price(item, "cost_factor", 1);
    rates.time_cost = read_price(item, "time_cost", 0);
    rates.speed_factor = field_number(&speed_factor, LEAST_RATE, GREATEST_RATE, 1);
    return rates;
}

/* Whether the field is an object with all of these members. If not, faults are recorded. */
static bool has_all(const Field *object, const char *const *keys) {
    if (!field_is_object(object, keys))
        return false;
    bool all = true;
    for (; *keys; keys++) {
        Field member = field_member(object, *keys);
        all &= field_require(&member);
    }
    return all;
}

static Overtime read_overtime(const Field *item) {
    Field field = field_member(item, "overtime");
    Overtime overtime = {0};
    if (field.json && has_all(&field, OVERTIME_FIELDS)) {
        overtime.after = read_time(&field, "after", 0);
        overtime.cost = read_price(&field, "cost", 0);
    }
    return overtime;
}

/* `free_from` is how long after the start of a route the breaks before it can be over. Returns the
 * same for the break that follows. */
static double read_break(const Field *item, double free_from, Break *rest) {
    if (!has_all(item, BREAK_FIELDS))
        return free_from;
    Field after = field_member(item, "after");
    Field latest = field_item(&after, 1);
    rest->after = read_window(item, "after");
    if (json_array_size(after.json) == 2 &&
        (!latest.json || json_number_value(latest.json) > MAX_NUMBER))
        field_fail(&latest, "a break needs a latest time, since no route would take it otherwise");
    if (free_from > rest->after.close)
        field_fail(
            &after,
            "this break must begin by %.10g, but those before it last until %.10g at the earliest",
            rest->after.close, free_from);
    rest->duration = read_time(item, "duration", 0);
    return fmax(free_from, rest->after.open) + rest->duration;
}

static void read_breaks(JsonReader *reader, const Field *item, Vehicle *vehicle) {
    Field field = field_member(item, "breaks");
    int count = field_length(&field);
    if (count > MAX_BREAKS)
        field_fail(&field, "breaks has %d items, and the limit is %d", count, MAX_BREAKS);
    else if (count > 0 && (vehicle->breaks = ARENA_NEW(&reader->instance->arena, Break, count)))
        vehicle->break_count = count;
    double free_from = 0;
    for (int i = 0; i < vehicle->break_count; i++) {
        Field rest = field_item(&field, i);
        free_from = read_break(&rest, free_from, &vehicle->breaks[i]);
    }
}

static Label *read_vehicle(JsonReader *reader, const Field *item, const char *id) {
    Vehicle *vehicle = builder_add_vehicle(reader->builder, id);
    if (!vehicle)
        return NULL;
    vehicle->count = read_count(item);
    read_depots(reader, item, vehicle);
    read_amounts(reader, item, "capacity", vehicle->capacity);
    vehicle->max_duration = read_time(item, "max_duration", INFINITY);
    vehicle->fixed_cost = read_amount(item, "fixed_cost", 0);
    vehicle->shift = read_window(item, "shift");
    vehicle->skills = read_skills(reader, item);
    for (int kind = 0; kind < SIZE_KINDS; kind++)
        vehicle->size[kind] = read_amount(item, SIZE_NAMES[kind], 0);
    vehicle->rates = read_rates(item);
    vehicle->overtime = read_overtime(item);
    read_breaks(reader, item, vehicle);
    return &vehicle->label;
}

void read_vehicles(JsonReader *reader, const Field *root) {
    Field vehicles = field_member(root, "vehicles");
    read_list(reader, root, LIST_VEHICLES, read_vehicle);
    if (!vehicles.json)
        builder_add_vehicle(reader->builder, NULL);
    else if (json_is_array(vehicles.json) && json_array_size(vehicles.json) == 0)
        field_fail(&vehicles,
                   "vehicles is empty; leave it out for any number of vehicles without limits");
}
