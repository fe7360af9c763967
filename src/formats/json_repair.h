/* Text that is nearly JSON, as people and programs write it. */
#pragma once

#include "base/buffer.h"

typedef struct {
    int values;   /* at the top, as in a file with one on each line */
    bool has_nan; /* or an infinity */
} Repairs;

/* Writes the values of `text` as one JSON list, each on the line that it was on. It leaves out
 * commas before closing brackets and NULs at the ends of strings, and writes null for NaN and
 * Infinity. What else is wrong stays wrong. */
Repairs json_repair(Buffer *list, const char *text);
