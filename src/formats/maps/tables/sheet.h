/* A spreadsheet's text as rows of cells. */
#pragma once

#include "base/buffer.h"

/* Starts as {delimiter, text, 1}. */
typedef struct {
    char delimiter;
    const char *rest;
    int next_line;

    /* The row at hand. */
    int line;
    Buffer texts;
    Buffer starts; /* of each cell in `texts`, as size_t */
    int count;
    bool unclosed; /* the row has a quote that is never closed */
} Sheet;

/* Moves to the next row that is not empty; false at the end, and when memory runs out. */
bool sheet_next(Sheet *sheet);

/* Without the spaces around it; empty past the row's end. */
const char *sheet_cell(const Sheet *sheet, int place);

/* The cells up to the last that holds something. */
int sheet_filled_width(const Sheet *sheet);

/* Frees the sheet, and returns false if memory ran out while it was read. */
bool sheet_close(Sheet *sheet);
