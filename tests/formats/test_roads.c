#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "formats/maps/roads.h"
#include "model/instance.h"

typedef struct {
    char text[200];
    Tag items[8];
    Tags tags;
} Tagged;

/* From "key=value key=value". */
static const Tags *tags_of(Tagged *room, const char *text) {
    snprintf(room->text, sizeof room->text, "%s", text);
    room->tags = (Tags){room->items, 0};
    for (char *rest = room->text; rest;) {
        char *value = strsep(&rest, " ");
        const char *key = strsep(&value, "=");
        room->items[room->tags.count++] = (Tag){key, value};
    }
    return &room->tags;
}

static Road road(const char *text, Profile profile) {
    Tagged room;
    return road_from_tags(tags_of(&room, text), &(MapOptions){.profile = profile});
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
}
