#include "formats/maps/tables/sheet.h"

#include <string.h>

#include "base/words.h"

#define NO_BREAK_SPACE "\u00A0"

/* Reads a cell that begins with a quote, up to the closing one. */
static const char *read_quoted(Sheet *sheet, const char *at) {
    for (at++; *at && (*at != '"' || at[1] == '"'); at++) {
        at += *at == '"';
        sheet->next_line += *at == '\n';
        buffer_add(&sheet->texts, *at == '\n' ? " " : at, 1);
    }
    sheet->unclosed = !*at;
    return at + (*at != '\0');
}

static void end_cell(Sheet *sheet, size_t start) {
    buffer_add(&sheet->texts, "", 1);
    if (sheet->texts.failed)
        return;
    char *cell = sheet->texts.bytes + start;
    char *kept = cell;
    for (const char *at = cell; *at; at++) {
        bool is_space = strncmp(at, NO_BREAK_SPACE, 2) == 0;
        *kept++ = (char)(is_space ? ' ' : *at);
        at += is_space;
    }
    *kept = '\0';
    start = (size_t)(trim_spaces(cell) - sheet->texts.bytes);
    buffer_add(&sheet->starts, &start, sizeof start);
    sheet->count += !sheet->starts.failed;
}

static bool read_row(Sheet *sheet) {
    const char ends[] = {sheet->delimiter, '\n', '\0'};
    const char *at = sheet->rest;
    if (!*at)
        return false;
    sheet->line = sheet->next_line++;
    sheet->texts.size = sheet->starts.size = 0;
    sheet->count = 0;
    for (bool more = true; more; at += *at != '\0') {
        size_t start = sheet->texts.size;
        if (at[strspn(at, " ")] == '"')
            at = read_quoted(sheet, at + strspn(at, " "));
        size_t length = strcspn(at, ends);
        buffer_add(&sheet->texts, at, length);
        end_cell(sheet, start);
        at += length;
        more = *at == sheet->delimiter;
    }
    sheet->rest = at;
    return !sheet->texts.failed && !sheet->starts.failed;
}

const char *sheet_cell(const Sheet *sheet, int place) {
    return place < sheet->count ? sheet->texts.bytes + ((const size_t *)sheet->starts.bytes)[place]
                                : "";
}

int sheet_filled_width(const Sheet *sheet) {
    int width = sheet->count;
    while (width > 0 && !*sheet_cell(sheet, width - 1))
        width--;
    return width;
}

bool sheet_next(Sheet *sheet) {
    while (read_row(sheet))
        if (sheet_filled_width(sheet) > 0 || sheet->unclosed)
            return true;
    return false;
}

bool sheet_close(Sheet *sheet) {
    bool had_memory = !sheet->texts.failed && !sheet->starts.failed;
    buffer_free(&sheet->texts);
    buffer_free(&sheet->starts);
    return had_memory;
}
