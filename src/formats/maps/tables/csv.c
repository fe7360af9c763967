/* A spreadsheet's text as a table. */
#include <string.h>

#include "base/words.h"
#include "formats/maps/readers.h"
#include "formats/maps/tables/choices.h"
#include "formats/maps/tables/layers.h"
#include "formats/maps/tables/nested.h"
#include "formats/maps/tables/shape.h"
#include "formats/maps/tables/sheet.h"

enum { MOST_TITLE_LINES = 30, MOST_HEADINGS_TRIED = 500 };

/* What marks a row as the header, from the surest sign down. */
typedef enum { BY_HEADINGS, BY_GEOMETRY_BELOW, BY_WIDTH } Sign;

typedef struct {
    Sheet start; /* its next row is the header */
    int width;
    int words;
} Header;

static bool has_known_headings(const Sheet *sheet, const MapOptions *options) {
    bool has[FIELD_COUNT + 1] = {0};
    for (int place = 0; place < sheet->count && place < MOST_HEADINGS_TRIED; place++) {
        const char *heading = sheet_cell(sheet, place);
        FieldKind chosen = options && *heading ? field_chosen_for(options, heading) : NO_FIELD;
        has[chosen == NO_FIELD && *heading ? meaning_of(heading, true).field : chosen] = true;
    }
    bool has_pair = has[FIELD_FROM] && has[FIELD_TO];
    for (FieldKind field = FIELD_LON; field < FIELD_GEOMETRY; field += 2)
        has_pair |= has[field] && has[field + 1];
    return has_pair || (has[FIELD_GEOMETRY] && (sheet->count > 1 || sheet->delimiter == ','));
}

static bool has_geometry(const Sheet *sheet) {
    for (int place = 0; place < sheet->count; place++)
        if (looks_like_geometry(sheet_cell(sheet, place)))
            return sheet->count > 1 || sheet->delimiter == ',';
    return false;
}

/* 0 if a cell holds a number. */
static int count_words(const Sheet *sheet) {
    int words = 0;
    for (int place = 0; place < sheet->count; place++) {
        words += *sheet_cell(sheet, place) != '\0';
        if (!isnan(parse_number(sheet_cell(sheet, place), MARK_POINT, &(bool){0})))
            return 0;
    }
    return words;
}

/* Sets the header to the row at hand, unless that row shows an earlier one to be the header, or is
 * less like one, as a row of units is. */
static bool is_found(const Sheet *sheet, Sheet start, Sign sign, const MapOptions *options,
                     Header *header) {
    bool is_as_wide = sheet->count == header->width;
    if (sign == BY_GEOMETRY_BELOW && has_geometry(sheet)) {
        header->width *= is_as_wide;
        return is_as_wide;
    }
    if (sign == BY_WIDTH && is_as_wide && header->words > 2)
        return true;
    int words = count_words(sheet);
    if (sign == BY_HEADINGS || !is_as_wide || words > header->words)
        *header = (Header){start, sheet->count, words};
    return sign == BY_HEADINGS && has_known_headings(sheet, options);
}

static bool find_header(Arena *arena, const MapOptions *options, const char *text, Header *header) {
    bool found = false;
    for (Sign sign = BY_HEADINGS; !found && sign <= BY_WIDTH; sign++) {
        for (const char *delimiter = "\t;|,"; !found && *delimiter; delimiter++) {
            Sheet sheet = {*delimiter, text, 1};
            *header = (Header){0};
            for (int rows = 0; !found && rows < MOST_TITLE_LINES; rows++) {
                Sheet start = {*delimiter, sheet.rest, sheet.next_line};
                found = sheet_next(&sheet) && is_found(&sheet, start, sign, options, header);
            }
            arena->failed |= !sheet_close(&sheet);
        }
    }
    return found;
}

bool csv_recognises(Builder *builder, const char *text) {
    return find_header(&builder->scratch, NULL, text, &(Header){0});
}

