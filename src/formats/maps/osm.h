/* OpenStreetMap's nodes, ways and relations, in any order and from any of its formats. Only what
 * the profile can use is kept, and of several versions the newest. */
#pragma once

#include "base/buffer.h"
#include "formats/maps/map.h"
#include "formats/maps/versions.h"
#include "model/geometry.h"

typedef enum { OSM_NODE, OSM_WAY, OSM_RELATION } OsmType;

typedef struct {
    OsmType type;
    int64_t id;
    const char *role;
} OsmMember;

typedef struct {
    Map map;
    /* Each of these three has every version in the file, until they are settled. */
    Buffer nodes;                    /* of OsmNode; the item is one of `tagged_points` */
    Buffer ways;                     /* of OsmEntry; the item is one of the map's ways */
    Buffer relations;                /* of OsmEntry; the item is one of `restrictions` */
    Buffer tagged_points;            /* of MapPoint */
    Buffer restrictions;             /* of OsmRestriction */
    Buffer refs;                     /* of int64_t: the nodes of all the map's ways */
    Buffer houses[OSM_RELATION + 1]; /* by OsmType, for addresses=osm */
    Box bounds;                      /* of the extract */
    bool has_bounds;
} Osm;

void osm_init(Osm *osm, Builder *builder, const MapOptions *options);

/* Widens the area that the file holds in full. */
void osm_add_bounds(Osm *osm, Box bounds);

/* False if the node exists and its position is not on the earth. */
bool osm_add_node(Osm *osm, OsmVersion version, Position position, const Tags *tags);
void osm_add_way(Osm *osm, OsmVersion version, const int64_t *nodes, int count, const Tags *tags);
void osm_add_relation(Osm *osm, OsmVersion version, const OsmMember *members, int count,
                      const Tags *tags);

/* Builds the instance unless there was a fault, and frees the rest. */
void osm_finish(Osm *osm);

/* Once the versions are settled: the node's entry and its position, or NULL. */
const OsmEntry *osm_find_node(const Osm *osm, int64_t id, Position *position);

/* osm_houses.c. `refs` are a node's own id, a way's nodes, or a relation's outline. */
void osm_note_house(Osm *osm, OsmType type, OsmVersion version, const int64_t *refs, int count,
                    const Tags *tags);
void osm_add_houses(Osm *osm);
