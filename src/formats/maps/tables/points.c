/* A table's points as depots, facilities, stops and barriers. */
#include "base/words.h"
#include "formats/maps/tables/reading.h"

static bool is_role(const char *text) {
    return parse_role(text) != NONE;
}

static bool may_hold_roles(const Column *column) {
    return column->meaning.field == FIELD_ROLE || word_in(column->heading, "type kind");
}

bool has_roles(const Table *table) {
    for (int i = 0; i < table->column_count; i++)
        if (may_hold_roles(table->columns[i]) && share_of(table->columns[i], is_role) > 0)
            return true;
    return false;
}

/* A Type of shop or of bin says nothing of roles. */
static void judge_roles(Reading *reading) {
    const Table *table = reading->table;
    for (int pass = 0; pass < 2 && !reading->is_chosen[FIELD_ROLE]; pass++) {
        for (int i = 0; i < table->column_count; i++) {
            Column *column = table->columns[i];
            bool is_named = word_in(column->heading, "role");
            if (!column->is_chosen && may_hold_roles(column) && is_named == (pass == 0) &&
                (is_named || share_of(column, is_role) > 0))
                add_use(reading, column, (Meaning){FIELD_ROLE, MATCH_NAME});
        }
    }
}

static int stated_role(Reading *reading) {
    if (switch_in_row(reading, FIELD_DEPOT) == 1)
        return LIST_DEPOTS;
    for (const Use *use = reading->uses[FIELD_ROLE]; use; use = use->next)
        if (is_role(use->column->text))
            return parse_role(use->column->text);
    return switch_in_row(reading, FIELD_FACILITY) == 1 ? LIST_FACILITIES : reading->role;
}

/* Most points of a general map are no stops. A sheet without roles may just call a row "Depot". */
static int role_of(Reading *reading) {
    int role = stated_role(reading);
    bool is_sheet = reading->table->is_sheet;
    if (role != NONE)
        return role;
    if (is_sheet && !reading->uses[FIELD_ROLE] && !reading->uses[FIELD_DEPOT] &&
        (word_in(text_in_row(reading, FIELD_ID), "depot") ||
         word_in(text_in_row(reading, FIELD_NAME), "depot")))
        return LIST_DEPOTS;
    return is_sheet || !reading->is_osm || text_in_row(reading, FIELD_DEMAND) ? LIST_STOPS : NONE;
}

static FieldKind time_field(const Reading *reading) {
    bool prefers_time = reading->table->is_sheet ? !reading->uses[FIELD_SERVICE_TIME]
                                                 : text_in_row(reading, FIELD_TIME) != NULL;
    return prefers_time ? FIELD_TIME : FIELD_SERVICE_TIME;
}

static void add_place(Reading *reading, List role, Position position) {
    const Table *table = reading->table;
    Place *place = map_add_place(reading->map, role, position);
    const char *id = text_in_row(reading, FIELD_ID);
    if (!place)
        return;
    place->id = id ? id : reading->row->id;
    place->name = text_in_row(reading, FIELD_NAME);
    place->need.demand[0] = fmax(amount_in_row(reading, FIELD_DEMAND), 0);
    place->time = amount_in_row(reading, time_field(reading));
    read_place_rules(reading, place);
    place->line = table->is_named ? 0 : reading->row->line;
    if (table->pointer)
        place->pointer = table_text(table, "%s/geometry", row_pointer(table, reading->row));
}

static void tag_point(Map *map, const Tags *tags, Position position) {
    int point = map_point_at(map, position);
    if (point != NONE)
        map_tag_point(map, &map->points[point], tags);
}

/* Whether the point is one of a street's own, with a barrier or a place to turn. */
static bool is_on_street(const Tags *tags) {
    const char *barrier = tag(tags, "barrier");
    return (barrier && parse_switch(barrier) != 0) ||
           word_in(tag(tags, "highway"), "turning_circle turning_loop mini_roundabout");
}

/* Returns the row's role, or NONE. */
static int read_point(Reading *reading) {
    const Row *row = reading->row;
    Tags tags = tags_in_row(reading, &(Tag){"highway", tag_in_row(reading, "highway")}, 1);
    bool is_tagged = is_on_street(&tags) || (reading->is_osm && tag(&tags, "maxheight"));
    int role = tag(&tags, "barrier") && is_on_street(&tags) ? NONE : role_of(reading);
    if (switch_in_row(reading, FIELD_EXCLUDE) == 1)
        return NONE;
    if (role != NONE || (is_tagged && !reading->is_osm))
        want_columns(row);
    else if (!is_tagged)
        ignore_row(reading);
    for (const Part *part = row->parts; part < row->parts + row->part_count; part++) {
        for (int at = 0; part->kind == PART_POINT && at < part->count; at++) {
            if (role != NONE)
                add_place(reading, (List)role, part->positions[at]);
            else if (is_tagged)
                tag_point(reading->map, &tags, part->positions[at]);
        }
    }
    return role;
}

static void warn_of_roles(const Table *table, const Column *column) {
    const char *unknown = "";
    for (int i = 0; i < column->value_count; i++)
        if (!is_role(column->values[i].text))
            unknown = list_with(table, unknown, column->values[i].text);
    const char *heading = excerpt(table, column->heading);
    table_warn(
        table,
        "In the column \"%s\", these are no known role, and are read as stops: %s. The roles "
        "are depot, facility and stop; the option column names others, as "
        "facility=%s:VALUE.",
        heading, unknown, heading);
}

void read_points(Reading *reading) {
    static const FieldKind fields[] = {FIELD_TIME,     FIELD_SERVICE_TIME, FIELD_DEMAND,
                                       FIELD_ID,       FIELD_NAME,         FIELD_EXCLUDE,
                                       FIELD_PRIORITY, FIELD_ROUTE,        FIELD_TIME_WINDOW,
                                       FIELD_DEPOT,    FIELD_FACILITY};
    const Table *table = reading->table;
    const Use *unknown = NULL;
    begin_judging(reading, ROW_POINTS);
    reading->is_osm |= table_find(table, "highway") != NULL;
    judge_tags(reading);
    judge_roles(reading);
    keep_uses(reading, FIELD_ROLE, FIELD_ROLE);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        find_columns(reading, fields[i], fields[i]);
        keep_uses(reading, fields[i], fields[i]);
    }
    judge_days(reading);
    for (int i = 0; i < table->row_count && !table->builder->is_full; i++) {
        if (!(table->rows[i].kinds & ROW_POINTS))
            continue;
        take_row(reading, &table->rows[i]);
        const Use *role = use_in_row(reading, FIELD_ROLE);
        if (read_point(reading) == LIST_STOPS && role && !is_role(role->column->text))
            unknown = role;
    }
    take_row(reading, NULL);
    if (unknown)
        warn_of_roles(table, unknown->column);
}
