#include "formats/maps/tables/traffic.h"

#include <string.h>

#include "base/words.h"
#include "formats/maps/tables/choices.h"

static const struct {
    Traffic traffic;
    const char *words;
} MEANINGS[] = {
    {TRAFFIC_ALONG,
     "ft fromto forward forwards fwd with along positive direct sensdirect indirection "
     "samedirection digitized withdigitized withdigitizeddirection onewayft onewayforward "
     "onewaywith onewayfromto onewaydigitizingdirection inrichtung indigitalisierrichtung heen + > "
     "->"},
    {TRAFFIC_AGAINST,
     "tf tofrom backward backwards against reverse reversed negative inverse "
     "sensinverse opposite "
     "inoppositedirection oppositedirection againstdigitized "
     "againstdigitizeddirection onewaytf "
     "onewaybackward onewayagainst onewaytofrom onewayagainstdigitizingdirection gegenrichtung "
     "gegendigitalisierrichtung terug -1 "
     "< <-"},
    {TRAFFIC_BOTH,
     "b both bothways bothdirections twoway twoways 2way 2w tw bi bd bidirectional alternating "
     "double doublesens beide beiderichtungen doble doblesentido doppiosenso duplo maodupla <> "
     "<->"},
    {TRAFFIC_NONE, "nv nonvehicular closed notraffic reversible sansobjet gesperrt"},
    {TRAFFIC_ONE_WAY, "oneway 1way 1w ow sensunique einbahn einbahnstrasse sentidounico unico "
                      "sensounico maounica"},
    {TRAFFIC_UNSTATED, "u unk notapplicable undefined inconnu unbekannt onbekend"},
};

/* Codes that mean what they do only under one agency's heading: HERE's and Chicago's, New York's,
 * the Dutch national road file's and Digiroad's. Each list is in the order of Traffic. */
static const struct {
    const char *headings, *values;
} OWN_CODES[] = {
    {"dirtravel onewaycode onewaydir", "F,T"},
    {"trafdir", "W,A,T,P"},
    {"rijrichtng rijrichting", "H,T,B|O"},
    {"ajosuunta", "4,3,2"},
};

HeadingKind kind_of_heading(const char *heading) {
    Code code = code_of(heading);
    if (word_in(code.text, "oneway isoneway onewaystreet onewayflag onewayind onewayyn directed "
                           "einbahn einbahnstr einbahnstrasse sensunique sensuniqu sentidounico "
                           "sensounico maounica eenrichting enkelriktad jednokierunkowa"))
        return HEADING_ONEWAY;
    if (word_in(
            code.text,
            "onewaydir onewaydirection onewaydirec onewaydircode onewaycode trafdir "
            "trafficdir trafficdirection trafficdi traffdir trafficflow trafficfl "
            "dirtravel diroftravel diroftra traveldir traveldirection traveldir directionoftravel "
            "directionoftrafficflow directionality directiona flowdirection flowdir "
            "senscir senscirculation sensdecirculation fahrtrichtung fahrtricht "
            "verkehrsrichtung rijrichtng rijrichting ajosuunta sensodimarcia "
            "sentidocirculacion"))
        return HEADING_TRAVEL;
    bool is_for_others = strchr(heading, ':') || code_holds(heading, "bike bicycle bus");
    if (word_in(code.text, "direction dir dircode flow twoway sens sentido senso richtung "
                           "richting kierunek summarydirection") ||
        (strstr(code.text, "oneway") && !is_for_others))
        return HEADING_VAGUE;
    return HEADING_OTHER;
}

double bearing_of(const char *text) {
    static const char *const points[] = {
        "n nb north northbound", "ne northeast", "e eb east eastbound", "se southeast",
        "s sb south southbound", "sw southwest", "w wb west westbound", "nw northwest"};
    for (int i = 0; i < 8; i++)
        if (code_in(text, points[i]))
            return 45 * i;
    return NAN;
}

Traffic traffic_named(const char *text, const char *values) {
    int position = values ? position_among(text, values) : NONE;
    if (position != NONE && position <= TRAFFIC_NONE)
        return position;
    for (size_t i = 0; i < sizeof MEANINGS / sizeof *MEANINGS; i++)
        if (code_in(text, MEANINGS[i].words))
            return MEANINGS[i].traffic;
    return is_no_value(text) ? TRAFFIC_UNSTATED : TRAFFIC_UNKNOWN;
}

/* How many of the column's cells hold one of these codes. */
static int count_of(const Column *column, const char *codes) {
    int count = 0;
    for (int i = 0; i < column->value_count; i++)
        count += code_in(column->values[i].text, codes) ? column->values[i].count : 0;
    return count;
}

static void count_codes(Codes *codes, const Column *column) {
    memset(codes->counts, 0, sizeof codes->counts);
    codes->counts[TRAFFIC_UNKNOWN] = column->has_more_values;
    for (int i = 0; i < column->value_count; i++)
        codes->counts[codes->of_value[i]] += column->values[i].count;
}

