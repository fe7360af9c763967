#include "formats/maps/tables/choices.h"

#include <string.h>

#include "base/spelling.h"
#include "base/words.h"
#include "formats/maps/addresses/list.h"

size_t count_choices(const MapOptions *options) {
    return json_array_size(options->columns);
}

static const char *entry_at(const MapOptions *options, size_t index) {
    return json_string_value(json_array_get(options->columns, index));
}

static FieldKind field_of(const char *entry) {
    size_t length = strcspn(entry, "=");
    Code code = code_of_part(entry, length);
    if (entry[length] && word_in(code.text, "class"))
        return FIELD_HIGHWAY;
    for (FieldKind field = 0; entry[length] && field < FIELD_COUNT; field++)
        if (code_in(field_name(field), code.text))
            return field;
    return NO_FIELD;
}

static const char *after_field(const char *entry) {
    return strchr(entry, '=') ? strchr(entry, '=') + 1 : "";
}

/* How well the text, which may go on after a colon, names the heading: 0 if not at all. A heading
 * may hold a colon itself, so a longer one is better. Sets *rest to what follows the name. */
static size_t naming_score(const char *text, const char *heading, const char **rest) {
    size_t length = strlen(heading);
    *rest = text + strnlen(text, length);
    if (strncasecmp(text, heading, length) == 0 && (!**rest || **rest == ':'))
        return 2 * (length + 1) + (strncmp(text, heading, length) == 0);
    length = strcspn(text, ":");
    *rest = text + length;
    return length && code_in(heading, code_of_part(text, length).text);
}

Choice choice_at(const MapOptions *options, size_t index, const Table *table) {
    const char *entry = entry_at(options, index);
    Choice choice = {field_of(entry), .turns_off = !*after_field(entry)};
    size_t best = 0;
    for (int i = 0; !choice.turns_off && i < table->column_count; i++) {
        const char *rest = NULL;
        size_t score = naming_score(after_field(entry), table->columns[i]->heading, &rest);
        if (score > best) {
            best = score;
            choice.column = table->columns[i];
            choice.detail = *rest && rest[1] ? rest + 1 : NULL;
        }
    }
    return choice;
}

FieldKind field_chosen_for(const MapOptions *options, const char *heading) {
    const char *rest = NULL;
    for (size_t i = 0; i < count_choices(options); i++)
        if (naming_score(after_field(entry_at(options, i)), heading, &rest))
            return field_of(entry_at(options, i));
    return NO_FIELD;
}

static void refuse_field(const Table *table, const char *entry) {
    const char *names[FIELD_COUNT + 1] = {0};
    for (FieldKind field = 0; field < FIELD_COUNT; field++)
        names[field] = field_name(field);
    const char *given = table_text(table, "%.*s", (int)strcspn(entry, "="), entry);
    const char *hint = nearest_name(given, names);
    if (!strchr(entry, '='))
        choice_fail(table, "column takes FIELD=COLUMN, such as oneway=Direction, not \"%s\"",
                    excerpt(table, entry));
    else if (hint)
        choice_fail(table, "unknown field \"%s\"; did you mean \"%s\"?", excerpt(table, given),
                    hint);
    else
        choice_fail(table,
                    "unknown field \"%s\"; the field comes first, and is such as oneway, name, id, "
                    "demand, required, exclude, highway, maxspeed or length",
                    excerpt(table, given));
}

static void refuse_column(Table *const *tables, int count, const char *entry) {
    const Table *first = tables[0];
    const char *name = after_field(entry);
    const char *given = table_text(first, "%.*s", (int)strcspn(name, ":"), name);
    const char *hint = NULL;
    const char *list = "";
    for (int t = 0; t < count && !hint; t++) {
        const char **headings = ARENA_NEW(first->arena, const char *, tables[t]->column_count + 1);
        for (int i = 0; headings && i < tables[t]->column_count; i++) {
            headings[i] = tables[t]->columns[i]->heading;
            list = list_with(first, list, headings[i]);
        }
        hint = headings ? nearest_name(given, headings) : NULL;
    }
    if (hint)
        choice_fail(first, "the file has no column \"%s\"; did you mean \"%s\"?",
                    excerpt(first, given), hint);
    else
        choice_fail(first, "the file has no column \"%s\"; it has %s", excerpt(first, given),
                    *list ? list : "none");
}

/* A value that no cell has is most likely a slip, which would silently select nothing. */
static bool check_values(const Table *table, Choice choice) {
    const Column *column = choice.column;
    for (const Cell *cell = column->cells; cell; cell = cell->below)
        if (position_among(cell->text, choice.detail) != NONE)
            return true;
    return choice_fail(table, "the column \"%s\" has none of the values %s; it has %s",
                       excerpt(table, column->heading), excerpt(table, choice.detail),
                       column->count ? some_values(table, column) : "no values");
}

static bool check_detail(const Table *table, Choice choice) {
    Quantity quantity = quantity_of(choice.field);
    if (takes_values(choice.field))
        return check_values(table, choice);
    if (quantity == QUANTITY_OTHER)
        return choice_fail(table, "the field %s takes no values and no unit after its column",
                           field_name(choice.field));
    return unit_named(choice.detail, quantity) ||
           choice_fail(table, "the unit of %s must be one of %s, not \"%s\"",
                       field_name(choice.field), usual_units(quantity),
                       excerpt(table, choice.detail));
}

static bool is_taken_by_addresses(const MapOptions *options, size_t index) {
    return options->addresses && options->addresses->has_column &&
           options->addresses->has_column[index];
}

bool check_choices(const MapOptions *options, Table *const *tables, int count) {
    bool sound = true;
    for (size_t i = 0; i < count_choices(options); i++) {
        int at = 0;
        Choice choice = choice_at(options, i, tables[at]);
        while (!choice.column && at + 1 < count)
            choice = choice_at(options, i, tables[++at]);
        if (!choice.column && is_taken_by_addresses(options, i))
            continue;
        if (choice.field == NO_FIELD)
            refuse_field(tables[0], entry_at(options, i));
        else if (!choice.column && !choice.turns_off)
            refuse_column(tables, count, entry_at(options, i));
        else if (choice.detail)
            sound &= check_detail(tables[at], choice);
        sound &= choice.field != NO_FIELD && (choice.column || choice.turns_off);
    }
    return sound;
}

int position_among(const char *text, const char *values) {
    Code code = code_of(text);
    for (int position = 0; *values;) {
        values += strspn(values, " ");
        size_t length = strcspn(values, ",|");
        if (length && strcmp(code_of_part(values, length).text, code.text) == 0)
            return position;
        position += values[length] == ',';
        values += length + (values[length] != '\0');
    }
    return NONE;
}
