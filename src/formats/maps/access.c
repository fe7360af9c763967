#include "formats/maps/access.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/words.h"
#include "formats/maps/quantities.h"

/* By Access. */
static const char *const ACCESS_VALUES[] = {
    "no agricultural forestry emergency psv bus taxi minibus share_taxi foot bicycle restricted",
    "private customers customer permit residents military employees",
    "destination delivery",
    "yes designated permissive official public unknown discouraged use_sidepath",
};

#define BARRIERS_TO_WALKERS "wall fence hedge retaining_wall ditch"
#define GATES "gate lift_gate swing_gate sliding_gate"
#define OPENINGS \
    "no toll_booth border_control cattle_grid entrance sally_port arch height_restrictor"

/* Each of these sets a limit of its own, and the lowest binds. */
static const struct {
    const char *key;
    SizeKind kind;
} LIMIT_KEYS[] = {
    {"maxheight", VEHICLE_HEIGHT},          {"maxheight:physical", VEHICLE_HEIGHT},
    {"maxheight:legal", VEHICLE_HEIGHT},    {"maxwidth", VEHICLE_WIDTH},
    {"maxwidth:physical", VEHICLE_WIDTH},   {"maxlength", VEHICLE_LENGTH},
    {"maxlength:physical", VEHICLE_LENGTH}, {"maxweight", VEHICLE_WEIGHT},
    {"maxweightrating", VEHICLE_WEIGHT},    {"maxgcweight", VEHICLE_WEIGHT},
    {"maxgcweightrating", VEHICLE_WEIGHT},
};

/* By SizeKind. A higher limit is a number in another unit, such as 3500 for 3.5 tonnes. */
static const double HIGHEST_LIMITS[] = {100, 100, 200, 500};

bool has_size_limit(const double *max_size) {
    for (SizeKind kind = 0; kind < SIZE_KINDS; kind++)
        if (isfinite(max_size[kind]))
            return true;
    return false;
}

bool vehicle_fits(const MapOptions *options, const double *max_size) {
    for (SizeKind kind = 0; kind < SIZE_KINDS; kind++)
        if (vehicle_size(options, kind) > max_size[kind])
            return false;
    return true;
}

void tighten_limits(double *max_size, const double *other) {
    for (SizeKind kind = 0; kind < SIZE_KINDS; kind++)
        max_size[kind] = fmin(max_size[kind], other[kind]);
}

/* Of several values, such as "agricultural;delivery", the most generous counts. */
static Access access_of(const Ruling *ruling, Remarks *remarks) {
    char copy[sizeof ruling->value];
    memcpy(copy, ruling->value, sizeof copy);
    int best = NONE;
    for (char *rest = copy; rest;) {
        const char *value = trim_spaces(strsep(&rest, ";,"));
        for (int access = ACCESS_YES; access > best; access--)
            if (word_in(value, ACCESS_VALUES[access]))
                best = access;
    }
    if (best == NONE)
        remark(remarks, REMARK_UNKNOWN_ACCESS, ruling->tag);
    return best == NONE ? ACCESS_NO : (Access)best;
}

/* The tag `access` can close a way, but cannot open a footway to trucks or a motorway to walkers.
 */
static Passage read_access(const Tags *tags, Journey journey, bool by_default, Remarks *remarks) {
    Passage passage = {by_default ? ACCESS_YES : ACCESS_NO,
                       .max_size = {INFINITY, INFINITY, INFINITY, INFINITY}};
    Ruling ruling = find_ruling(tags, "access", journey);
    remark(remarks, REMARK_CONDITIONAL, ruling.undecided);
    if (ruling.tag && (by_default || ruling.names_vehicle)) {
        passage.access = access_of(&ruling, remarks);
        passage.cause = ruling.tag;
    }
    return passage;
}

static bool has_limits(const Tags *tags) {
    for (int i = 0; i < tags->count; i++)
        if (strncasecmp(tags->items[i].key, "max", 3) == 0 &&
            strncasecmp(tags->items[i].key, "maxspeed", 8) != 0)
            return true;
    return false;
}

static void read_limits(const Tags *tags, Journey journey, Passage *passage, Remarks *remarks) {
    for (size_t i = 0; i < sizeof LIMIT_KEYS / sizeof *LIMIT_KEYS; i++) {
        SizeKind kind = LIMIT_KEYS[i].kind;
        Ruling ruling = find_ruling(tags, LIMIT_KEYS[i].key, journey);
        double limit = ruling.tag ? parse_size_limit(ruling.value, kind) : INFINITY;
        remark(remarks, REMARK_CONDITIONAL, ruling.undecided);
        if (isinf(limit))
            continue;
        if (isnan(limit) || limit == 0 || limit > HIGHEST_LIMITS[kind]) {
            remark(remarks, REMARK_UNREADABLE_LIMIT, ruling.tag);
            continue;
        }
        passage->max_size[kind] = fmin(passage->max_size[kind], limit);
        if (vehicle_size(journey.options, kind) > limit)
            passage->too_low = ruling.tag;
    }
}

