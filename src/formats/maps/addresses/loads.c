#include "formats/maps/addresses/loads.h"

#include <string.h>

#include "formats/json_out.h"
#include "formats/maps/times.h"
#include "model/days.h"

void load_add(Load *load, const MapAddress *address) {
    load->count[address->kerb]++;
    load->time[address->kerb] += address->time;
    for (int k = 0; k < MAX_DIMENSIONS; k++)
        load->demand[address->kerb][k] += address->address.demand[k];
}

Load load_of(MapAddress *const *addresses, int count) {
    Load load = {0};
    for (int i = 0; i < count; i++)
        load_add(&load, addresses[i]);
    return load;
}

double longest_route(const MapOptions *options) {
    double shift =
        options->shift ? row_value(options->shift, 0, 1) - row_value(options->shift, 0, 0) : NAN;
    double longest = fmin(shift, options->max_duration);
    return longest > 0 ? longest : INFINITY;
}

Visits visits_of(const Map *map, const MapAddress *address) {
    const Way *way = &map->ways[address->way];
    Visits street = visits_or_usual(&map->options, &way->road, way->rules.visits);
    Visits own = address->visits;
    if (!own.frequency)
        return street;
    if (!own.days && days_count(street.days) <= own.frequency)
        own.days = street.days;
    return own;
}

/* Unless each side has a pass of its own, a pass in either direction empties both. */
static void pool_sides(Load *load) {
    load->time[FORWARD] = load->time[BACKWARD] = load->time[FORWARD] + load->time[BACKWARD];
    for (int k = 0; k < MAX_DIMENSIONS; k++)
        load->demand[FORWARD][k] = load->demand[BACKWARD][k] =
            load->demand[FORWARD][k] + load->demand[BACKWARD][k];
}

/* A block of flats cannot be cut in two. If it is too much for one truck, or for half a shift,
 * several passes share it. */
static int count_passes(const MapOptions *options, const Load *load, int passes) {
    double needed = passes;
    for (Direction side = FORWARD; side <= BACKWARD; side++) {
        needed = fmax(needed, 2 * load->time[side] / longest_route(options));
        for (int k = 0; k < MAX_DIMENSIONS; k++)
            if (options->capacity[k] > 0)
                needed = fmax(needed, tidy_sum(load->demand[side][k]) / options->capacity[k]);
    }
    return needed <= MAX_PASSES ? (int)ceil(needed) : passes;
}

static void share_load(const MapOptions *options, Load load, Link *link) {
    bool by_side = link->service == SERVICE_BOTH;
    if (!by_side)
        pool_sides(&load);
    for (Direction side = FORWARD; side <= BACKWARD; side++)
        load.demand[side][0] += link->passes * link_demand(link, side)[0];
    link->passes = count_passes(options, &load, link->passes);
    link->has_reverse_demand = by_side;
    for (int k = 0; k < MAX_DIMENSIONS; k++) {
        link->need.demand[k] = tidy_sum(load.demand[FORWARD][k]) / link->passes;
        link->reverse_demand[k] = by_side ? tidy_sum(load.demand[BACKWARD][k]) / link->passes : 0;
    }
    for (Direction side = FORWARD; side <= BACKWARD; side++)
        link->serve[side].time = tidy_sum(link->serve[side].time + load.time[side] / link->passes);
}

Visits load_link(const Map *map, const Piece *piece, Direction along, Link *link) {
    Visits visits = {0};
    share_load(&map->options, load_of(piece->addresses, piece->address_count), link);
    for (int i = 0; i < piece->address_count; i++) {
        MapAddress *own = piece->addresses[i];
        double share = (own->offset - piece->offset) / piece->length;
        own->address.link = piece->link;
        own->address.side = own->kerb == along ? FORWARD : BACKWARD;
        own->address.along = round(1000 * (along == FORWARD ? share : 1 - share)) / 1000;
        visits = visits_for_both(visits, visits_of(map, own));
    }
    return visits;
}
