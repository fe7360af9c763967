/* A heading seldom says what its numbers are in, so the geometry and the values must. */
#include <string.h>

#include "base/ranking.h"
#include "formats/maps/tables/reading.h"

/* Above these, a limit without a unit is not in metres, in tonnes or in feet. */
#define HIGHEST_METRES 7.0
#define HEAVIEST_TONNES 200.0
#define HIGHEST_FEET 30.0

/* A cost for each metre that is below this is in degrees or in hours. */
#define LEAST_COST_PER_METRE 2e-4

typedef struct {
    int count;
    double low, median, high; /* the first and the last leave out a tenth of the values */
} Spread;

/* Of the field's positive amounts, each divided by what `divisor` gives for its row. */
static Spread spread_of(Reading *reading, FieldKind field, double (*divisor)(const Reading *)) {
    const Table *table = reading->table;
    Ranked *ratios = ARENA_NEW(table->arena, Ranked, table->surveyed);
    int count = 0;
    for (const Row *row = table->rows; ratios && row < table->rows + table->row_count; row++) {
        if (!(row->kinds & ROW_LINES))
            continue;
        take_row(reading, row);
        double ratio = amount_of(reading, use_in_row(reading, field), text_in_row(reading, field));
        ratio /= divisor ? divisor(reading) : 1;
        if (ratio > 0 && isfinite(ratio))
            ratios[count++] = (Ranked){ratio};
    }
    take_row(reading, NULL);
    if (!count)
        return (Spread){0, NAN, NAN, NAN};
    ranking_sort(ratios, count);
    return (Spread){count, ratios[count / 10].key, ratios[count / 2].key,
                    ratios[count - 1 - count / 10].key};
}

static double drawn_metres(const Reading *reading) {
    return reading->coordinates == COORDINATES_LON_LAT ? row_length(reading, reading->row) : NAN;
}

static double any_metres(const Reading *reading) {
    double drawn = drawn_metres(reading);
    return drawn > 0 ? drawn
                     : amount_of(reading, use_in_row(reading, FIELD_LENGTH),
                                 text_in_row(reading, FIELD_LENGTH));
}

/* A street may be longer than its drawing, but by a share that varies. Lengths that are all off by
 * one factor are in another unit, or were measured in a projection that stretches them. */
static bool agrees_with_lines(const Use *use, Spread ratios) {
    bool is_by_one_factor = ratios.count > 2 && ratios.high < 1.02 * ratios.low;
    if (is_by_one_factor && !use->meaning.unit && use->meaning.match != MATCH_OPTION)
        return fabs(ratios.median - 1) < 0.03;
    return ratios.low > 0.5 && ratios.median > 0.7 && ratios.median < 3;
}

/* The unit in which the lengths are those of the lines, or a little more; else NULL. */
static const Unit *unit_for(Spread ratios) {
    static const char *const names[] = {"ft", "km", "mi"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const Unit *unit = unit_named(names[i], QUANTITY_LENGTH);
        if (ratios.median * unit->factor > 0.97 && ratios.median * unit->factor < 1.4)
            return unit;
    }
    return NULL;
}

static void measure_instead(Reading *reading, const char *note) {
    for (const Use *use = reading->uses[FIELD_LENGTH]; use; use = use->next) {
        use->column->field = field_name(FIELD_LENGTH);
        use->column->note = note;
    }
    reading->uses[FIELD_LENGTH] = NULL;
}

static void judge_length(Reading *reading) {
    const Table *table = reading->table;
    Use *use = reading->uses[FIELD_LENGTH];
    const char *heading = excerpt(table, use->column->heading);
    bool is_drawn = reading->source == NO_FIELD || reading->source == FIELD_GEOMETRY;
    bool is_guess = use->meaning.match == MATCH_GUESS;
    if (is_drawn && !reading->is_graph && use->meaning.match != MATCH_OPTION &&
        (!table->is_sheet || (is_guess && !code_in(heading, "shapelength shapeleng")))) {
        measure_instead(reading, "not needed, since the lines are measured");
        return;
    }
    if (use->meaning.match == MATCH_OPTION && use->meaning.unit)
        return;
    Spread ratios = spread_of(reading, FIELD_LENGTH, drawn_metres);
    if (!ratios.count && is_guess && !use->meaning.unit)
        use->column->note = "taken as metres";
    if (!ratios.count || agrees_with_lines(use, ratios))
        return;
    const Unit *unit = use->meaning.unit ? NULL : unit_for(ratios);
    if (unit && !is_drawn) {
        use->meaning.unit = unit;
        table_warn(table, "The column \"%s\" is read in %s, which fit the coordinates.", heading,
                   unit->name);
        return;
    }
    table_warn(
        table,
        "The column \"%s\" is about %.3g times the lines' length in metres%s%s, so the lines "
        "are measured instead. To keep it, give the option column as length=%s:UNIT.",
        heading, ratios.median, unit ? ", as if in " : "", unit ? unit->name : "", heading);
    measure_instead(reading, "not used, since it disagrees with the lines");
}

