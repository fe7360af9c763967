/* The intermediate form between a map reader and the instance: points, ways that share them, turn
 * restrictions, and places. Everything lives in the builder's scratch arena. */
#pragma once

#include "formats/builder.h"
#include "formats/maps/days.h"

/* What a node's tags say, where that is more than whether it is a barrier. */
typedef struct {
    double max_size[SIZE_KINDS];
    bool is_local;          /* a gate that is closed to through traffic */
    const Remarks *remarks; /* or NULL */
} NodeRules;

typedef struct {
    const char *id; /* NULL: it is named after its position if it becomes a node */
    Position position;
    bool located;
    bool barrier;
    bool junction;         /* ways are cut here */
    bool is_turning_place; /* a turning circle or a mini-roundabout */
    bool is_at_edge;       /* a street goes on from here, out of the map */
    bool is_dead_end;      /* a tag says that none does */
    bool has_place;
    int copy_of;            /* of one side of a barrier: the barrier's own point, plus one */
    const NodeRules *rules; /* or NULL */
} MapPoint;

/* What holds for every piece of a way. */
typedef struct {
    bool closed;
    double max_size[SIZE_KINDS];
    int passes;
    Need need; /* without the demand and the days */
    Visits visits;
} StreetRules;

typedef struct {
    const char *id, *name;
    int64_t osm_id; /* or 0 */
    int *points;    /* NONE for a gap, as where an extract lacks a point */
    int count;
    Road road;
    Service service;
    int required; /* NONE: decided by its demand or its class */
    /* For the whole way; NAN where the file gives none. A cost is in the user's own units. */
    double length, cost, time, service_cost, service_time, demand, reverse_demand;
    StreetRules rules;
    const Remarks *remarks; /* or NULL */
} Way;

typedef struct {
    int *ways; /* NONE for one that the map lacks, or that the profile cannot use */
    int count;
} WayList;

/* It goes via a point or via ways. One with neither is malformed. */
typedef struct {
    int64_t osm_id;
    bool only;      /* every turn but this one is forbidden */
    bool is_u_turn; /* tells a U-turn from going straight on when `from` is `to` */
    bool is_conditional;
    bool is_ignored; /* it does not fit the map */
    int via;         /* or NONE */
    WayList from, to;
    WayList via_ways; /* at most MAX_VIA_LINKS, and none of them NONE */
} Restriction;

typedef struct {
    List list; /* of depots, facilities or stops */
    const char *id, *name;
    Position position;
    Need need; /* of a facility, only the windows */
    Visits visits;
    double time;
    int point, node; /* once it is snapped */
    int line;        /* for messages: the line, or else the pointer */
    const char *pointer;
} Place;

typedef struct {
    Builder *builder;
    Arena *arena;
    MapOptions options;
    Coordinates coordinates;
    bool is_graph; /* the file names the ends of its streets, and is taken as it stands */
    MapPoint *points;
    Way *ways;
    Restriction *restrictions;
    Place *places;
    int point_count, way_count, restriction_count, place_count;
    int point_room, way_room, restriction_room, place_room;
    Ids points_by_name;
} Map;

#define OSM_ATTRIBUTION "© OpenStreetMap contributors, ODbL"

void map_init(Map *map, Builder *builder, const MapOptions *options);

/* Unless the builder has a fault, turns the map into its instance. Frees the map. */
void map_finish(Map *map);

/* Each returns NONE or NULL when memory runs out. A pointer stays valid until the next item of its
 * kind is added. */
int map_add_point(Map *map, const char *id);
int map_point_named(Map *map, const char *id);
int map_point_at(Map *map, Position position); /* equal positions share one point */
Way *map_add_way(Map *map, const Tags *tags, int point_count);
Place *map_add_place(Map *map, List list, Position position);
void map_add_restriction(Map *map, Restriction restriction);

/* As map_add_way, for a reader that has called read_road itself. */
Way *map_add_road(Map *map, const Tags *tags, const Road *road, const Remarks *remarks,
                  int point_count);

/* Gives the point what a node's tags say: a barrier, a limit or a place to turn. */
void map_tag_point(Map *map, MapPoint *point, const Tags *tags);

/* NULL if the numbers can be a longitude and a latitude; else why not, and what to do. */
const char *why_not_on_earth(Position position);

typedef struct {
    char text[64];
} PositionName;

PositionName position_name(Position position);

/* The length from one of the way's points to another, which must all be located. */
double way_length(const Map *map, const Way *way, int first, int last);

/* Adds a warning that is formatted as by printf. */
#define map_warn(map, ...) \
    builder_warn((map)->builder, arena_format(&(map)->builder->instance->arena, __VA_ARGS__))

/* The steps of map_finish, in their order. */
void map_join_loose_ends(Map *map); /* only for readers that join by position */
void map_snap_places(Map *map);
void map_place_addresses(Map *map); /* this and the next but one only where there are some */
void map_build_network(Map *map);
void map_list_addresses(Map *map);
void map_build_fleet(Map *map);

/* A part of map_build_fleet. */
void map_add_vehicle(Map *map);
