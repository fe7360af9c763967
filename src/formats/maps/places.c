/* Snaps depots, facilities and stops to the streets. */
#include <math.h>

#include "formats/maps/area.h"
#include "formats/maps/network.h"

#include "model/snap.h"
#include "model/usable.h"

/* Metres. */
enum { LONG_SNAP = 100, FAR_AWAY = 20 * 1000 };

static const char *kind_of(const Place *place) {
    if (place->list == LIST_STOPS)
        return "stop";
    return place->list == LIST_DEPOTS ? "depot" : "facility";
}

#define place_fail(map, place, ...) \
    fail_at((map)->builder->faults, STATUS_INVALID, (place)->pointer, (place)->line, __VA_ARGS__)

/* Marks in `wanted` the points that a place may snap to, and returns 0 if there are none. With
 * `any_road`, motorways and tunnels count too. */
static int mark_points(const Cutting *cutting, const Usable *usable, bool any_road, bool *wanted) {
    const Map *map = cutting->map;
    int count = 0;
    for (int link = 0; link < cutting->builder->instance->link_count; link++) {
        Piece piece = cutting->pieces[link];
        const Way *way = &map->ways[piece.way];
        for (int at = piece.first; at <= piece.last; at++) {
            int index = way->points[at];
            int node = cutting->node_of[index] - 1;
            bool fits = (node == NONE ? usable->links[link] : usable->nodes[node]) &&
                        (any_road || !way->road.no_snapping) && map->points[index].located &&
                        !map->points[index].barrier;
            wanted[index] |= fits;
            count += fits;
        }
    }
    return count;
}

/* A place may snap to any point of a street, which is then cut there. So the network is built once
 * only to see which of it is usable. */
static bool prepare(Map *map, Snapper *snapper) {
    Builder trial;
    if (!builder_init(&trial, map->builder->faults))
        return false;
    trial.max_nodes = map->builder->max_nodes;
    Cutting cutting = {map, &trial};
    Usable usable;
    cut_ways(&cutting);
    Position *positions = ARENA_NEW(map->arena, Position, map->point_count);
    bool *wanted = ARENA_NEW(map->arena, bool, map->point_count);
    bool ready = builder_is_sound(&trial) && positions && wanted &&
                 find_usable(&usable, map->arena, trial.instance);
    if (ready && trial.instance->link_count == 0)
        ready = fail(trial.faults, STATUS_INVALID, "no street of the map has two different points");
    if (ready && !mark_points(&cutting, &usable, false, wanted))
        mark_points(&cutting, &usable, true, wanted);
    instance_free(builder_finish(&trial));
    for (int i = 0; ready && i < map->point_count; i++)
        positions[i] = map->points[i].position;
    *snapper = (Snapper){map->coordinates};
    return ready && snapper_init(snapper, map->arena, positions, wanted, map->point_count);
}

static bool looks_swapped(const Snapper *snapper, Position position, double distance) {
    Position swapped = {position.y, position.x};
    double nearer = INFINITY;
    if (distance > FAR_AWAY && snapper->coordinates == COORDINATES_LON_LAT)
        snap(snapper, swapped, &nearer);
    return nearer < distance / 10;
}

static void snap_place(Map *map, const Snapper *snapper, Place *place) {
    Position at = place->position;
    double distance = 0;
    place->point = snap(snapper, at, &distance);
    if (place->point == NONE)
        place_fail(map, place,
                   "the streets have no coordinates, so a %s cannot be placed by position; name "
                   "depots' nodes with the option depots",
                   kind_of(place));
    else if (looks_swapped(snapper, at, distance))
        place_fail(map, place,
                   "the %s at %.9g,%.9g is %.0f km from the streets, and would be near them with "
                   "longitude and latitude swapped; the longitude comes first, here and in the map",
                   kind_of(place), at.x, at.y, distance / 1000);
    else if (distance > LONG_SNAP)
        map_warn(map, "The %s at %.9g,%.9g was moved %.0f m to the nearest usable street.",
                 kind_of(place), at.x, at.y, distance);
    if (place->point != NONE)
        map->points[place->point].junction = true;
}

/* The mean of the usable points, or of the places if there are no streets. */
static Position middle_of(const Map *map, const Snapper *snapper) {
    int count = map->way_count ? snapper->count : map->place_count;
    Position mean = {0, 0};
    for (int i = 0; i < count; i++) {
        Position own =
            map->way_count ? snapper->positions[snapper->items[i].item] : map->places[i].position;
        mean = (Position){mean.x + own.x / count, mean.y + own.y / count};
    }
    return mean;
}

static void handle_missing_depot(Map *map, const Snapper *snapper) {
    Position middle = middle_of(map, snapper);
    double distance = 0;
    int point = map->way_count ? snap(snapper, middle, &distance) : NONE;
    if (point != NONE)
        middle = map->points[point].position;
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
    depot->point = point == NONE && map->way_count ? map->ways[0].points[0] : point;
    if (depot->point != NONE)
        map->points[depot->point].junction = true;
    map_warn(map,
             "The file has no depot, so the instance has one named stand-in. Give yours with "
             "the option %s.",
             map->coordinates == COORDINATES_NONE ? "depots" : "depot_at");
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
    Snapper snapper = {0};
    if (map->way_count > 0 && !prepare(map, &snapper))
        return;
    drop_stops_outside(map);
    bool has_depot = !map->builder->needs_depots;
    for (Place *place = map->places; place < map->places + map->place_count; place++) {
        const char *why =
            map->coordinates == COORDINATES_LON_LAT ? why_not_on_earth(place->position) : NULL;
        has_depot |= place->list == LIST_DEPOTS;
        if (why)
            place_fail(map, place, "the %s at %.9g,%.9g is not on the earth: %s", kind_of(place),
                       place->position.x, place->position.y, why);
        else if (map->way_count > 0)
            snap_place(map, &snapper, place);
    }
    if (!has_depot)
        handle_missing_depot(map, &snapper);
}