/* osm2pgrouting's costs are in degrees and osm2po's in hours, which cannot stand beside the metres
 * and seconds of the options. */
static void judge_costs(Reading *reading) {
    Use *use = reading->uses[FIELD_COST];
    if (!use || use->meaning.match == MATCH_OPTION ||
        !(spread_of(reading, FIELD_COST, any_metres).median < LEAST_COST_PER_METRE))
        return;
    reading->costs_only_bar = true;
    use->column->note = "in degrees or hours, so read only for the direction";
    table_warn(reading->table,
               "The column \"%s\" looks like degrees or hours, so it only says which streets are "
               "one-way, and costs are metres. To keep it, give the option column as cost=%s.",
               excerpt(reading->table, use->column->heading),
               excerpt(reading->table, use->column->heading));
}

/* 99 and its like stand for no limit. */
static bool is_too_large(double limit, double most) {
    return limit > most && limit != 99 && limit != 999 && limit != 9999;
}

static void judge_limit(Reading *reading, FieldKind field) {
    Table *table = reading->table;
    Use *use = reading->uses[field];
    if (!use || use->meaning.unit || use->meaning.match == MATCH_OPTION)
        return;
    double low = spread_of(reading, field, NULL).low;
    bool is_weight = field == FIELD_MAX_WEIGHT;
    bool is_guess = use->meaning.match == MATCH_GUESS;
    const char *usual = is_weight ? "tonnes" : "metres";
    const char *heading = excerpt(table, use->column->heading);
    use->column->note = usual;
    if (!is_too_large(low, is_weight ? HEAVIEST_TONNES : HIGHEST_METRES))
        return;
    if (is_guess && !is_weight && low < HIGHEST_FEET) {
        use->meaning.unit = unit_named("ft", QUANTITY_LENGTH);
        use->column->note = "taken as feet; else add :m";
        return;
    }
    const char *advice = table_text(
        table,
        "has %s, which seem too large for %s; name its unit with the option column, as %s=%s:%s",
        some_values(table, use->column), usual, field_name(field), heading,
        is_weight ? "kg (or t, lb)" : "ft (or m, cm, inch)");
    if (is_guess)
        table_fail(table, NULL, NULL, "the column \"%s\" %s", heading, advice);
    else
        table_warn(table, "The column \"%s\" %s.", heading, advice);
}

static bool is_odd_five(const char *text) {
    return code_in(text, "15 25 35 45 55 65");
}

/* Limits in kilometres an hour are nearly all whole tens. */
static void judge_speed(Use *use) {
    if (use->meaning.unit || use->meaning.match != MATCH_GUESS)
        return;
    bool in_miles = share_of(use->column, is_odd_five) > 0.4;
    use->meaning.unit = unit_named(in_miles ? "mph" : "km/h", QUANTITY_SPEED);
    use->column->note = in_miles ? "taken as mph; else add :kmh" : "taken as km/h; else add :mph";
}

void judge_units(Reading *reading) {
    if (reading->uses[FIELD_LENGTH])
        judge_length(reading);
    if (reading->uses[FIELD_REVERSE_COST])
        judge_costs(reading);
    if (reading->uses[FIELD_MAXSPEED])
        judge_speed(reading->uses[FIELD_MAXSPEED]);
    judge_limit(reading, FIELD_MAX_HEIGHT);
    judge_limit(reading, FIELD_MAX_WIDTH);
    judge_limit(reading, FIELD_MAX_WEIGHT);
}
