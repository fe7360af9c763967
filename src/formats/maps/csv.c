/* A spreadsheet of streets or of stops. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/words.h"
#include "formats/maps/attributes.h"
#include "formats/maps/readers.h"
#include "formats/maps/sheet.h"
#include "formats/maps/values.h"
#include "formats/maps/wkt.h"
#include "model/geometry.h"

/* The positions that two rows give for one node may differ by this many metres. */
#define NODE_TOLERANCE 25.0

typedef struct {
    Map map;
    Sheet sheet;
    Mark mark;
    Buffer shape; /* the row's Positions */
    int rows;
} Reader;

bool csv_recognises(Builder *builder, const char *text) {
    Sheet sheet;
    bool found = sheet_open(&sheet, builder, text);
    sheet_close(&sheet);
    return found;
}

/* Finds the decimal mark from all the numbers in the file, because "1.234" alone is ambiguous. */
static Mark find_mark(Builder *builder, const char *text) {
    Sheet sheet;
    Mark mark = MARK_UNKNOWN;
    for (bool open = sheet_open(&sheet, builder, text); open && sheet_next(&sheet);)
        for (Column column = 0; column < COLUMN_WKT; column++)
            if (sheet_cell(&sheet, column))
                mark |= decimal_mark_of(sheet_cell(&sheet, column));
    sheet_close(&sheet);
    return mark;
}

/* NAN for an empty cell, and after a fault. */
static double read_number(Reader *reader, Column column) {
    Sheet *sheet = &reader->sheet;
    const char *text = sheet_cell(sheet, column);
    if (!text)
        return NAN;
    Mark mark = reader->mark;
    bool in_degrees = column >= COLUMN_LON && column < COLUMN_X;
    if (in_degrees || (mark == MARK_UNKNOWN && sheet->delimiter == ',' && !strchr(text, ',')))
        mark = strchr(text, ',') ? MARK_COMMA : MARK_POINT;
    bool ambiguous = false;
    double number = parse_number(text, mark, &ambiguous) * sheet->units[column];
    if (ambiguous)
        sheet_fail(
            sheet,
            "%s \"%s\" is ambiguous: the mark may be decimal or may set thousands "
            "apart; save numbers without a thousands separator, or with two or four decimals",
            column_name(column), text);
    else if (!(fabs(number) <= MAX_NUMBER))
        sheet_fail(sheet, "%s must be a number, not \"%s\"", column_name(column), text);
    else if (number < 0 && column < COLUMN_LON)
        sheet_fail(sheet, "%s must not be negative, but is %s", column_name(column), text);
    else
        return number;
    return NAN;
}

static int read_switch(Reader *reader, Column column) {
    const char *text = sheet_cell(&reader->sheet, column);
    if (text && parse_switch(text) == NONE)
        sheet_fail(&reader->sheet, "%s must be yes, no, 1 or 0, not \"%s\"", column_name(column),
                   text);
    return parse_switch(text);
}

/* Reads the column and the one after it. */
static void add_position(Reader *reader, Column x) {
    Sheet *sheet = &reader->sheet;
    Position position = {read_number(reader, x), read_number(reader, x + 1)};
    if (!sheet_cell(sheet, x) != !sheet_cell(sheet, x + 1))
        sheet_fail(sheet, "%s and %s go together", column_name(x), column_name(x + 1));
    if (!isnan(position.x) && !isnan(position.y))
        buffer_add(&reader->shape, &position, sizeof position);
}

