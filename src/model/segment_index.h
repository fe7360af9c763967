/* Finds the nearest point on any of many straight segments, in about logarithmic time. */
#pragma once

#include "model/geometry.h"

/* A segment may have no length, and then stands for a point. */
typedef struct {
    Position from, to;
    int item; /* the caller's own number for it */
} LineSegment;

/* A binary tree in an array: the middle of any range is its root. */
typedef struct {
    Coordinates coordinates;
    LineSegment *segments;
    Box *boxes; /* by root: round all the segments of its range */
    int count;
} SegmentIndex;

typedef struct {
    int item;     /* NONE if the index is empty */
    double along; /* from 0 at the segment's `from` to 1 at its `to` */
    Position position;
    double distance; /* as position_distance gives it; INFINITY if the index is empty */
    bool on_left;    /* the position asked for, as seen along the segment */
} NearestPoint;

#define NO_NEAREST_POINT ((NearestPoint){NONE, .distance = INFINITY})

/* The index has a copy of the segments in the arena. Returns false when memory runs out. */
bool segment_index_build(SegmentIndex *index, Arena *arena, Coordinates coordinates,
                         const LineSegment *segments, int count);

/* Longitudes are scaled for the position's latitude, so the choice is exact within a town and rough
 * over hundreds of kilometres. */
NearestPoint segment_index_nearest(const SegmentIndex *index, Position position);

typedef bool ItemTest(const void *context, int item);

/* The same among the segments within a distance that pass the test, which may be NULL. */
NearestPoint segment_index_nearest_where(const SegmentIndex *index, Position position, double reach,
                                         ItemTest *test, const void *context);

/* The same for one segment. */
NearestPoint segment_nearest(Coordinates coordinates, LineSegment segment, Position position);
