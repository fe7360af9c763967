/* From ways to links. */
#include "formats/maps/network.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "formats/maps/area.h"

/* Kilometres an hour while serving, by Profile. */
static const double SERVICE_SPEEDS[] = {10, 3};

static bool is_end(const Way *way, int at) {
    return at == 0 || at == way->count - 1 || way->points[at - 1] == NONE ||
           way->points[at + 1] == NONE;
}

static void find_junctions(Map *map) {
    bool *seen = ARENA_NEW(map->arena, bool, map->point_count);
    for (const Way *way = map->ways; seen && way < map->ways + map->way_count; way++) {
        for (int at = 0; at < way->count; at++) {
            int index = way->points[at];
            if (index == NONE || (at > 0 && way->points[at - 1] == index))
                continue;
            MapPoint *point = &map->points[index];
            point->junction |= seen[index] || point->barrier || is_end(way, at);
            seen[index] = true;
        }
    }
}

/* Each link that ends at a barrier gets a node of its own there, so that no route can pass the
 * barrier. */
static int node_for(Cutting *cutting, int index) {
    const MapPoint *point = &cutting->map->points[index];
    Builder *builder = cutting->builder;
    if (cutting->node_of[index] && !point->barrier)
        return cutting->node_of[index] - 1;
    const char *id = builder_free_id(builder, LIST_NODES,
                                     point->id ? point->id : position_name(point->position).text);
    Node *node = id ? builder_add_node(builder, id) : NULL;
    if (!node)
        return NONE;
    node->located = point->located;
    node->position = point->position;
    cutting->node_of[index] = builder->instance->node_count;
    return cutting->node_of[index] - 1;
}

static bool is_located(const Map *map, const Way *way, Piece piece) {
    return map->points[way->points[piece.first]].located &&
           map->points[way->points[piece.last]].located;
}

