/* Which columns say where traffic may go, and what they say of a street. */
#include <string.h>

#include "formats/maps/tables/reading.h"
#include "model/geometry.h"

/* osm2po bars a direction by this cost. */
#define BARRING_COST 1e6

/* A line that is further than this from a point of the compass hardly runs towards it. */
#define DOUBTFUL_DEGREES 70.0

static bool says_which_way(const Codes *codes) {
    return codes->counts[TRAFFIC_ALONG] + codes->counts[TRAFFIC_AGAINST] +
           codes->counts[TRAFFIC_COMPASS];
}

static const char *note_on(const Table *table, const Column *column, const Codes *codes) {
    static const char *const meanings[] = {"along the line", "against it", "two-way", "no traffic",
                                           "one-way, along the line"};
    const char *note = codes->counts[TRAFFIC_COMPASS] ? "points of the compass" : "";
    for (Traffic traffic = 0; traffic <= TRAFFIC_ONE_WAY; traffic++) {
        const char *values = "";
        for (int i = 0; i < column->value_count && strlen(values) < 40; i++)
            if (codes->of_value[i] == traffic)
                values = table_text(table, "%s%s%s", values, *values ? " or " : "",
                                    excerpt(table, column->values[i].text));
        if (*values)
            note = table_text(table, "%s%s%s is %s", note, *note ? ", " : "", values,
                              traffic == TRAFFIC_AGAINST && !*note ? "against the line"
                                                                   : meanings[traffic]);
    }
    return *note ? note : NULL;
}

static const char *advice_on(const Table *table, const Column *column) {
    return table_text(table,
                      "give the option column as oneway=%s:ALONG,AGAINST with the values for "
                      "traffic along and against the line, or as oneway= for no one-ways",
                      excerpt(table, column->heading));
}

static void keep_codes(const Table *table, Use *use, const Codes *codes) {
    if (!use || !(use->codes = ARENA_NEW(table->arena, Codes, 1)))
        return;
    *use->codes = *codes;
    use->column->note = note_on(table, use->column, codes);
    if (codes->doubt)
        table_warn(table, "In the column \"%s\", %s. If that is wrong, %s.",
                   excerpt(table, use->column->heading), codes->doubt,
                   advice_on(table, use->column));
}

static void refuse(Table *table, const Column *column, const Codes *codes) {
    const char *text = column->cells->text;
    for (int i = column->value_count - 1; i >= 0; i--)
        if (codes->of_value[i] == TRAFFIC_UNKNOWN)
            text = column->values[i].text;
    table_fail(table, row_with(table, text), column,
               "%s must be a known code for one-ways, such as yes, no and -1 or FT, TF and B, but "
               "its values %s are unclear; %s",
               excerpt(table, column->heading), some_values(table, column),
               advice_on(table, column));
}

static Codes decode(const Reading *reading, const Column *column, HeadingKind kind) {
    Codes codes = decode_traffic(column, kind, reading->table->surveyed - column->count);
    if (codes.counts[TRAFFIC_COMPASS] && reading->coordinates == COORDINATES_NONE)
        codes.counts[TRAFFIC_UNKNOWN]++;
    return codes;
}

/* Every value that the option leaves out is two-way, unless it is a word for no traffic. */
static Traffic traffic_chosen(const char *text, const char *values) {
    Traffic traffic = traffic_named(text, values);
    return position_among(text, values) != NONE || traffic == TRAFFIC_NONE
               ? (Traffic)fmin(traffic, TRAFFIC_NONE)
               : TRAFFIC_BOTH;
}

static void judge_chosen(Reading *reading, Use *use) {
    const Column *column = use->column;
    Codes codes = use->values ? (Codes){0} : decode(reading, column, HEADING_ONEWAY);
    const char *unnamed = "";
    for (int i = 0; use->values && i < column->value_count; i++) {
        const char *text = column->values[i].text;
        Traffic named = traffic_named(text, use->values);
        codes.of_value[i] = traffic_chosen(text, use->values);
        if (named != codes.of_value[i] && named != TRAFFIC_UNSTATED && parse_switch(text) != 0)
            unnamed = list_with(reading->table, unnamed, text);
    }
    if (*unnamed)
        codes.doubt = table_text(
            reading->table, "the option does not name %s, so those streets are two-way", unnamed);
    if (codes.counts[TRAFFIC_UNKNOWN])
        refuse(reading->table, column, &codes);
    else
        keep_codes(reading->table, use, &codes);
}

