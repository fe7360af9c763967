/* Which column holds which field. */
#include <string.h>

#include "base/ranking.h"
#include "base/words.h"
#include "formats/maps/tables/reading.h"

enum { MOST_USES = 16 };

Use *add_use(Reading *reading, Column *column, Meaning meaning) {
    Use **last = &reading->uses[meaning.field];
    int count = 0;
    for (; *last; last = &(*last)->next)
        count++;
    if (count < MOST_USES && (*last = ARENA_NEW(reading->table->arena, Use, 1)))
        **last = (Use){column, meaning};
    return *last;
}

static void use_choice(Reading *reading, Choice choice) {
    Quantity quantity = quantity_of(choice.field);
    const Unit *unit = choice.detail ? unit_named(choice.detail, quantity)
                                     : unit_in_heading(choice.column->heading, quantity);
    Use *use = add_use(reading, choice.column, (Meaning){choice.field, MATCH_OPTION, 0, unit});
    if (use && takes_values(choice.field))
        use->values = choice.detail;
}

void begin_judging(Reading *reading, int kinds) {
    const MapOptions *options = &reading->map->options;
    table_survey(reading->table, kinds);
    memset(reading->uses, 0, sizeof reading->uses);
    for (size_t i = 0; i < count_choices(options); i++) {
        Choice choice = choice_at(options, i, reading->table);
        if (choice.field == NO_FIELD ||
            (is_only_for_addresses(choice.field) && !reading->is_address_list))
            continue;
        reading->is_chosen[choice.field] |= choice.column || choice.turns_off;
        if (choice.column) {
            /* To pick some of a column's values takes nothing from what it means. */
            choice.column->is_chosen |=
                !choice.detail || choice.field == FIELD_ONEWAY || !takes_values(choice.field);
            use_choice(reading, choice);
        }
    }
}

static bool is_whole(const char *text, double least, double most) {
    bool ambiguous = false;
    double number = parse_number(text, MARK_POINT, &ambiguous);
    return number >= least && number <= most && number == floor(number);
}

/* Whether the value is one that the field could have. */
static bool fits(const Reading *reading, FieldKind field, const char *text) {
    if (is_osm_value(reading, field, text) || is_no_value(text))
        return true;
    switch (field) {
    case FIELD_REQUIRED:
    case FIELD_EXCLUDE:
    case FIELD_CLOSED:
    case FIELD_DEPOT:
    case FIELD_FACILITY:
        return parse_switch(text) != NONE;
    case FIELD_SERVICE:
        return parse_service(text) != NONE || parse_switch(text) != NONE;
    case FIELD_PASSES:
    case FIELD_PRIORITY:
        return is_whole(text, 1, MAX_PRIORITY);
    case FIELD_LEVEL:
        return is_whole(text, -99, 99);
    case FIELD_FROM_LEVEL:
    case FIELD_TO_LEVEL:
        return is_whole(text, -99, 99) || !text[1];
    case FIELD_OSM_ID:
        return strpbrk(text, "0123456789");
    default:
        return field >= FIELD_GEOMETRY || is_amount(text, field);
    }
}

static bool mostly_fits(const Reading *reading, const Column *column) {
    int balance = 0;
    for (const Cell *cell = column->cells; cell; cell = cell->below)
        balance += fits(reading, column->meaning.field, cell->text) ? 1 : -1;
    return balance >= 0;
}

/* A column that was plainly made for us is read whatever it holds, so that a wrong value is an
 * error. Another may be a council's own under the same word, such as a Time of opening hours. */
static bool is_ours(const Table *table, const Column *column) {
    FieldKind field = column->meaning.field;
    bool is_exact = strcmp(column->heading, field_name(field)) == 0;
    if (field == FIELD_TIME || field >= FIELD_FROM_LEVEL)
        return false;
    if (table->is_sheet)
        return is_exact || (column->meaning.match <= MATCH_SYNONYM && field <= FIELD_REQUIRED);
    return field == FIELD_DEMAND ||
           (is_exact && !word_in(column->heading, "service length maxspeed exclude lon lat x y"));
}

/* Most ends are on one level, whereas heights above the sea vary. */
static bool holds_heights(const Column *column) {
    for (int i = 0; i < column->value_count; i++)
        if (2 * column->values[i].count >= column->count)
            return false;
    return column->value_count > 4;
}

static bool is_candidate(const Reading *reading, const Column *column) {
    FieldKind field = column->meaning.field;
    if (column->is_chosen || column->is_tag || (!column->count && field < FIELD_LON))
        return false;
    if (field == FIELD_FROM_LEVEL || field == FIELD_TO_LEVEL)
        return !holds_heights(column) && mostly_fits(reading, column);
    return is_ours(reading->table, column) || mostly_fits(reading, column);
}

/* The lowest is the best. In a sheet, a synonym is as good as the name. A length whose heading
 * gives its unit is better than one whose heading does not. */
static int order_of(const Table *table, const Meaning *meaning) {
    bool is_by_position = meaning->field < FIELD_LON || meaning->field == FIELD_NAME;
    Match match = table->is_sheet && is_by_position && meaning->match == MATCH_SYNONYM
                      ? MATCH_NAME
                      : meaning->match;
    return (int)match * 1000 + 2 * meaning->rank +
           (meaning->field == FIELD_LENGTH && !meaning->unit);
}

