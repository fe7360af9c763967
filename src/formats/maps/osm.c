#include "formats/maps/osm.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/words.h"

typedef struct {
    int64_t id;
    Position position;
    int point; /* plus one, once a way uses it */
    bool barrier;
} OsmNode;

typedef struct {
    int64_t id, from, via, to;
    bool only, is_u_turn, via_node;
} OsmRestriction;

/* Each pair of a relation's members can make a restriction, so their number is limited. A real
 * junction has only a handful of ways. */
enum { MOST_MEMBERS = 24 };

typedef struct {
    char text[24];
} OsmName;

static OsmName name_of(int64_t id) {
    OsmName name;
    snprintf(name.text, sizeof name.text, "%" PRId64, id);
    return name;
}

void osm_init(Osm *osm, Builder *builder, const MapOptions *options) {
    *osm = (Osm){0};
    map_init(&osm->map, builder, options);
    builder->instance->attribution = OSM_ATTRIBUTION;
}

bool osm_add_node(Osm *osm, int64_t id, Position position, const Tags *tags) {
    OsmNode node = {id, position, 0, is_barrier(tags, osm->map.options.profile)};
    if (why_not_on_earth(position))
        return false;
    buffer_add(&osm->nodes, &node, sizeof node);
    return true;
}

void osm_add_way(Osm *osm, int64_t id, const int64_t *nodes, int count, const Tags *tags) {
    Map *map = &osm->map;
    osm->has_ways = true;
    if (count < 2 || !tag(tags, "highway") || !road_from_tags(tags, &map->options).open ||
        ids_find(&osm->ways, name_of(id).text) != NONE)
        return;
    Way *way = map_add_way(map, tags, count);
    if (!way)
        return;
    way->osm_id = id;
    way->id = arena_text(map->arena, name_of(id).text);
    ids_add(&osm->ways, name_of(id).text, map->way_count - 1);
    buffer_add(&osm->refs, nodes, (size_t)count * sizeof *nodes);
}

static bool is_way_with_role(const OsmMember *member, const char *role) {
    return member->type == OSM_WAY && strcmp(member->role, role) == 0;
}

void osm_add_relation(Osm *osm, int64_t id, const OsmMember *members, int count, const Tags *tags) {
    const char *value = restriction_from_tags(tags, osm->map.options.profile);
    if (!value)
        return;
    OsmRestriction rule = {id, .only = value[0] == 'o', .is_u_turn = strstr(value, "u_turn")};
    int vias = 0;
    for (int i = 0; i < count; i++) {
        if (strcmp(members[i].role, "via") == 0) {
            rule.via = members[i].id;
            rule.via_node = ++vias == 1 && members[i].type == OSM_NODE;
        }
    }
    size_t before = osm->relations.size;
    for (int i = 0; count <= MOST_MEMBERS && i < count * count; i++) {
        rule.from = members[i / count].id;
        rule.to = members[i % count].id;
        if (is_way_with_role(&members[i / count], "from") &&
            is_way_with_role(&members[i % count], "to"))
            buffer_add(&osm->relations, &rule, sizeof rule);
    }
    if (osm->relations.size == before)
        map_ignore_restriction(&osm->map, id);
}

static int compare_nodes(const void *left, const void *right) {
    int64_t a = ((const OsmNode *)left)->id;
    int64_t b = ((const OsmNode *)right)->id;
    return (a > b) - (a < b);
}

/* Overpass may give a node twice, once without its tags. */
static void sort_nodes(Osm *osm) {
    OsmNode *nodes = (OsmNode *)osm->nodes.bytes;
    size_t count = osm->nodes.size / sizeof *nodes;
    size_t kept = 0;
    qsort(nodes, count, sizeof *nodes, compare_nodes);
    for (size_t i = 0; i < count; i++) {
        if (kept > 0 && nodes[kept - 1].id == nodes[i].id)
            nodes[kept - 1].barrier |= nodes[i].barrier;
        else
            nodes[kept++] = nodes[i];
    }
    osm->nodes.size = kept * sizeof *nodes;
}

static OsmNode *find_node(const Osm *osm, int64_t id) {
    return bsearch(&(OsmNode){id}, osm->nodes.bytes, osm->nodes.size / sizeof(OsmNode),
                   sizeof(OsmNode), compare_nodes);
}

static int point_for(Osm *osm, int64_t id) {
    Map *map = &osm->map;
    OsmNode *node = find_node(osm, id);
    if (node && !node->point) {
        node->point = 1 + map_add_point(map, arena_text(map->arena, name_of(id).text));
        if (node->point)
            map->points[node->point - 1] =
                (MapPoint){map->points[node->point - 1].id, node->position, true, node->barrier};
    }
    return node ? node->point - 1 : NONE;
}

static void resolve_ways(Osm *osm) {
    Map *map = &osm->map;
    const int64_t *ref = (const int64_t *)osm->refs.bytes;
    int clipped = 0;
    for (Way *way = map->ways; way < map->ways + map->way_count; way++) {
        bool whole = true;
        for (int at = 0; at < way->count; at++)
            whole &= (way->points[at] = point_for(osm, *ref++)) != NONE;
        clipped += !whole;
    }
    if (clipped)
        map_warn(map, "%d way%s the extract; only the parts that it holds are used.", clipped,
                 clipped == 1 ? " leaves" : "s leave");
}

/* A restriction from a way that is missing or closed concerns no route, and neither does a ban on
 * entering one. */
static void resolve_restrictions(Osm *osm) {
    const OsmRestriction *rules = (const OsmRestriction *)osm->relations.bytes;
    for (size_t i = 0; i < osm->relations.size / sizeof *rules; i++) {
        const OsmRestriction *rule = &rules[i];
        int from = ids_find(&osm->ways, name_of(rule->from).text);
        int to = ids_find(&osm->ways, name_of(rule->to).text);
        const OsmNode *via = rule->via_node ? find_node(osm, rule->via) : NULL;
        if (from == NONE || (to == NONE && !rule->only))
            continue;
        if (!rule->via_node)
            map_ignore_restriction(&osm->map, rule->id);
        else if (via && via->point)
            map_add_restriction(&osm->map, (Restriction){rule->id, rule->only, rule->is_u_turn,
                                                         from, via->point - 1, to});
    }
}

static bool has_streets(const Osm *osm) {
    Faults *faults = osm->map.builder->faults;
    if (!osm->has_ways)
        return fail(faults, STATUS_UNREADABLE, "the file has no ways; it may be cut off");
    if (osm->nodes.size == 0)
        return fail(faults, STATUS_INVALID,
                    "the file has ways, but not their nodes; ask Overpass for \"out geom\"");
    return osm->map.way_count > 0 ||
           fail(faults, STATUS_INVALID, "the file has no highway that is open to this profile");
}

void osm_finish(Osm *osm) {
    Map *map = &osm->map;
    map->arena->failed |=
        osm->nodes.failed || osm->refs.failed || osm->relations.failed || osm->ways.failed;
    if (builder_is_sound(map->builder) && has_streets(osm)) {
        sort_nodes(osm);
        resolve_ways(osm);
        resolve_restrictions(osm);
    }
    buffer_free(&osm->nodes);
    buffer_free(&osm->refs);
    buffer_free(&osm->relations);
    ids_free(&osm->ways);
    map_finish(map);
}
