/* A map's ways cut into pieces at their junctions. Each piece can become a link; what a truck can
 * reach, and where it may turn, is worked out on the pieces first. */
#pragma once

#include "formats/maps/map.h"
#include "model/passes.h"

typedef struct {
    int way;
    int first, last; /* among the way's points */
    int number;      /* among the way's pieces, from 1; 0 if it is the whole way */
    double length;   /* as drawn, or 0 if its ends have no position */
    double share;    /* of the way's length */
    double max_size[SIZE_KINDS];
    bool required;
    bool is_own_work; /* it would be required without its addresses */
    double offset;    /* the length of the way's earlier pieces */
    struct MapAddress **addresses;
    int address_count;
    int link; /* in the instance, or NONE */
} Piece;

/* Passes that may not follow one another in this order. */
typedef struct {
    int64_t osm_id;
    int *passes;
    int count; /* 2 for a turn at one node */
} ForbiddenPath;

/* Its nodes are the map's points, and a pass is FORWARD if it runs the way that its way is drawn.
 */
typedef struct {
    Map *map;
    Piece *pieces;
    int piece_count, piece_room;
    int *first_piece; /* by way, and one past the last */
    Passes passes;
    /* Each is by pass. */
    bool *kept;  /* the instance has it, though perhaps closed */
    bool *legal; /* a small enough vehicle may drive it */
    bool *open;  /* the map's vehicle may */
    bool *local; /* it is closed to through traffic, or is a driveway */
    ForbiddenPath *forbidden;
    int forbidden_count, forbidden_room;
    int *node_of; /* by point: the instance's node, plus one; or 0 */
} Network;

/* Cuts the ways and applies the restrictions. Returns false when memory runs out. */
bool network_init(Network *network, Map *map);

static inline const Way *way_of(const Network *network, int pass) {
    return &network->map->ways[network->pieces[pass_link(pass)].way];
}

/* The direction in which the pass runs over its piece's link. */
static inline Direction link_direction(const Network *network, int pass) {
    return network->kept[pass ^ 1] ? pass_direction(pass) : FORWARD;
}

/* A part of network_init. */
void apply_restrictions(Network *network);

/* The steps of map_build_network, in their order. */
void drop_short_cuts(Network *network);
void add_links(Network *network);
void add_turns(Network *network);
void warn_of_remarks(const Network *network);