static bool fits_header(Table *table, const Sheet *sheet, int width) {
    bool ends_early = !*sheet->rest && sheet->rest[-1] != '\n' && sheet->count < width;
    if ((sheet->unclosed || ends_early) && !table->is_named)
        return fail_at(table->builder->faults, STATUS_UNREADABLE, NULL, sheet->line,
                       "the file is cut off: %s",
                       sheet->unclosed ? "a quote is never closed" : "its last row lacks cells");
    return sheet_filled_width(sheet) <= width ||
           table_fail(table, &(Row){.line = sheet->line}, NULL,
                      "the row has %d cells, but the header has %d; a cell that holds \"%c\", "
                      "as a name or a decimal number may, needs quotes around it",
                      sheet_filled_width(sheet), width, sheet->delimiter);
}

/* A second header row may hold only the numbers' units, and dashes. */
static bool is_unit_of(const Column *column, const char *text) {
    FieldKind field = column->meaning.field;
    Quantity quantity = quantity_of(field);
    if (!*text || word_in(text, "-"))
        return true;
    if (quantity != QUANTITY_OTHER)
        return unit_named(text, quantity);
    return (field < FIELD_GEOMETRY || field == NO_FIELD) &&
           code_in(text, UNIT_LABELS " deg degrees");
}

static bool takes_units(Table *table, const Sheet *sheet) {
    for (int place = 0; place < table->column_count; place++)
        if (!is_unit_of(table->columns[place], sheet_cell(sheet, place)))
            return false;
    for (int place = 0; place < table->column_count; place++) {
        Meaning *meaning = &table->columns[place]->meaning;
        if (!meaning->unit)
            meaning->unit = unit_named(sheet_cell(sheet, place), quantity_of(meaning->field));
    }
    return true;
}

static bool is_sum(const Column *column, Mark mark) {
    double sum = 0;
    double last = NAN;
    for (const Cell *cell = column->cells; cell; cell = cell->below) {
        sum += isnan(last) ? 0 : last;
        last = parse_number(cell->text, mark, &(bool){0});
    }
    return fabs(last - sum) <= 0.005 * fabs(sum);
}

/* A stop may be called Total too, so the row's numbers must be the sums of those above. */
static bool ends_in_totals(Table *table) {
    const Cell *first = table->row_count > 2 ? table->rows[table->row_count - 1].cells : NULL;
    const Cell *label = first;
    while (label && !code_in(label->text, "total totals grandtotal sum summe gesamt totaal totale"))
        label = label->next;
    if (label)
        table_survey(table, ROW_ANY);
    for (const Cell *cell = first; label && cell; cell = cell->next)
        if (cell != label && !is_sum(cell->column, MARK_POINT) && !is_sum(cell->column, MARK_COMMA))
            return false;
    return label;
}

/* Returns whether there are any. */
static bool add_rows(Table *table, Sheet *sheet) {
    int width = table->column_count;
    bool has_rows = false;
    while (!table->builder->is_full && sheet_next(sheet)) {
        if (!has_rows && takes_units(table, sheet))
            continue;
        Row *row = fits_header(table, sheet, width) ? table_add_row(table) : NULL;
        has_rows = true;
        if (row)
            row->line = sheet->line;
        for (int place = 0; row && place < width && place < sheet->count; place++)
            table_add_text(table, table->columns[place], sheet_cell(sheet, place));
    }
    table->row_count -= ends_in_totals(table);
    return has_rows;
}

void table_from_csv(Table *table, const MapOptions *options, const char *text) {
    Header header;
    table->is_sheet = true;
    if (!find_header(table->arena, options, text, &header))
        return;
    Sheet sheet = header.start;
    bool has_columns = sheet_next(&sheet);
    table->delimiter = sheet.delimiter;
    table->header_line = sheet.line;
    for (int place = 0; has_columns && place < sheet.count; place++) {
        const char *heading = sheet_cell(&sheet, place);
        has_columns =
            table_add_column(table, *heading ? heading : table_text(table, "column %d", place + 1));
    }
    bool has_rows = has_columns && add_rows(table, &sheet);
    table->arena->failed |= !sheet_close(&sheet);
    if (!has_rows && !table->is_named && builder_is_sound(table->builder))
        fail_at(table->builder->faults, STATUS_UNREADABLE, NULL, table->header_line,
                "no row follows the header; the file may be cut off");
}

void csv_read(Builder *builder, const MapOptions *options, const char *text) {
    Table table;
    table_init(&table, builder);
    table_from_csv(&table, options, text);
    tables_read(builder, options, &table, 1);
}
