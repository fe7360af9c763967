/* Geometry in columns: WKT, WKB or GeoJSON in one, or coordinates in two or four. */
#include <string.h>

#include "formats/maps/tables/nested.h"
#include "formats/maps/tables/reading.h"
#include "formats/maps/tables/shape.h"
#include "model/geometry.h"

double row_length(const Reading *reading, const Row *row) {
    double length = 0;
    for (const Part *part = row->parts; part && part < row->parts + row->part_count; part++)
        for (int i = 1; part->kind == PART_LINE && i < part->count; i++)
            length +=
                position_distance(reading->coordinates, part->positions[i - 1], part->positions[i]);
    return length;
}

static bool has_pair(const Reading *reading, FieldKind x) {
    const Use *first = reading->uses[x];
    const Use *second = reading->uses[x + 1];
    /* Half a pair that was made for us is an error, which reading the rows reports. */
    return (first && second) || (first && first->meaning.match < MATCH_GUESS && x < FIELD_X);
}

static bool has_coordinates(const Reading *reading, FieldKind first) {
    return has_pair(reading, first) ||
           (has_pair(reading, first + 2) && has_pair(reading, first + 4));
}

/* In WKB the second byte is 2 for a line, and 5 for several. */
static bool looks_like_line(const char *text) {
    const char *hex = text + strspn(text, "\\x");
    return looks_like_geometry(text) &&
           (*hex == '0' ? strchr("25", hex[3]) : strcasestr(text, "linestring"));
}

/* A column of lines is better than one of their middles, whatever they are called. */
static void find_geometry_column(Reading *reading) {
    const Table *table = reading->table;
    Use *known = reading->uses[FIELD_GEOMETRY];
    Column *best = known && known->column->count ? known->column : NULL;
    for (int i = 0; !reading->is_chosen[FIELD_GEOMETRY] && i < table->column_count; i++) {
        Column *column = table->columns[i];
        if (column->count && looks_like_geometry(column->cells->text) &&
            (!best ||
             (looks_like_line(column->cells->text) && !looks_like_line(best->cells->text))))
            best = column;
    }
    if (known && best == known->column)
        return;
    reading->uses[FIELD_GEOMETRY] = NULL;
    if (best && (looks_like_line(best->cells->text) ||
                 !(has_coordinates(reading, FIELD_LON) || has_coordinates(reading, FIELD_X))))
        add_use(reading, best, (Meaning){FIELD_GEOMETRY, MATCH_GUESS});
}

/* The option crs is about x and y, where a sheet has longitudes and latitudes as well. */
static FieldKind choose_coordinates(const Reading *reading) {
    bool has_x = has_coordinates(reading, FIELD_X);
    bool prefers_x = reading->map->options.crs || reading->is_chosen[FIELD_X] ||
                     reading->is_chosen[FIELD_FROM_X];
    if (has_coordinates(reading, FIELD_LON) && !(has_x && prefers_x))
        return FIELD_LON;
    return has_x && !reading->uses[FIELD_GEOMETRY] ? FIELD_X : NO_FIELD;
}

static bool read_text(Table *table, const char *text, Shape *shape) {
    if (*text == '0' || *text == '\\')
        return wkb_read(text, shape);
    if (*text != '{')
        return wkt_read(text, shape);
    json_t *json = json_in_cell(table, text);
    Field root = field_root(json, "", NULL);
    bool sound = json && geojson_geometry_read(&root, shape);
    json_decref(json);
    return sound;
}

static bool read_geometry(Reading *reading, const char *text, Shape *shape) {
    Table *table = reading->table;
    if (!read_text(table, text, shape))
        return refuse_value(
            reading, FIELD_GEOMETRY,
            table_text(table, "must be points or lines in WKT, hex WKB or GeoJSON, not \"%s\"%s",
                       excerpt(table, text),
                       strlen(text) == 254 || strlen(text) == 255 || strlen(text) == 32767
                           ? ", which a program seems to have cut off"
                           : ""));
    shape_join_lines(shape);
    if (shape->srid && reading->srid && shape->srid != reading->srid)
        return refuse_value(reading, FIELD_GEOMETRY,
                            table_text(table, "has SRID %d here, but %d in an earlier row",
                                       shape->srid, reading->srid));
    reading->srid = shape->srid ? shape->srid : reading->srid;
    return true;
}

