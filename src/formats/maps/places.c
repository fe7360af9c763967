/* Joins depots, facilities and stops to the streets. */
#include <math.h>
#include <string.h>

#include "base/words.h"
#include "formats/maps/area.h"
#include "formats/maps/kerbs.h"
#include "model/geometry.h"

/* Metres. */
enum { LONG_SNAP = 100, FAR_AWAY = 2000 };

enum { MOST_WARNINGS = 20 };

typedef struct {
    Map *map;
    Reach reach;
    Kerbs reached, all; /* `all` is indexed when the first place needs it */
    Cut *cuts;          /* by place */
    int *depot_pieces;
    int depot_count, warnings;
} Snapping;

static const char *kind_of(const Place *place) {
    if (place->list == LIST_STOPS)
        return "stop";
    return place->list == LIST_DEPOTS ? "depot" : "facility";
}

#define place_fail(map, place, ...) \
    fail_at((map)->builder->faults, STATUS_INVALID, (place)->pointer, (place)->line, __VA_ARGS__)

static void refuse_as_far(const Snapping *snapping, const Place *place, double distance) {
    Position at = place->position;
    if (segment_index_nearest(&snapping->all.index, (Position){at.y, at.x}).distance <
        distance / 10)
        place_fail(snapping->map, place,
                   "the %s at %.9g,%.9g is %.0f km from the streets, and would be near them with "
                   "longitude and latitude swapped; the longitude comes first, here and in the map",
                   kind_of(place), at.x, at.y, distance / 1000);
    else
        place_fail(snapping->map, place,
                   "the %s at %.9g,%.9g is %.1f km from the nearest street; correct its position, "
                   "or take a map that reaches it",
                   kind_of(place), at.x, at.y, distance / 1000);
}

/* For a place that is far from every street that the truck can reach. A stop beside another street
 * stays there, so that the plan lists it as unserved. Returns the kerbs to use, or NULL. */
static const Kerbs *kerbs_for_far_place(Snapping *snapping, const Place *place) {
    if (!snapping->all.chosen && !find_all_kerbs(&snapping->all, &snapping->reach))
        return NULL;
    double distance = segment_index_nearest(&snapping->all.index, place->position).distance;
    if (distance <= FAR_AWAY)
        return place->list == LIST_STOPS ? &snapping->all : &snapping->reached;
    refuse_as_far(snapping, place, distance);
    return NULL;
}

static void snap_place(Snapping *snapping, int index) {
    Map *map = snapping->map;
    const Place *place = &map->places[index];
    const Kerbs *kerbs = &snapping->reached;
    NearestPoint nearest = segment_index_nearest(&kerbs->index, place->position);
    if (nearest.item == NONE) {
        place_fail(map, place,
                   "the streets have no coordinates, so a %s cannot be placed by position; name "
                   "depots' nodes with the option depots",
                   kind_of(place));
        return;
    }
    if (nearest.distance > FAR_AWAY && map->coordinates == COORDINATES_LON_LAT) {
        if (!(kerbs = kerbs_for_far_place(snapping, place)))
            return;
        nearest = segment_index_nearest(&kerbs->index, place->position);
    }
    if (nearest.distance > LONG_SNAP && ++snapping->warnings <= MOST_WARNINGS)
        map_warn(map, "The %s at %.9g,%.9g was moved %.0f m to the nearest usable street.",
                 kind_of(place), place->position.x, place->position.y, nearest.distance);
    snapping->cuts[index] = kerbs->segments[nearest.item];
    snapping->cuts[index].along = nearest.along;
    if (place->list == LIST_DEPOTS)
        snapping->depot_pieces[snapping->depot_count++] = kerbs->pieces[nearest.item];
}

/* The depots come first, because the other places must be within their reach. */
static void snap_places(Snapping *snapping) {
    Map *map = snapping->map;
    snapping->cuts = ARENA_NEW(map->arena, Cut, map->place_count);
    snapping->depot_pieces = ARENA_NEW(map->arena, int, map->place_count);
    for (int round = 0; round < 2; round++) {
        if (snapping->depot_count > 0)
            reach_only_from(&snapping->reach, snapping->depot_pieces, snapping->depot_count);
        if (map->arena->failed || !find_reached_kerbs(&snapping->reached, &snapping->reach))
            return;
        for (int i = 0; !map->arena->failed && i < map->place_count; i++)
            if ((map->places[i].list == LIST_DEPOTS) == (round == 0))
                snap_place(snapping, i);
    }
    if (snapping->warnings > MOST_WARNINGS)
        map_warn(map, "In all, %d places were moved by more than %d m.", snapping->warnings,
                 LONG_SNAP);
}

static Position mean_of(const Position *positions, int count) {
    Position mean = {0, 0};
    for (int i = 0; i < count; i++)
        mean = (Position){mean.x + positions[i].x / count, mean.y + positions[i].y / count};
    return mean;
}

/* The drawn point of a reached street that is nearest to the mean of them all, or NONE if they have
 * no positions. */
