/* What OpenStreetMap's tags mean to a profile. */
#pragma once

#include "formats/maps/access.h"
#include "formats/maps/quantities.h"

typedef enum { TWO_WAY, ONE_WAY, ONE_WAY_BACKWARD } OneWay;

typedef struct {
    const char *kind; /* the road class, or NULL for a line that has none */
    bool open;        /* to the profile, if the vehicle is small enough */
    bool wanted;      /* of a class to serve */
    bool no_snapping; /* no depot or stop is reached from it, as from a motorway or a tunnel */
    bool is_banned;   /* a tag closes it, though its class is open */
    bool is_private;  /* that tag keeps out the public */
    bool is_driveway; /* or a parking aisle or the like, which leads only to a place */
    bool is_path;     /* a footpath, a track or a service road, along which bins are brought out */
    bool is_pavement; /* or a crossing */
    bool is_service, is_ferry, is_roundabout;
    bool is_local[2]; /* by Direction: closed to through traffic */
    OneWay oneway;
    int layer;
    double speed[2]; /* metres a second, by Direction */
    double duration; /* a ferry's, in seconds; or 0 */
    double max_size[SIZE_KINDS];
} Road;

/* The remarks point into the tags. */
Road read_road(const Tags *tags, const MapOptions *options, Remarks *remarks);
Road road_from_tags(const Tags *tags, const MapOptions *options);

/* Whether the tags are those of a ferry, or of a train that carries road vehicles. */
bool is_ferry(const Tags *tags);

/* Whether the road is of one of the classes in an option's list, which may be NULL. */
bool road_is_among(const Road *road, const char *classes);

/* The street's name for a crew, or NULL. */
const char *name_from_tags(const Tags *tags);

/* Whether the word is a road class or "all". Sets *hint to the closest such name, or to NULL if
 * none is close. */
bool is_road_class(const char *word, const char **hint);