/* Under a vague heading, the values alone must show that they are directions. */
static bool is_sure(const Table *table, const Column *column, HeadingKind kind,
                    const Codes *codes) {
    bool has_two_way = codes->counts[TRAFFIC_BOTH] > 0;
    if (codes->counts[TRAFFIC_UNKNOWN] || kind == HEADING_OTHER)
        return false;
    if (kind != HEADING_VAGUE)
        return true;
    if (code_in(column->heading, "twoway"))
        return says_which_way(codes) && has_two_way && !code_in(column->cells->text, "0 1 -1");
    /* A direction on every street may only be the way that it was surveyed. */
    return has_two_way || (says_which_way(codes) && column->count < table->surveyed);
}

/* OpenStreetMap's tag has a few odd values in any town, which the reader of tags deals with. */
static bool is_mostly_known(const Reading *reading, const Column *column, const Codes *codes) {
    return reading->is_osm && strcmp(column->heading, "oneway") == 0 &&
           2 * codes->counts[TRAFFIC_UNKNOWN] <= column->count + 1 && !codes->doubt &&
           column->count > codes->counts[TRAFFIC_UNKNOWN];
}

static bool has_direction_values(const Codes *codes, bool has_blanks) {
    const int *counts = codes->counts;
    bool has_one_way = says_which_way(codes) || counts[TRAFFIC_ONE_WAY];
    if (counts[TRAFFIC_UNKNOWN])
        return false;
    /* Beside 0, a lone -1 usually stands for no value. */
    if (counts[TRAFFIC_AGAINST])
        return counts[TRAFFIC_ALONG];
    return has_one_way && (counts[TRAFFIC_BOTH] || has_blanks);
}

static bool is_negative(const char *text) {
    return *text == '-';
}

/* Esri's networks have a pair such as FT_MINUTES and TF_MINUTES. */
static bool bars_by_cost(const Column *column) {
    return (strncasecmp(column->heading, "ft_", 3) == 0 ||
            strncasecmp(column->heading, "tf_", 3) == 0) &&
           share_of(column, is_negative) > 0;
}

/* Tells of a column that may hold the directions, and is not read. */
static void point_out(Reading *reading, Column *column) {
    Table *table = reading->table;
    HeadingKind kind = kind_of_heading(column->heading);
    Codes codes = decode(reading, column, kind);
    if (kind >= HEADING_TRAVEL && !reading->uses[FIELD_ONEWAY])
        refuse(table, column, &codes);
    else if (bars_by_cost(column))
        table_warn(table,
                   "The column \"%s\" has negative values, which may bar a direction, and is not "
                   "read. If they do, name the costs along and against the line with the option "
                   "column, as cost=COLUMN and reverse_cost=COLUMN.",
                   excerpt(table, column->heading));
    else if (kind != HEADING_OTHER ||
             (column->meaning.field == NO_FIELD && !reading->is_osm &&
              has_direction_values(&codes, column->count < table->surveyed)))
        table_warn(table,
                   "The column \"%s\", with the values %s, may say which way traffic runs, and is "
                   "not read. If it does, give the option column as oneway=%s:ALONG,AGAINST with "
                   "the values for traffic along and against the line.",
                   excerpt(table, column->heading), some_values(table, column),
                   excerpt(table, column->heading));
}

static bool is_free(const Column *column) {
    return column->count && !column->is_chosen && !column->is_tag && !column->field;
}

static bool try_column(Reading *reading, Column *column, HeadingKind kind) {
    Codes codes = decode(reading, column, kind);
    if (!is_sure(reading->table, column, kind, &codes) && !is_mostly_known(reading, column, &codes))
        return false;
    bool is_named = column->meaning.field == FIELD_ONEWAY;
    keep_codes(
        reading->table,
        add_use(reading, column, (Meaning){FIELD_ONEWAY, is_named ? MATCH_NAME : MATCH_GUESS}),
        &codes);
    keep_uses(reading, FIELD_ONEWAY, FIELD_ONEWAY);
    return says_which_way(&codes) || (reading->is_osm && is_named);
}

