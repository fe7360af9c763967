#include "formats/maps/network.h"

#include <string.h>

#include "formats/maps/addresses/list.h"
#include "formats/maps/area.h"
#include "model/geometry.h"

static bool is_end(const Way *way, int at) {
    return at == 0 || at == way->count - 1 || way->points[at - 1] == NONE ||
           way->points[at + 1] == NONE;
}

/* A way that a tag closes cuts no other, so that the other's links keep their ids. */
static void find_junctions(Map *map) {
    bool *seen = ARENA_NEW(map->arena, bool, map->point_count);
    for (const Way *way = map->ways; seen && way < map->ways + map->way_count; way++) {
        for (int at = 0; way->road.open && at < way->count; at++) {
            int index = way->points[at];
            if (index == NONE || (at > 0 && way->points[at - 1] == index))
                continue;
            MapPoint *point = &map->points[index];
            point->junction |= seen[index] || point->is_turning_place || is_end(way, at);
            seen[index] = true;
        }
    }
}

static bool is_located(const Map *map, const Way *way, const Piece *piece) {
    return map->points[way->points[piece->first]].located &&
           map->points[way->points[piece->last]].located;
}

static Position middle_of(const Map *map, const Way *way, const Piece *piece) {
    double left = piece->length / 2;
    int at = piece->first;
    double step = way_length(map, way, at, at + 1);
    while (at + 1 < piece->last && left > step) {
        left -= step;
        at++;
        step = way_length(map, way, at, at + 1);
    }
    return position_between(map->points[way->points[at]].position,
                            map->points[way->points[at + 1]].position, step > 0 ? left / step : 0);
}

static bool has_demand(const Way *way) {
    return !isnan(way->demand) || !isnan(way->reverse_demand);
}

/* Where some streets have addresses or a demand of their own, the others have none, unless the user
 * gives one for each kilometre. */
static bool is_wanted(const Map *map, const Way *way, bool has_demands) {
    if (way->required != NONE)
        return way->required;
    if (has_demand(way))
        return (way->demand > 0 || way->reverse_demand > 0) &&
               (way->road.wanted || !map->options.serve);
    return way->road.wanted && !(has_demands && isnan(map->options.demand_per_km));
}

static bool is_in_area(const Map *map, const Way *way, const Piece *piece) {
    return !map->options.area || (is_located(map, way, piece) &&
                                  area_holds(map->options.area, middle_of(map, way, piece)));
}

/* A node's limit holds for each piece that touches it. Where it stops the truck, that piece is only
 * the few metres round the node, and no work. */
static void take_limits(const Map *map, const Way *way, Piece *piece) {
    memcpy(piece->max_size, way->rules.max_size, sizeof piece->max_size);
    for (int at = piece->first; at <= piece->last; at++) {
        const NodeRules *rules = map->points[way->points[at]].rules;
        if (rules) {
            tighten_limits(piece->max_size, rules->max_size);
            piece->required &= vehicle_fits(&map->options, rules->max_size);
        }
    }
}

static void take_addresses(const Network *network, Piece *piece) {
    const Piece *before = piece->number > 1 ? &network->pieces[network->piece_count - 1] : NULL;
    piece->offset = before ? before->offset + before->length : 0;
    piece->address_count =
        addresses_between(network->map->options.addresses, piece->way, piece->offset,
                          piece->offset + piece->length, &piece->addresses);
    piece->is_own_work = piece->required;
    piece->required |= piece->address_count > 0;
}

static void add_piece(Network *network, Piece piece, double whole_length) {
    const Map *map = network->map;
    const Way *way = &map->ways[piece.way];
    Piece *pieces = arena_grow(map->arena, network->pieces, network->piece_count,
                               &network->piece_room, sizeof piece);
    if (!pieces || map->arena->failed)
        return;
    network->pieces = pieces;
    piece.length = is_located(map, way, &piece) ? way_length(map, way, piece.first, piece.last) : 0;
    piece.share = piece.number && whole_length > 0 ? piece.length / whole_length : 1;
    piece.required = piece.required && is_in_area(map, way, &piece);
    piece.link = NONE;
    take_limits(map, way, &piece);
    take_addresses(network, &piece);
    pieces[network->piece_count++] = piece;
}

