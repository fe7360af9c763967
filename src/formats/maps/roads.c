#include "formats/maps/roads.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/spelling.h"
#include "base/words.h"
#include "formats/maps/unread.h"

/* Kilometres an hour. */
#define WALKING_SPEED 5.0
#define TOP_TRUCK_SPEED 80.0
#define TOP_TOWN_SPEED 65.0

#define PATHS "service track pedestrian footway path steps cycleway bridleway"
#define DRIVEWAYS "driveway parking_aisle parking drive-through drive-thru drive_through slipway"

/* By Profile: the classes that are served unless the user says otherwise. */
#define STREETS "primary secondary tertiary unclassified residential living_street"
static const char *const USUALLY_SERVED[] = {STREETS, STREETS " pedestrian"};

typedef struct {
    const char *name;
    double speed; /* a truck's, where no limit is tagged */
    bool open[2]; /* by Profile, where no access is tagged */
} RoadClass;

static const RoadClass CLASSES[] = {
    {"road", 30, {true, true}},           {"motorway", 80, {true, false}},
    {"motorway_link", 45, {true, false}}, {"trunk", 70, {true, true}},
    {"trunk_link", 40, {true, true}},     {"primary", 50, {true, true}},
    {"primary_link", 30, {true, true}},   {"secondary", 45, {true, true}},
    {"secondary_link", 30, {true, true}}, {"tertiary", 40, {true, true}},
    {"tertiary_link", 25, {true, true}},  {"unclassified", 30, {true, true}},
    {"residential", 25, {true, true}},    {"living_street", 10, {true, true}},
    {"service", 15, {true, true}},        {"track", 15, {false, true}},
    {"busway", 25, {false, false}},       {"pedestrian", 7, {false, true}},
    {"footway", 7, {false, true}},        {"path", 7, {false, true}},
    {"corridor", 0, {false, true}},       {"steps", 0, {false, true}},
    {"cycleway", 7, {false, false}},      {"bridleway", 7, {false, false}},
};

static const RoadClass FERRY = {"ferry", 10, {false, true}};

enum { CLASS_COUNT = sizeof CLASSES / sizeof *CLASSES };

/* The value of the first key that is present, of a list that ends in NULL. */
static const char *first_tag(const Tags *tags, const char *const *keys) {
    const char *value = NULL;
    for (; *keys && !value; keys++)
        value = tag(tags, *keys);
    return value;
}

#define FIRST_TAG(tags, ...) first_tag((tags), (const char *const[]){__VA_ARGS__, NULL})

static const RoadClass *class_named(const char *name) {
    for (int i = 0; i < CLASS_COUNT; i++)
        if (strcasecmp(CLASSES[i].name, name) == 0)
            return &CLASSES[i];
    return NULL;
}

bool is_road_class(const char *word, const char **hint) {
    const char *names[CLASS_COUNT + 2] = {"all"};
    for (int i = 0; i < CLASS_COUNT; i++)
        names[i + 1] = CLASSES[i].name;
    *hint = nearest_name(word, names);
    return class_named(word) || word_in(word, "all");
}

bool road_is_among(const Road *road, const char *classes) {
    return word_in("all", classes) || word_in(road->kind, classes);
}

bool is_ferry(const Tags *tags) {
    return word_in(tag(tags, "route"), "ferry shuttle_train") && !tag(tags, "highway");
}

static bool is_roundabout(const Tags *tags) {
    return word_in(tag(tags, "junction"), "roundabout circular");
}

static Ruling oneway_ruling(const Tags *tags, const MapOptions *options) {
    bool on_foot = options->profile == PROFILE_FOOT;
    return find_ruling(tags, on_foot ? "oneway:foot" : "oneway", (Journey){options});
}

static OneWay direction_of(const Tags *tags, const Ruling *oneway, Profile profile,
                           Remarks *remarks) {
    remark(remarks, REMARK_CONDITIONAL, oneway->undecided);
    if (word_in(oneway->value, "-1 reverse"))
        return ONE_WAY_BACKWARD;
    if (word_in(oneway->value, "yes true 1 y t"))
        return ONE_WAY;
    if (word_in(oneway->value, "no false 0 n f alternating reversible"))
        return TWO_WAY;
    remark(remarks, REMARK_UNKNOWN_ONEWAY, oneway->tag);
    bool implied = is_roundabout(tags) || word_in(tag(tags, "highway"), "motorway");
    return implied && profile == PROFILE_TRUCK ? ONE_WAY : TWO_WAY;
}

/* Kilometres an hour from "50", "30 mph", "walk", "AT:urban" or "DE:zone30"; 0 if it says none. */
static double limit_of(const char *maxspeed) {
    if (!maxspeed)
        return 0;
    if (strstr(maxspeed, "walk") || strstr(maxspeed, "living_street"))
        return 7;
    if (strstr(maxspeed, ":urban"))
        return 50;
    if (strstr(maxspeed, ":rural") || strstr(maxspeed, ":motorway") || word_in(maxspeed, "none"))
        return TOP_TRUCK_SPEED;
    double number = strtod(maxspeed + strcspn(maxspeed, "0123456789"), NULL);
    return number * (strstr(maxspeed, "mph") ? 1.609344 : 1);
}