static void check_use(Reading *reading, const Use *use) {
    Table *table = reading->table;
    FieldKind field = use->meaning.field;
    const char *heading = excerpt(table, use->column->heading);
    if (use->meaning.has_unknown_unit)
        table_fail(table, NULL, NULL,
                   "the unit of the column \"%s\" is none of %s; name the unit with the option "
                   "column, as %s=%s:UNIT",
                   heading, usual_units(quantity_of(field)), field_name(field), heading);
    /* The drawn line settles which of two lengths is right. */
    bool is_measurable = field == FIELD_LENGTH && reading->source == FIELD_GEOMETRY;
    if (use->next && table->is_sheet && field < FIELD_GEOMETRY && !is_measurable &&
        use->meaning.match != MATCH_GUESS)
        table_fail(table, NULL, NULL,
                   "the columns \"%s\" and \"%s\" both mean %s; choose one with the option column, "
                   "as %s=%s",
                   heading, excerpt(table, use->next->column->heading), field_name(field),
                   field_name(field), heading);
}

/* Takes the best column, and its equals. A name may be in any of its columns. */
static void find_column(Reading *reading, FieldKind field) {
    const Table *table = reading->table;
    Ranked best[MOST_USES];
    int count = 0;
    /* The priority of osm2pgrouting is a weight for the road's class. */
    if (field == FIELD_PRIORITY && reading->uses[FIELD_REVERSE_COST] &&
        table_find(table, "tagid classid"))
        return;
    for (int i = 0; i < table->column_count; i++)
        if (table->columns[i]->meaning.field == field && is_candidate(reading, table->columns[i]))
            ranking_offer(best, &count, MOST_USES,
                          (Ranked){order_of(table, &table->columns[i]->meaning), i});
    for (int i = 0; i < count && (best[i].key == best[0].key || field == FIELD_NAME); i++)
        add_use(reading, table->columns[best[i].item], table->columns[best[i].item]->meaning);
    if (reading->uses[field])
        check_use(reading, reading->uses[field]);
}

void find_columns(Reading *reading, FieldKind first, FieldKind last) {
    for (FieldKind field = first; field <= last; field++)
        if (!reading->is_chosen[field])
            find_column(reading, field);
}

static void note_guess(Reading *reading, const Use *use) {
    const Table *table = reading->table;
    const char *note = use->column->note;
    reading->guesses =
        table_text(table, "%s%s\"%s\" as %s%s%s%s", reading->guesses ? reading->guesses : "",
                   reading->guesses ? "; " : "", excerpt(table, use->column->heading),
                   use->column->field, note ? " (" : "", note ? note : "", note ? ")" : "");
}

static bool is_worth_telling(const Table *table, const Use *use) {
    FieldKind field = use->meaning.field;
    /* A layer's COST may be that of its paving. */
    if ((field == FIELD_COST || field == FIELD_TIME) && use->meaning.match == MATCH_NAME)
        return !table->is_sheet && strcmp(use->column->heading, field_name(field)) != 0;
    return use->meaning.match == MATCH_GUESS && field != FIELD_NAME && field != FIELD_OSM_ID &&
           field != FIELD_STREET && field != FIELD_HIGHWAY &&
           (field < FIELD_LON || field > FIELD_GEOMETRY);
}

void keep_uses(Reading *reading, FieldKind first, FieldKind last) {
    for (FieldKind field = first; field <= last; field++) {
        for (const Use *use = reading->uses[field]; use; use = use->next) {
            Column *column = use->column;
            if (column->field || !column->count)
                continue;
            column->field = field_name(field);
            if (!column->note && use->meaning.unit)
                column->note = use->meaning.unit->name;
            if (is_worth_telling(reading->table, use))
                note_guess(reading, use);
        }
    }
}

void take_row(Reading *reading, const Row *row) {
    for (const Cell *cell = reading->row ? reading->row->cells : NULL; cell; cell = cell->next)
        cell->column->text = NULL;
    for (const Cell *cell = row ? row->cells : NULL; cell; cell = cell->next)
        cell->column->text = cell->text;
    reading->row = row;
}

void ignore_row(Reading *reading) {
    if (reading->ignored++ == 0)
        reading->first_ignored = reading->row;
}

Use *use_in_row(const Reading *reading, FieldKind field) {
    Use *use = reading->uses[field];
    while (use && !use->column->text)
        use = use->next;
    return use;
}

const char *text_in_row(const Reading *reading, FieldKind field) {
    const Use *use = use_in_row(reading, field);
    return use ? use->column->text : NULL;
}

bool refuse_value(Reading *reading, FieldKind field, const char *cause) {
    const Use *use = use_in_row(reading, field);
    Table *table = reading->table;
    const char *heading = use ? excerpt(table, use->column->heading) : field_name(field);
    if (!use || use->meaning.match == MATCH_OPTION || strcmp(heading, field_name(field)) == 0)
        return table_fail(table, reading->row, use ? use->column : NULL, "%s %s", heading, cause);
    return table_fail(table, reading->row, use->column,
                      "%s %s; if the column does not mean %s, give the option column as %s=",
                      heading, cause, field_name(field), field_name(field));
}

int switch_in_row(Reading *reading, FieldKind field) {
    int value = NONE;
    for (const Use *use = reading->uses[field]; use && value != 1; use = use->next) {
        const char *text = use->column->text;
        if (use->values)
            value = text && position_among(text, use->values) != NONE;
        else if (parse_switch(text) != NONE)
            value = parse_switch(text);
        else if (text && !is_no_value(text))
            refuse_value(reading, field,
                         table_text(reading->table, "must be yes or no, not \"%s\"",
                                    excerpt(reading->table, text)));
    }
    return value;
}
