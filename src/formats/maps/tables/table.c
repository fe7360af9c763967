#include "formats/maps/tables/table.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/utf8.h"
#include "formats/field.h"

enum { LONGEST_EXCERPT = 60, LONGEST_VALUES = 70, LONGEST_LIST = 2000 };

void table_init(Table *table, Builder *builder) {
    *table = (Table){builder, &builder->scratch};
    /* Loops run up to `rows + count`, which C does not allow for NULL. */
    table->rows = ARENA_NEW(table->arena, Row, 0);
}

void table_free(Table *table) {
    ids_free(&table->columns_by_heading);
}

Row *table_add_row(Table *table) {
    /* The other formats' features are in memory already, and many may be of no use to us. */
    bool has_room = table->is_sheet
                        ? builder_has_room(table->builder, table->row_count, 2, "ways and places")
                        : !table->builder->is_full;
    Row *rows = has_room ? arena_grow(table->arena, table->rows, table->row_count, &table->row_room,
                                      sizeof *rows)
                         : NULL;
    if (!rows)
        return NULL;
    table->rows = rows;
    return &rows[table->row_count++];
}

Column *table_add_column(Table *table, const char *heading) {
    if (table->column_count == MAX_COLUMNS && !table->builder->is_full) {
        fail(table->builder->faults, STATUS_TOO_LARGE,
             "the file has more than %d columns, which is the limit", MAX_COLUMNS);
        table->builder->is_full = true;
    }
    if (table->builder->is_full)
        return NULL;
    Column *column = ARENA_NEW(table->arena, Column, 1);
    if (!column || !(column->heading = arena_text(table->arena, heading)))
        return NULL;
    Column **columns = arena_grow(table->arena, table->columns, table->column_count,
                                  &table->column_room, sizeof(Column *));
    if (!columns)
        return NULL;
    column->meaning = meaning_of(heading, table->is_sheet);
    ids_add(&table->columns_by_heading, heading, table->column_count);
    table->arena->failed |= table->columns_by_heading.failed;
    table->columns = columns;
    return columns[table->column_count++] = column;
}

Column *table_column(Table *table, const char *heading) {
    int index = ids_find(&table->columns_by_heading, heading);
    return index == NONE ? table_add_column(table, heading) : table->columns[index];
}

/* What databases and ArcGIS write for a missing value. */
static bool is_null(const char *text) {
    return strcmp(text, "<Null>") == 0 || strcmp(text, "NULL") == 0 || strcmp(text, "\\N") == 0;
}

void table_add_cell(Table *table, Column *column, const char *text, size_t length) {
    assert(table->row_count > 0);
    for (; length > 0 && strchr(" \t\r\n", *text); length--)
        text++;
    while (length > 0 && strchr(" \t\r\n", text[length - 1]))
        length--;
    Cell *cell = column && length ? arena_array(table->arena, 1, sizeof *cell + length + 1) : NULL;
    if (!cell)
        return;
    Row *row = &table->rows[table->row_count - 1];
    *cell = (Cell){memcpy(cell + 1, text, length), row->cells, NULL, column};
    if (!is_null(cell->text))
        row->cells = cell;
}

const Row *row_with(const Table *table, const char *text) {
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
        for (const Cell *cell = row->cells; cell; cell = cell->next)
            if (cell->text == text)
                return row;
    return NULL;
}

void want_columns(const Row *row) {
    for (const Cell *cell = row->cells; cell; cell = cell->next)
        cell->column->is_wanted = true;
}

Column *table_find(const Table *table, const char *codes) {
    for (int i = 0; i < table->column_count; i++)
        if (code_in(table->columns[i]->heading, codes))
            return table->columns[i];
    return NULL;
}

static void tally(Arena *arena, Column *column, const char *text) {
    for (int i = 0; i < column->value_count; i++) {
        if (strcmp(column->values[i].text, text) == 0) {
            column->values[i].count++;
            return;
        }
    }
    Tally *values = column->value_count < MAX_DISTINCT
                        ? arena_grow(arena, column->values, column->value_count,
                                     &column->value_room, sizeof *values)
                        : NULL;
    column->has_more_values = !values;
    if (values) {
        column->values = values;
        values[column->value_count++] = (Tally){text, 1};
    }
}