static double speed_of(const Tags *tags, const RoadClass *kind, Direction direction) {
    double limit = limit_of(
        FIRST_TAG(tags, "maxspeed:hgv",
                  direction == FORWARD ? "maxspeed:forward" : "maxspeed:backward", "maxspeed"));
    return limit >= 1 ? fmin(limit, TOP_TRUCK_SPEED) : kind->speed;
}

static bool is_tagged(const Tags *tags, const char *key) {
    return tag(tags, key) && !word_in(tag(tags, key), "no false 0");
}

static int layer_of(const Tags *tags) {
    const char *layer = tag(tags, "layer");
    long number = layer ? strtol(layer, NULL, 10) : 0;
    return number && number > -100 && number < 100
               ? (int)number
               : is_tagged(tags, "bridge") - is_tagged(tags, "tunnel");
}

/* Most ferries take no trucks, so one does only if a tag says that it takes motor vehicles. */
static bool is_open_by_default(const Tags *tags, const RoadClass *kind, const MapOptions *options) {
    if (options->profile == PROFILE_FOOT)
        return kind->open[PROFILE_FOOT] && !word_in(tag(tags, "motorroad"), "yes");
    if (kind == &FERRY)
        return word_in(tag(tags, "ferry"), STREETS " trunk motorway") ||
               word_in(tag(tags, "route"), "shuttle_train");
    /* Whoever asks to serve tracks or pedestrian streets may drive on them. */
    return kind->open[PROFILE_TRUCK] || word_in(kind->name, options->serve);
}

/* The tag that closes a road to all traffic that follows a plan; its key is NULL if none does. */
static Tag find_obstacle(const Tags *tags, const Ruling *oneway) {
    static const Tag obstacles[] = {{"service", "emergency_access"},
                                    {"impassable", "yes"},
                                    {"status", "impassable"},
                                    {"smoothness", "impassable"}};
    for (size_t i = 0; i < sizeof obstacles / sizeof *obstacles; i++)
        if (word_in(tag(tags, obstacles[i].key), obstacles[i].value))
            return obstacles[i];
    return word_in(oneway->value, "reversible") ? *oneway->tag : (Tag){0};
}

/* 2 if the vehicle may pass, 1 if a smaller one may, and else 0. */
static int openness(const Passage *passage, const MapOptions *options) {
    return passage->access < ACCESS_LOCAL ? 0 : 1 + vehicle_fits(options, passage->max_size);
}

/* A link has one set of limits for both directions. So a street that the truck can use in only one
 * of them, because of an access tag or a limit, becomes one-way. */
static void combine_directions(Road *road, const Passage *passages, const MapOptions *options) {
    int along = road->oneway == ONE_WAY_BACKWARD ? 0 : openness(&passages[FORWARD], options);
    int against = road->oneway == ONE_WAY ? 0 : openness(&passages[BACKWARD], options);
    road->open = along || against;
    if (along != against)
        road->oneway = along > against ? ONE_WAY : ONE_WAY_BACKWARD;
    for (Direction direction = FORWARD; direction <= BACKWARD; direction++) {
        if (road->oneway == (direction == FORWARD ? ONE_WAY_BACKWARD : ONE_WAY))
            continue;
        tighten_limits(road->max_size, passages[direction].max_size);
        road->is_private |= passages[direction].access == ACCESS_PRIVATE && !road->open;
        road->is_local[direction] =
            passages[direction].access == ACCESS_LOCAL && options->profile == PROFILE_TRUCK;
    }
}

static void remark_on_access(const Road *road, const Passage *passages, const Tag *obstacle,
                             Remarks *remarks) {
    const Passage *ahead = &passages[road->oneway == ONE_WAY_BACKWARD];
    const Passage *local = &passages[!road->is_local[FORWARD]];
    if (road->is_banned)
        remark(remarks, REMARK_BANNED, obstacle->key ? obstacle : ahead->cause);
    if (road->is_private)
        remark(remarks, REMARK_PRIVATE, ahead->cause);
    if (road->is_local[FORWARD] || road->is_local[BACKWARD])
        remark(remarks, REMARK_ACCESS_ONLY, local->too_low ? local->too_low : local->cause);
    if (road->is_ferry && !road->open && !road->is_banned && !ahead->cause)
        remark(remarks, REMARK_FERRY_CLOSED, &(Tag){"route", "ferry"});
}

