/* What the user should know of how a table was read. */
#include <string.h>

#include "base/spelling.h"
#include "base/words.h"
#include "formats/maps/tables/reading.h"

enum { MOST_HINTS = 20, MOST_CLOSING_COLUMNS = 5, MOST_CLOSING_VALUES = 12 };

/* Values that may close a street to a fleet, in a column that we cannot be sure of. */
#define CLOSING_VALUES \
    "private privateroad privatestreet closed restricted gated proposed planned paper unbuilt " \
    "notbuilt abandoned vacated retired underconstruction pedestrian footpath trail stairs " \
    "notrucks walk walkbike privat prive privee privado privada"

static const char *heading_of(const Reading *reading, FieldKind field) {
    return reading->uses[field] ? excerpt(reading->table, reading->uses[field]->column->heading)
                                : field_name(field);
}

static void warn_of_directions(const Reading *reading) {
    const Table *table = reading->table;
    if (reading->without_traffic)
        table_warn(table, "%d line%s left out, since \"%s\" allows no traffic either way.",
                   reading->without_traffic, reading->without_traffic == 1 ? " is" : "s are",
                   heading_of(reading, reading->uses[FIELD_ONEWAY] ? FIELD_ONEWAY : FIELD_COST));
    if (reading->disputed_directions)
        table_warn(table,
                   "The columns disagree on the direction of %d street%s, where one-way is taken. "
                   "To read only one, give the option column, as oneway=%s.",
                   reading->disputed_directions, plural(reading->disputed_directions),
                   heading_of(reading, FIELD_ONEWAY));
    if (reading->doubtful_bearings)
        table_warn(table,
                   "%d one-way line%s nearly across the point of the compass that the layer gives, "
                   "so the direction may be wrong.",
                   reading->doubtful_bearings, reading->doubtful_bearings == 1 ? " runs" : "s run");
    if (reading->uneven_costs)
        table_warn(table,
                   "\"%s\" differs from the cost of %d two-way street%s, and the cost is used "
                   "for both directions. To keep both, convert the map and edit its links.",
                   heading_of(reading, FIELD_REVERSE_COST), reading->uneven_costs,
                   plural(reading->uneven_costs));
}

/* These two change what is served, and under another spelling than ours they may be a council's. */
static void warn_of_tasks(const Reading *reading) {
    const Use *demand = reading->uses[FIELD_DEMAND];
    const Use *route = reading->uses[FIELD_ROUTE];
    if (demand && reading->without_demand && isnan(reading->map->options.demand_per_km) &&
        !reading->uses[FIELD_REQUIRED] && !word_in(demand->column->heading, "demand"))
        table_warn(reading->table,
                   "%d street%s no value in \"%s\", which is read as the demand, and will not be "
                   "served; see demand_per_km.",
                   reading->without_demand, reading->without_demand == 1 ? " has" : "s have",
                   heading_of(reading, FIELD_DEMAND));
    if (route && route->column->count && route->meaning.match != MATCH_OPTION &&
        strcmp(route->column->heading, "route") != 0)
        table_warn(
            reading->table,
            "The column \"%s\" binds each street to the route of that name. If it holds road "
            "numbers instead, give the option column as route=.",
            heading_of(reading, FIELD_ROUTE));
}

/* The values that the user may want to exclude, or NULL if the column is about something else. */
static const char *closing_values(const Table *table, const Column *column) {
    const char *values = NULL;
    for (int i = 0; i < column->value_count; i++)
        if (code_in(column->values[i].text, CLOSING_VALUES))
            values = table_text(table, "%s%s%s", values ? values : "", values ? "," : "",
                                excerpt(table, column->values[i].text));
    if (!values && column->value_count > 1 &&
        code_holds(column->heading, "truck hgv lkw restrict access"))
        return "VALUE,VALUE";
    return values;
}

/* A column with many values is no list of kinds, and its Trail may end a street's name. */
static void warn_of_closing_columns(const Reading *reading) {
    const Table *table = reading->table;
    for (int i = 0, count = 0; i < table->column_count && count < MOST_CLOSING_COLUMNS; i++) {
        const Column *column = table->columns[i];
        bool is_tag = reading->is_osm && !strpbrk(column->heading, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
        const char *values = column->field || is_tag || column->value_count > MOST_CLOSING_VALUES
                                 ? NULL
                                 : closing_values(table, column);
        count += values != NULL;
        if (values)
            table_warn(table,
                       "The column \"%s\", with the values %s, may close streets to the fleet, and "
                       "is not read. To leave them out, give the option column as exclude=%s:%s.",
                       excerpt(table, column->heading), some_values(table, column),
                       excerpt(table, column->heading), values);
    }
}

void warn_of_streets(const Reading *reading) {
    warn_of_directions(reading);
    warn_of_tasks(reading);
    warn_of_closing_columns(reading);
}

static const char *hint_for(const Table *table, const Column *column) {
    const char *names[FIELD_COUNT + 1] = {0};
    size_t length = strlen(column->heading);
    for (FieldKind field = 0; field <= FIELD_TIME_WINDOW; field++)
        names[field] = field_name(field);
    const char *hint = length > 4 ? nearest_name(column->heading, names) : NULL;
    /* Only a slip of the hand is worth a hint, not a word that merely holds one of ours. */
    if (!hint || column->meaning.field != NO_FIELD || strlen(hint) + 1 < length ||
        length + 1 < strlen(hint) || strncasecmp(hint, column->heading, 2) != 0)
        return "";
    return table_text(table, " (did you mean \"%s\"?)", hint);
}

static void warn_of_columns(const Reading *reading) {
    const Table *table = reading->table;
    const char *list = "";
    int count = 0;
    for (int i = 0; i < table->column_count; i++) {
        const Column *column = table->columns[i];
        if (column->field || !column->is_wanted)
            continue;
        list = list_with(table, list, column->heading);
        if (++count <= MOST_HINTS)
            list = table_text(table, "%s%s", list, hint_for(table, column));
    }
    if (reading->guesses)
        table_warn(table,
                   "Read by their headings and values: %s. The option column overrules this.",
                   reading->guesses);
    if (count)
        table_warn(table,
                   "%d column%s not read: %s. If one holds a field, name it with the option "
                   "column, as FIELD=COLUMN.",
                   count, count == 1 ? " is" : "s are", list);
}

void warn_of_table(const Reading *reading) {
    const Table *table = reading->table;
    if (table->cut_tags)
        table_warn(
            table,
            "The packed tags of %d feature%s, such as %s, are cut off, so a one-way or a limit may "
            "be lost. A Shapefile keeps 254 letters of other_tags; export a GeoPackage.",
            table->cut_tags, plural(table->cut_tags),
            row_name(table, &table->rows[table->first_cut_tags]));
    if (reading->role != NONE && reading->kinds & ROW_POINTS)
        table_warn(table, "By its name, its points are read as %s.", LIST_NAMES[reading->role]);
    if (reading->ignored)
        table_warn(
            table,
            "%d feature%s ignored, such as %s: polygons, empty geometries, lines that are no "
            "streets, and points with neither a role nor a demand.",
            reading->ignored, reading->ignored == 1 ? " is" : "s are",
            row_name(table, reading->first_ignored));
    warn_of_columns(reading);
}