/* Returns how many positions the row has, or NONE after a fault. */
static int read_shape(Reader *reader) {
    Sheet *sheet = &reader->sheet;
    Faults *faults = sheet->builder->faults;
    const char *wkt = sheet_cell(sheet, COLUMN_WKT);
    int earlier = faults->count + faults->dropped;
    Column first = reader->map.coordinates == COORDINATES_PLANE ? COLUMN_X : COLUMN_LON;
    reader->shape.size = 0;
    if (wkt && !wkt_read(wkt, &reader->shape))
        sheet_fail(sheet, "the geometry must be a POINT or one unbroken LINESTRING, not \"%.60s\"",
                   wkt);
    for (int pair = 1; !wkt && pair <= 2; pair++)
        add_position(reader, first + 2 * pair);
    if (reader->shape.size == 0 && !reader->map.is_graph)
        add_position(reader, first);
    const Position *positions = (const Position *)reader->shape.bytes;
    int count = (int)(reader->shape.size / sizeof *positions);
    for (int i = 0; first == COLUMN_LON && i < count; i++) {
        if (why_not_on_earth(positions[i])) {
            sheet_fail(sheet, "%.9g,%.9g is not on the earth: %s", positions[i].x, positions[i].y,
                       why_not_on_earth(positions[i]));
            break;
        }
    }
    reader->map.arena->failed |= reader->shape.failed;
    return faults->count + faults->dropped == earlier ? count : NONE;
}

static const char *kept_cell(Reader *reader, Column column) {
    const char *text = sheet_cell(&reader->sheet, column);
    return text ? arena_text(reader->map.arena, text) : NULL;
}

typedef struct {
    Tag items[COLUMN_COUNT - COLUMN_CLOSED];
} RuleCells;

static Attributes attributes_of(const Sheet *sheet, RuleCells *room) {
    Tags tags = {room->items, 0};
    for (Column column = COLUMN_CLOSED; column < COLUMN_COUNT; column++)
        tags.items[tags.count++] = (Tag){column_name(column), sheet_cell(sheet, column)};
    return (Attributes){tags, .line = sheet->line};
}

static void read_place(Reader *reader, Position position) {
    Sheet *sheet = &reader->sheet;
    int role = parse_role(sheet_cell(sheet, COLUMN_ROLE));
    bool has_roles = sheet_has(sheet, COLUMN_ROLE) || sheet_has(sheet, COLUMN_DEPOT);
    bool is_named_depot = word_in(sheet_cell(sheet, COLUMN_ID), "depot") ||
                          word_in(sheet_cell(sheet, COLUMN_NAME), "depot");
    if (read_switch(reader, COLUMN_DEPOT) == 1 || (!has_roles && is_named_depot))
        role = LIST_DEPOTS;
    Place *place = map_add_place(&reader->map, role == NONE ? LIST_STOPS : (List)role, position);
    if (!place)
        return;
    place->id = kept_cell(reader, COLUMN_ID);
    place->name = kept_cell(reader, COLUMN_NAME);
    place->need.demand[0] = fmax(read_number(reader, COLUMN_DEMAND), 0);
    place->time = read_number(reader, sheet_has(sheet, COLUMN_SERVICE_TIME) ? COLUMN_SERVICE_TIME
                                                                            : COLUMN_TIME);
    place->line = sheet->line;
    Attributes attributes = attributes_of(sheet, &(RuleCells){0});
    read_place_rules(&reader->map, &attributes, place);
}

/* `position` may be NULL. */
static int read_end(Reader *reader, Column column, const Position *position) {
    Map *map = &reader->map;
    const char *id = sheet_cell(&reader->sheet, column);
    if (!id)
        sheet_fail(&reader->sheet, "%s is missing", column_name(column));
    int index = id ? map_point_named(map, id) : NONE;
    if (index == NONE || !position)
        return index;
    MapPoint *point = &map->points[index];
    if (!point->located)
        *point = (MapPoint){point->id, *position, true};
    else if (position_distance(map->coordinates, point->position, *position) > NODE_TOLERANCE)
        sheet_fail(&reader->sheet,
                   "node %s is at %.9g,%.9g here, but at %.9g,%.9g in an earlier row", id,
                   position->x, position->y, point->position.x, point->position.y);
    return index;
}