static void decide_access(Road *road, const Tags *tags, const RoadClass *kind,
                          const MapOptions *options, Remarks *remarks) {
    bool by_default = is_open_by_default(tags, kind, options);
    Ruling oneway = oneway_ruling(tags, options);
    Tag obstacle = options->profile == PROFILE_TRUCK ? find_obstacle(tags, &oneway) : (Tag){0};
    Passage passages[] = {way_passage(tags, options, FORWARD, by_default, remarks),
                          way_passage(tags, options, BACKWARD, by_default, remarks)};
    road->oneway = direction_of(tags, &oneway, options->profile, remarks);
    combine_directions(road, passages, options);
    road->open &= !obstacle.key;
    road->is_banned = by_default && !road->open;
    remark_on_access(road, passages, &obstacle, remarks);
}

/* The width of the roadway is no signed limit, so it is one only where the truck is wider. */
static void limit_to_roadway(Road *road, const Tags *tags, const MapOptions *options) {
    const char *text = FIRST_TAG(tags, "width:carriageway", "width");
    double width = text && road->kind ? parse_size_limit(text, VEHICLE_WIDTH) : NAN;
    if (width > 0 && width < vehicle_size(options, VEHICLE_WIDTH))
        road->max_size[VEHICLE_WIDTH] = fmin(road->max_size[VEHICLE_WIDTH], width);
}

static void time_ferry(Road *road, const Tags *tags, Remarks *remarks) {
    const char *text = tag(tags, "duration");
    double duration = text ? parse_duration(text) : NAN;
    if (duration > 0)
        road->duration = duration;
    else if (road->open)
        remark(remarks, REMARK_FERRY_DURATION,
               text ? &(Tag){"duration", text} : &(Tag){"route", "ferry"});
}

/* A trunk road may be a town's high street. It is an expressway if it is signed as one, or is a
 * dual carriageway without a town's speed limit. */
static bool is_expressway(const Road *road, const Tags *tags) {
    if (word_in(FIRST_TAG(tags, "motorroad", "expressway"), "yes"))
        return true;
    return word_in(road->kind, "trunk") &&
           (word_in(tag(tags, "foot"), "no") ||
            (road->oneway != TWO_WAY && road->speed[FORWARD] * 3.6 > TOP_TOWN_SPEED));
}

static bool forbids_stopping(const Road *road, const Tags *tags) {
    return road->is_ferry || word_in(road->kind, "motorway") ||
           (road->kind && strstr(road->kind, "_link")) || is_expressway(road, tags) ||
           (is_tagged(tags, "tunnel") && !word_in(tag(tags, "tunnel"), "building_passage"));
}

static const RoadClass *class_of(const Tags *tags) {
    const char *highway = tag(tags, "highway");
    if (highway)
        return class_named(highway);
    return is_ferry(tags) ? &FERRY : &CLASSES[0];
}

static bool is_wanted(const Road *road, const Tags *tags, const MapOptions *options) {
    const char *served = options->serve ? options->serve : USUALLY_SERVED[options->profile];
    /* A square is crossed along its outline, which is no street to serve. */
    return !road->is_ferry && !word_in(tag(tags, "area"), "yes") &&
           (!road->kind || road_is_among(road, served));
}

Road read_road(const Tags *tags, const MapOptions *options, Remarks *remarks) {
    const RoadClass *kind = class_of(tags);
    bool by_truck = options->profile == PROFILE_TRUCK;
    Road road = {.max_size = {INFINITY, INFINITY, INFINITY, INFINITY}};
    road.is_path = word_in(tag(tags, "highway"), PATHS);
    road.is_pavement = word_in(tag(tags, "footway"), "sidewalk crossing");
    if (!kind || (by_truck && kind->speed == 0))
        return road;
    road.kind = tag(tags, "highway") ? kind->name : NULL;
    road.is_ferry = kind == &FERRY;
    road.is_roundabout = is_roundabout(tags);
    road.is_service = word_in(road.kind, "service");
    road.is_driveway = by_truck && road.is_service && word_in(tag(tags, "service"), DRIVEWAYS);
    road.wanted = is_wanted(&road, tags, options);
    road.layer = layer_of(tags);
    for (Direction direction = FORWARD; direction <= BACKWARD; direction++)
        road.speed[direction] =
            (by_truck || road.is_ferry ? speed_of(tags, kind, direction) : WALKING_SPEED) / 3.6;
    decide_access(&road, tags, kind, options, remarks);
    road.no_snapping = forbids_stopping(&road, tags);
    if (road.is_ferry)
        time_ferry(&road, tags, remarks);
    if (by_truck && road.open) {
        limit_to_roadway(&road, tags, options);
        remark_on_unread_tags(tags, remarks);
    }
    return road;
}

Road road_from_tags(const Tags *tags, const MapOptions *options) {
    return read_road(tags, options, &(Remarks){0});
}

const char *name_from_tags(const Tags *tags) {
    const char *name = FIRST_TAG(tags, "name", "street", "ref");
    return !name && word_in(tag(tags, "junction"), "roundabout") ? "roundabout" : name;
}