static Position middle_of(const Map *map, const Way *way, Piece piece) {
    double left = way_length(map, way, piece.first, piece.last) / 2;
    int at = piece.first;
    double step = way_length(map, way, at, at + 1);
    while (at + 1 < piece.last && left > step) {
        left -= step;
        at++;
        step = way_length(map, way, at, at + 1);
    }
    Position a = map->points[way->points[at]].position;
    Position b = map->points[way->points[at + 1]].position;
    double share = step > 0 ? left / step : 0;
    return (Position){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static bool has_demand(const Way *way) {
    return !isnan(way->demand) || !isnan(way->reverse_demand);
}

/* Where some streets have a demand of their own, the others have none, unless the user gives one
 * for each kilometre. */
static bool is_required(const Cutting *cutting, const Way *way, Piece piece) {
    const Map *map = cutting->map;
    bool wanted = way->road.wanted;
    if (way->required != NONE)
        wanted = way->required;
    else if (has_demand(way))
        wanted = (way->demand > 0 || way->reverse_demand > 0) && (wanted || !map->options.serve);
    else if (cutting->has_demands && isnan(map->options.demand_per_km))
        wanted = false;
    return wanted &&
           (!map->options.area || (is_located(map, way, piece) &&
                                   area_holds(map->options.area, middle_of(map, way, piece))));
}

static double to_tenths(double value) {
    return round(value * 10) / 10;
}

/* A piece's part of a number that the file gives for the whole way, or else the fallback. */
static double part_of(double whole, double share, double fallback) {
    if (isnan(whole))
        return fallback;
    return share == 1 ? whole : round(whole * share * 1000) / 1000;
}

static void measure(const Map *map, const Way *way, Link *link, double drawn, double share) {
    const MapOptions *options = &map->options;
    bool in_metres = map->coordinates != COORDINATES_PLANE;
    double length = part_of(way->length, share, in_metres ? to_tenths(drawn) : drawn);
    double cost = part_of(way->cost, share, length);
    double service_cost = part_of(way->service_cost, share, cost);
    /* A time cannot be derived from a speed when the cost is in the user's own units. */
    bool has_speeds = isnan(way->cost) && in_metres;
    double service_speed =
        isnan(options->service_speed) ? SERVICE_SPEEDS[options->profile] : options->service_speed;
    for (Direction direction = FORWARD; direction <= BACKWARD; direction++) {
        Direction along = link->oneway ? way->road.oneway == ONE_WAY_BACKWARD : direction;
        double time = part_of(way->time, share,
                              has_speeds ? to_tenths(length / way->road.speed[along]) : cost);
        double serving = isnan(way->time) && !has_speeds ? service_cost : time;
        if (has_speeds && link->required && isnan(way->time))
            serving = fmax(time, to_tenths(length * 3.6 / service_speed));
        link->drive[direction] = (Effort){cost, time};
        link->serve[direction] = (Effort){service_cost, part_of(way->service_time, share, serving)};
    }
    double per_km = isnan(options->demand_per_km) ? 0 : options->demand_per_km;
    double demand = round((length > 0 ? length : cost) * per_km) / 1000;
    link->need.demand[0] = link->required ? part_of(way->demand, share, demand) : 0;
    link->has_reverse_demand = link->required && !isnan(way->reverse_demand);
    link->reverse_demand[0] = link->required ? part_of(way->reverse_demand, share, 0) : 0;
}

static void apply_rules(const StreetRules *rules, Link *link) {
    link->closed = rules->closed;
    memcpy(link->max_size, rules->max_size, sizeof link->max_size);
    if (link->required) {
        link->need = rules->need;
        link->passes = rules->passes;
    }
}

static void draw(const Cutting *cutting, const Way *way, Piece piece, Link *link) {
    int count = piece.last - piece.first + 1;
    bool reversed = way->road.oneway == ONE_WAY_BACKWARD;
    link->geometry = ARENA_NEW(&cutting->builder->instance->arena, Position, count);
    for (int i = 0; link->geometry && i < count; i++)
        link->geometry[link->geometry_count++] =
            cutting->map->points[way->points[reversed ? piece.last - i : piece.first + i]].position;
}

static void label(Arena *arena, const Way *way, Link *link) {
    link->label.name = way->name ? arena_text(arena, way->name) : NULL;
    if (way->osm_id && way->road.kind)
        link->label.meta = arena_format(arena, "{\"osm_way\":%" PRId64 ",\"highway\":\"%s\"}",
                                        way->osm_id, way->road.kind);
    else if (way->road.kind)
        link->label.meta = arena_format(arena, "{\"highway\":\"%s\"}", way->road.kind);
}

/* `number` counts the way's pieces from 1, and is 0 if the way is not split. `whole_length` is the
 * length of the whole way. */
static void add_link(Cutting *cutting, Piece piece, int number, double whole_length) {
    Map *map = cutting->map;
    Builder *builder = cutting->builder;
    const Way *way = &map->ways[piece.way];
    bool reversed = way->road.oneway == ONE_WAY_BACKWARD;
    int from = node_for(cutting, way->points[reversed ? piece.last : piece.first]);
    int to = node_for(cutting, way->points[reversed ? piece.first : piece.last]);
    const char *id = number ? arena_format(map->arena, "%s-%d", way->id, number) : way->id;
    Piece *pieces = arena_grow(map->arena, cutting->pieces, builder->instance->link_count,
                               &cutting->piece_room, sizeof piece);
    id = id && pieces && from != NONE && to != NONE ? builder_free_id(builder, LIST_LINKS, id)
                                                    : NULL;
    Link *link = id ? builder_add_link(builder, id) : NULL;
    if (!link)
        return;
    cutting->pieces = pieces;
    pieces[builder->instance->link_count - 1] = piece;
    link->from = from;
    link->to = to;
    link->oneway = way->road.oneway != TWO_WAY;
    link->service = link->oneway ? SERVICE_EITHER : way->service;
    link->required = is_required(cutting, way, piece);
    apply_rules(&way->rules, link);
    label(&builder->instance->arena, way, link);
    double drawn = is_located(map, way, piece) ? way_length(map, way, piece.first, piece.last) : 0;
    measure(map, way, link, drawn, number && whole_length > 0 ? drawn / whole_length : 1);
    if (piece.last - piece.first > 1)
        draw(cutting, way, piece, link);
}

static void cut_way(Cutting *cutting, int index) {
    const Map *map = cutting->map;
    const Way *way = &map->ways[index];
    double whole_length = 0;
    for (int at = 1; at < way->count; at++)
        if (way->points[at - 1] != NONE && way->points[at] != NONE)
            whole_length += way_length(map, way, at - 1, at);
    int number = 0;
    for (int first = 0, at = 1; at < way->count; at++) {
        int point = way->points[at];
        bool stands_still = at == first + 1 && point == way->points[first] && !map->is_graph;
        if (point == NONE || way->points[first] == NONE || stands_still) {
            first = at;
        } else if (map->points[point].junction || is_end(way, at)) {
            bool whole = first == 0 && at == way->count - 1;
            add_link(cutting, (Piece){index, first, at}, whole ? 0 : ++number, whole_length);
            first = at;
        }
    }
}

void cut_ways(Cutting *cutting) {
    Map *map = cutting->map;
    find_junctions(map);
    cutting->node_of = ARENA_NEW(map->arena, int, map->point_count);
    for (int i = 0; i < map->way_count; i++)
        cutting->has_demands |= has_demand(&map->ways[i]);
    for (int i = 0; !map->arena->failed && !cutting->builder->is_full && i < map->way_count; i++)
        cut_way(cutting, i);
    cutting->builder->scratch.failed |= map->arena->failed;
    if (builder_is_sound(cutting->builder))
        add_turns(cutting);
}

static bool has_huge_number(const Link *link) {
    return fmax(fmax(link->drive[FORWARD].cost, link->need.demand[0]),
                fmax(link->serve[FORWARD].time, link->serve[BACKWARD].time)) > MAX_NUMBER ||
           fmax(link->drive[FORWARD].time, link->drive[BACKWARD].time) > MAX_NUMBER;
}

void map_build_network(Map *map, Builder *builder) {
    Cutting cutting = {map, builder};
    cut_ways(&cutting);
    for (int i = 0; builder_is_sound(builder) && i < builder->instance->link_count; i++)
        if (has_huge_number(&builder->instance->links[i]))
            fail(builder->faults, STATUS_INVALID, "a number of street %s is larger than %g",
                 builder->instance->links[i].label.id, MAX_NUMBER);
    for (int i = 0; builder_is_sound(builder) && i < map->place_count; i++)
        if (map->places[i].point != NONE)
            map->places[i].node = cutting.node_of[map->places[i].point] - 1;
}