static void read_points(Reader *reader, Way *way, int count) {
    Map *map = &reader->map;
    const Position *positions = (const Position *)reader->shape.bytes;
    for (int at = 0; at < way->count; at++) {
        const Position *position = count > 1 ? &positions[at] : NULL;
        if (map->is_graph && (at == 0 || at == way->count - 1)) {
            way->points[at] = read_end(reader, at == 0 ? COLUMN_FROM : COLUMN_TO, position);
        } else if (position && !map->is_graph) {
            way->points[at] = map_point_at(map, *position);
        } else if (position && (way->points[at] = map_add_point(map, NULL)) != NONE) {
            map->points[way->points[at]] = (MapPoint){NULL, *position, true};
        }
    }
}

static Way *add_way(Reader *reader, int count) {
    Sheet *sheet = &reader->sheet;
    const char *oneway = sheet_cell(sheet, COLUMN_ONEWAY);
    if (oneway && !word_in(oneway, "-1 reverse"))
        oneway = read_switch(reader, COLUMN_ONEWAY) == 1 ? "yes" : "no";
    Tag all[] = {{"oneway", oneway},
                 {"name", sheet_cell(sheet, COLUMN_NAME)},
                 {"highway", sheet_cell(sheet, COLUMN_HIGHWAY)},
                 {"maxspeed", sheet_cell(sheet, COLUMN_MAXSPEED)}};
    return map_add_way(&reader->map, &(Tags){all, sizeof all / sizeof *all}, count);
}

static void read_rules(Reader *reader, Way *way) {
    way->reverse_demand = read_number(reader, COLUMN_REVERSE_DEMAND);
    for (SizeKind kind = 0; kind < SIZE_KINDS; kind++)
        way->rules.max_size[kind] =
            given_or(read_number(reader, COLUMN_MAX_HEIGHT + kind), INFINITY);
    Attributes attributes = attributes_of(&reader->sheet, &(RuleCells){0});
    read_street_rules(&reader->map, &attributes, way);
}

static void read_street(Reader *reader, int count) {
    Sheet *sheet = &reader->sheet;
    Way *way = add_way(reader, count > 1 ? count : 2);
    if (!way)
        return;
    read_points(reader, way, count);
    way->id = sheet_cell(sheet, COLUMN_ID) ? kept_cell(reader, COLUMN_ID)
                                           : arena_format(reader->map.arena, "%d", reader->rows);
    way->cost = read_number(reader, COLUMN_COST);
    way->length = read_number(reader, COLUMN_LENGTH);
    way->time = read_number(reader, COLUMN_TIME);
    way->service_cost = read_number(reader, COLUMN_SERVICE_COST);
    way->service_time = read_number(reader, COLUMN_SERVICE_TIME);
    way->demand = read_number(reader, COLUMN_DEMAND);
    way->required = read_switch(reader, COLUMN_REQUIRED);
    const char *service = sheet_cell(sheet, COLUMN_SERVICE);
    if (parse_service(service) != NONE)
        way->service = (Service)parse_service(service);
    else if (service && parse_switch(service) != NONE)
        way->required = parse_switch(service);
    else if (service && !sheet_has(sheet, COLUMN_HIGHWAY))
        sheet_fail(sheet, "service must be either, forward, backward or both, not \"%s\"", service);
    read_rules(reader, way);
    if (count < 2 && !sheet_cell(sheet, COLUMN_COST) && !sheet_cell(sheet, COLUMN_LENGTH))
        sheet_fail(sheet, "the street has no cost, no length, and no coordinates to measure it by");
}

static void read_row(Reader *reader) {
    int count = sheet_check_row(&reader->sheet) ? read_shape(reader) : NONE;
    bool has_ends =
        sheet_cell(&reader->sheet, COLUMN_FROM) || sheet_cell(&reader->sheet, COLUMN_TO);
    reader->rows++;
    if (count == 1 && !has_ends)
        read_place(reader, *(const Position *)reader->shape.bytes);
    else if (count > 1 || (count != NONE && reader->map.is_graph))
        read_street(reader, count);
    else if (count != NONE)
        sheet_fail(&reader->sheet, "the row has no coordinates");
}

