/* Which of a file's layers are read. */
#include <string.h>
#include <strings.h>

#include "base/spelling.h"
#include "formats/maps/tables/reading.h"

#define layer_fail(table, ...) \
    fail_at((table)->builder->faults, STATUS_INVALID, "/layer", 0, __VA_ARGS__)

static int role_by_name(const Table *table) {
    if (code_holds(table->name, "depot betriebshof") ||
        code_in(table->name, "yard yards garage garages"))
        return LIST_DEPOTS;
    if (code_holds(table->name, "landfill transferstation deponie") ||
        code_in(table->name, "tip tips dump dumps facility facilities"))
        return LIST_FACILITIES;
    return code_in(table->name, "stop stops customers bins containers deliveries pickups")
               ? LIST_STOPS
               : NONE;
}

static bool has_streets(const Reading *reading) {
    return reading->kinds & ROW_LINES ||
           (!reading->kinds && reading->uses[FIELD_FROM] && reading->uses[FIELD_TO]);
}

static bool has_only_points(const Reading *reading) {
    return reading->kinds & ROW_POINTS && !has_streets(reading);
}

static bool is_called_streets(const Reading *reading) {
    return has_streets(reading) && !code_holds(reading->table->name, "rail light sidewalk") &&
           (code_holds(reading->table->name,
                       "street road centerline centreline strasse calle voirie "
                       "troncon wegvak") ||
            code_in(reading->table->name, "edges links ways rues wegen"));
}

static bool has_street_columns(const Reading *reading) {
    return has_streets(reading) && table_find(reading->table, "highway fclass oneway");
}

static bool has_clear_places(const Reading *reading) {
    return has_only_points(reading) && (reading->role != NONE || has_roles(reading->table) ||
                                        table_find(reading->table, "demand"));
}

/* Returns how many layers pass the test, and reads the one if it is alone. */
static int take_if_alone(Reading *readings, int count, bool (*test)(const Reading *reading)) {
    int passed = 0;
    for (int i = 0; i < count; i++)
        passed += test(&readings[i]);
    for (int i = 0; passed == 1 && i < count; i++)
        readings[i].is_read |= test(&readings[i]);
    return passed;
}

/* The layers that are not read, with what they hold. */
static const char *list_unread(const Reading *readings, int count, size_t longest) {
    const char *list = "";
    for (const Reading *reading = readings; reading < readings + count; reading++) {
        const Table *table = reading->table;
        if (reading->is_read)
            continue;
        if (strlen(list) > longest)
            return table_text(table, "%s and more", list);
        list = list_with(table, list, table->name);
        if (!table->is_left_out)
            list = table_text(table, "%s (%s)", list,
                              reading->kinds || has_streets(reading)
                                  ? geometry_name(reading->kinds ? reading->kinds : ROW_LINES)
                                  : "no geometry");
    }
    return list;
}

static bool select_by_content(Reading *readings, int count) {
    const Table *first = readings->table;
    int streets = take_if_alone(readings, count, has_streets);
    if (streets > 1 && take_if_alone(readings, count, is_called_streets) != 1 &&
        take_if_alone(readings, count, has_street_columns) != 1)
        return layer_fail(first,
                          "several layers may be the streets; name those to read with the option "
                          "layer: %s",
                          list_unread(readings, count, 200));
    bool has_work = streets > 0;
    int unclear = 0;
    for (Reading *reading = readings; reading < readings + count; reading++) {
        reading->is_read |= has_clear_places(reading);
        has_work |= reading->is_read && (reading->role == NONE || reading->role == LIST_STOPS);
        unclear += !reading->is_read && has_only_points(reading);
    }
    for (int i = 0; !has_work && unclear == 1 && i < count; i++)
        readings[i].is_read |= has_only_points(&readings[i]);
    if (!has_work && unclear != 1)
        return layer_fail(first,
                          "no layer is clearly the streets or the stops; name those to read with "
                          "the option layer: %s",
                          list_unread(readings, count, 200));
    const char *unread = list_unread(readings, count, 1000);
    if (*unread)
        map_warn(readings->map, "These layers are not read: %s. The option layer chooses others.",
                 unread);
    return true;
}

static bool select_named(Reading *readings, int count, const char *name) {
    const Table *first = readings->table;
    const char **names = ARENA_NEW(first->arena, const char *, count + 1);
    const char *list = "";
    bool found = false;
    for (int i = 0; names && i < count; i++) {
        const Table *table = readings[i].table;
        names[i] = table->name ? table->name : "";
        list = strlen(list) < 200 ? list_with(first, list, names[i]) : list;
        bool is_it = strcasecmp(names[i], name) == 0 && !table->is_left_out;
        readings[i].is_read |= is_it;
        found |= is_it;
    }
    if (found || !names)
        return found;
    const char *hint = nearest_name(name, names);
    if (count == 1 && !first->name)
        return layer_fail(first,
                          "the file has no layers to choose from; leave out the option layer");
    return layer_fail(first, "the file has no layer \"%s\"; %s \"%s%s", excerpt(first, name),
                      hint ? "did you mean" : "it has", hint ? hint : list + 1, hint ? "\"?" : "");
}

bool select_layers(Reading *readings, int count) {
    const json_t *names = readings->map->options.layers;
    bool sound = true;
    for (int i = 0; i < count; i++)
        readings[i].role = count > 1 ? role_by_name(readings[i].table) : NONE;
    for (size_t i = 0; i < json_array_size(names); i++)
        sound &= select_named(readings, count, json_string_value(json_array_get(names, i)));
    if (json_array_size(names) > 0)
        return sound;
    readings->is_read = count == 1;
    return count == 1 || select_by_content(readings, count);
}
