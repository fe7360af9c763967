/* From the pieces of ways to the instance's nodes and links. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "formats/maps/addresses/loads.h"

static int node_for(Network *network, int index) {
    const MapPoint *point = &network->map->points[index];
    Builder *builder = network->map->builder;
    if (network->node_of[index])
        return network->node_of[index] - 1;
    const char *id = builder_free_id(builder, LIST_NODES,
                                     point->id ? point->id : position_name(point->position).text);
    Node *node = id ? builder_add_node(builder, id) : NULL;
    if (!node)
        return NONE;
    node->located = point->located;
    node->position = point->position;
    network->node_of[index] = builder->instance->node_count;
    return network->node_of[index] - 1;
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

/* `along` is the direction of the way in which the link runs. */
static void measure(const Map *map, const Piece *piece, Direction along, Link *link) {
    const MapOptions *options = &map->options;
    const Way *way = &map->ways[piece->way];
    double share = piece->share;
    bool in_metres = map->coordinates != COORDINATES_PLANE;
    double length =
        part_of(way->length, share, in_metres ? to_tenths(piece->length) : piece->length);
    double cost = part_of(way->cost, share, length);
    double service_cost = part_of(way->service_cost, share, cost);
    double whole_time = given_or(way->time, way->road.duration > 0 ? way->road.duration : NAN);
    /* A time cannot be derived from a speed when the cost is in the user's own units. */
    bool has_speeds = isnan(way->cost) && in_metres;
    for (Direction direction = FORWARD; direction <= BACKWARD; direction++) {
        double speed = way->road.speed[link->oneway ? along : direction];
        double time = part_of(whole_time, share, has_speeds ? to_tenths(length / speed) : cost);
        double serving = isnan(whole_time) && !has_speeds ? service_cost : time;
        if (has_speeds && link->required && isnan(whole_time))
            serving = fmax(time, to_tenths(length * 3.6 / service_speed(options)));
        link->drive[direction] = (Effort){cost, time};
        link->serve[direction] = (Effort){service_cost, part_of(way->service_time, share, serving)};
    }
    double demand =
        round((length > 0 ? length : cost) * given_or(options->demand_per_km, 0)) / 1000;
    link->need.demand[0] = link->required ? part_of(way->demand, share, demand) : 0;
    link->has_reverse_demand = link->required && !link->oneway && !isnan(way->reverse_demand);
    link->reverse_demand[0] = link->required ? part_of(way->reverse_demand, share, 0) : 0;
}

static void apply_rules(const Way *way, const Piece *piece, Link *link) {
    link->closed = way->rules.closed || !way->road.open;
    memcpy(link->max_size, piece->max_size, sizeof link->max_size);
    if (link->required) {
        link->need = way->rules.need;
        link->passes = way->rules.passes;
    }
}

/* A truck cannot come back along a one-way street, so there it passes twice in one direction. What
 * the file itself says of a street's sides or passes stands. */
static void serve_both_kerbs(const Way *way, const Piece *piece, Link *link) {
    Load load = load_of(piece->addresses, piece->address_count);
    if (way->service != SERVICE_EITHER || link->passes > 1)
        return;
    if (!piece->is_own_work && !(load.count[FORWARD] && load.count[BACKWARD])) {
        if (!link->oneway)
            link->service = load.count[FORWARD] ? SERVICE_FORWARD : SERVICE_BACKWARD;
        return;
    }
    if (link->oneway)
        link->passes = 2;
    else
        link->service = SERVICE_BOTH;
    link->need.demand[0] /= 2;
}

/* The days of a street that is served only for its addresses are theirs alone. */
static void add_work(const Map *map, const Piece *piece, Direction along, Link *link) {
    const Way *way = &map->ways[piece->way];
    Visits visits = {0};
    if (piece->is_own_work)
        visits = visits_or_usual(&map->options, &way->road, way->rules.visits);
    if (piece->address_count > 0)
        visits = visits_for_both(visits, load_link(map, piece, along, link));
    set_visits(map->builder, &link->label, &link->need, visits);
}

static void draw(const Map *map, const Piece *piece, Direction along, Link *link) {
    const int *points = map->ways[piece->way].points;
    int count = piece->last - piece->first + 1;
    link->geometry = ARENA_NEW(&map->builder->instance->arena, Position, count);
    for (int i = 0; link->geometry && i < count; i++)
        link->geometry[link->geometry_count++] =
            map->points[points[along == FORWARD ? piece->first + i : piece->last - i]].position;
}

static void label(Arena *arena, const Way *way, Link *link) {
    const char *key = way->road.is_ferry ? "route" : "highway";
    const char *value = way->road.is_ferry ? "ferry" : way->road.kind;
    link->label.name = way->name ? arena_text(arena, way->name) : NULL;
    if (way->osm_id && value)
        link->label.meta =
            arena_format(arena, "{\"osm_way\":%" PRId64 ",\"%s\":\"%s\"}", way->osm_id, key, value);
    else if (value)
        link->label.meta = arena_format(arena, "{\"%s\":\"%s\"}", key, value);
}

static bool has_huge_number(const Link *link) {
    for (int k = 0; k < MAX_DIMENSIONS; k++)
        if (fmax(link->need.demand[k], link->reverse_demand[k]) > MAX_NUMBER)
            return true;
    return fmax(link->drive[FORWARD].cost,
                fmax(link->serve[FORWARD].time, link->serve[BACKWARD].time)) > MAX_NUMBER ||
           fmax(link->drive[FORWARD].time, link->drive[BACKWARD].time) > MAX_NUMBER;
}

static void describe(const Map *map, const Piece *piece, Direction along, Link *link) {
    const Way *way = &map->ways[piece->way];
    link->service = link->oneway ? SERVICE_EITHER : way->service;
    link->required = piece->required;
    apply_rules(way, piece, link);
    label(&map->builder->instance->arena, way, link);
    measure(map, piece, along, link);
    if (link->required && road_is_among(&way->road, map->options.both_sides))
        serve_both_kerbs(way, piece, link);
    if (link->required)
        add_work(map, piece, along, link);
    if (piece->last - piece->first > 1)
        draw(map, piece, along, link);
    if (has_huge_number(link))
        fail(map->builder->faults, STATUS_INVALID, "a number of street %s is larger than %g",
             link->label.id, MAX_NUMBER);
}

/* The link runs as the pass does. */
static void add_link(Network *network, int pass) {
    Map *map = network->map;
    Builder *builder = map->builder;
    Piece *piece = &network->pieces[pass_link(pass)];
    const char *id = way_of(network, pass)->id;
    int from = node_for(network, network->passes.tails[pass]);
    int to = node_for(network, passes_head(&network->passes, pass));
    if (piece->number)
        id = arena_format(map->arena, "%s-%d", id, piece->number);
    id = id && from != NONE && to != NONE ? builder_free_id(builder, LIST_LINKS, id) : NULL;
    Link *link = id ? builder_add_link(builder, id) : NULL;
    if (!link)
        return;
    piece->link = builder->instance->link_count - 1;
    link->from = from;
    link->to = to;
    link->oneway = !network->kept[pass ^ 1];
    describe(map, piece, pass_direction(pass), link);
}

void add_links(Network *network) {
    const Builder *builder = network->map->builder;
    for (int pass = 0; pass < network->passes.pass_count && builder_is_sound(builder); pass++)
        if (network->kept[pass] && network->pieces[pass_link(pass)].link == NONE)
            add_link(network, pass);
}
