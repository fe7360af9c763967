#include "formats/maps/addresses/houses.h"

#include <string.h>

#include "base/words.h"
#include "formats/maps/addresses/list.h"
#include "model/segment_index.h"

#define WITHOUT_BINS \
    "no garage garages carport shed roof hut greenhouse barn stable cowshed sty farm_auxiliary " \
    "silo storage_tank service transformer_tower water_tower tower bunker ruins construction " \
    "parking bridge container allotment_house boathouse hangar shelter toilets"

/* Square metres. A building without an address that is smaller is a shed. */
#define SMALLEST_HOUSE 30.0

/* Metres. */
enum {
    DOORSTEP = 3,      /* an address point so near a building's wall is that building's */
    SAME_PLOT = 100,   /* so near, one number in one street is one house */
    LARGEST_HALL = 200 /* no address point is looked for further from a building's middle */
};

enum { MOST_CORNERS = 1000 };

bool house_from_tags(House *house, Arena *arena, const Tags *tags) {
    const char *building = tag(tags, "building");
    const char *number = tag(tags, "addr:housenumber");
    const char *street = tag(tags, "addr:street");
    number = number ? number : tag(tags, "addr:housename");
    street = street ? street : tag(tags, "addr:place");
    if (!number && (!building || word_in(building, WITHOUT_BINS)))
        return false;
    *house = (House){.street = street ? arena_text(arena, street) : NULL,
                     .number = number ? arena_text(arena, number) : NULL,
                     .is_building = building && !word_in(building, "no")};
    return true;
}

typedef struct {
    const House *houses;
    const House *house; /* the one that is asked about */
} Question;

static bool is_within(const House *house, Position at) {
    bool inside = false;
    for (int i = 0; i < house->count; i++) {
        Position a = house->outline[i];
        Position b = house->outline[(i + 1) % house->count];
        inside ^=
            (a.y > at.y) != (b.y > at.y) && at.x < a.x + (b.x - a.x) * (at.y - a.y) / (b.y - a.y);
    }
    return inside;
}

static bool is_at_wall(const House *house, Position at) {
    for (int i = 1; i < house->count; i++) {
        LineSegment wall = {house->outline[i - 1], house->outline[i]};
        if (segment_nearest(COORDINATES_LON_LAT, wall, at).distance <= DOORSTEP)
            return true;
    }
    return false;
}

/* A building with a number of its own keeps it beside a neighbour's door. */
static bool is_point_of_building(const void *context, int item) {
    const Question *question = context;
    const House *other = &question->houses[item];
    const House *house = question->house;
    return other->count == 1 && other->number &&
           (is_within(house, other->outline[0]) ||
            (!house->number && is_at_wall(house, other->outline[0])));
}

static bool same_text(const char *a, const char *b) {
    return a && b ? strcasecmp(a, b) == 0 : a == b;
}

/* The shops of a house often repeat its address. Points come before buildings in the list. */
static bool is_earlier_twin(const void *context, int item) {
    const Question *question = context;
    const House *other = &question->houses[item];
    const House *house = question->house;
    return other < house && same_text(other->number, house->number) &&
           same_text(other->street, house->street);
}

static bool repeats_another(const SegmentIndex *index, const Question *question, Position centre) {
    const House *house = question->house;
    double radius = 0;
    for (int i = 0; i < house->count; i++)
        radius = fmax(radius, position_distance(COORDINATES_LON_LAT, centre, house->outline[i]));
    if (house->is_building && house->count > 1 && house->count <= MOST_CORNERS &&
        segment_index_nearest_where(index, centre, fmin(radius + DOORSTEP, LARGEST_HALL),
                                    is_point_of_building, question)
                .item != NONE)
        return true;
    /* Without a street, the same number may be that of the next street's house. */
    return house->number &&
           segment_index_nearest_where(index, centre, house->street ? SAME_PLOT : DOORSTEP,
                                       is_earlier_twin, question)
                   .item != NONE;
}

static bool is_shed(const House *house) {
    return !house->number && house->count > 1 &&
           ring_area(COORDINATES_LON_LAT, house->outline, house->count) < SMALLEST_HOUSE;
}

static void add_house(Map *map, const House *house, Position centre) {
    AddressFields fields = NO_ADDRESS_FIELDS;
    fields.id = house->id;
    fields.street = house->street;
    fields.house_number = house->number;
    MapAddress *added = add_address(map->builder, &map->options, &fields);
    if (added) {
        added->address.located = true;
        added->address.position =
            (Position){round(centre.x * 1e7) / 1e7, round(centre.y * 1e7) / 1e7};
    }
}

void add_houses(Map *map, const House *houses, int count) {
    LineSegment *points = ARENA_NEW(map->arena, LineSegment, count);
    SegmentIndex index;
    for (int i = 0; points && i < count; i++) {
        Position centre = ring_centre(houses[i].outline, houses[i].count);
        points[i] = (LineSegment){centre, centre, i};
    }
    if (map->arena->failed ||
        !segment_index_build(&index, map->arena, COORDINATES_LON_LAT, points, count))
        return;
    for (int i = 0; i < count && !map->builder->is_full; i++)
        if (!is_shed(&houses[i]) &&
            !repeats_another(&index, &(Question){houses, &houses[i]}, points[i].from))
            add_house(map, &houses[i], points[i].from);
}