static int middle_point(const Snapping *snapping) {
    const Map *map = snapping->map;
    const Kerbs *kerbs = &snapping->reached;
    bool *is_drawn = ARENA_NEW(map->arena, bool, map->point_count);
    Position *positions = ARENA_NEW(map->arena, Position, map->point_count);
    int *points = ARENA_NEW(map->arena, int, map->point_count);
    int count = 0;
    for (int end = 0; !map->arena->failed && end < 2 * kerbs->index.count; end++) {
        const Cut *segment = &kerbs->segments[end / 2];
        int point = map->ways[segment->way].points[segment->segment + end % 2];
        if (!is_drawn[point]) {
            is_drawn[point] = true;
            points[count] = point;
            positions[count++] = map->points[point].position;
        }
    }
    Position mean = mean_of(positions, count);
    int nearest = 0;
    for (int i = 1; i < count; i++)
        if (position_distance(map->coordinates, mean, positions[i]) <
            position_distance(map->coordinates, mean, positions[nearest]))
            nearest = i;
    return count ? points[nearest] : NONE;
}

static Position middle_of_places(const Map *map) {
    Position *positions = ARENA_NEW(map->arena, Position, map->place_count);
    for (int i = 0; positions && i < map->place_count; i++)
        positions[i] = map->places[i].position;
    return mean_of(positions, positions ? map->place_count : 0);
}

static void stand_at(Map *map, Place *place, int point) {
    place->point = point;
    map->points[point].junction = map->points[point].has_place = true;
}

/* `point` is in the middle of the streets, or NONE if there are none. */
static void handle_missing_depot(Map *map, int point) {
    Position middle = point == NONE ? middle_of_places(map) : map->points[point].position;
    if (!map->options.adds_default_depot) {
        if (map->coordinates == COORDINATES_NONE)
            fail_at(map->builder->faults, STATUS_INVALID, "/depots", 0,
                    "the file has no depot; name its node with the option depots");
        else
            fail_at(map->builder->faults, STATUS_INVALID, "/depot_at", 0,
                    "the map has no depot; give one with the option depot_at (--depot-at), such "
                    "as %.9g,%.9g in its middle",
                    middle.x, middle.y);
        return;
    }
    Place *depot = map_add_place(map, LIST_DEPOTS, middle);
    if (!depot)
        return;
    depot->id = "stand-in";
    if (point != NONE)
        stand_at(map, depot, point);
    map_warn(map,
             "The file has no depot, so the instance has one named stand-in. Give yours with "
             "the option %s.",
             map->coordinates == COORDINATES_NONE ? "depots" : "depot_at");
    const Instance *instance = map->builder->instance;
    if (map->builder->report && builder_is_sound(map->builder))
        map->arena->failed |=
            json_object_set_new(map->builder->report, "no_depot",
                                json_string(instance->warnings[instance->warning_count - 1])) != 0;
}

static void join_streets(Map *map, bool lacks_depot) {
    Snapping snapping = {map};
    if (!reach_init(&snapping.reach, map))
        return;
    const Network *network = &snapping.reach.network;
    int first = 0;
    while (first < network->passes.pass_count && !network->kept[first])
        first++;
    if (first == network->passes.pass_count) {
        fail(map->builder->faults, STATUS_INVALID, "no street of the map has two different points");
        return;
    }
    snap_places(&snapping);
    int middle = lacks_depot && !map->arena->failed ? middle_point(&snapping) : NONE;
    if (builder_is_sound(map->builder) && cut_segments(map, snapping.cuts, map->place_count))
        for (int i = 0; i < map->place_count; i++)
            stand_at(map, &map->places[i], snapping.cuts[i].point);
    if (lacks_depot)
        handle_missing_depot(map, middle == NONE ? network->passes.tails[first] : middle);
}

/* A depot that is named by its node keeps the driveway that leads there. */
static void mark_named_depots(Map *map) {
    Ids named = {0};
    for (char *rest = arena_text(map->arena, map->options.depots); rest;)
        ids_add(&named, trim_spaces(strsep(&rest, ",")), 0);
    for (MapPoint *point = map->points; point < map->points + map->point_count; point++)
        point->has_place |=
            ids_find(&named, point->id ? point->id : position_name(point->position).text) != NONE;
    map->arena->failed |= named.failed;
    ids_free(&named);
}

static void drop_stops_outside(Map *map) {
    int kept = 0;
    for (int i = 0; i < map->place_count; i++)
        if (map->places[i].list != LIST_STOPS ||
            area_holds(map->options.area, map->places[i].position))
            map->places[kept++] = map->places[i];
    map->place_count = kept;
}

void map_snap_places(Map *map) {
    drop_stops_outside(map);
    if (map->options.depots && map->point_count > 0)
        mark_named_depots(map);
    bool lacks_depot = map->builder->needs_depots;
    for (const Place *place = map->places; place < map->places + map->place_count; place++) {
        const char *why =
            map->coordinates == COORDINATES_LON_LAT ? why_not_on_earth(place->position) : NULL;
        lacks_depot &= place->list != LIST_DEPOTS;
        if (why)
            place_fail(map, place, "the %s at %.9g,%.9g is not on the earth: %s", kind_of(place),
                       place->position.x, place->position.y, why);
    }
    if (map->way_count > 0 && builder_is_sound(map->builder))
        join_streets(map, lacks_depot);
    else if (map->way_count == 0 && lacks_depot)
        handle_missing_depot(map, NONE);
}