void table_survey(Table *table, int kinds) {
    for (int i = 0; i < table->column_count; i++) {
        Column *column = table->columns[i];
        column->cells = NULL;
        column->count = column->value_count = 0;
        column->has_more_values = column->is_tag = false;
    }
    table->surveyed = 0;
    for (int i = table->row_count - 1; i >= 0; i--) {
        if (kinds != ROW_ANY && !(table->rows[i].kinds & kinds))
            continue;
        table->surveyed++;
        for (Cell *cell = table->rows[i].cells; cell; cell = cell->next) {
            cell->below = cell->column->cells;
            cell->column->cells = cell;
            cell->column->count++;
        }
    }
    for (int i = 0; i < table->column_count; i++) {
        Column *column = table->columns[i];
        for (Cell *cell = column->cells; cell && !column->has_more_values; cell = cell->below)
            tally(table->arena, column, cell->text);
    }
}

double share_of(const Column *column, bool (*test)(const char *text)) {
    int count = 0;
    for (int i = 0; !column->has_more_values && i < column->value_count; i++)
        count += test(column->values[i].text) ? column->values[i].count : 0;
    for (const Cell *cell = column->cells; column->has_more_values && cell; cell = cell->below)
        count += test(cell->text);
    return count ? (double)count / column->count : 0;
}

__attribute__((format(printf, 2, 0))) static const char *
formatted(const Table *table, const char *format, va_list arguments) {
    char text[2 * LONGEST_LIST];
    vsnprintf(text, sizeof text, format, arguments);
    utf8_make_printable(text);
    const char *copy = arena_text(table->arena, text);
    return copy ? copy : "";
}

const char *table_text(const Table *table, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = formatted(table, format, arguments);
    va_end(arguments);
    return text;
}

const char *row_pointer(const Table *table, const Row *row) {
    if (!table->pointer || table->is_one_feature)
        return table->pointer ? table->pointer : "";
    return table_text(table, "%s/%d", table->pointer, (int)(row - table->rows));
}

const char *row_name(const Table *table, const Row *row) {
    if (table->pointer && !table->is_one_feature)
        return row_pointer(table, row);
    if (row->line)
        return table_text(table, "%s %d", table->is_named ? "row" : "line", row->line);
    return table_text(table, "feature %d", (int)(row - table->rows) + 1);
}

static Pointer cell_pointer(const Table *table, const Row *row, const Column *column) {
    if (!table->pointer || !row)
        return (Pointer){""};
    Pointer member = pointer_to(row_pointer(table, row), column ? "properties" : "geometry");
    return column ? pointer_to(member.text, column->heading) : member;
}

bool table_fail(Table *table, const Row *row, const Column *column, const char *format, ...) {
    Faults *faults = table->builder->faults;
    /* What is missing then is no fault of the file's. */
    if (table->arena->failed)
        return false;
    if (table->holds_faults ? table->held != NULL : faults->count == MAX_FAULTS) {
        faults->dropped += !table->holds_faults;
        return false;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *message = formatted(table, format, arguments);
    va_end(arguments);
    int line = row ? row->line : table->header_line;
    if (table->is_named)
        message = table_text(table, "layer \"%s\"%s%s: %s", excerpt(table, table->name),
                             row ? ", " : "", row ? row_name(table, row) : "", message);
    if (table->holds_faults)
        table->held = message;
    else
        fail_at(faults, STATUS_INVALID, cell_pointer(table, row, column).text,
                table->is_named ? 0 : line, "%s", message);
    return false;
}

void table_warn(const Table *table, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = formatted(table, format, arguments);
    va_end(arguments);
    if (table->is_named)
        text = table_text(table, "Layer \"%s\": %s", excerpt(table, table->name), text);
    builder_warn(table->builder, arena_text(&table->builder->instance->arena, text));
}

const char *excerpt(const Table *table, const char *text) {
    int length = (int)strnlen(text, LONGEST_EXCERPT);
    while (length > 0 && (text[length] & 0xC0) == 0x80)
        length--;
    return table_text(table, "%.*s%s", length, text, text[length] ? "..." : "");
}

const char *list_with(const Table *table, const char *list, const char *item) {
    size_t length = strlen(list);
    if (length > LONGEST_LIST)
        return list[length - 1] == '"' ? table_text(table, "%s and more", list) : list;
    return table_text(table, "%s%s\"%s\"", list, *list ? ", " : "", excerpt(table, item));
}

const char *some_values(const Table *table, const Column *column) {
    const char *list = "";
    int count = 0;
    while (count < column->value_count && strlen(list) < LONGEST_VALUES)
        list = list_with(table, list, column->values[count++].text);
    return count < column->value_count ? table_text(table, "%s and more", list) : list;
}
