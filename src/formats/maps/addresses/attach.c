/* Joins each address to one side of a street. */
#include <stdlib.h>

#include "base/words.h"
#include "formats/maps/addresses/loads.h"
#include "formats/maps/addresses/paths.h"
#include "formats/maps/addresses/street_names.h"
#include "formats/maps/area.h"

/* Metres. */
enum {
    AT_THE_KERB = 15,   /* a house so near a street needs no path */
    OVER_THE_ROAD = 60, /* so far, a served street is better than a house's own that is not */
    SHORT_WALK = 100,
    NAMED_REACH = 150, /* a street of the right name is no better if it is further */
    FAR_AWAY = 300,
};

/* A path is not followed for more than so many times the straight line to the nearest street. */
enum { LONGEST_DETOUR = 8 };

typedef struct {
    Map *map;
    Reach reach;
    Kerbs served;
    Kerbs stranded; /* streets to serve that are closed, or out of the truck's reach */
    Paths paths;
    StreetNames names;
    double *offsets[2]; /* by segment of `served` and `stranded`: where it begins on its way */
    Mention far_out, off_street;
} Attaching;

/* Houses make a street worth serving, so without the option `serve` some more classes are. */
static bool takes_addresses(const Map *map, const Way *way, const Piece *piece) {
    const Road *road = &way->road;
    if (way->required != NONE)
        return way->required;
    bool is_street =
        word_in(road->kind, "trunk road") || (road->is_service && way->name && !road->is_driveway);
    return !road->no_snapping && !road->is_private &&
           (piece->required || road->wanted || (!map->options.serve && road->open && is_street));
}

static void reach_from_depots(Reach *reach) {
    const Network *network = &reach->network;
    const Map *map = network->map;
    bool *is_depot = ARENA_NEW(map->arena, bool, map->point_count);
    int *pieces = ARENA_NEW(map->arena, int, network->passes.pass_count);
    int count = 0;
    if (map->arena->failed)
        return;
    for (const Place *place = map->places; place < map->places + map->place_count; place++)
        if (place->list == LIST_DEPOTS && place->point != NONE)
            is_depot[place->point] = true;
    for (int pass = 0; pass < network->passes.pass_count; pass++)
        if (is_depot[network->passes.tails[pass]])
            pieces[count++] = pass_link(pass);
    if (count > 0)
        reach_only_from(reach, pieces, count);
}

static double *measure_offsets(const Network *network, const Kerbs *kerbs) {
    const Map *map = network->map;
    double *offsets = ARENA_NEW(map->arena, double, kerbs->index.count);
    for (int i = 0; offsets && i < kerbs->index.count; i++) {
        const Cut *cut = &kerbs->segments[i];
        offsets[i] = i > 0 && kerbs->pieces[i - 1] == kerbs->pieces[i]
                         ? offsets[i - 1] +
                               way_length(map, &map->ways[cut->way], cut[-1].segment, cut->segment)
                         : network->pieces[kerbs->pieces[i]].offset;
    }
    return offsets;
}

static bool index_streets(Attaching *attaching) {
    Map *map = attaching->map;
    const Network *network = &attaching->reach.network;
    Kerbs *kerbs[] = {&attaching->served, &attaching->stranded};
    if (!reach_init(&attaching->reach, map))
        return false;
    reach_from_depots(&attaching->reach);
    for (int i = 0; i < 2; i++)
        kerbs[i]->chosen = ARENA_NEW(map->arena, bool, network->piece_count);
    for (int i = 0; !map->arena->failed && i < network->piece_count; i++) {
        const Piece *piece = &network->pieces[i];
        const Way *way = &map->ways[piece->way];
        bool is_reached = is_within_reach(&attaching->reach, 2 * i) ||
                          is_within_reach(&attaching->reach, 2 * i + 1);
        kerbs[!is_reached]->chosen[i] = piece->length > 0 && takes_addresses(map, way, piece) &&
                                        (way->road.open || way->road.is_banned);
    }
    for (int i = 0; i < 2; i++)
        if (map->arena->failed || !index_chosen_kerbs(kerbs[i], network) ||
            !(attaching->offsets[i] = measure_offsets(network, kerbs[i])))
            return false;
    return paths_init(&attaching->paths, map, &attaching->served) &&
           street_names_init(&attaching->names, map);
}

typedef struct {
    const int *names; /* by way */
    const Cut *segments;
    int street;
} NameTest;

static bool has_name(const void *context, int item) {
    const NameTest *test = context;
    return item != NONE && test->names[test->segments[item].way] == test->street;
}

/* Where the path meets a served street; the item is NONE if that is too far. Bins are wheeled only
 * a short way along a public street. */
static NearestPoint follow_path(const Attaching *attaching, NearestPoint start, double longest) {
    Walk walk = walk_from(&attaching->paths, start);
    if (isinf(walk.metres))
        return NO_NEAREST_POINT;
    const Road *road = &attaching->map->ways[attaching->paths.segments[start.item].way].road;
    if (walk.metres > (road->is_path || road->is_private ? longest : SHORT_WALK))
        return NO_NEAREST_POINT;
    return segment_index_nearest(&attaching->served.index, walk.mouth);
}

static NearestPoint by_nearest_path(const Attaching *attaching, Position position, double direct) {
    if (direct <= AT_THE_KERB)
        return NO_NEAREST_POINT;
    NearestPoint start = segment_index_nearest_where(&attaching->paths.index, position,
                                                     fmin(direct / 2, FAR_AWAY), NULL, NULL);
    return follow_path(attaching, start, LONGEST_DETOUR * direct);
}