/* Reads the field and the one after it. Returns how many positions that gives, or NONE after a
 * fault. */
static int read_pair(Reading *reading, FieldKind x, Position *position) {
    bool has_x = text_in_row(reading, x);
    if (has_x != (text_in_row(reading, x + 1) != NULL)) {
        table_fail(reading->table, reading->row, NULL, "%s and %s go together", field_name(x),
                   field_name(x + 1));
        return NONE;
    }
    *position = (Position){amount_in_row(reading, x), amount_in_row(reading, x + 1)};
    return has_x && isnan(position->x + position->y) ? NONE : has_x;
}

static bool read_coordinates(Reading *reading, FieldKind first, Shape *shape) {
    Position ends[2];
    int from = read_pair(reading, first + 2, &ends[0]);
    int to = read_pair(reading, first + 4, &ends[1]);
    bool is_line = from == 1 && to == 1;
    int point = from || to ? 0 : read_pair(reading, first, &ends[0]);
    if (is_line || point == 1) {
        shape_add_part(shape, is_line ? PART_LINE : PART_POINT);
        for (int i = 0; i <= is_line; i++)
            shape_add_position(shape, ends[i]);
    }
    return from != NONE && to != NONE && point != NONE;
}

static void read_parts(Reading *reading, FieldKind coordinates) {
    Table *table = reading->table;
    Shape shape = {0};
    for (Row *row = table->rows; row < table->rows + table->row_count; row++) {
        take_row(reading, row);
        shape_clear(&shape);
        const char *text = text_in_row(reading, FIELD_GEOMETRY);
        /* A parcel's outline may stand beside the coordinates of its stop. */
        if (text && !is_no_value(text) && (coordinates == NO_FIELD || !strcasestr(text, "polygon")))
            row->is_refused = !read_geometry(reading, text, &shape);
        else if (coordinates != NO_FIELD)
            row->is_refused = !read_coordinates(reading, coordinates, &shape);
        if (!row->is_refused && shape.parts.size)
            row->part_count = shape_keep(&shape, table->arena, &row->parts);
    }
    take_row(reading, NULL);
    table->arena->failed |= !shape_free(&shape);
}

static void read_columns(Reading *reading) {
    find_columns(reading, FIELD_LON, FIELD_GEOMETRY);
    find_geometry_column(reading);
    FieldKind coordinates = choose_coordinates(reading);
    reading->source = reading->uses[FIELD_GEOMETRY] ? FIELD_GEOMETRY : coordinates;
    read_parts(reading, coordinates);
    keep_uses(reading, FIELD_GEOMETRY, FIELD_GEOMETRY);
    if (coordinates != NO_FIELD)
        keep_uses(reading, coordinates, coordinates + FIELD_TO_LAT - FIELD_LON);
}

static bool classify_rows(Reading *reading) {
    static const int kinds[] = {[PART_POINT] = ROW_POINTS,
                                [PART_LINE] = ROW_LINES,
                                [PART_OUTER_RING] = ROW_POLYGONS,
                                [PART_HOLE] = ROW_POLYGONS};
    const Table *table = reading->table;
    for (Row *row = table->rows; row < table->rows + table->row_count; row++) {
        for (int i = 0; i < row->part_count; i++)
            row->kinds |= kinds[row->parts[i].kind];
        reading->kinds |= row->kinds;
    }
    return reading->kinds;
}

void find_geometry(Reading *reading) {
    reading->source = NO_FIELD;
    begin_judging(reading, ROW_ANY);
    find_decimal_mark(reading);
    if (!classify_rows(reading)) {
        read_columns(reading);
        classify_rows(reading);
    }
    find_columns(reading, FIELD_FROM, FIELD_TO);
}
