/* The kinds of value that many items of an instance share. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/json_guard.h"
#include "formats/json_reader.h"

static const char *const ITEM_NAMES[LIST_COUNT] = {"node",     "link",    "stop", "depot",
                                                   "facility", "vehicle", "turn"};

/* A copy of a string or an integer's digits; NULL when absent. */
static const char *read_text(JsonReader *reader, const Field *object, const char *key) {
    Field field = field_member(object, key);
    IdText room;
    const char *text = field_id(&field, &room);
    return text ? arena_text(&reader->instance->arena, text) : NULL;
}

void read_name_and_meta(JsonReader *reader, const Field *object, const char **name,
                        const char **meta) {
    Arena *arena = &reader->instance->arena;
    *name = read_text(reader, object, "name");
    const json_t *json = field_member(object, "meta").json;
    char *dumped = json ? json_print(json, JSON_COMPACT | JSON_ENCODE_ANY) : NULL;
    *meta = dumped ? arena_text(arena, dumped) : NULL;
    arena->failed |= json && !dumped;
    free(dumped);
}

void read_list(JsonReader *reader, const Field *root, List list, ReadItem *read) {
    Field items = field_member(root, LIST_NAMES[list]);
    int count = field_length(&items);
    for (int i = 0; i < count; i++) {
        Field item = field_item(&items, i);
        if (!field_is_object(&item, ITEM_FIELDS[list]))
            continue;
        Field given = field_member(&item, "id");
        IdText room;
        const char *id = field_id(&given, &room);
        if (!id) {
            snprintf(room.digits, sizeof room.digits, "%d", i + 1);
            id = room.digits;
        }
        if (builder_find(reader->builder, list, id) != NONE)
            field_fail(&given, "another %s already has the id \"%s\"%s", ITEM_NAMES[list], id,
                       given.json ? "" : ", which this one gets from its position");
        Label *label = read(reader, &item, id);
        if (!label)
            return;
        read_name_and_meta(reader, &item, &label->name, &label->meta);
    }
}

double amount_from(const Field *field, double fallback) {
    /* A limit beyond every possible sum is a common way to say that there is none. */
    if (isinf(fallback) && json_number_value(field->json) > MAX_NUMBER)
        return fallback;
    return field_number(field, 0, MAX_NUMBER, fallback);
}

double read_amount(const Field *object, const char *key, double fallback) {
    Field field = field_member(object, key);
    return amount_from(&field, fallback);
}

static void check_dimensions(JsonReader *reader, const Field *field, int count) {
    if (!reader->first_amounts.text[0]) {
        reader->first_amounts = field_pointer(field);
        reader->instance->dimensions = count;
    } else if (count != reader->instance->dimensions) {
        field_fail(
            field,
            "%s has %d number%s, but %s has %d; demands and capacities must all have as many",
            field->key, count, count == 1 ? "" : "s", reader->first_amounts.text,
            reader->instance->dimensions);
    }
}

void read_amounts(JsonReader *reader, const Field *object, const char *key, double *amounts) {
    Field field = field_member(object, key);
    if (!json_is_array(field.json)) {
        double preset = amounts[0];
        amounts[0] = read_amount(object, key, preset);
        if (amounts[0] != preset)
            check_dimensions(reader, &field, 1);
        return;
    }
    int count = field_length(&field);
    if (count < 1 || count > MAX_DIMENSIONS) {
        field_fail(&field, "%s must have 1 to %d numbers, not %d", key, MAX_DIMENSIONS, count);
        return;
    }
    check_dimensions(reader, &field, count);
    for (int i = 0; i < count; i++) {
        Field item = field_item(&field, i);
        amounts[i] = field_number(&item, 0, MAX_NUMBER, amounts[i]);
    }
}

int read_whole(const Field *object, const char *key, int most, int fallback) {
    Field field = field_member(object, key);
    double value = field_number(&field, -INFINITY, INFINITY, NAN);
    if (value >= 1 && value <= most && value == floor(value))
        return (int)value;
    if (!isnan(value))
        field_fail(&field, "%s must be a whole number from 1 to %d, but is %.10g", key, most,
                   value);
    return fallback;
}

bool read_flag(const Field *object, const char *key) {
    Field field = field_member(object, key);
    return field_boolean(&field, false);
}

int reference_from(JsonReader *reader, const Field *field, List list) {
    IdText room;
    const char *id = field_require(field) ? field_id(field, &room) : NULL;
    int position = id ? builder_find(reader->builder, list, id) : NONE;
    if (id && position == NONE)
        field_fail(field, "there is no %s \"%s\"%s", ITEM_NAMES[list], id,
                   list == LIST_NODES && !reader->nodes_listed ? " at the end of any link" : "");
    return position;
}

int read_reference(JsonReader *reader, const Field *object, const char *key, List list) {
    Field field = field_member(object, key);
    return reference_from(reader, &field, list);
}

Effort read_effort(const Field *object, const char *cost, const char *time) {
    double amount = read_amount(object, cost, 0);
    return (Effort){amount, read_amount(object, time, amount)};
}

uint64_t skill_bit(Instance *instance, const Field *field, const char *name) {
    int skill = 0;
    while (skill < instance->skill_count && strcmp(instance->skills[skill], name) != 0)
        skill++;
    if (skill == MAX_SKILLS)
        return field_fail(field, "an instance can have at most %d different skills", MAX_SKILLS);
    if (skill == instance->skill_count &&
        (instance->skills[skill] = arena_text(&instance->arena, name)))
        instance->skill_count++;
    return (uint64_t)1 << skill;
}

uint64_t read_skills(JsonReader *reader, const Field *object) {
    Field field = field_member(object, "skills");
    uint64_t skills = 0;
    int count = field_length(&field);
    for (int i = 0; i < count; i++) {
        Field item = field_item(&field, i);
        const char *name = field_require(&item) ? field_string(&item) : NULL;
        skills |= name ? skill_bit(reader->instance, &item, name) : 0;
    }
    return skills;
}

void read_need(JsonReader *reader, const Field *object, Need *need) {
    read_amounts(reader, object, "demand", need->demand);
    need->windows = read_windows(reader, object, "time_window");
    need->skills = read_skills(reader, object);
    need->optional = field_member(object, "penalty").json != NULL;
    need->penalty = read_amount(object, "penalty", 0);
    need->priority = read_whole(object, "priority", MAX_PRIORITY, 0);
    need->route = read_text(reader, object, "route");
}

bool read_position(const Field *object, Coordinates coordinates, Position *position) {
    bool is_lon_lat = coordinates == COORDINATES_LON_LAT;
    Field x = field_member(object, is_lon_lat ? "lon" : "x");
    Field y = field_member(object, is_lon_lat ? "lat" : "y");
    if (!x.json && !y.json)
        return false;
    field_require(&x);
    field_require(&y);
    *position = position_from(&x, &y, coordinates);
    return true;
}

Position position_from(const Field *x, const Field *y, Coordinates coordinates) {
    double widest = coordinates == COORDINATES_LON_LAT ? 180 : MAX_NUMBER;
    double highest = coordinates == COORDINATES_LON_LAT ? 90 : MAX_NUMBER;
    return (Position){field_number(x, -widest, widest, 0), field_number(y, -highest, highest, 0)};
}
