/* A spreadsheet's text as rows of cells under a header that we understand. */
#pragma once

#include "base/buffer.h"
#include "formats/builder.h"

/* The amounts come first, then the coordinates in pairs, then the texts. */
typedef enum {
    COLUMN_COST,
    COLUMN_LENGTH,
    COLUMN_TIME,
    COLUMN_SERVICE_COST,
    COLUMN_SERVICE_TIME,
    COLUMN_DEMAND,
    COLUMN_REVERSE_DEMAND,
    COLUMN_MAX_HEIGHT, /* these four are in the order of SizeKind */
    COLUMN_MAX_WIDTH,
    COLUMN_MAX_LENGTH,
    COLUMN_MAX_WEIGHT,
    COLUMN_LON,
    COLUMN_LAT,
    COLUMN_FROM_LON,
    COLUMN_FROM_LAT,
    COLUMN_TO_LON,
    COLUMN_TO_LAT,
    COLUMN_X,
    COLUMN_Y,
    COLUMN_FROM_X,
    COLUMN_FROM_Y,
    COLUMN_TO_X,
    COLUMN_TO_Y,
    COLUMN_WKT,
    COLUMN_FROM,
    COLUMN_TO,
    COLUMN_ID,
    COLUMN_NAME,
    COLUMN_ONEWAY,
    COLUMN_REQUIRED,
    COLUMN_SERVICE,
    COLUMN_HIGHWAY,
    COLUMN_MAXSPEED,
    COLUMN_ROLE,
    COLUMN_DEPOT,
    COLUMN_CLOSED, /* this and the rest are read as attributes */
    COLUMN_PASSES,
    COLUMN_PRIORITY,
    COLUMN_ROUTE,
    COLUMN_TIME_WINDOW,
    COLUMN_COUNT,
} Column;

enum { MAX_CELLS = 256 };

typedef struct {
    Builder *builder;
    char delimiter;
    int places[COLUMN_COUNT];   /* among the cells, or NONE */
    double units[COLUMN_COUNT]; /* factors that convert to metres, seconds or tonnes */
    int width;

    const char *rest;
    int next_line;

    /* The row at hand. */
    int line;
    Buffer texts;
    size_t starts[MAX_CELLS];
    int count;
    bool unclosed; /* the row has a quote that is never closed */
} Sheet;

/* Finds the header and makes it the current row. Call sheet_close whether or not there is one. */
bool sheet_open(Sheet *sheet, Builder *builder, const char *text);
void sheet_close(Sheet *sheet);

/* Call it while the header is the current row. It records a fault for each duplicate column and a
 * warning for each unknown one. */
void sheet_check_header(Sheet *sheet);

/* Moves to the next row that is not empty; false at the end. */
bool sheet_next(Sheet *sheet);

/* Whether the row fits the header; else a fault. */
bool sheet_check_row(Sheet *sheet);

static inline bool sheet_has(const Sheet *sheet, Column column) {
    return sheet->places[column] != NONE;
}

/* Without the spaces around it; NULL if it is empty or there is no such column. */
const char *sheet_cell(const Sheet *sheet, Column column);
const char *column_name(Column column);

#define sheet_fail(sheet, ...) \
    fail_at((sheet)->builder->faults, STATUS_INVALID, NULL, (sheet)->line, __VA_ARGS__)
