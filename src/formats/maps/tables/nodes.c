/* Streets whose ends are named in two columns. */
#include <ctype.h>
#include <string.h>

#include "formats/maps/tables/reading.h"
#include "model/geometry.h"

/* The positions that two rows give for one node may differ by this many metres. */
#define NODE_TOLERANCE 25.0

static bool are_apart(Coordinates coordinates, Position a, Position b) {
    return position_distance(coordinates, a, b) > NODE_TOLERANCE;
}

static void add_codes(Ids *codes, const Use *use) {
    for (; use; use = use->next)
        for (const Cell *cell = use->column->cells; cell; cell = cell->below)
            ids_add(codes, code_of(cell->text).text, 0);
}

/* Councils often describe a block by the streets that cross it at its ends. Two blocks between the
 * same two streets would then become one pair of nodes. */
static bool names_cross_streets(Reading *reading) {
    Ids names = {0};
    int balance = 0;
    find_columns(reading, FIELD_NAME, FIELD_NAME);
    add_codes(&names, reading->uses[FIELD_NAME]);
    for (FieldKind field = FIELD_FROM; field <= FIELD_TO; field++) {
        for (const Cell *cell = reading->uses[field]->column->cells; cell; cell = cell->below) {
            bool is_name = strlen(cell->text) > 3 &&
                           !isdigit((unsigned char)cell->text[strlen(cell->text) - 1]) &&
                           ids_find(&names, code_of(cell->text).text) != NONE;
            balance += is_name ? 1 : -1;
        }
    }
    reading->table->arena->failed |= names.failed;
    ids_free(&names);
    return balance > 0;
}

static bool ends_like_a_street(const char *text) {
    const char *word = strrchr(text, ' ');
    return (word &&
            code_in(word, "st street ave av avenue rd road dr drive ln lane blvd ct pl way")) ||
           code_holds(text, "strasse straat");
}

/* Junctions may be named after a street too, so where the cross streets have no rows of their own
 * this is only a doubt. */
static bool may_name_cross_streets(const Reading *reading) {
    return reading->uses[FIELD_NAME] &&
           share_of(reading->uses[FIELD_FROM]->column, ends_like_a_street) > 0.5 &&
           share_of(reading->uses[FIELD_TO]->column, ends_like_a_street) > 0.5;
}

static const Part *only_line(const Row *row) {
    return row->part_count == 1 && row->parts->kind == PART_LINE ? row->parts : NULL;
}

static Position end_of(const Part *line, bool is_last) {
    return line->positions[is_last ? line->count - 1 : 0];
}

/* The first row whose line is in parts, lacks a node, or has one that is elsewhere in an earlier
 * row; or NULL. */
static const Row *first_misfit(Reading *reading) {
    const Table *table = reading->table;
    const Row *misfit = NULL;
    Ids ends = {0};
    for (int end = 0; !misfit && end < 2 * table->row_count; end++) {
        const Row *row = &table->rows[end / 2];
        take_row(reading, row);
        const char *id = text_in_row(reading, FIELD_FROM + end % 2);
        int earlier = id ? ids_find(&ends, id) : NONE;
        if (!(row->kinds & ROW_LINES))
            continue;
        if (!id || !only_line(row) ||
            (earlier != NONE && are_apart(reading->coordinates, end_of(row->parts, end % 2),
                                          end_of(table->rows[earlier / 2].parts, earlier % 2))))
            misfit = row;
        else if (earlier == NONE)
            ids_add(&ends, id, end);
    }
    table->arena->failed |= ends.failed;
    ids_free(&ends);
    return misfit;
}

static bool is_street_list(const Reading *reading) {
    const Table *table = reading->table;
    for (int i = 0; i < table->column_count; i++)
        if (table->columns[i]->meaning.field <= FIELD_LENGTH)
            return true;
    return !reading->kinds;
}

static bool takes_nodes(Reading *reading) {
    Table *table = reading->table;
    const Use *from = reading->uses[FIELD_FROM];
    const Use *to = reading->uses[FIELD_TO];
    bool has_lines = reading->kinds & ROW_LINES;
    if (!from || !to)
        return false;
    if (from->meaning.match == MATCH_OPTION || to->meaning.match == MATCH_OPTION)
        return true;
    /* Among stops, Start and End are more likely times of day. */
    if (has_lines ? !table->is_sheet || from->meaning.match == MATCH_GUESS
                  : !is_street_list(reading))
        return false;
    const char *both = table_text(table, "\"%s\" and \"%s\"", excerpt(table, from->column->heading),
                                  excerpt(table, to->column->heading));
    if (names_cross_streets(reading))
        return !has_lines &&
               !table_fail(table, NULL, NULL,
                           "%s hold street names: cross streets do not say where a street lies, so "
                           "export the layer with its geometry; if they do name junctions, give "
                           "the option column as from=%s",
                           both, excerpt(table, from->column->heading));
    if (!has_lines && may_name_cross_streets(reading))
        table_warn(table,
                   "%s look like street names, and each name is read as one junction. If they are "
                   "cross streets, the network is wrong; export the layer with its geometry.",
                   both);
    const Row *misfit = reading->source == FIELD_GEOMETRY ? first_misfit(reading) : NULL;
    if (misfit)
        table_warn(table,
                   "%s are not read as nodes, since they do not fit the lines (see %s). Streets "
                   "are joined where their lines meet, and a one-way runs as its line is drawn.",
                   both, row_name(table, misfit));
    return !misfit;
}

void judge_nodes(Reading *reading) {
    const Table *table = reading->table;
    reading->is_graph = takes_nodes(reading);
    for (Row *row = table->rows; reading->is_graph && row < table->rows + table->row_count; row++) {
        take_row(reading, row);
        bool has_ends = text_in_row(reading, FIELD_FROM) || text_in_row(reading, FIELD_TO);
        if (!row->is_refused && (has_ends || !row->kinds))
            row->kinds = ROW_LINES;
        reading->kinds |= row->kinds;
    }
    take_row(reading, NULL);
}

int read_node(Reading *reading, FieldKind field, const Position *position) {
    Map *map = reading->map;
    const char *id = text_in_row(reading, field);
    if (!id)
        refuse_value(reading, field, "is missing");
    int index = id ? map_point_named(map, id) : NONE;
    if (index == NONE || !position)
        return index;
    MapPoint *point = &map->points[index];
    if (!point->located)
        *point = (MapPoint){point->id, *position, true};
    else if (are_apart(map->coordinates, point->position, *position))
        table_fail(reading->table, reading->row, NULL,
                   "node %s is at %.9g,%.9g here, but at %.9g,%.9g in an earlier row", id,
                   position->x, position->y, point->position.x, point->position.y);
    return index;
}

/* Ids such as "Bridge" and "bridge." make two nodes, which is probably a typing mistake. Signs
 * matter in ids such as "1-12" and "11-2". */
void warn_of_similar_nodes(Map *map) {
    Ids codes = {0};
    for (int i = 0, warnings = 0; i < map->point_count && warnings < 10; i++) {
        const char *id = map->points[i].id;
        if (!id || strlen(id) < 3 || strlen(id) + 2 > sizeof(Code) ||
            (strpbrk(id, "0123456789") && strpbrk(id, "-_.,/:+")))
            continue;
        Code code = code_of(id);
        int other = ids_find(&codes, code.text);
        warnings += other != NONE;
        if (other != NONE)
            map_warn(map, "\"%s\" and \"%s\" are taken as two nodes.", map->points[other].id, id);
        ids_add(&codes, code.text, i);
    }
    map->arena->failed |= codes.failed;
    ids_free(&codes);
}
