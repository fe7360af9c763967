/* Road classes: OpenStreetMap's, or a council's own. */
#include <string.h>

#include "base/words.h"
#include "formats/maps/tables/reading.h"

#define NO_ROAD "no"

/* Values of `highway` that no profile uses. */
#define UNUSED_HIGHWAYS \
    "construction proposed planned abandoned disused razed platform bus_stop bus_guideway " \
    "raceway " \
    "elevator escape rest_area services emergency_bay via_ferrata ladder " NO_ROAD

/* A Type of these is the end of the street's name, where Trail and Walk are streets too. */
#define NAME_ENDINGS "st ave av avenue rd dr drive ln ct court cres crescent blvd pl place cir ter"

/* Councils' words for each class, with the Census Bureau's MTFCC codes. The classes up to the
 * motorway's ramp decide where a truck may go, and so always count. */
static const struct {
    const char *highway, *words;
} COUNCIL_CLASSES[] = {
    {NO_ROAD, "railway railroad rail majorrailway minorrailway river creek creektributary stream "
              "shoreline majorshoreline hydroline ferry ferryroute boundary geostatisticalline "
              "proposed planned paper paperstreet unbuilt abandoned vacated "},
    {"footway", "footpath footway foot sidewalk walkway pedestrian pedestrianway pedestrianpath "
                "s1710 fussweg gehweg voetpad peatonal"},
    {"path", "path pathway trail trails multiusepath multiusetrail sharedusepath sharedpath "
             "sentier pfad senda sendero"},
    {"steps", "steps stairs stairway stepstreet s1720 treppe escalier"},
    {"cycleway", "cycleway cyclepath cycletrack bikeway bikepath biketrail s1820 radweg fietspad "
                 "pistecyclable"},
    {"bridleway", "bridleway bridlepath s1830"},
    {"motorway", "motorway freeway interstate expressway s1100 autobahn autoroute typeautoroutier "
                 "autopista autostrada"},
    {"motorway_link",
     "ramp ramps onramp offramp freewayramp expresswayramp sliproad s1630 bretelle"},
    {"primary", "arterial majorarterial principalarterial primaryarterial aroad s1200"},
    {"secondary", "minorarterial secondaryarterial broad"},
    {"tertiary", "collector majorcollector minorcollector"},
    {"residential", "local localroad localstreet minorroad neighborhood s1400 anliegerstrasse"},
    {"service", "alley laneway driveway serviceroad accessroad parkinglot s1640 s1730 s1740 s1780"},
};

enum { CLASS_COUNT = sizeof COUNCIL_CLASSES / sizeof *COUNCIL_CLASSES, ALWAYS_COUNTING = 8 };

bool is_no_road(const char *highway) {
    return highway && strcmp(highway, NO_ROAD) == 0;
}

typedef struct {
    char text[32];
} Item;

/* The next of the classes that semicolons divide, with Geofabrik's and Overture's own spellings as
 * OpenStreetMap's. */
static Item next_item(const char **list) {
    Item item = {""};
    size_t length = strcspn(*list, ";");
    if (length < sizeof item.text)
        memcpy(item.text, *list, length);
    *list += length + strspn(*list + length, "; ");
    if (strncmp(item.text, "track_grade", strlen("track_grade")) == 0)
        return (Item){"track"};
    return word_in(item.text, "unknown") ? (Item){"road"} : item;
}

static bool is_osm_class(const char *text) {
    Item item = next_item(&text);
    const char *hint = NULL;
    /* The hint is slow to find, and common classes need none. */
    return word_in(item.text, "residential service footway path track " UNUSED_HIGHWAYS) ||
           (is_road_class(item.text, &hint) && !word_in(item.text, "all"));
}

static bool is_surely_osm_class(const char *text) {
    return !word_in(text, "unknown " NO_ROAD) && is_osm_class(text);
}

static int council_class(const char *text) {
    Code code = code_of(text);
    /* The MTFCC codes of waters, lines, bounds and railways. */
    if (strlen(code.text) == 5 && strchr("hlpr", *code.text) &&
        strspn(code.text + 1, "0123456789") == 4)
        return 0;
    for (int i = 0; i < CLASS_COUNT; i++)
        if (word_in(code.text, COUNCIL_CLASSES[i].words))
            return i;
    return NONE;
}

static bool is_known_class(const char *text) {
    return council_class(text) != NONE || is_surely_osm_class(text);
}

static bool is_name_ending(const char *text) {
    return code_in(text, NAME_ENDINGS);
}

/* Under a common word such as `type`, only other columns can show where the classes are from. */
static bool has_osm_classes(const Column *column, bool has_osm_columns) {
    return (column->is_chosen || code_in(column->heading, "highway fclass") || has_osm_columns) &&
           share_of(column, is_surely_osm_class) >= 0.5;
}

