/* The ways along which bins are wheeled out: footpaths, drives, and streets that are not served. */
#pragma once

#include "formats/maps/kerbs.h"

/* Metres. No path is followed for longer. */
enum { LONGEST_WALK = 1000 };

/* The way out from a point on a path to the nearest served street. */
typedef struct {
    double metres;  /* INFINITY if there is none */
    Position mouth; /* on the path, just before it meets the street */
} Walk;

typedef struct {
    const Map *map;
    SegmentIndex index; /* without pavements, which lie beside their street */
    Cut *segments;      /* by item of the index */
    Walk *walks;        /* by point */
    bool *is_on_street; /* by point */
} Paths;

/* `served` are the streets to which the paths lead. False when memory runs out. */
bool paths_init(Paths *paths, const Map *map, const Kerbs *served);

/* From a point that the index has given. */
Walk walk_from(const Paths *paths, NearestPoint start);