static Passage read_journey(const Tags *tags, Journey journey, bool by_default, Remarks *remarks) {
    Passage passage = read_access(tags, journey, by_default, remarks);
    if (passage.access >= ACCESS_LOCAL && journey.options->profile == PROFILE_TRUCK &&
        has_limits(tags))
        read_limits(tags, journey, &passage, remarks);
    return passage;
}

static bool admits(const Passage *passage) {
    return passage->access >= ACCESS_LOCAL && !passage->too_low;
}

/* A ban or a limit "except for access" leaves the way open to a truck that has business there. */
Passage way_passage(const Tags *tags, const MapOptions *options, Direction direction,
                    bool by_default, Remarks *remarks) {
    Passage through = read_journey(tags, (Journey){options, direction}, by_default, remarks);
    if (admits(&through))
        return through;
    Passage local = read_journey(tags, (Journey){options, direction, true}, by_default, remarks);
    if (!admits(&local))
        return through;
    local.access = ACCESS_LOCAL;
    local.too_low = through.too_low;
    return local;
}

static bool is_passable(const Tags *tags, const char *barrier, Profile profile) {
    if (profile == PROFILE_FOOT)
        return !word_in(barrier, BARRIERS_TO_WALKERS);
    if (word_in(barrier, "kerb"))
        return !word_in(tag(tags, "kerb"), "raised");
    return word_in(barrier, GATES " " OPENINGS) || word_in(tag(tags, "bollard"), "rising");
}

/* Any access tag overrules the kind of barrier, but none opens a lock. A node has no direction,
 * so the stricter of the two holds. */
Passage node_passage(const Tags *tags, const MapOptions *options, Remarks *remarks) {
    const char *barrier = tag(tags, "barrier");
    Passage passage = way_passage(tags, options, FORWARD, true, remarks);
    Passage back = way_passage(tags, options, BACKWARD, true, remarks);
    tighten_limits(passage.max_size, back.max_size);
    passage.access = back.access < passage.access ? back.access : passage.access;
    if (barrier && (word_in(tag(tags, "locked"), "yes") ||
                    (!passage.cause && !is_passable(tags, barrier, options->profile))))
        passage.access = ACCESS_NO;
    /* Without a barrier, "private" is said of an entrance or a car park beside the road, and
     * "foot=no" of a crossing. */
    if (!barrier && (passage.access == ACCESS_PRIVATE || options->profile == PROFILE_FOOT))
        passage.access = ACCESS_YES;
    return passage;
}

bool is_barrier(const Tags *tags, Profile profile) {
    MapOptions options = {.profile = profile};
    return node_passage(tags, &options, &(Remarks){0}).access < ACCESS_LOCAL;
}

static bool is_exempt(const Tags *tags, Profile profile) {
    const char *type = tag(tags, "type");
    const char *except = tag(tags, "except");
    if (profile == PROFILE_FOOT)
        return false;
    bool is_for_others = type && strncmp(type, "restriction:", strlen("restriction:")) == 0 &&
                         !word_in(strchr(type, ':') + 1, "hgv motorcar motor_vehicle vehicle");
    return is_for_others || word_in("hgv", except) || word_in("motor_vehicle", except) ||
           word_in("vehicle", except);
}

static bool restricts(const char *value) {
    return (strncmp(value, "no_", 3) == 0 || strncmp(value, "only_", 5) == 0) &&
           !strstr(value, "_on_red");
}

Ruling restriction_from_tags(const Tags *tags, const MapOptions *options) {
    const char *key = options->profile == PROFILE_FOOT ? "restriction:foot" : "restriction";
    Ruling ruling = find_ruling(tags, key, (Journey){options});
    /* A plan has no date, so a turn that is banned at some times is never made. */
    if (!restricts(ruling.value) && ruling.undecided) {
        const char *text = ruling.undecided->value;
        ruling.tag = ruling.undecided;
        snprintf(ruling.value, sizeof ruling.value, "%.*s", (int)strcspn(text, " @"), text);
    }
    return restricts(ruling.value) && !is_exempt(tags, options->profile) ? ruling : (Ruling){0};
}
