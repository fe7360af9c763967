/* OpenStreetMap's nodes, ways and relations, in any order and from any of its formats. Only what
 * the profile can use is kept. */
#pragma once

#include "base/buffer.h"
#include "formats/maps/map.h"

typedef enum { OSM_NODE, OSM_WAY, OSM_RELATION } OsmType;

typedef struct {
    OsmType type;
    int64_t id;
    const char *role;
} OsmMember;

typedef struct {
    Map map;
    Buffer nodes;     /* of OsmNode */
    Buffer refs;      /* of int64_t: the nodes of all the map's ways */
    Buffer relations; /* of OsmRestriction */
    Ids ways;         /* by id */
    bool has_ways;
} Osm;

void osm_init(Osm *osm, Builder *builder, const MapOptions *options);

/* False if the position is not on the earth. */
bool osm_add_node(Osm *osm, int64_t id, Position position, const Tags *tags);
void osm_add_way(Osm *osm, int64_t id, const int64_t *nodes, int count, const Tags *tags);
void osm_add_relation(Osm *osm, int64_t id, const OsmMember *members, int count, const Tags *tags);

/* Builds the instance unless there was a fault, and frees the rest. */
void osm_finish(Osm *osm);
