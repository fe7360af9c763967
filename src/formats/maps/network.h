/* What the steps from ways to links and from restrictions to turns share. */
#pragma once

#include "formats/maps/map.h"

/* The part of a way that one link covers. */
typedef struct {
    int way;
    int first, last; /* among the way's points */
} Piece;

typedef struct {
    Map *map;
    Builder *builder;
    int *node_of;  /* by point, plus one; 0 if it is no node */
    Piece *pieces; /* by link */
    int piece_room;
    bool has_demands;
} Cutting;

/* Cuts the ways into links, and adds the turns. `cutting` starts as {map, builder}. */
void cut_ways(Cutting *cutting);
void add_turns(Cutting *cutting);