/* Gives a meaning to those of the values that have none yet. */
static void settle(Codes *codes, const Column *column, const char *values, Traffic traffic) {
    for (int i = 0; i < column->value_count; i++)
        if (codes->of_value[i] == TRAFFIC_UNKNOWN && code_in(column->values[i].text, values))
            codes->of_value[i] = traffic;
    count_codes(codes, column);
}

static bool is_capital_f_or_t(const char *text) {
    return strcmp(text, "F") == 0 || strcmp(text, "T") == 0;
}

/* F and T are "from" and "to" beside a code for both ways, as in Geofabrik's files. Alone they may
 * be false and true, which is how PostgreSQL writes those in lower case. Returns false if there is
 * no telling. */
static bool settle_f_and_t(Codes *codes, const Column *column, HeadingKind kind, int blanks) {
    if (count_of(column, "b both")) {
        settle(codes, column, "f", TRAFFIC_ALONG);
        settle(codes, column, "t", TRAFFIC_AGAINST);
        return true;
    }
    if (share_of(column, is_capital_f_or_t) == 0 || kind != HEADING_ONEWAY)
        return true;
    codes->doubt = "T is taken as true and F as false, not as to and from";
    return !count_of(column, "f") || (!blanks && count_of(column, "f t") == column->count);
}

/* Beside FT and TF, N is "no" in some layers, and "neither way" in Esri's and TomTom's. */
static void settle_n(Codes *codes, const Column *column, int blanks) {
    int others = blanks + codes->counts[TRAFFIC_BOTH];
    int count = count_of(column, "n");
    if (!count || !count_of(column, "ft tf f t") || count_of(column, "y yes") ||
        !(codes->counts[TRAFFIC_ALONG] + codes->counts[TRAFFIC_AGAINST]))
        return;
    if (others)
        codes->doubt = count < others ? "N is taken as closed in both directions, not as two-way"
                                      : "N is taken as two-way, not as closed in both directions";
    settle(codes, column, "n", count < others ? TRAFFIC_NONE : TRAFFIC_BOTH);
}

/* Among points of the compass N is north, unless it is so common that it may well be "no". */
static bool settle_compass(Codes *codes, const Column *column) {
    int others = 0;
    for (int i = 0; i < column->value_count; i++)
        if (codes->of_value[i] == TRAFFIC_UNKNOWN && !isnan(bearing_of(column->values[i].text)))
            others += code_in(column->values[i].text, "n") ? 0 : column->values[i].count;
    for (int i = 0; others && i < column->value_count; i++)
        if (codes->of_value[i] == TRAFFIC_UNKNOWN && !isnan(bearing_of(column->values[i].text)))
            codes->of_value[i] = TRAFFIC_COMPASS;
    count_codes(codes, column);
    return !others || count_of(column, "n") <= 2 * others;
}

static void settle_switches(Codes *codes, const Column *column) {
    for (int i = 0; i < column->value_count; i++) {
        int value = parse_switch(column->values[i].text);
        if (codes->of_value[i] == TRAFFIC_UNKNOWN && value != NONE)
            codes->of_value[i] = value ? TRAFFIC_ONE_WAY : TRAFFIC_BOTH;
    }
    count_codes(codes, column);
}

/* Another layer may use the same heading for other codes. */
static const char *own_codes_of(const Column *column) {
    const char *own = NULL;
    bool has_one_way = column->value_count == 1;
    for (size_t i = 0; i < sizeof OWN_CODES / sizeof *OWN_CODES; i++)
        if (code_in(column->heading, OWN_CODES[i].headings))
            own = OWN_CODES[i].values;
    for (int i = 0; own && i < column->value_count; i++) {
        int position = position_among(column->values[i].text, own);
        has_one_way |= position == TRAFFIC_ALONG || position == TRAFFIC_AGAINST;
        if (traffic_named(column->values[i].text, own) == TRAFFIC_UNKNOWN)
            return NULL;
    }
    return has_one_way ? own : NULL;
}

Codes decode_traffic(const Column *column, HeadingKind kind, int blanks) {
    Codes codes = {0};
    const char *own = own_codes_of(column);
    for (int i = 0; i < column->value_count; i++)
        codes.of_value[i] = traffic_named(column->values[i].text, own);
    settle(&codes, column, "0", TRAFFIC_BOTH);
    if (count_of(column, "-1"))
        settle(&codes, column, "1", TRAFFIC_ALONG);
    bool is_sure = settle_f_and_t(&codes, column, kind, blanks);
    settle_n(&codes, column, blanks);
    if (kind >= HEADING_TRAVEL)
        is_sure &= settle_compass(&codes, column);
    if (kind == HEADING_ONEWAY)
        settle_switches(&codes, column);
    codes.counts[TRAFFIC_UNKNOWN] += !is_sure;
    return codes;
}
