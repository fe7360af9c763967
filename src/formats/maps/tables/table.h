/* A layer or a sheet as rows of cells, which is what GeoJSON, CSV and GIS files all become before
 * their columns get a meaning. Everything lives in the builder's scratch arena. */
#pragma once

#include "formats/builder.h"
#include "formats/maps/layer.h"
#include "formats/maps/tables/headings.h"
#include "formats/maps/values.h"

enum { MAX_COLUMNS = 20 * 1000, MAX_DISTINCT = 48 };

/* What a row draws. A collection of geometries may be several of these. */
enum { ROW_LINES = 1, ROW_POINTS = 2, ROW_POLYGONS = 4, ROW_ANY = -1 };

typedef struct Cell {
    const char *text;   /* never empty */
    struct Cell *next;  /* in its row */
    struct Cell *below; /* in its column, among the surveyed rows */
    struct Column *column;
} Cell;

typedef struct {
    const char *text;
    int count;
} Tally;

typedef struct Column {
    const char *heading;
    Meaning meaning; /* by its heading */
    bool is_chosen;  /* the option names it, so that it is guessed for nothing else */

    /* Of the surveyed rows. */
    Cell *cells;
    int count;
    Tally *values; /* the first distinct ones */
    int value_count, value_room;
    bool has_more_values;
    bool is_tag; /* it is one of OpenStreetMap's tags, and is read as such */

    const char *text; /* in the row at hand, or NULL */

    /* For the warning and the report. */
    bool is_wanted;           /* it has a value for a street or a place */
    const char *field, *note; /* `field` is NULL while it is not read */
} Column;

typedef struct {
    Cell *cells;
    Part *parts;
    int part_count;
    int kinds;
    bool is_refused; /* its geometry has a fault */
    const char *id;  /* the format's own, or NULL */
    int line;        /* or 0 */
} Row;

typedef struct {
    Builder *builder;
    Arena *arena;
    const char *name;    /* or NULL */
    const char *crs;     /* as the file names it, or NULL */
    const char *pointer; /* in GeoJSON: to the list of features, or to the only feature */
    bool is_one_feature;
    const char *credit; /* or NULL */
    bool is_sheet;
    bool is_in_wgs84;  /* GDAL has already transformed it */
    bool is_named;     /* messages name it, because it is a layer of a GIS file */
    bool holds_faults; /* until it is known to be read, its first fault is only kept */
    const char *held;
    char delimiter;
    int header_line;

    Column **columns;
    Row *rows;
    int column_count, row_count, column_room, row_room;
    Ids columns_by_heading;
    int surveyed;    /* rows */
    int unread_rows; /* of a layer that the option `layer` leaves out */
    bool is_left_out;
    int cut_tags, first_cut_tags; /* how many rows have packed tags that are cut off, and which is
                                     the first */
} Table;

void table_init(Table *table, Builder *builder);
void table_free(Table *table);

/* Each returns NULL when memory runs out or a limit is reached. A row stays where it is until the
 * next is added. */
Row *table_add_row(Table *table);
Column *table_add_column(Table *table, const char *heading);
Column *table_column(Table *table, const char *heading); /* adds it if it is new */

/* Adds a copy of the text to the last row, unless it is empty. The column may be NULL. */
void table_add_cell(Table *table, Column *column, const char *text, size_t length);

/* The column whose heading has one of these codes, or NULL. */
Column *table_find(const Table *table, const char *codes);

/* Gathers each column's values from the rows of these kinds. */
void table_survey(Table *table, int kinds);

/* The share of the column's surveyed cells for which the test holds. */
double share_of(const Column *column, bool (*test)(const char *text));

/* Records a fault at a cell, at a row's geometry (no column) or at the header (no row). Returns
 * false. */
bool table_fail(Table *table, const Row *row, const Column *column, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
void table_warn(const Table *table, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Texts for messages. None is ever NULL. */
const char *table_text(const Table *table, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
const char *row_pointer(const Table *table, const Row *row); /* empty outside GeoJSON */
const char *row_name(const Table *table, const Row *row);    /* such as "line 7" */
const char *excerpt(const Table *table, const char *text);
const char *some_values(const Table *table, const Column *column);

/* Adds the item, in quotes, to a list that starts empty. */
const char *list_with(const Table *table, const char *list, const char *item);

/* The row whose cell has this very text, which must be one of the table's. */
const Row *row_with(const Table *table, const char *text);

/* Marks the columns that have a value in the row as wanted. */
void want_columns(const Row *row);

static inline const char *plural(int count) {
    return count == 1 ? "" : "s";
}
