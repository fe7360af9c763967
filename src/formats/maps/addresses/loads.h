/* What the addresses along a piece of a street add up to, and what is said of them. */
#pragma once

#include "formats/maps/addresses/list.h"
#include "formats/maps/network.h"
#include "model/segment_index.h"

/* Each is by the direction along the way that has the addresses on its kerb. Starts as {0}. */
typedef struct {
    int count[2];
    double demand[2][MAX_DIMENSIONS];
    double time[2];
} Load;

/* loads.c */

void load_add(Load *load, const MapAddress *address);
Load load_of(MapAddress *const *addresses, int count);

/* The longest that a route may last, or INFINITY. */
double longest_route(const MapOptions *options);

/* The address's own visits, with its street's where it says nothing. */
Visits visits_of(const Map *map, const MapAddress *address);

/* Adds the piece's addresses to its link, whose sides and passes are settled. `along` is the
 * direction of the way in which the link runs. Returns the visits that they need. */
Visits load_link(const Map *map, const Piece *piece, Direction along, Link *link);

/* split.c: cuts each street whose addresses are too much for one truck, or differ in their days. */
void split_streets(const Network *network);

/* report.c */

/* Some addresses that a warning is about. Starts as {0}. */
typedef struct {
    int count;
    const MapAddress *first;
} Mention;

static inline void mention(Mention *some, const MapAddress *address) {
    if (some->count++ == 0)
        some->first = address;
}

/* Such as "3 addresses (the first has the id 17) are". Neither text is ever NULL. */
const char *mention_text(const Map *map, const Mention *some, const char *singular,
                         const char *plural);
const char *short_text(const Map *map, const char *text);

/* Whether the list fits the map. Takes away each position that is not on the earth. */
bool check_address_list(Map *map);

/* Records why none of the addresses is near a street. */
void refuse_unplaced_list(Map *map, const SegmentIndex *streets);
