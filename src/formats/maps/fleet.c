/* The places and the vehicles of a map's instance. */
#include <math.h>

#include "formats/maps/map.h"
#include "formats/maps/times.h"
#include "model/geometry.h"

/* Straight-line speeds in metres a second, by Profile, for maps without streets. */
static const double DIRECT_SPEEDS[] = {8, 1.25};

static Label *add_item(Map *map, const Place *place, const char *id) {
    Builder *builder = map->builder;
    if (place->list == LIST_DEPOTS) {
        Depot *depot = builder_add_depot(builder, id);
        if (depot)
            depot->node = place->node;
        return (Label *)depot;
    }
    if (place->list == LIST_FACILITIES) {
        Facility *facility = builder_add_facility(builder, id);
        double time = given_or(map->options.facility_time, given_or(place->time, 0));
        if (facility)
            *facility = (Facility){facility->label, place->node, {0, time}, place->need.windows};
        return (Label *)facility;
    }
    Stop *stop = builder_add_stop(builder, id);
    if (stop) {
        stop->node = place->node;
        stop->need = place->need;
        stop->serve.time = given_or(place->time, 0);
        set_visits(builder, &stop->label, &stop->need,
                   visits_or_usual(&map->options, NULL, place->visits));
    }
    return (Label *)stop;
}

/* The option replaces the hours that the file gives. */
static void set_facility_hours(Map *map) {
    Instance *instance = map->builder->instance;
    Windows hours = {0};
    const char *cause = windows_from_rows(map->builder, map->options.facility_hours, &hours);
    if (cause)
        fail_at(map->builder->faults, STATUS_INVALID, "/facility_hours", 0, "facility_hours %s",
                cause);
    else if (instance->facility_count == 0)
        fail_at(
            map->builder->faults, STATUS_INVALID, "/facility_hours", 0,
            "the map has no facility to keep these hours; give one with the option facility_at");
    for (int i = 0; i < instance->facility_count; i++)
        instance->facilities[i].windows = hours;
}

static void add_places(Map *map) {
    Builder *builder = map->builder;
    int counts[LIST_COUNT] = {0};
    for (Place *place = map->places; place < map->places + map->place_count; place++) {
        const char *number = arena_format(map->arena, "%d", ++counts[place->list]);
        const char *id =
            number ? builder_free_id(builder, place->list, place->id ? place->id : number) : NULL;
        if (id && map->way_count == 0) {
            const char *own = builder_free_id(builder, LIST_NODES, id);
            Node *node = own ? builder_add_node(builder, own) : NULL;
            if (node)
                *node = (Node){node->label, true, place->position};
            place->node = builder->instance->node_count - 1;
        }
        Label *label = id ? add_item(map, place, id) : NULL;
        if (label && place->name)
            label->name = arena_text(&builder->instance->arena, place->name);
    }
}

/* Without streets to snap to, only its distance from the stops shows that a depot has its longitude
 * and latitude swapped. */
static void check_depots_are_near(Map *map) {
    const Place *stop = map->places;
    while (stop < map->places + map->place_count - 1 && stop->list != LIST_STOPS)
        stop++;
    for (const Place *place = map->places; place < map->places + map->place_count; place++) {
        Position at = place->position;
        double distance = position_distance(COORDINATES_LON_LAT, at, stop->position);
        if (place->list != LIST_STOPS && distance > 200e3 &&
            position_distance(COORDINATES_LON_LAT, (Position){at.y, at.x}, stop->position) <
                distance / 10)
            fail_at(map->builder->faults, STATUS_INVALID, place->pointer, place->line,
                    "%.9g,%.9g is %.0f km from the first stop, and would be near it with longitude "
                    "and latitude swapped; the longitude comes first",
                    at.x, at.y, distance / 1000);
    }
}

static void check_work(Map *map) {
    const Instance *instance = map->builder->instance;
    int tasks = instance->stop_count;
    double demand = 0;
    for (int i = 0; i < instance->link_count; i++) {
        tasks += instance->links[i].required;
        demand += instance->links[i].need.demand[0] + instance->links[i].reverse_demand[0];
    }
    for (int i = 0; i < instance->stop_count; i++)
        demand += instance->stops[i].need.demand[0];
    if (tasks == 0 && map->options.area)
        fail_at(map->builder->faults, STATUS_INVALID, "/area", 0,
                "the area holds nothing to serve; its corners are longitude, then latitude");
    else if (tasks == 0)
        fail_at(map->builder->faults, STATUS_INVALID, "/serve", 0,
                "the file holds nothing to serve; the option serve takes road classes, or all");
    else if (demand == 0 && !isnan(map->options.capacity[0]))
        map_warn(map, "Nothing has a demand, so the capacity has no effect; see demand_per_km.");
}

void map_build_fleet(Map *map) {
    const MapOptions *options = &map->options;
    Instance *instance = map->builder->instance;
    if (map->way_count == 0 && map->coordinates == COORDINATES_LON_LAT) {
        instance->travel = (Travel){TRAVEL_HAVERSINE, DIRECT_SPEEDS[options->profile]};
        check_depots_are_near(map);
    } else if (map->way_count == 0) {
        instance->travel.kind = TRAVEL_EUCLIDEAN;
    }
    add_places(map);
    if (options->facility_hours)
        set_facility_hours(map);
    map_add_vehicle(map);
    check_work(map);
}
