#include "formats/maps/attributes.h"

#include <errno.h>

#include "base/words.h"
#include "formats/maps/times.h"
#include "formats/maps/values.h"

/* OpenStreetMap has tags of these names too. Their values tell them from ours. */
#define OSM_PRIORITIES "forward backward"
#define OSM_ROUTES \
    "road ferry bus trolleybus tram train railway bicycle mtb hiking foot running horse piste " \
    "ski canoe detour power pipeline"

/* `cause` ends a sentence that begins with the key. It is NULL when memory has run out. */
static void refuse(Map *map, const Attributes *attributes, const char *key, const char *cause) {
    Field field = attributes->properties ? field_member(attributes->properties, key) : (Field){0};
    if (cause && attributes->properties)
        field_fail(&field, "%s %s", key, cause);
    else if (cause)
        fail_at(map->builder->faults, STATUS_INVALID, NULL, attributes->line, "%s %s", key, cause);
}

static const char *text_unless_osm(const Attributes *attributes, const char *key,
                                   const char *osm_values) {
    const char *text = tag(&attributes->tags, key);
    return attributes->properties && word_in(text, osm_values) ? NULL : text;
}

/* 0 if there is no text, and after a fault. */
static int read_whole(Map *map, const Attributes *attributes, const char *key, const char *text,
                      int most) {
    bool ambiguous = false;
    double number = text ? parse_number(text, MARK_UNKNOWN, &ambiguous) : 0;
    if (!text || (number >= 1 && number <= most && number == floor(number)))
        return (int)number;
    refuse(
        map, attributes, key,
        arena_format(map->arena, "must be a whole number from 1 to %d, not \"%.60s\"", most, text));
    return 0;
}

static void read_windows(Map *map, const Attributes *attributes, Windows *windows) {
    static const char key[] = "time_window";
    const char *text = tag(&attributes->tags, key);
    json_t *list =
        attributes->properties ? json_object_get(attributes->properties->json, key) : NULL;
    if (!text && !json_is_array(list))
        return;
    errno = 0;
    json_t *given = text ? json_string_nocheck(text) : json_incref(list);
    json_t *rows = rows_from_json(given, WINDOW_ROW);
    if (rows)
        refuse(map, attributes, key, windows_from_rows(map->builder, rows, windows));
    else if (errno == ENOMEM)
        map->arena->failed = true;
    else
        refuse(map, attributes, key, "must be pairs of times, such as 7:00-8:00;9:30-14:00");
    json_decref(rows);
    json_decref(given);
}

static void read_task_rules(Map *map, const Attributes *attributes, Need *need) {
    const char *priority = text_unless_osm(attributes, "priority", OSM_PRIORITIES);
    const char *route = text_unless_osm(attributes, "route", OSM_ROUTES);
    need->priority = read_whole(map, attributes, "priority", priority, MAX_PRIORITY);
    need->route = route ? arena_text(&map->builder->instance->arena, route) : NULL;
    read_windows(map, attributes, &need->windows);
}

void read_street_rules(Map *map, const Attributes *attributes, Way *way) {
    const char *closed = tag(&attributes->tags, "closed");
    int passes =
        read_whole(map, attributes, "passes", tag(&attributes->tags, "passes"), MAX_PASSES);
    way->rules.passes = passes ? passes : 1;
    way->rules.closed = parse_switch(closed) == 1;
    if (closed && parse_switch(closed) == NONE)
        refuse(map, attributes, "closed",
               arena_format(map->arena, "must be yes or no, not \"%.60s\"", closed));
    if (!isnan(way->reverse_demand) &&
        (way->service != SERVICE_BOTH || way->road.oneway != TWO_WAY))
        refuse(map, attributes, "reverse_demand", "needs a two-way street whose service is both");
    read_task_rules(map, attributes, &way->rules.need);
}

void read_place_rules(Map *map, const Attributes *attributes, Place *place) {
    if (place->list == LIST_STOPS)
        read_task_rules(map, attributes, &place->need);
    else if (place->list == LIST_FACILITIES)
        read_windows(map, attributes, &place->need.windows);
}
