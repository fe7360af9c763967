#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "formats/maps/roads.h"
#include "model/instance.h"

typedef struct {
    char text[200];
    Tag items[8];
    Tags tags;
} Tagged;

/* From "key=value key=value", or with bars between the tags if a value has spaces. */
static const Tags *tags_of(Tagged *room, const char *text) {
    snprintf(room->text, sizeof room->text, "%s", text);
    room->tags = (Tags){room->items, 0};
    for (char *rest = room->text; rest;) {
        char *value = strsep(&rest, strchr(text, '|') ? "|" : " ");
        const char *key = strsep(&value, "=");
        room->items[room->tags.count++] = (Tag){key, value};
    }
    return &room->tags;
}

/* A truck is of the usual height and width, 10 m long and weighs 26 t. */
static Road road(const char *text, Profile profile) {
    Tagged room;
    return road_from_tags(tags_of(&room, text),
                          &(MapOptions){.profile = profile, .size = {NAN, NAN, 10, 26}});
}

Test(roads, access_goes_from_the_specific_tag_to_the_general) {
    static const struct {
        const char *tags;
        bool truck, foot;
    } cases[] = {
        {"highway=residential", true, true},
        {"highway=residential access=private", false, false},
        {"highway=residential access=no hgv=delivery", true, false},
        {"highway=residential motor_vehicle=no", false, true},
        {"highway=residential hgv=no motor_vehicle=yes", false, true},
        {"highway=service access=destination", true, true},
        {"highway=service area=yes", true, true},
        {"highway=footway access=yes", false, true},
        {"highway=pedestrian motor_vehicle=delivery", true, true},
        {"highway=steps vehicle=yes", false, true},
        {"highway=motorway", true, false},
        {"highway=trunk motorroad=yes", true, false},
        {"highway=cycleway foot=designated", false, true},
        {"highway=primary oneway=reversible", false, true},
        {"highway=construction", false, false},
        {"highway=residential access=agricultural;delivery", true, true},
        {"highway=residential access:hgv=no", false, true},
        {"highway=residential smoothness=impassable", false, true},
        {"highway=residential oneway=yes vehicle:forward=no", false, true},
        {"highway=residential|hgv=no|hgv:conditional=yes @ delivery", true, true},
        {"highway=residential|hgv=no|hgv:conditional=yes @ (06:00-11:00)", false, true},
        {"highway=residential|hgv:conditional=no @ (weight>7.5 AND length>8)", false, true},
        {"highway=residential|hgv:conditional=no @ (weight>7.5 AND length>12)", true, true},
        {"highway=residential|hgv:conditional=no @ (Sa; Su); no @ weight >= 26 t", false, true},
        {"route=ferry", false, true},
        {"route=ferry motor_vehicle=yes foot=no", true, false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        cr_expect_eq(road(cases[i].tags, PROFILE_TRUCK).open, cases[i].truck, "%s", cases[i].tags);
        cr_expect_eq(road(cases[i].tags, PROFILE_FOOT).open, cases[i].foot, "%s", cases[i].tags);
    }
}

Test(roads, one_way_streets_tagged_and_implied) {
    static const struct {
        const char *tags;
        OneWay truck;
    } cases[] = {
        {"highway=primary oneway=yes", ONE_WAY},
        {"highway=primary oneway=-1", ONE_WAY_BACKWARD},
        {"highway=primary junction=roundabout", ONE_WAY},
        {"highway=motorway", ONE_WAY},
        {"highway=motorway oneway=no", TWO_WAY},
        {"highway=primary oneway=alternating", TWO_WAY},
        {"highway=primary oneway=yes oneway:hgv=no", TWO_WAY},
        {"highway=primary oneway:bicycle=yes", TWO_WAY},
        {"highway=primary motor_vehicle:forward=no", ONE_WAY_BACKWARD},
        {"highway=primary motor_vehicle:forward=no hgv=yes", TWO_WAY},
        {"highway=primary hgv=no hgv:forward=yes", ONE_WAY},
        {"highway=primary maxweight:backward=12", ONE_WAY},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        cr_expect_eq(road(cases[i].tags, PROFILE_TRUCK).oneway, cases[i].truck, "%s",
                     cases[i].tags);
        cr_expect_eq(road(cases[i].tags, PROFILE_FOOT).oneway, TWO_WAY, "%s", cases[i].tags);
    }
}

Test(roads, speed_limits) {
    static const struct {
        const char *tags;
        double forward, backward;
    } cases[] = {
        {"highway=residential", 25, 25},
        {"highway=residential maxspeed=30mph", 48.28, 48.28},
        {"highway=residential maxspeed=DE:zone30", 30, 30},
        {"highway=primary maxspeed=AT:urban maxspeed:backward=70", 50, 70},
        {"highway=motorway maxspeed=130", 80, 80},
        {"highway=residential maxspeed=signals", 25, 25},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Road found = road(cases[i].tags, PROFILE_TRUCK);
        cr_expect_float_eq(found.speed[FORWARD] * 3.6, cases[i].forward, 0.01, "%s", cases[i].tags);
        cr_expect_float_eq(found.speed[BACKWARD] * 3.6, cases[i].backward, 0.01, "%s",
                           cases[i].tags);
    }
}

Test(roads, barriers) {
    Tagged room;
    cr_expect(is_barrier(tags_of(&room, "barrier=bollard"), PROFILE_TRUCK));
    cr_expect_not(is_barrier(tags_of(&room, "barrier=bollard"), PROFILE_FOOT));
    cr_expect_not(
        is_barrier(tags_of(&room, "barrier=bollard motor_vehicle=delivery"), PROFILE_TRUCK));
    cr_expect_not(is_barrier(tags_of(&room, "barrier=gate"), PROFILE_TRUCK));
    cr_expect(is_barrier(tags_of(&room, "barrier=gate access=private"), PROFILE_FOOT));
    cr_expect(is_barrier(tags_of(&room, "barrier=gate locked=yes access=yes"), PROFILE_TRUCK));
    cr_expect_not(is_barrier(tags_of(&room, "barrier=bollard bollard=rising"), PROFILE_TRUCK));
    cr_expect(is_barrier(tags_of(&room, "barrier=kerb kerb=raised"), PROFILE_TRUCK));
    cr_expect(is_barrier(tags_of(&room, "motor_vehicle=no"), PROFILE_TRUCK));
    cr_expect_not(is_barrier(tags_of(&room, "entrance=yes access=private"), PROFILE_TRUCK));
}

static bool is_same(double a, double b) {
    return isnan(a) ? isnan(b) : a == b || fabs(a - b) < 1e-5;
}

Test(roads, sizes_in_every_spelling) {
    static const struct {
        const char *text;
        double metres, tonnes;
    } cases[] = {
        {"3.5", 3.5, 3.5},
        {" 3,5 ", 3.5, 3.5},
        {"4;3.2", 3.2, 3.2},
        {"3.5m", 3.5, NAN},
        {"3m50", 3.5, NAN},
        {"350 cm", 3.5, NAN},
        {"12'6\"", 3.81, NAN},
        {"12' 6''", 3.81, NAN},
        {"12′6″", 3.81, NAN},
        {"12'-6\"", 3.81, NAN},
        {"12 ft 6 in", 3.81, NAN},
        {"12.5 feet", 3.81, NAN},
        {"10'", 3.048, NAN},
        {"12'13\"", NAN, NAN},
        {"7,5 T", NAN, 7.5},
        {"7500 kg", NAN, 7.5},
        {"7,500 kg", NAN, 7.5},
        {"10,000 lbs", NAN, 4.535924},
        {"10 st", NAN, 9.071847},
        {"10 lt", NAN, 10.160469},
        {"none", INFINITY, INFINITY},
        {"default", INFINITY, INFINITY},
        {"below_default", NAN, NAN},
        {"", NAN, NAN},
        {"-3", NAN, NAN},
        {"3-4", NAN, NAN},
        {"1e3", NAN, NAN},
        {"3.5.1", NAN, NAN},
        {"m", NAN, NAN},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *text = cases[i].text;
        cr_expect(is_same(parse_size_limit(text, VEHICLE_HEIGHT), cases[i].metres), "%s", text);
        cr_expect(is_same(parse_size_limit(text, VEHICLE_WEIGHT), cases[i].tonnes), "%s", text);
    }
}

Test(roads, durations) {
    static const struct {
        const char *text;
        double seconds;
    } cases[] = {{"5", 300},       {"1:05", 3900},     {"00:01:30", 90},
                 {"PT1H5M", 3900}, {"P1DT30S", 86430}, {"P5M", NAN},
                 {"PT", NAN},      {"soon", NAN},      {"", NAN}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        cr_expect(is_same(parse_duration(cases[i].text), cases[i].seconds), "%s", cases[i].text);
}

Test(roads, the_limit_that_binds) {
    static const struct {
        const char *tags;
        SizeKind kind;
        double limit;
        bool is_local;
    } cases[] = {
        {"maxheight=4 maxheight:physical=3.9", VEHICLE_HEIGHT, 3.9},
        {"maxheight:forward=4 maxheight:backward=3.9", VEHICLE_HEIGHT, 3.9},
        {"maxheight:forward=4 maxheight:backward=3 oneway=yes", VEHICLE_HEIGHT, 4},
        {"maxweight=30 maxweightrating:hgv=7.5", VEHICLE_WEIGHT, 7.5},
        {"maxgcweight=12", VEHICLE_WEIGHT, 12},
        {"maxweight=3.5 maxweight:hgv=none", VEHICLE_WEIGHT, INFINITY},
        {"maxweight=3.5 maxweight:bus=none", VEHICLE_WEIGHT, 3.5},
        {"maxweight=3.5 maxweight:destination=none", VEHICLE_WEIGHT, INFINITY, true},
        {"maxweight=3.5|maxweight:conditional=30 @ (destination;delivery)", VEHICLE_WEIGHT, 30,
         true},
        {"maxweight=3.5|maxweight:conditional=none @ agricultural", VEHICLE_WEIGHT, 3.5},
        {"maxweight=3.5|maxweight:conditional=none @ (delivery AND 06:00-11:00)", VEHICLE_WEIGHT,
         3.5},
        {"maxweight=30|maxweight:conditional=none @ destination", VEHICLE_WEIGHT, 30},
        {"highway=service width=2.2", VEHICLE_WIDTH, 2.2},
        {"highway=service width=6", VEHICLE_WIDTH, INFINITY},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Road found = road(cases[i].tags, PROFILE_TRUCK);
        cr_expect(is_same(found.max_size[cases[i].kind], cases[i].limit), "%s", cases[i].tags);
        cr_expect_eq(found.is_local[FORWARD], cases[i].is_local, "%s", cases[i].tags);
        cr_expect_not(has_size_limit(road(cases[i].tags, PROFILE_FOOT).max_size));
    }
}

/* Values are put together from the words of the grammar, so that most are nearly right. */
Test(roads, any_value_gives_a_positive_limit_or_none) {
    static const char *const words[] = {"3",  "500", ".",    ",",           ";",  " ",     "'",
                                        "\"", "@",   "(",    ")",           "kg", " AND ", "weight",
                                        ">",  "=",   "none", "destination", "-",  "m"};
    Random random = {1};
    for (int round = 0; round < 20000; round++) {
        char value[400] = "";
        for (int count = random_below(&random, round % 50 ? 8 : 30); count > 0; count--)
            strncat(value, words[random_below(&random, sizeof words / sizeof *words)], 12);
        Tag items[] = {
            {"maxheight", value}, {"maxweight:conditional", value}, {"hgv:conditional", value}};
        Road found = road_from_tags(&(Tags){items, 3}, &NO_MAP_OPTIONS);
        for (SizeKind kind = 0; kind < SIZE_KINDS; kind++)
            cr_assert_gt(found.max_size[kind], 0, "%s", value);
    }
}
