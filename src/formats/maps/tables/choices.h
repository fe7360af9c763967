/* The option `column`, whose entries are FIELD=COLUMN, perhaps with :VALUES or :UNIT after it. */
#pragma once

#include "formats/maps/options.h"
#include "formats/maps/tables/table.h"

typedef struct {
    FieldKind field;    /* NO_FIELD if there is none of that name */
    Column *column;     /* NULL if the table lacks it, or the entry names none */
    const char *detail; /* what follows the colon, or NULL */
    bool turns_off;     /* the entry names no column */
} Choice;

size_t count_choices(const MapOptions *options);
Choice choice_at(const MapOptions *options, size_t index, const Table *table);

/* The field for which an entry names this heading, or NO_FIELD. */
FieldKind field_chosen_for(const MapOptions *options, const char *heading);

/* Records a fault for each entry whose field, unit or values are unknown, or whose column none of
 * the tables has. All their rows must have been surveyed. */
bool check_choices(const MapOptions *options, Table *const *tables, int count);

/* The position of the text among values that commas divide, or NONE. Bars divide values that share
 * a position. */
int position_among(const char *text, const char *values);

#define choice_fail(table, ...) \
    fail_at((table)->builder->faults, STATUS_INVALID, "/column", 0, __VA_ARGS__)
