/* The rules that a row gives to a street or a place. */
#include <errno.h>

#include "formats/maps/tables/reading.h"
#include "formats/maps/times.h"

static const char *own_text(const Reading *reading, FieldKind field) {
    const char *text = text_in_row(reading, field);
    return is_osm_value(reading, field, text) || (field != FIELD_ROUTE && is_no_value(text)) ? NULL
                                                                                             : text;
}

/* 0 if there is no text, and after a fault. */
static int read_whole(Reading *reading, FieldKind field, int most) {
    const char *text = own_text(reading, field);
    bool ambiguous = false;
    double number = text ? parse_number(text, MARK_UNKNOWN, &ambiguous) : 0;
    if (!text || (number >= 1 && number <= most && number == floor(number)))
        return (int)number;
    return refuse_value(reading, field,
                        table_text(reading->table,
                                   "must be a whole number from 1 to %d, not \"%s\"", most,
                                   excerpt(reading->table, text)));
}

static void read_windows(Reading *reading, Windows *windows) {
    const char *text = own_text(reading, FIELD_TIME_WINDOW);
    if (!text)
        return;
    errno = 0;
    json_t *given = json_string_nocheck(text);
    json_t *rows = rows_from_json(given, WINDOW_ROW);
    const char *cause = "must be pairs of times, such as 7:00-8:00;9:30-14:00";
    if (!rows && errno == ENOMEM)
        reading->table->arena->failed = true;
    else if (!rows || (cause = windows_from_rows(reading->map->builder, rows, windows)))
        refuse_value(reading, FIELD_TIME_WINDOW, cause);
    json_decref(rows);
    json_decref(given);
}

static void read_task_rules(Reading *reading, Need *need) {
    const char *route = own_text(reading, FIELD_ROUTE);
    need->priority = read_whole(reading, FIELD_PRIORITY, MAX_PRIORITY);
    need->route = route ? arena_text(&reading->map->builder->instance->arena, route) : NULL;
    read_windows(reading, &need->windows);
}

void read_street_rules(Reading *reading, Way *way) {
    int passes = read_whole(reading, FIELD_PASSES, MAX_PASSES);
    way->rules.passes = passes ? passes : 1;
    way->rules.closed = switch_in_row(reading, FIELD_CLOSED) == 1;
    for (SizeKind kind = 0; kind < SIZE_KINDS; kind++) {
        double limit = amount_in_row(reading, FIELD_MAX_HEIGHT + kind);
        if (limit > 0)
            way->rules.max_size[kind] = way->road.max_size[kind] = limit;
    }
    if (!isnan(way->reverse_demand) &&
        (way->service != SERVICE_BOTH || way->road.oneway != TWO_WAY))
        refuse_value(reading, FIELD_REVERSE_DEMAND, "needs a two-way street whose service is both");
    read_task_rules(reading, &way->rules.need);
}

void read_place_rules(Reading *reading, Place *place) {
    if (place->list == LIST_STOPS)
        read_task_rules(reading, &place->need);
    else if (place->list == LIST_FACILITIES)
        read_windows(reading, &place->need.windows);
}
