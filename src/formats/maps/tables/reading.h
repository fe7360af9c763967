/* A table while it is read into a map: which column holds each field, and the row at hand. The
 * columns are judged anew for the geometry, for the streets and for the places, since a file may
 * use one heading for different things in its lines and in its points. */
#pragma once

#include "base/buffer.h"
#include "formats/maps/map.h"
#include "formats/maps/tables/choices.h"
#include "formats/maps/tables/traffic.h"

/* A column as the source of a field. */
typedef struct Use {
    Column *column;
    Meaning meaning;
    const char *values; /* from the option, or NULL */
    Codes *codes;       /* for oneway */
    Code label;         /* the unit that the values of a demand or a cost end in */
    struct Use *next;   /* where to look when this column's cell is empty */
} Use;

typedef struct {
    Table *table;
    Map *map;
    Use *uses[FIELD_COUNT];
    bool is_chosen[FIELD_COUNT]; /* by the option, so that nothing is guessed */
    const Row *row;
    Buffer tags;

    int kinds; /* of all the rows */
    bool is_read;
    int role; /* of points that state none, by the layer's name; or NONE */
    Mark mark;
    Coordinates coordinates;
    FieldKind source; /* the first of the columns that the rows' parts come from, or NO_FIELD */
    const char *crs;
    int srid; /* that the geometry in a column states, or 0 */
    bool is_graph;
    bool is_address_list;
    bool costs_only_bar; /* a cost says only whether its direction is open */
    bool is_osm;         /* its classes are OpenStreetMap's, and so its other columns are tags */

    /* For the warnings. */
    const char *guesses;
    int ignored, without_traffic, without_demand, uneven_costs, disputed_directions,
        doubtful_bearings;
    const Row *first_ignored;
} Reading;

/* columns.c */

/* Surveys the rows of these kinds, and gives each field that the option names its column. */
void begin_judging(Reading *reading, int kinds);

/* Finds the columns of the fields from `first` to `last` by their headings and values. */
void find_columns(Reading *reading, FieldKind first, FieldKind last);

/* Marks the columns of these fields as read. */
void keep_uses(Reading *reading, FieldKind first, FieldKind last);

/* Appends to the field's columns. NULL when memory runs out, or the field has too many. */
Use *add_use(Reading *reading, Column *column, Meaning meaning);

/* Makes it the row at hand; NULL for none. */
void take_row(Reading *reading, const Row *row);

/* The field's first column with a value in the row at hand, and that value; or NULL. */
Use *use_in_row(const Reading *reading, FieldKind field);
const char *text_in_row(const Reading *reading, FieldKind field);

/* Records a fault at the field's cell. `cause` ends a sentence that begins with its heading. */
bool refuse_value(Reading *reading, FieldKind field, const char *cause);

/* Counts the row at hand as neither a street nor a place. */
void ignore_row(Reading *reading);

/* 1, 0, or NONE if no column says. */
int switch_in_row(Reading *reading, FieldKind field);

/* amounts.c */

void find_decimal_mark(Reading *reading);
bool is_amount(const char *text, FieldKind field);

/* In metres, seconds, tonnes or kilometres an hour. NAN for an empty cell, and after a fault. */
double amount_in_row(Reading *reading, FieldKind field);

/* The same for a text in the use's column, without a fault. */
double amount_of(const Reading *reading, const Use *use, const char *text);

/* units.c: decides what the numbers of lengths, costs, limits and speeds are in. */
void judge_units(Reading *reading);

/* geometry.c: gives the rows their parts and kinds, from columns if the format has none. */
void find_geometry(Reading *reading);
double row_length(const Reading *reading, const Row *row);

/* coordinates.c: decides on the coordinate system, and transforms to WGS 84. */
void place_on_earth(Reading *reading);

/* nodes.c */

/* Decides whether the streets are joined by their named ends or by their positions. */
void judge_nodes(Reading *reading);

/* The point of a graph's node; `position` may be NULL. NONE after a fault. */
int read_node(Reading *reading, FieldKind field, const Position *position);
void warn_of_similar_nodes(Map *map);

/* twins.c: of the ways from `first` on, makes one of two that are a street's two directions. */
void merge_twins(Reading *reading, int first);

/* directions.c */
void judge_directions(Reading *reading);

/* One of the first four, TRAFFIC_UNSTATED, or TRAFFIC_UNKNOWN for an odd tag. `line` may be NULL.
 */
Traffic read_traffic(Reading *reading, const Part *line);

/* classes.c */

/* Finds the column of the classes, and sets is_osm. */
void judge_classes(Reading *reading);
void warn_of_classes(const Reading *reading);

/* The row's value of `highway`, or NULL. */
const char *read_class(Reading *reading);
bool is_no_road(const char *highway);

/* osm_tags.c */
void judge_tags(Reading *reading);

/* Whether the row at hand is a railway, a river or the like. */
bool is_other_line(const Reading *reading);

/* The value in the row at hand under exactly this heading, or NULL. */
const char *tag_in_row(const Reading *reading, const char *key);

/* Whether the value is that of OpenStreetMap's tag, for the fields whose names it has too. */
bool is_osm_value(const Reading *reading, FieldKind field, const char *text);

/* The given tags that have a value, and then the row's own. They last until the next call. */
Tags tags_in_row(Reading *reading, const Tag *given, int count);

/* streets.c and points.c */
void read_streets(Reading *reading);
void read_points(Reading *reading);
bool has_roles(const Table *table);

/* rules.c */

/* The way's service and reverse demand must have been read. */
void read_street_rules(Reading *reading, Way *way);
void read_place_rules(Reading *reading, Place *place);

/* Finds the columns of frequencies and days, which are read only beside the option `days`. */
void judge_days(Reading *reading);
Visits read_visits(Reading *reading);

/* warnings.c */

/* Of what was decided or could not be, and would change the routes. The streets must be the
 * surveyed rows. */
void warn_of_streets(const Reading *reading);

/* Of the rows and columns that were not read, and of the columns that were guessed. */
void warn_of_table(const Reading *reading);

/* selection.c: sets is_read; false after a fault. */
bool select_layers(Reading *readings, int count);

/* report.c */
const char *geometry_name(int kinds);
void report_layers(Builder *builder, const char *key, const Reading *readings, int count);
