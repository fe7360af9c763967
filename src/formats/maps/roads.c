#include "formats/maps/roads.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/spelling.h"
#include "base/words.h"
#include "model/instance.h"

/* Kilometres an hour. */
#define WALKING_SPEED 5.0
#define TOP_TRUCK_SPEED 80.0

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

/* A fleet that serves a street has business there, so "destination" and "delivery" let it in. */
static bool admits(const char *access) {
    static const char *const values[] = {"yes",      "designated", "permissive", "destination",
                                         "delivery", "official",   "unknown",    "discouraged"};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
        if (word_in(values[i], access))
            return true;
    return false;
}

/* The most specific tag decides. A general one can close a way, but cannot open a footway to trucks
 * or a motorway to walkers. */
static bool has_access(const Tags *tags, Profile profile, bool by_default) {
    const char *own = profile == PROFILE_FOOT
                          ? tag(tags, "foot")
                          : FIRST_TAG(tags, "hgv", "motorcar", "motor_vehicle", "vehicle");
    const char *general = tag(tags, "access");
    if (own)
        return admits(own) || word_in(own, "use_sidepath");
    return by_default && (!general || admits(general));
}

bool is_barrier(const Tags *tags, Profile profile) {
    const char *kind = tag(tags, "barrier");
    if (!kind)
        return false;
    bool passable = profile == PROFILE_FOOT
                        ? !word_in(kind, "wall fence hedge retaining_wall ditch")
                        : word_in(kind, "no gate lift_gate swing_gate sliding_gate toll_booth "
                                        "border_control cattle_grid entrance sally_port arch kerb "
                                        "height_restrictor");
    return !has_access(tags, profile, passable || word_in(tag(tags, "access"), "yes"));
}

static const char *oneway_tag(const Tags *tags, Profile profile) {
    if (profile == PROFILE_FOOT)
        return tag(tags, "oneway:foot");
    return FIRST_TAG(tags, "oneway:hgv", "oneway:motor_vehicle", "oneway");
}

static OneWay direction_of(const Tags *tags, Profile profile) {
    const char *value = oneway_tag(tags, profile);
    if (word_in(value, "-1 reverse"))
        return ONE_WAY_BACKWARD;
    if (value || profile == PROFILE_FOOT)
        return word_in(value, "yes true 1 y t") ? ONE_WAY : TWO_WAY;
    bool implied = word_in(tag(tags, "junction"), "roundabout circular") ||
                   word_in(tag(tags, "highway"), "motorway");
    return implied ? ONE_WAY : TWO_WAY;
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

static bool is_open(const Tags *tags, const RoadClass *kind, const MapOptions *options) {
    Profile profile = options->profile;
    if (profile == PROFILE_FOOT)
        return has_access(tags, profile,
                          kind->open[profile] && !word_in(tag(tags, "motorroad"), "yes"));
    /* Whoever asks to serve tracks or pedestrian streets may drive on them. */
    bool by_default = kind->open[profile] || word_in(kind->name, options->serve);
    return kind->speed > 0 && has_access(tags, profile, by_default) &&

           !word_in(tag(tags, "service"), "emergency_access") &&
           !word_in(oneway_tag(tags, profile), "reversible");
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

Road road_from_tags(const Tags *tags, const MapOptions *options) {
    const char *highway = tag(tags, "highway");
    const RoadClass *kind = highway ? class_named(highway) : &CLASSES[0];
    if (!kind)
        return (Road){0};
    const char *served = options->serve ? options->serve : USUALLY_SERVED[options->profile];
    Road road = {
        .kind = highway ? kind->name : NULL,
        .open = is_open(tags, kind, options),
        /* A square is crossed along its outline, which is no street to serve. */
        .wanted = !word_in(tag(tags, "area"), "yes") &&
                  (!highway || word_in("all", served) || word_in(kind->name, served)),
        .no_snapping =
            word_in(highway, "motorway motorway_link") || word_in(tag(tags, "tunnel"), "yes"),
        .oneway = direction_of(tags, options->profile),
        .layer = layer_of(tags),
    };
    for (Direction direction = FORWARD; direction <= BACKWARD; direction++)
        road.speed[direction] =
            (options->profile == PROFILE_FOOT ? WALKING_SPEED : speed_of(tags, kind, direction)) /
            3.6;
    return road;
}

const char *restriction_from_tags(const Tags *tags, Profile profile) {
    const char *except = tag(tags, "except");
    if (profile == PROFILE_FOOT)
        return tag(tags, "restriction:foot");
    if (word_in("hgv", except) || word_in("motor_vehicle", except) || word_in("vehicle", except))
        return NULL;
    const char *value =
        FIRST_TAG(tags, "restriction:hgv", "restriction:motor_vehicle", "restriction:motorcar");
    if (!value && word_in(tag(tags, "type"), "restriction restriction:hgv restriction:motorcar"))
        value = tag(tags, "restriction");
    /* A plan has no date or time of day, so a conditional restriction is treated as always in
     * force. */
    if (!value)
        value = FIRST_TAG(tags, "restriction:hgv:conditional", "restriction:conditional");
    bool binds = value && (strncmp(value, "no_", 3) == 0 || strncmp(value, "only_", 5) == 0);
    return binds && !strstr(value, "_on_red") ? value : NULL;
}

const char *name_from_tags(const Tags *tags) {
    const char *name = FIRST_TAG(tags, "name", "street", "ref");
    return !name && word_in(tag(tags, "junction"), "roundabout") ? "roundabout" : name;
}
