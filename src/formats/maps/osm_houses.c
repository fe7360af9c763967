/* Gathers the elements that addresses=osm needs, until all the nodes are known. */
#include <inttypes.h>
#include <string.h>

#include "formats/maps/addresses/houses.h"
#include "formats/maps/osm.h"

typedef struct {
    OsmEntry entry;
    House house;
    bool is_house; /* a way without tags may only be a relation's outline */
    const int64_t *refs;
    int count;
} OsmHouse;

static const char *const TYPE_NAMES[] = {"node", "way", "relation"};

void osm_note_house(Osm *osm, OsmType type, OsmVersion version, const int64_t *refs, int count,
                    const Tags *tags) {
    Arena *arena = osm->map.arena;
    OsmHouse kept = {{version, NONE}};
    if (!osm->map.options.addresses_from_osm || count == 0)
        return;
    kept.is_house = !tag(tags, "highway") && house_from_tags(&kept.house, arena, tags);
    if (!kept.is_house && (type != OSM_WAY || tags->count > 0))
        return;
    int64_t *copy = ARENA_NEW(arena, int64_t, count);
    if (!copy)
        return;
    kept.refs = memcpy(copy, refs, (size_t)count * sizeof *refs);
    kept.count = count;
    buffer_add(&osm->houses[type], &kept, sizeof kept);
}

/* The element may have lost its address in a later version. */
static bool is_current(const Osm *osm, OsmType type, const OsmHouse *kept) {
    int64_t id = kept->entry.version.id;
    const OsmEntry *newest =
        type == OSM_NODE
            ? osm_find_node(osm, id, &(Position){0})
            : find_entry(type == OSM_WAY ? &osm->ways : &osm->relations, sizeof *newest, id);
    return newest && newest->version.number == kept->entry.version.number;
}

/* An extract may lack some corners of a building at its edge. */
static bool draw_house(const Osm *osm, OsmType type, const OsmHouse *kept, House *house) {
    const OsmHouse *drawn = type == OSM_RELATION
                                ? find_entry(&osm->houses[OSM_WAY], sizeof *kept, kept->refs[0])
                                : kept;
    if (!drawn || (drawn != kept && drawn->is_house))
        return false;
    *house = kept->house;
    house->id =
        arena_format(osm->map.arena, "%s/%" PRId64, TYPE_NAMES[type], kept->entry.version.id);
    house->outline = ARENA_NEW(osm->map.arena, Position, drawn->count);
    for (int i = 0; house->outline && i < drawn->count; i++)
        house->count += osm_find_node(osm, drawn->refs[i], &house->outline[house->count]) != NULL;
    return house->count > 0;
}

void osm_add_houses(Osm *osm) {
    size_t most = 0;
    if (!osm->map.options.addresses_from_osm)
        return;
    for (OsmType type = OSM_NODE; type <= OSM_RELATION; type++) {
        settle_versions(&osm->houses[type], sizeof(OsmHouse));
        most += osm->houses[type].size / sizeof(OsmHouse);
    }
    House *houses = ARENA_NEW(osm->map.arena, House, most);
    int count = 0;
    for (OsmType type = OSM_NODE; houses && type <= OSM_RELATION; type++) {
        const OsmHouse *kept = (const OsmHouse *)osm->houses[type].bytes;
        for (size_t i = 0; i < osm->houses[type].size / sizeof *kept; i++)
            count += kept[i].is_house && is_current(osm, type, &kept[i]) &&
                     draw_house(osm, type, &kept[i], &houses[count]);
    }
    if (!osm->map.arena->failed)
        add_houses(&osm->map, houses, count);
}
