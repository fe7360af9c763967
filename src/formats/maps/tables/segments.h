/* The straight pieces of a map's open ways, in a tree of boxes that finds those near a place. */
#pragma once

#include "formats/maps/map.h"

typedef struct {
    Position low, high;
} Box;

typedef struct {
    int way, at; /* it runs from this point of the way to the next */
} Segment;

typedef struct {
    const Map *map;
    Segment *items;
    Box *boxes; /* of the tree's nodes */
    int count;
    double steps_left; /* so that no drawing can make the searches take quadratic time */
} Segments;

/* False when memory runs out. */
bool segments_init(Segments *segments, const Map *map);
void segments_free(Segments *segments);

Position segment_end(const Map *map, Segment segment, int end);
Box segment_box(const Map *map, Segment segment);

/* Calls `visit` for each segment whose box touches this one. Returns false once the searches have
 * taken far more steps than any street map needs. */
bool segments_search(Segments *segments, Box box, void (*visit)(void *context, Segment segment),
                     void *context);

/* crossings.c: warns of lines that cross on one level without meeting, and reports them. */
void find_crossings(Map *map);
