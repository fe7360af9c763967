/* What OpenStreetMap's tags mean to a profile. */
#pragma once

#include "formats/maps/options.h"
#include "formats/maps/quantities.h"
#include "formats/maps/tags.h"

typedef enum { TWO_WAY, ONE_WAY, ONE_WAY_BACKWARD } OneWay;

typedef struct {
    const char *kind; /* the road class, or NULL for a line that has none */
    bool open;        /* to the profile */
    bool wanted;      /* of a class to serve */
    bool no_snapping; /* a motorway or a tunnel, from which no depot or stop is reached */
    OneWay oneway;
    int layer;
    double speed[2]; /* metres a second, by Direction */
} Road;

Road road_from_tags(const Tags *tags, const MapOptions *options);

/* Whether a node with these tags blocks the way for the profile. */
bool is_barrier(const Tags *tags, Profile profile);

/* The value, such as "no_left_turn", of a relation that binds the profile; else NULL. */
const char *restriction_from_tags(const Tags *tags, Profile profile);

/* The street's name for a crew, or NULL. */
const char *name_from_tags(const Tags *tags);

/* Whether the word is a road class or "all". Sets *hint to the closest such name, or to NULL if
 * none is close. */
bool is_road_class(const char *word, const char **hint);
