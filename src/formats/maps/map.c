#include "formats/maps/map.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/words.h"
#include "formats/maps/cuts.h"
#include "model/geometry.h"

void map_init(Map *map, Builder *builder, const MapOptions *options) {
    *map = (Map){builder, &builder->scratch, *options, COORDINATES_LON_LAT};
    builder->instance->from_map = true;
    set_cycle(builder, options);
    /* Loops run up to `list + count`, which C does not allow for NULL. */
    map->ways = ARENA_NEW(map->arena, Way, 0);
    map->places = ARENA_NEW(map->arena, Place, 0);
}

/* Sets `slot` to a new item at the end of one of the map's lists, or to NULL. */
#define APPEND(slot, items, count, room, per_node) \
    void *grown = \
        builder_has_room(map->builder, map->count, per_node, #items) \
            ? arena_grow(map->arena, map->items, map->count, &map->room, sizeof *map->items) \
            : NULL; \
    if (grown) \
        map->items = grown; \
    (slot) = grown ? &map->items[map->count++] : NULL

int map_add_point(Map *map, const char *id) {
    MapPoint *point = NULL;
    APPEND(point, points, point_count, point_room, 10);
    if (!point)
        return NONE;
    point->id = id;
    return map->point_count - 1;
}

static int point_known_as(Map *map, const char *name, bool keeps_name) {
    int point = ids_find(&map->points_by_name, name);
    if (point != NONE)
        return point;
    point = map_add_point(map, keeps_name ? arena_text(map->arena, name) : NULL);
    if (point != NONE)
        ids_add(&map->points_by_name, name, point);
    map->arena->failed |= map->points_by_name.failed;
    return point;
}

int map_point_named(Map *map, const char *id) {
    return point_known_as(map, id, true);
}

/* Seven decimals of a degree are a centimetre, and what OpenStreetMap keeps. */
PositionName position_name(Position position) {
    PositionName name;
    snprintf(name.text, sizeof name.text, "%.15g_%.15g", round(position.x * 1e7) / 1e7 + 0.0,
             round(position.y * 1e7) / 1e7 + 0.0);
    return name;
}

int map_point_at(Map *map, Position position) {
    int point = point_known_as(map, position_name(position).text, false);
    if (point != NONE && !map->points[point].located) {
        map->points[point].located = true;
        map->points[point].position = position;
    }
    return point;
}

/* A copy that outlives the tags, or NULL if there is nothing to remark. */
static const Remarks *keep_remarks(Map *map, const Remarks *remarks) {
    if (!has_remarks(remarks))
        return NULL;
    Remarks *copy = ARENA_NEW(map->arena, Remarks, 1);
    for (RemarkKind kind = 0; copy && kind < REMARK_KINDS; kind++) {
        const Tag *cause = &remarks->tags[kind];
        if (cause->key)
            copy->tags[kind] =
                (Tag){arena_text(map->arena, cause->key), arena_text(map->arena, cause->value)};
    }
    return copy;
}

Way *map_add_road(Map *map, const Tags *tags, const Road *road, const Remarks *remarks,
                  int point_count) {
    int *points = map->builder->is_full ? NULL : ARENA_NEW(map->arena, int, point_count);
    const char *name = name_from_tags(tags);
    if (!points)
        return NULL;
    Way *way = NULL;
    APPEND(way, ways, way_count, way_room, 2);
    if (!way)
        return NULL;
    *way = (Way){.name = name ? arena_text(map->arena, name) : NULL,
                 .points = points,
                 .count = point_count,
                 .road = *road,
                 .required = NONE,
                 .rules = {.passes = 1},
                 .remarks = keep_remarks(map, remarks)};
    way->length = way->cost = way->time = way->service_cost = way->service_time = NAN;
    way->demand = way->reverse_demand = NAN;
    memcpy(way->rules.max_size, road->max_size, sizeof road->max_size);
    return way;
}

Way *map_add_way(Map *map, const Tags *tags, int point_count) {
    Remarks remarks = {0};
    Road road = read_road(tags, &map->options, &remarks);
    return map_add_road(map, tags, &road, &remarks, point_count);
}

void map_tag_point(Map *map, MapPoint *point, const Tags *tags) {
    bool by_truck = map->options.profile == PROFILE_TRUCK;
    Remarks remarks = {0};
    Passage passage = node_passage(tags, &map->options, &remarks);
    point->barrier = passage.access < ACCESS_LOCAL;
    point->is_turning_place =
        by_truck && word_in(tag(tags, "highway"), "turning_circle turning_loop mini_roundabout");
    point->is_dead_end = word_in(tag(tags, "noexit"), "yes");
    NodeRules rules = {.is_local = by_truck && passage.access == ACCESS_LOCAL,
                       .remarks = keep_remarks(map, &remarks)};
    memcpy(rules.max_size, passage.max_size, sizeof rules.max_size);
    NodeRules *copy = rules.is_local || rules.remarks || has_size_limit(rules.max_size)
                          ? ARENA_NEW(map->arena, NodeRules, 1)
                          : NULL;
    if (copy)
        *copy = rules;
    point->rules = copy;
}

Place *map_add_place(Map *map, List list, Position position) {
    Place *place = NULL;
    APPEND(place, places, place_count, place_room, 2);
    if (place)
        *place = (Place){.list = list, .position = position, .time = NAN, .point = NONE};
    return place;
}

void map_add_restriction(Map *map, Restriction restriction) {
    Restriction *slot = NULL;
    APPEND(slot, restrictions, restriction_count, restriction_room, 2);
    if (slot)
        *slot = restriction;
}

const char *why_not_on_earth(Position position) {
    if (fabs(position.x) <= 180 && fabs(position.y) <= 90)
        return NULL;
    if (fabs(position.x) <= 90 && fabs(position.y) <= 180)
        return "longitude and latitude look swapped; the longitude comes first";
    return "the coordinates look projected; export the layer in WGS 84 (EPSG:4326)";
}

double way_length(const Map *map, const Way *way, int first, int last) {
    double length = 0;
    for (int i = first; i < last; i++)
        length += position_distance(map->coordinates, map->points[way->points[i]].position,
                                    map->points[way->points[i + 1]].position);
    return length;
}

static void add_places_at(Map *map, List list, const json_t *positions, const char *option) {
    for (size_t i = 0; i < json_array_size(positions); i++) {
        const json_t *pair = json_array_get(positions, i);
        Place *place = map_add_place(map, list,
                                     (Position){json_number_value(json_array_get(pair, 0)),
                                                json_number_value(json_array_get(pair, 1))});
        if (place)
            place->pointer = option;
    }
}

/* Depots in the options replace the file's, and so do facilities. */
static void add_given_places(Map *map) {
    const MapOptions *options = &map->options;
    int kept = 0;
    for (int i = 0; i < map->place_count; i++) {
        List list = map->places[i].list;
        if (!(list == LIST_DEPOTS && options->depot_at) &&
            !(list == LIST_FACILITIES && options->facility_at))
            map->places[kept++] = map->places[i];
    }
    map->place_count = kept;
    add_places_at(map, LIST_DEPOTS, options->depot_at, "/depot_at");
    add_places_at(map, LIST_FACILITIES, options->facility_at, "/facility_at");
}

static void check_some_way_is_open(Map *map) {
    bool is_open = map->way_count == 0;
    for (int i = 0; i < map->way_count; i++)
        is_open |= map->ways[i].road.open;
    if (!is_open)
        fail(map->builder->faults, STATUS_INVALID, "none of the %d lines is open to this profile",
             map->way_count);
}

void map_finish(Map *map) {
    Builder *builder = map->builder;
    builder->instance->coordinates = map->coordinates;
    ids_free(&map->points_by_name);
    add_given_places(map);
    if (builder_is_sound(builder))
        check_some_way_is_open(map);
    if (builder_is_sound(builder))
        cut_at_barriers(map);
    if (builder_is_sound(builder))
        cut_round_limits(map);
    if (builder_is_sound(builder))
        map_snap_places(map);
    if (builder_is_sound(builder) && map->options.addresses)
        map_place_addresses(map);
    if (builder_is_sound(builder) && map->way_count > 0)
        map_build_network(map);
    if (builder_is_sound(builder) && map->options.addresses)
        map_list_addresses(map);
    if (builder_is_sound(builder))
        map_build_fleet(map);
}
