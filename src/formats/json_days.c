/* The days of instance JSON: the cycle, and when tasks are served and vehicles work. */
#include "formats/json_reader.h"
#include "model/day_names.h"
#include "model/days.h"

static void add_day(Instance *instance, const Field *item) {
    IdText room;
    const char *name = field_require(item) ? field_id(item, &room) : NULL;
    if (!name)
        return;
    if (!*name)
        field_fail(item, "a day's name must not be empty");
    else if (day_find(instance, name) != NONE)
        field_fail(item, "another day already has the name \"%s\"", name);
    else if ((instance->days[instance->day_count] = arena_text(&instance->arena, name)))
        instance->day_count++;
}

void read_cycle(JsonReader *reader, const Field *root) {
    Field days = field_member(root, "days");
    int count = field_length(&days);
    if (json_is_array(days.json) && count == 0)
        field_fail(&days, "days is empty; leave it out to plan a single day");
    else if (count > MAX_DAYS)
        field_fail(&days, "days has %d names, and the limit is %d", count, MAX_DAYS);
    for (int i = 0; count <= MAX_DAYS && i < count; i++) {
        Field item = field_item(&days, i);
        add_day(reader->instance, &item);
    }
    reader->cycle_is_faulty = days.json && (count == 0 || reader->instance->day_count < count);
}

/* Whether there are days for the field to speak of. A fault in the cycle is not reported again for
 * each field that depends on it. */
static bool has_cycle(const JsonReader *reader, const Field *field) {
    if (reader->cycle_is_faulty)
        return false;
    return reader->instance->day_count > 0 ||
           field_fail(field,
                      "%s needs \"days\" at the top of the instance, such as [\"mon\", \"tue\"]",
                      field->key);
}

/* Returns 0 after a fault. An empty list is one, with `if_empty` as its message. */
static Days days_from(const Instance *instance, const Field *list, const char *if_empty) {
    int count = field_length(list);
    if (json_is_array(list->json) && count == 0)
        field_fail(list, "%s", if_empty);
    Days days = 0;
    for (int i = 0; i < count; i++) {
        Field item = field_item(list, i);
        IdText room;
        const char *name = field_require(&item) ? field_id(&item, &room) : NULL;
        int day = name ? day_find(instance, name) : NONE;
        if (name && day == NONE)
            field_fail(&item, "%s", day_unknown(instance, name).text);
        else if (name && days_have(days, day))
            field_fail(&item, "the day \"%s\" is named twice", name);
        else if (name)
            days |= days_of_one(day);
    }
    return days_count(days) == count ? days : 0;
}

Days read_working_days(const JsonReader *reader, const Field *vehicle) {
    Field field = field_member(vehicle, "days");
    if (!field.json || !has_cycle(reader, &field))
        return 0;
    return days_from(reader->instance, &field,
                     "days is empty; leave it out if the vehicle works on every day");
}

static Days pattern_from(const Instance *instance, const Field *item) {
    if (json_is_array(item->json))
        return days_from(instance, item, "a pattern needs at least one day");
    field_fail(item, "a pattern must be a list of days, as in \"day_patterns\": [[\"%s\"]]",
               json_is_string(item->json) ? json_string_value(item->json) : instance->days[0]);
    return 0;
}

static DayPatterns patterns_from(Instance *instance, const Field *field) {
    int count = field_length(field);
    if (json_is_array(field->json) && count == 0)
        field_fail(field, "day_patterns is empty; leave it out if any day will do");
    if (count > MAX_DAY_PATTERNS)
        field_fail(field, "day_patterns has %d patterns, and the limit is %d", count,
                   MAX_DAY_PATTERNS);
    Days *patterns =
        count > 0 && count <= MAX_DAY_PATTERNS ? ARENA_NEW(&instance->arena, Days, count) : NULL;
    for (int i = 0; patterns && i < count; i++) {
        Field item = field_item(field, i);
        patterns[i] = pattern_from(instance, &item);
        int first = 0;
        while (patterns[first] != patterns[i])
            first++;
        if (patterns[i] && first < i)
            field_fail(&item, "the pattern %s is given twice",
                       days_list(instance, patterns[i]).text);
    }
    return (DayPatterns){patterns, patterns ? count : 0};
}

/* A frequency of 1 is the default, and so needs no days. */
static int read_frequency(const JsonReader *reader, const Field *task) {
    Field field = field_member(task, "frequency");
    double given = json_number_value(field.json);
    if (!field.json || given == 1 || !has_cycle(reader, &field))
        return 0;
    int days = reader->instance->day_count;
    if (given > days)
        return field_fail(&field, "frequency is %.10g, but the instance has only %d day%s", given,
                          days, days == 1 ? "" : "s");
    return read_whole(task, field.key, days, 0);
}

static void warn_of_uneven_patterns(JsonReader *reader, const Field *patterns) {
    reader->warned_of_uneven_patterns = true;
    builder_warn(reader->builder,
                 arena_format(&reader->instance->arena,
                              "Some tasks have day_patterns of different sizes, first at %s. Of "
                              "the patterns on which vehicles work, the search tries only those "
                              "with the fewest days.",
                              field_pointer(patterns).text));
}

void read_task_days(JsonReader *reader, const Field *task, Need *need) {
    Field patterns = field_member(task, "day_patterns");
    Field route = field_member(task, "route");
    if (patterns.json && field_member(task, "frequency").json)
        field_fail(&patterns, "a task has either a frequency or day_patterns, not both");
    else if (!patterns.json)
        need->frequency = read_frequency(reader, task);
    else if (has_cycle(reader, &patterns))
        need->patterns = patterns_from(reader->instance, &patterns);
    if (need->route && need_most_days(need) > 1)
        field_fail(&route,
                   "a route runs on one day, so it cannot serve this task on %d; to keep the task "
                   "with one crew, give a skill to it and to that crew's vehicle",
                   need_most_days(need));
    if (need_fewest_days(need) < need_most_days(need) && !reader->warned_of_uneven_patterns)
        warn_of_uneven_patterns(reader, &patterns);
}
