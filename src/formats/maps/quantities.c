#include "formats/maps/quantities.h"

#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "formats/clock_time.h"

#define DIGITS "0123456789"
#define FOOT 0.3048
#define INCH 0.0254
#define POUND 0.00045359237

/* These say that no sign sets a limit, so that any vehicle fit for the road may pass. */
#define NO_LIMIT "none no default unsigned no_sign no-sign no_indications unlimited"

enum { LONGEST_TEXT = 64 };

typedef struct {
    const char *names;
    bool is_weight;
    double size;       /* in metres or tonnes */
    double subunit;    /* of a bare number that follows, as in 12'6 and 3m50; or 0 */
    bool in_thousands; /* so small that 7,500 and 7.500 are whole numbers */
} Unit;

static const Unit UNITS[] = {
    {"m metre metres meter meters", false, 1, 0.01},
    {"cm", false, 0.01},
    {"mm", false, 0.001, .in_thousands = true},
    {"' ′ ’ ft foot feet", false, FOOT, INCH},
    {"\" '' ″ ” ’’ in inch inches", false, INCH},
    {"t to tonne tonnes ton tons", true, 1},
    {"kg", true, 0.001, .in_thousands = true},
    {"lb lbs pounds", true, POUND, .in_thousands = true},
    {"st", true, 2000 * POUND},
    {"lt", true, 2240 * POUND},
    {"cwt", true, 112 * POUND},
};

static const Unit *unit_named(const char *name, SizeKind kind) {
    for (size_t i = 0; i < sizeof UNITS / sizeof *UNITS; i++)
        if (UNITS[i].is_weight == (kind == VEHICLE_WEIGHT) && word_in(name, UNITS[i].names))
            return &UNITS[i];
    return NULL;
}

typedef struct {
    double number; /* NAN if there is none */
    size_t decimals;
    char unit[LONGEST_TEXT];
} Term;

/* Reads a number and the word or sign after it, and moves past them. */
static Term read_term(const char **text) {
    Term term = {0};
    const char *at = *text;
    size_t whole = strspn(at, DIGITS);
    if (at[whole] == '.' || at[whole] == ',')
        term.decimals = strspn(at + whole + 1, DIGITS);
    size_t length = whole + (term.decimals ? term.decimals + 1 : 0);
    char number[LONGEST_TEXT] = "";
    memcpy(number, at, length);
    number[whole] = '.';
    term.number = length ? strtod(number, NULL) : NAN;
    at += length + strspn(at + length, " ");
    length = strcspn(at, DIGITS " -.");
    memcpy(term.unit, at, length);
    *text = at + length + (length ? strspn(at + length, " -.") : 0);
    return term;
}

static double parse_one_limit(const char *text, SizeKind kind) {
    if (word_in(text, NO_LIMIT))
        return INFINITY;
    Term first = read_term(&text);
    const Unit *unit = unit_named(first.unit, kind);
    if (!unit)
        return *first.unit || *text ? NAN : first.number;
    double size = first.number * unit->size;
    if (!*text)
        return unit->in_thousands && first.decimals == 3 ? size * 1000 : size;
    Term second = read_term(&text);
    const Unit *subunit = unit_named(second.unit, kind);
    bool fits = *second.unit ? subunit && subunit->size == unit->subunit : unit->subunit > 0;
    double rest = second.number * unit->subunit;
    return fits && !*text && rest < unit->size ? size + rest : NAN;
}

double parse_size_limit(const char *text, SizeKind kind) {
    char copy[LONGEST_TEXT - 1];
    size_t length = strlen(text);
    if (length >= sizeof copy)
        return NAN;
    memcpy(copy, text, length + 1);
    double lowest = INFINITY;
    for (char *rest = copy; rest;) {
        double limit = parse_one_limit(trim_spaces(strsep(&rest, ";")), kind);
        if (isnan(limit))
            return NAN;
        lowest = fmin(lowest, limit);
    }
    /* A truck of exactly the limit must not fail by an error of rounding. */
    return round(lowest * 1e6) / 1e6;
}

/* Reads a whole number of a few digits, and moves past it. */
static double read_count(const char **text) {
    size_t digits = strspn(*text, DIGITS);
    double count = digits > 0 && digits <= 6 ? (double)strtol(*text, NULL, 10) : NAN;
    *text += digits;
    return count;
}

/* The text follows the "P". An "M" before the "T" would be months. */
static double parse_period(const char *text) {
    static const char letters[] = "DHMS";
    static const double lengths[] = {86400, 3600, 60, 1};
    double seconds = 0;
    bool in_time = false;
    do {
        in_time |= *text == 'T';
        text += *text == 'T';
        double count = read_count(&text);
        const char *letter = *text ? strchr(letters, *text++) : NULL;
        if (!letter || in_time == (*letter == 'D'))
            return NAN;
        seconds += count * lengths[letter - letters];
    } while (*text);
    return seconds;
}

double parse_duration(const char *text) {
    double seconds = NAN;
    if (*text == 'P')
        return parse_period(text + 1);
    if (clock_time_parse(text, &seconds))
        return seconds;
    double minutes = read_count(&text);
    return !*text || strcmp(text, " min") == 0 ? 60 * minutes : NAN;
}
