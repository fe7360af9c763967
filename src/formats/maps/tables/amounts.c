/* Numbers in cells, with or without a unit. */
#include <ctype.h>
#include <string.h>

#include "base/words.h"
#include "formats/maps/tables/reading.h"

typedef struct {
    char digits[64];
    char unit[16]; /* empty if the text has none */
} Amount;

static bool begins_unit(const char *text) {
    bool is_exponent =
        tolower((unsigned char)*text) == 'e' && text[1] && strchr("+-0123456789", text[1]);
    return isalpha((unsigned char)*text) && !is_exponent;
}

/* Splits "7.5 t" before its first letter. A text that is too long gets no digits. */
static Amount split(const char *text) {
    Amount amount = {""};
    if (!copy_narrow(amount.digits, sizeof amount.digits, text, strlen(text)))
        return (Amount){""};
    char *unit = amount.digits;
    while (*unit && !begins_unit(unit))
        unit++;
    memcpy(amount.unit, unit, strnlen(unit, sizeof amount.unit - 1));
    while (unit > amount.digits && unit[-1] == ' ')
        unit--;
    *unit = '\0';
    return amount;
}

static bool is_limit(FieldKind field) {
    return field >= FIELD_MAX_HEIGHT && field <= FIELD_MAX_WEIGHT;
}

static bool is_number(const char *digits) {
    bool ambiguous = false;
    return !isnan(parse_number(digits, MARK_UNKNOWN, &ambiguous)) || ambiguous;
}

bool is_amount(const char *text, FieldKind field) {
    Amount amount = split(text);
    Quantity quantity = quantity_of(field);
    if (is_limit(field) && !isnan(parse_size_limit(text, field - FIELD_MAX_HEIGHT)))
        return true;
    if (field == FIELD_MAXSPEED && (strpbrk(text, ":;") || word_in(text, "walk signals")))
        return true;
    return is_number(amount.digits) &&
           (!*amount.unit || unit_named(amount.unit, quantity) ||
            (quantity == QUANTITY_OTHER && field < FIELD_LON && word_in(amount.unit, UNIT_LABELS)));
}

/* Finds the decimal mark from all the numbers in a sheet, because "1.234" alone is ambiguous. */
void find_decimal_mark(Reading *reading) {
    const Table *table = reading->table;
    for (int i = 0; table->is_sheet && i < table->column_count; i++) {
        const Column *column = table->columns[i];
        if (column->meaning.field >= FIELD_GEOMETRY && !column->is_chosen)
            continue;
        for (const Cell *cell = column->cells; cell; cell = cell->below) {
            Amount amount = split(cell->text);
            if (strpbrk(amount.digits, ".,") && is_number(amount.digits))
                reading->mark |= decimal_mark_of(amount.digits);
        }
    }
}

/* Degrees have no thousands, and programs write a decimal point in all but sheets with another
 * delimiter than the comma. */
static Mark mark_for(const Reading *reading, FieldKind field, const char *digits) {
    const Table *table = reading->table;
    if (field >= FIELD_LON && field < FIELD_X)
        return strchr(digits, ',') ? MARK_COMMA : MARK_POINT;
    bool expects_point = !table->is_sheet || table->delimiter == ',';
    return reading->mark == MARK_UNKNOWN && expects_point && !strchr(digits, ',') ? MARK_POINT
                                                                                  : reading->mark;
}

static double parse_amount(const Reading *reading, const Use *use, const char *text,
                           bool *ambiguous) {
    FieldKind field = use->meaning.field;
    Amount amount = split(text);
    const Unit *unit =
        *amount.unit ? unit_named(amount.unit, quantity_of(field)) : use->meaning.unit;
    double number = parse_number(amount.digits, mark_for(reading, field, amount.digits), ambiguous);
    if (*amount.unit && !unit && !is_amount(text, field))
        return NAN;
    if (is_limit(field) && !*ambiguous && (isnan(number) || (*amount.unit && !unit)))
        return parse_size_limit(text, field - FIELD_MAX_HEIGHT);
    return unit ? number * unit->factor : number;
}

double amount_of(const Reading *reading, const Use *use, const char *text) {
    return text ? parse_amount(reading, use, text, &(bool){0}) : NAN;
}

/* Demands and costs are in the user's own units, which must then be the same throughout. */
static bool has_one_label(Use *use, const char *text) {
    Amount amount = split(text);
    if (quantity_of(use->meaning.field) != QUANTITY_OTHER || !*amount.unit)
        return true;
    if (!*use->label.text)
        use->label = code_of(amount.unit);
    return word_in(amount.unit, use->label.text);
}

/* pgRouting bars a direction by a negative cost, and layers write no limit as 0 or -1. */
static bool may_be_negative(const Reading *reading, FieldKind field) {
    return field >= FIELD_MAX_HEIGHT ||
           (field <= FIELD_REVERSE_COST && reading->uses[FIELD_REVERSE_COST]);
}

/* R writes NA for an empty cell. Any other word in place of a demand would leave a street unserved
 * without a sign. */
static bool is_left_empty(FieldKind field, const char *text) {
    return field < FIELD_LON && is_no_value(text) &&
           (strcmp(text, "NA") == 0 || (field != FIELD_DEMAND && field != FIELD_REVERSE_DEMAND));
}

double amount_in_row(Reading *reading, FieldKind field) {
    const Table *table = reading->table;
    Use *use = use_in_row(reading, field);
    if (!use || is_left_empty(field, use->column->text))
        return NAN;
    const char *text = use->column->text;
    bool ambiguous = false;
    double number = parse_amount(reading, use, text, &ambiguous);
    const char *cause = NULL;
    if (ambiguous)
        cause = table_text(table,
                           "\"%s\" is ambiguous: the mark may be decimal or may set thousands "
                           "apart; save numbers without a thousands separator, or with two or four "
                           "decimals",
                           text);
    else if (!(fabs(number) <= MAX_NUMBER) && !(is_limit(field) && number == INFINITY))
        cause = table_text(table, "must be a number, not \"%s\"", excerpt(table, text));
    else if (number < 0 && !may_be_negative(reading, field))
        cause = table_text(table, "must not be negative, but is %s", text);
    else if (!has_one_label(use, text))
        cause = table_text(table, "is in %s here, but in %s before; give all in one unit",
                           split(text).unit, use->label.text);
    return !cause || refuse_value(reading, field, cause) ? number : NAN;
}