static Coordinates coordinates_of(const Sheet *sheet) {
    for (Column column = COLUMN_LON; column <= COLUMN_WKT; column++)
        if (sheet_has(sheet, column))
            return column < COLUMN_X || column == COLUMN_WKT || sheet_has(sheet, COLUMN_WKT)
                       ? COORDINATES_LON_LAT
                       : COORDINATES_PLANE;
    return COORDINATES_NONE;
}

/* GIS programs also label longitude and latitude as x and y. Read as planar coordinates, they would
 * make a town a hundredth of a metre wide, so such a file is refused. */
static void check_plane(Reader *reader, int header_line) {
    const Map *map = &reader->map;
    Position low = {INFINITY, INFINITY};
    Position high = {-INFINITY, -INFINITY};
    for (int i = 0; i < map->point_count + map->place_count; i++) {
        bool is_point = i < map->point_count;
        if (is_point && !map->points[i].located)
            continue;
        Position at =
            is_point ? map->points[i].position : map->places[i - map->point_count].position;
        low = (Position){fmin(low.x, at.x), fmin(low.y, at.y)};
        high = (Position){fmax(high.x, at.x), fmax(high.y, at.y)};
    }
    double extent = fmax(high.x - low.x, high.y - low.y);
    if (extent > 0 && extent < 1 && !why_not_on_earth(high) && fmax(fabs(low.x), fabs(low.y)) > 1)
        fail_at(
            map->builder->faults, STATUS_INVALID, NULL, header_line,
            "x and y are ambiguous: they look like degrees; if so, head the columns lon and lat");
}

/* Ids such as "Bridge" and "bridge." make two nodes, which is probably a typing mistake. */
static void warn_of_similar_nodes(Map *map) {
    Ids plain_ids = {0};
    for (int i = 0, warnings = 0; i < map->point_count && warnings < 10; i++) {
        char *plain = map->points[i].id ? arena_text(map->arena, map->points[i].id) : NULL;
        if (!plain || strlen(plain) < 3)
            continue;
        char *end = plain;
        for (const char *at = plain; *at; at++)
            if (*at != ' ' && (*at != '.' || at[1]))
                *end++ = (char)tolower((unsigned char)*at);
        *end = '\0';
        int other = ids_find(&plain_ids, plain);
        warnings += other != NONE;
        if (other != NONE)
            map_warn(map, "\"%s\" and \"%s\" are taken as two nodes.", map->points[other].id,
                     map->points[i].id);
        ids_add(&plain_ids, plain, i);
    }
    map->arena->failed |= plain_ids.failed;
    ids_free(&plain_ids);
}

void csv_read(Builder *builder, const MapOptions *options, const char *text) {
    Reader reader = {.mark = find_mark(builder, text)};
    Map *map = &reader.map;
    Sheet *sheet = &reader.sheet;
    map_init(map, builder, options);
    bool open = sheet_open(sheet, builder, text);
    int header_line = sheet->line;
    if (open) {
        sheet_check_header(sheet);
        map->coordinates = coordinates_of(sheet);
        map->is_graph = sheet_has(sheet, COLUMN_FROM) && sheet_has(sheet, COLUMN_TO);
    }
    while (open && !builder->is_full && sheet_next(sheet))
        read_row(&reader);
    if (reader.rows == 0)
        fail_at(builder->faults, STATUS_UNREADABLE, NULL, header_line,
                "no row follows the header; the file may be cut off");
    bool located = map->place_count > 0;
    for (int i = 0; i < map->point_count; i++)
        located |= map->points[i].located;
    if (!located)
        map->coordinates = COORDINATES_NONE;
    if (map->coordinates == COORDINATES_PLANE)
        check_plane(&reader, header_line);
    if (map->is_graph)
        warn_of_similar_nodes(map);
    else
        map_join_loose_ends(map);
    sheet_close(sheet);
    buffer_free(&reader.shape);
    map_finish(map);
}
