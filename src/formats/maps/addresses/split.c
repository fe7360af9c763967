/* Cuts streets between their addresses. */
#include "formats/maps/addresses/loads.h"
#include "formats/maps/cuts.h"

/* Metres. Addresses that are nearer to each other along the street stay together. */
#define SMALLEST_GAP 0.1

/* A piece takes at most this share of the longest route, which must also get there and back. */
#define SHARE_OF_ROUTE 0.25

/* Days that change more often than this along a piece are those of its two sides, or slips. */
enum { MOST_CHANGES_OF_DAY = 4 };

typedef struct {
    Map *map;
    Cut *cuts;
    int count, room;

    const Piece *piece;
    MapAddress **addresses;
    int address_count;
    int segment;   /* of the piece's last cut */
    double passed; /* the offset at which that segment begins */
} Splitting;

/* Between the address and the one before it; the piece's ends beyond the first and the last. */
static double offset_before(const Splitting *splitting, int index) {
    const Piece *piece = splitting->piece;
    if (index == 0 || index == splitting->address_count)
        return piece->offset + (index == 0 ? 0 : piece->length);
    return (splitting->addresses[index - 1]->offset + splitting->addresses[index]->offset) / 2;
}

/* The first address that a cut can part from this one; the count if there is none. */
static int next_apart(const Splitting *splitting, int index) {
    MapAddress *const *addresses = splitting->addresses;
    int next = index + 1;
    while (next < splitting->address_count &&
           addresses[next]->offset - addresses[next - 1]->offset < SMALLEST_GAP)
        next++;
    return next;
}

static void cut_before(Splitting *splitting, int index) {
    const Map *map = splitting->map;
    const Piece *piece = splitting->piece;
    const Way *way = &map->ways[piece->way];
    double offset = offset_before(splitting, index);
    double length = way_length(map, way, splitting->segment, splitting->segment + 1);
    while (splitting->segment + 1 < piece->last && splitting->passed + length <= offset) {
        splitting->passed += length;
        splitting->segment++;
        length = way_length(map, way, splitting->segment, splitting->segment + 1);
    }
    Cut *cuts =
        arena_grow(map->arena, splitting->cuts, splitting->count, &splitting->room, sizeof *cuts);
    if (!cuts)
        return;
    splitting->cuts = cuts;
    cuts[splitting->count++] =
        (Cut){piece->way, splitting->segment, fmin((offset - splitting->passed) / length, 1)};
}

/* How many trucks the load and so many metres of the street itself take, by weight or by time. */
static double trucks_for(const Splitting *splitting, const Load *load, double length) {
    const MapOptions *options = &splitting->map->options;
    const Piece *piece = splitting->piece;
    const Way *way = &splitting->map->ways[piece->way];
    bool by_side =
        way->road.oneway == TWO_WAY && (way->service == SERVICE_BOTH ||
                                        (way->service == SERVICE_EITHER && way->rules.passes == 1 &&
                                         road_is_among(&way->road, options->both_sides)));
    double per_metre = given_or(way->demand * piece->share / piece->length,
                                given_or(options->demand_per_km, 0) / 1000);
    double trucks = 0;
    for (Direction side = FORWARD; side <= BACKWARD; side++) {
        double time = load->time[side] + (by_side ? 0 : load->time[!side]) +
                      length * 3.6 / service_speed(options);
        trucks = fmax(trucks, time / (SHARE_OF_ROUTE * longest_route(options)));
        for (int k = 0; k < MAX_DIMENSIONS; k++) {
            double demand = load->demand[side][k] + (by_side ? 0 : load->demand[!side][k]) +
                            (k == 0 ? per_metre * length : 0);
            if (options->capacity[k] > 0)
                trucks = fmax(trucks, demand / options->capacity[k]);
        }
    }
    return trucks;
}

/* Cuts the addresses from `first` to before `past` into parts of about equal loads. */
static void split_by_load(Splitting *splitting, int first, int past) {
    double start = offset_before(splitting, first);
    Load load = load_of(&splitting->addresses[first], past - first);
    double whole = trucks_for(splitting, &load, offset_before(splitting, past) - start);
    double filled = 0;
    load = (Load){0};
    for (int at = first, next = 0; whole > 1 && at < past; at = next) {
        next = next_apart(splitting, at);
        for (int i = at; i < next; i++)
            load_add(&load, splitting->addresses[i]);
        double end = offset_before(splitting, next);
        if (at > first &&
            (filled >= whole / ceil(whole) || trucks_for(splitting, &load, end - start) > 1)) {
            cut_before(splitting, at);
            start = offset_before(splitting, at);
            load = load_of(&splitting->addresses[at], next - at);
        }
        filled = trucks_for(splitting, &load, end - start);
    }
}

static bool agree(Visits a, Visits b) {
    return a.frequency == b.frequency && (!a.days || !b.days || a.days == b.days);
}

/* The first address after `first` that needs other visits than those before it, or the count. */
static int next_change_of_day(const Splitting *splitting, int first) {
    Visits so_far = {0};
    for (int at = first; at < splitting->address_count;) {
        Visits here = {0};
        int next = next_apart(splitting, at);
        for (int i = at; i < next; i++)
            here = visits_for_both(here, visits_of(splitting->map, splitting->addresses[i]));
        if (at > first && !agree(so_far, here))
            return at;
        so_far = visits_for_both(so_far, here);
        at = next;
    }
    return splitting->address_count;
}

static void split_piece(Splitting *splitting) {
    int count = splitting->address_count;
    int changes = 0;
    for (int at = 0; (at = next_change_of_day(splitting, at)) < count;)
        changes++;
    for (int first = 0, past = 0; first < count; first = past) {
        past = changes <= MOST_CHANGES_OF_DAY ? next_change_of_day(splitting, first) : count;
        if (first > 0)
            cut_before(splitting, first);
        split_by_load(splitting, first, past);
    }
}

void split_streets(const Network *network) {
    Splitting splitting = {network->map};
    for (int i = 0; i < network->piece_count; i++) {
        const Piece *piece = splitting.piece = &network->pieces[i];
        splitting.segment = piece->first;
        splitting.passed = piece->offset;
        splitting.address_count =
            addresses_between(network->map->options.addresses, piece->way, piece->offset,
                              piece->offset + piece->length, &splitting.addresses);
        if (splitting.address_count > 0)
            split_piece(&splitting);
    }
    if (!network->map->arena->failed)
        cut_segments(network->map, splitting.cuts, splitting.count);
}