/* `best` is where nearness alone would put the address. The name may also be that of a path. */
static NearestPoint by_name(const Attaching *attaching, Position position, int street,
                            NearestPoint best) {
    NameTest test = {attaching->names.of_way, attaching->served.segments, street};
    if (has_name(&test, best.item))
        return best;
    NearestPoint named = segment_index_nearest_where(&attaching->served.index, position,
                                                     NAMED_REACH, has_name, &test);
    if (named.item != NONE)
        return named;
    test.segments = attaching->paths.segments;
    named = segment_index_nearest_where(&attaching->paths.index, position, NAMED_REACH, has_name,
                                        &test);
    return follow_path(attaching, named, LONGEST_WALK);
}

/* The offset keeps clear of the piece's ends, so that later cuts leave no doubt of its piece. */
static void join(Attaching *attaching, MapAddress *address, const Kerbs *kerbs, NearestPoint at) {
    const Map *map = attaching->map;
    const Cut *segment = &kerbs->segments[at.item];
    const Piece *piece = &attaching->reach.network.pieces[kerbs->pieces[at.item]];
    double margin = fmin(piece->length / 100, 0.05);
    double offset = attaching->offsets[kerbs == &attaching->stranded][at.item] +
                    at.along * way_length(map, &map->ways[segment->way], segment->segment,
                                          segment->segment + 1);
    address->way = segment->way;
    address->offset =
        fmin(fmax(offset, piece->offset + margin), piece->offset + piece->length - margin);
    address->kerb = at.on_left == (map->options.driving_side == SIDE_LEFT) ? FORWARD : BACKWARD;
    if (position_distance(map->coordinates, address->address.position, at.position) > SHORT_WALK)
        mention(&attaching->far_out, address);
}

/* A house that only a stranded street reaches stays on it, so that the plan gives the reason. */
static void attach(Attaching *attaching, MapAddress *address) {
    Position position = address->address.position;
    NearestPoint direct =
        segment_index_nearest_where(&attaching->served.index, position, LONGEST_WALK, NULL, NULL);
    NearestPoint best = by_nearest_path(attaching, position, direct.distance);
    int street = street_named(&attaching->names,
                              address->street ? address->street : address->address.label.name);
    NearestPoint named = NO_NEAREST_POINT;
    if (street != NONE)
        named = by_name(attaching, position, street, best.item == NONE ? direct : best);
    if (named.item != NONE && named.distance <= NAMED_REACH)
        best = named;
    else if (address->street)
        mention(&attaching->off_street, address);
    NearestPoint own = NO_NEAREST_POINT;
    if (best.item == NONE && direct.distance > OVER_THE_ROAD)
        own = segment_index_nearest_where(&attaching->stranded.index, position,
                                          fmin(direct.distance, FAR_AWAY), NULL, NULL);
    if (own.item != NONE)
        join(attaching, address, &attaching->stranded, own);
    else if (best.item != NONE || direct.distance <= FAR_AWAY)
        join(attaching, address, &attaching->served, best.item != NONE ? best : direct);
}

static void attach_all(Attaching *attaching) {
    const Map *map = attaching->map;
    AddressList *list = map->options.addresses;
    for (int i = 0; i < list->count; i++) {
        Address *address = &list->items[i].address;
        if (!address->located) {
            address->reason = UNPLACED_NO_POSITION;
        } else if (!area_holds(map->options.area, address->position)) {
            address->reason = UNPLACED_OUTSIDE_AREA;
        } else {
            address->reason = UNPLACED_FAR_FROM_STREETS;
            attach(attaching, &list->items[i]);
        }
        if (list->items[i].way != NONE)
            list->placed[list->placed_count++] = &list->items[i];
    }
}

static int compare_addresses(const void *left, const void *right) {
    const MapAddress *a = *(MapAddress *const *)left;
    const MapAddress *b = *(MapAddress *const *)right;
    if (a->way != b->way)
        return a->way - b->way;
    if (a->offset != b->offset)
        return a->offset > b->offset ? 1 : -1;
    return (a > b) - (a < b);
}

static void warn_of_doubts(const Attaching *attaching) {
    Map *map = attaching->map;
    const Mention *off = &attaching->off_street;
    if (attaching->far_out.count)
        map_warn(map, "%s more than %d m from where the truck passes.",
                 mention_text(map, &attaching->far_out, "is", "are"), SHORT_WALK);
    if (off->count)
        map_warn(map,
                 "%s a street that is not served within %d m, such as \"%s\". Nearness alone "
                 "decides there.",
                 mention_text(map, off, "names", "name"), NAMED_REACH,
                 short_text(map, off->first->street));
}

void map_place_addresses(Map *map) {
    AddressList *list = map->options.addresses;
    Attaching attaching = {map};
    if (!check_address_list(map) ||
        !(list->placed = ARENA_NEW(map->arena, MapAddress *, list->count)))
        return;
    if (index_streets(&attaching)) {
        attach_all(&attaching);
        qsort((void *)list->placed, (size_t)list->placed_count, sizeof(MapAddress *),
              compare_addresses);
        if (list->placed_count == 0)
            refuse_unplaced_list(map, &attaching.served.index);
        warn_of_doubts(&attaching);
        split_streets(&attaching.reach.network);
    }
    street_names_free(&attaching.names);
}
