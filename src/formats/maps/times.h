/* Times and lists of times as people write them in options, cells and properties. */
#pragma once

#include <jansson.h>

#include "formats/builder.h"

/* A clock time, or a plain number from 0 to MAX_NUMBER; else NAN. */
double parse_time(const char *text);

/* What each row of a list holds: a letter for each value, `t` for a time and `n` for a number. */
#define WINDOW_ROW "tt"
#define BREAK_ROW "ttt"
#define OVERTIME_ROW "tn"

/* Reads text such as "7:00-12:00, 13:00-15:30", numbers, or lists of either, as a list of rows of
 * numbers. NULL if they do not fill whole rows, and when memory runs out, which sets errno. */
json_t *rows_from_json(const json_t *given, const char *row);

static inline double row_value(const json_t *rows, size_t row, size_t column) {
    return json_number_value(json_array_get(json_array_get(rows, row), column));
}

/* Makes the instance's windows from rows, which may be NULL. Returns NULL, or why it cannot, as the
 * end of a sentence that begins with the field's name. */
const char *windows_from_rows(Builder *builder, const json_t *rows, Windows *windows);
