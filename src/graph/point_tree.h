/* A k-d tree, for finding the nearest of many positions. */
#pragma once

#include "base/ranking.h"
#include "model/instance.h"

/* Longitudes and latitudes become points on a sphere, whose chords rank as their arcs do. */
typedef struct {
    double on[3];
} SpacePoint;

typedef struct {
    SpacePoint *points; /* in the tree's order: the middle of any range splits it */
    int *items;         /* by that order: the position's place in the list that was given */
    int *axes;          /* along which each splits its range */
    int count;
} PointTree;

bool point_tree_build(PointTree *tree, Arena *arena, const Position *positions, int count,
                      Coordinates coordinates);

/* Writes up to `most` other items, nearest first, for the point at a place in the tree's order, and
 * returns how many. Their keys are the squared distances. */
int point_tree_nearest(const PointTree *tree, int place, Ranked *nearest, int most);