void judge_directions(Reading *reading) {
    enum { MOST_POINTED_OUT = 200 };
    const Table *table = reading->table;
    for (Use *use = reading->uses[FIELD_ONEWAY]; use; use = use->next)
        judge_chosen(reading, use);
    if (reading->is_chosen[FIELD_ONEWAY])
        return;
    bool is_settled = false;
    for (HeadingKind kind = HEADING_ONEWAY; kind > HEADING_OTHER; kind--) {
        if (is_settled && (kind == HEADING_VAGUE || reading->is_osm))
            break;
        for (int i = 0; i < table->column_count; i++)
            if (is_free(table->columns[i]) && kind_of_heading(table->columns[i]->heading) == kind)
                is_settled |= try_column(reading, table->columns[i], kind);
    }
    is_settled |= reading->uses[FIELD_REVERSE_COST] != NULL;
    for (int i = 0; !is_settled && i < table->column_count && i < MOST_POINTED_OUT; i++)
        if (is_free(table->columns[i]))
            point_out(reading, table->columns[i]);
}

static Traffic traffic_by_compass(Reading *reading, const char *text, const Part *line) {
    if (!line) {
        reading->doubtful_bearings++;
        return TRAFFIC_ALONG;
    }
    Position from = line->positions[0];
    Position to = line->positions[line->count - 1];
    double x_scale = x_scale_at(reading->coordinates, from);
    double agreement =
        cos(atan2((to.x - from.x) * x_scale, to.y - from.y) - bearing_of(text) * M_PI / 180);
    reading->doubtful_bearings += fabs(agreement) < cos(DOUBTFUL_DEGREES * M_PI / 180);
    return agreement >= 0 ? TRAFFIC_ALONG : TRAFFIC_AGAINST;
}

static Traffic traffic_in(Reading *reading, const Use *use, const Part *line) {
    const Column *column = use->column;
    if (!column->text || !use->codes)
        return TRAFFIC_UNSTATED;
    if (use->values)
        return traffic_chosen(column->text, use->values);
    for (int i = 0; i < column->value_count; i++)
        if (strcmp(column->values[i].text, column->text) == 0)
            return use->codes->of_value[i] == TRAFFIC_COMPASS
                       ? traffic_by_compass(reading, column->text, line)
                       : use->codes->of_value[i];
    return TRAFFIC_UNKNOWN;
}

static Traffic traffic_by_costs(Reading *reading) {
    double along =
        amount_of(reading, use_in_row(reading, FIELD_COST), text_in_row(reading, FIELD_COST));
    double against = amount_in_row(reading, FIELD_REVERSE_COST);
    bool bars_along = along < 0 || (along >= BARRING_COST && against < along / 100);
    bool bars_against = against < 0 || (against >= BARRING_COST && along < against / 100);
    if (bars_along)
        return bars_against ? TRAFFIC_NONE : TRAFFIC_AGAINST;
    return bars_against ? TRAFFIC_ALONG : TRAFFIC_UNSTATED;
}

/* Of two columns, one may say whether a street is one-way, and the other which way. The second then
 * has no code for two-way, and may hold a direction for every street. */
Traffic read_traffic(Reading *reading, const Part *line) {
    Traffic found =
        reading->uses[FIELD_REVERSE_COST] ? traffic_by_costs(reading) : TRAFFIC_UNSTATED;
    bool is_plain_no = false;
    for (const Use *use = reading->uses[FIELD_ONEWAY]; use; use = use->next) {
        Traffic own = traffic_in(reading, use, line);
        if (own == TRAFFIC_UNSTATED || (is_plain_no && !use->codes->counts[TRAFFIC_BOTH]))
            continue;
        bool is_open_question = found == TRAFFIC_UNSTATED || found == TRAFFIC_UNKNOWN;
        bool agrees = own == found || (own == TRAFFIC_ONE_WAY && found <= TRAFFIC_AGAINST) ||
                      (found == TRAFFIC_ONE_WAY && own <= TRAFFIC_AGAINST);
        reading->disputed_directions += !is_open_question && !agrees;
        is_plain_no |= own == TRAFFIC_BOTH && use->codes->counts[TRAFFIC_ONE_WAY];
        if (is_open_question || found == TRAFFIC_BOTH ||
            (found == TRAFFIC_ONE_WAY && own != TRAFFIC_BOTH))
            found = own;
    }
    return found == TRAFFIC_ONE_WAY ? TRAFFIC_ALONG : found;
}