static void cut_way(Network *network, int index, bool wanted) {
    const Map *map = network->map;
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
            add_piece(network, (Piece){index, first, at, whole ? 0 : ++number, .required = wanted},
                      whole_length);
            first = at;
        }
    }
}

static void cut_ways(Network *network) {
    const Map *map = network->map;
    bool has_demands = map->options.addresses != NULL;
    for (int i = 0; i < map->way_count; i++)
        has_demands |= has_demand(&map->ways[i]);
    for (int i = 0; i < map->way_count; i++) {
        const Way *way = &map->ways[i];
        bool wanted = is_wanted(map, way, has_demands);
        if (way->road.open || way->remarks || (wanted && way->road.is_banned))
            cut_way(network, i, wanted);
        network->first_piece[i + 1] = network->piece_count;
    }
}

/* A street to serve that a tag closes stays in the instance, so that the plan lists it. A private
 * road is no work of a public service, unless the file says that it is. */
static bool is_listed_as_closed(const Way *way, const Piece *piece) {
    return piece->required && way->road.is_banned &&
           (!way->road.is_private || way->required != NONE || has_demand(way));
}

/* A gate for local traffic that stands at a junction does not say which street it closes. */
static bool has_local_gate(const Network *network, const Way *way, const Piece *piece) {
    for (int at = piece->first; at <= piece->last; at++) {
        const NodeRules *rules = network->map->points[way->points[at]].rules;
        if (rules && rules->is_local && network->passes.degrees[way->points[at]] <= 2)
            return true;
    }
    return false;
}

static void classify(Network *network, int pass) {
    const Piece *piece = &network->pieces[pass_link(pass)];
    const Way *way = way_of(network, pass);
    bool is_wrong_way =
        way->road.oneway == (pass_direction(pass) == FORWARD ? ONE_WAY_BACKWARD : ONE_WAY);
    network->kept[pass] = !is_wrong_way && (way->road.open || is_listed_as_closed(way, piece));
    network->legal[pass] = !is_wrong_way && way->road.open && !way->rules.closed;
    network->open[pass] =
        network->legal[pass] && vehicle_fits(&network->map->options, piece->max_size);
    network->local[pass] = way->road.is_driveway || way->road.is_local[pass_direction(pass)] ||
                           has_local_gate(network, way, piece);
}

bool network_init(Network *network, Map *map) {
    Arena *arena = map->arena;
    *network = (Network){map, .first_piece = ARENA_NEW(arena, int, map->way_count + 1)};
    find_junctions(map);
    if (arena->failed)
        return false;
    cut_ways(network);
    size_t count = 2 * (size_t)network->piece_count;
    network->kept = ARENA_NEW(arena, bool, count);
    network->legal = ARENA_NEW(arena, bool, count);
    network->open = ARENA_NEW(arena, bool, count);
    network->local = ARENA_NEW(arena, bool, count);
    network->node_of = ARENA_NEW(arena, int, map->point_count);
    if (!passes_init(&network->passes, arena, map->point_count, network->piece_count))
        return false;
    for (int i = 0; i < network->piece_count; i++) {
        const Piece *piece = &network->pieces[i];
        const int *points = map->ways[piece->way].points;
        passes_add_link(&network->passes, i, points[piece->first], points[piece->last]);
    }
    for (int pass = 0; pass < network->passes.pass_count; pass++)
        classify(network, pass);
    apply_restrictions(network);
    return !arena->failed;
}

void map_build_network(Map *map) {
    static void (*const steps[])(Network *) = {drop_short_cuts, add_links, add_turns};
    Network network;
    if (!network_init(&network, map))
        return;
    for (size_t i = 0; i < sizeof steps / sizeof *steps && builder_is_sound(map->builder); i++)
        steps[i](&network);
    if (builder_is_sound(map->builder))
        warn_of_remarks(&network);
    for (Place *place = map->places; place < map->places + map->place_count; place++)
        if (place->point != NONE)
            place->node = network.node_of[place->point] - 1;
}