/* How well the column would do for the classes; 0 if not at all. */
static double score_of(const Column *column, bool has_osm_columns) {
    if ((column->meaning.field != FIELD_HIGHWAY && !word_in(column->heading, "type")) ||
        column->is_chosen || !column->count)
        return 0;
    if (has_osm_classes(column, has_osm_columns))
        return column->meaning.match == MATCH_NAME ? 4 : 3;
    bool is_plain = strcasestr(column->heading, "class") && strlen(column->heading) > 5;
    if (column->has_more_values || (!is_plain && share_of(column, is_name_ending) > 0.1))
        return 0;
    return share_of(column, is_known_class) + (is_plain ? 1e-9 : 0);
}

void judge_classes(Reading *reading) {
    const Table *table = reading->table;
    Column *best = NULL;
    double highest = 0;
    bool has_osm_columns = table_find(table, "osmid connectors");
    for (int i = 0; !reading->is_chosen[FIELD_HIGHWAY] && i < table->column_count; i++) {
        double score = score_of(table->columns[i], has_osm_columns);
        if (score > highest) {
            highest = score;
            best = table->columns[i];
        }
    }
    if (best)
        add_use(reading, best, (Meaning){FIELD_HIGHWAY, MATCH_GUESS});
    const Use *use = reading->uses[FIELD_HIGHWAY];
    reading->is_osm = use && has_osm_classes(use->column, has_osm_columns);
    if (use)
        use->column->note = reading->is_osm ? "OpenStreetMap's classes" : "the layer's own classes";
}

/* osmnx merges ways, and lists their classes. The vehicle must get through all of them, and the
 * street is served if any is. */
static const char *class_of_list(const Reading *reading, const char *list) {
    Item best = {""};
    for (int least = 3; *list;) {
        Item item = next_item(&list);
        Road road =
            road_from_tags(&(Tags){&(Tag){"highway", item.text}, 1}, &reading->map->options);
        int rank = road.open ? 2 - road.wanted : 0;
        if (rank < least) {
            least = rank;
            best = item;
        }
    }
    return table_text(reading->table, "%s", best.text);
}

/* The other classes set speeds and what is served, so they count only where the user asks for
 * classes. */
static const char *class_of_council(const Reading *reading, const char *text) {
    const MapOptions *options = &reading->map->options;
    bool takes_all = options->serve || options->both_sides || reading->is_chosen[FIELD_HIGHWAY];
    int index = council_class(text);
    if (index == NONE)
        return takes_all && is_surely_osm_class(text) ? text : NULL;
    const char *highway = COUNCIL_CLASSES[index].highway;
    bool is_walked = options->profile == PROFILE_FOOT && word_in(highway, "footway path steps");
    return takes_all || (index < ALWAYS_COUNTING && !is_walked) ? highway : NULL;
}

const char *read_class(Reading *reading) {
    const char *text = text_in_row(reading, FIELD_HIGHWAY);
    if (!text || !reading->is_osm)
        return text ? class_of_council(reading, text) : NULL;
    bool is_plain = !strchr(text, ';') && !strchr(text, '_') && !word_in(text, "unknown");
    return is_plain ? text : class_of_list(reading, text);
}

static void warn_of_osm_classes(const Table *table, const Column *column) {
    const char *unknown = "";
    for (int i = 0; i < column->value_count; i++)
        if (!is_osm_class(column->values[i].text))
            unknown = list_with(table, unknown, column->values[i].text);
    if (*unknown)
        table_warn(
            table,
            "The column \"%s\" has values that are no road class of OpenStreetMap, and their "
            "lines are left out: %s.",
            excerpt(table, column->heading), unknown);
}

static const char *sentence(const Table *table, const char *label, const char *list) {
    return *list ? table_text(table, " %s: %s.", label, list) : "";
}

static void warn_of_council_classes(const Reading *reading, const Column *column) {
    const Table *table = reading->table;
    const char *heading = excerpt(table, column->heading);
    const char *served = "";
    const char *driven = "";
    const char *left_out = "";
    for (int i = 0; i < column->value_count; i++) {
        Tag highway = {"highway", class_of_council(reading, column->values[i].text)};
        Road road =
            road_from_tags(&(Tags){&highway, highway.value != NULL}, &reading->map->options);
        const char **list = road.wanted ? &served : &driven;
        list = road.open ? list : &left_out;
        *list = list_with(table, *list, column->values[i].text);
    }
    /* A user who has chosen needs no advice. */
    bool has_chosen = reading->uses[FIELD_REQUIRED] || reading->uses[FIELD_EXCLUDE];
    if (has_chosen && *left_out)
        table_warn(table, "The column \"%s\" holds road classes.%s", heading,
                   sentence(table, "Left out", left_out));
    else if (!has_chosen && (*driven || *left_out || column->value_count > 1))
        table_warn(table,
                   "The column \"%s\" holds road classes.%s%s%s To choose what is served, give the "
                   "option column as required=%s:CLASS,CLASS; to leave lines out, as "
                   "exclude=%s:CLASS,CLASS.",
                   heading, sentence(table, "Streets to serve", served),
                   sentence(table, "Only driven", driven), sentence(table, "Left out", left_out),
                   heading, heading);
}

void warn_of_classes(const Reading *reading) {
    const Column *column = reading->uses[FIELD_HIGHWAY]->column;
    if (reading->is_osm)
        warn_of_osm_classes(reading->table, column);
    else
        warn_of_council_classes(reading, column);
}
