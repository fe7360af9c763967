/* The rules that a row gives to a street or a place. */
#include <errno.h>

#include "formats/maps/tables/reading.h"
#include "formats/maps/times.h"
#include "model/day_names.h"
#include "model/days.h"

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

void judge_days(Reading *reading) {
    const Table *table = reading->table;
    find_columns(reading, FIELD_FREQUENCY, FIELD_DAY);
    for (FieldKind field = FIELD_FREQUENCY; !reading->map->options.days && field <= FIELD_DAY;
         field++) {
        Column *column = reading->uses[field] ? reading->uses[field]->column : NULL;
        if (column && column->count && !column->field) {
            table_warn(
                table,
                "The column \"%s\" is not read, and one day is planned. For a week, give the "
                "option days, such as mon-fri.",
                excerpt(table, column->heading));
            column->field = field_name(field);
            column->note = "needs the option days";
        }
        reading->uses[field] = NULL;
    }
    keep_uses(reading, FIELD_FREQUENCY, FIELD_DAY);
}

static int read_frequency(Reading *reading, int day_count) {
    enum { WEEK = 7 };
    const char *text = own_text(reading, FIELD_FREQUENCY);
    if (code_in(text, "daily taglich quotidien diario diaria"))
        return day_count;
    if (day_count <= WEEK && code_in(text, "weekly wochentlich hebdomadaire semanal"))
        return 1;
    return read_whole(reading, FIELD_FREQUENCY, day_count);
}

Visits read_visits(Reading *reading) {
    const Table *table = reading->table;
    const Instance *instance = table->builder->instance;
    const char *text =
        code_in(own_text(reading, FIELD_DAY), "any -") ? NULL : own_text(reading, FIELD_DAY);
    Visits visits = {read_frequency(reading, instance->day_count),
                     text ? days_in_text(instance, text) : 0};
    if (text && !visits.days)
        refuse_value(reading, FIELD_DAY,
                     table_text(table, "must be among the option days, %s, not \"%s\"",
                                days_list(instance, all_days(instance)).text,
                                excerpt(table, text)));
    else if (visits.frequency && visits.frequency < days_count(visits.days))
        refuse_value(reading, FIELD_DAY,
                     table_text(table, "names %d days, but the frequency is %d",
                                days_count(visits.days), visits.frequency));
    return visits_for_both(visits, (Visits){0});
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
    way->rules.visits = read_visits(reading);
}

void read_place_rules(Reading *reading, Place *place) {
    if (place->list == LIST_STOPS) {
        read_task_rules(reading, &place->need);
        place->visits = read_visits(reading);
    } else if (place->list == LIST_FACILITIES) {
        read_windows(reading, &place->need.windows);
    }
}
