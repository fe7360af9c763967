/* The straight pieces of a map's open ways, and a search for those within a box. */
#pragma once

#include "formats/maps/map.h"
#include "model/segment_index.h"

typedef struct {
    int way, at; /* it runs from this point of the way to the next */
} Segment;

typedef struct {
    Arena arena;
    SegmentIndex index;
    Segment *items;    /* by the index's `item` */
    double steps_left; /* so that no drawing can make the searches take quadratic time */
} Segments;

/* False when memory runs out. Call segments_free either way. */
bool segments_init(Segments *segments, const Map *map);
void segments_free(Segments *segments);

Position segment_end(const Map *map, Segment segment, int end);
Box box_between(Position a, Position b);

/* Calls `visit` for each segment whose box touches this one. Returns false once the searches have
 * taken far more steps than any street map needs. */
bool segments_search(Segments *segments, Box box, void (*visit)(void *context, Segment segment),
                     void *context);

/* crossings.c: warns of lines that cross on one level without meeting, and reports them. */
void find_crossings(Map *map);
