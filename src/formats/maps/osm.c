#include "formats/maps/osm.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    OsmEntry entry;
    Position position;
    int point; /* plus one, once a way uses it */
} OsmNode;

typedef enum { ROLE_FROM, ROLE_VIA, ROLE_TO, ROLE_COUNT } Role;

static const char *const ROLE_NAMES[] = {"from", "via", "to"};

typedef struct {
    Restriction rule; /* without its ways and its point */
    OsmMember *members;
    int count;
} OsmRestriction;

void osm_init(Osm *osm, Builder *builder, const MapOptions *options) {
    *osm = (Osm){0};
    map_init(&osm->map, builder, options);
    builder->instance->attribution = OSM_ATTRIBUTION;
}

void osm_add_bounds(Osm *osm, Box bounds) {
    if (!(bounds.low.x < bounds.high.x && bounds.low.y < bounds.high.y))
        return;
    osm->bounds = osm->has_bounds ? box_round(osm->bounds, bounds) : bounds;
    osm->has_bounds = true;
}

/* Adds an item to a list, and returns its number there. */
static int add_item(Buffer *list, const void *item, size_t size) {
    buffer_add(list, item, size);
    return (int)(list->size / size) - 1;
}

bool osm_add_node(Osm *osm, OsmVersion version, Position position, const Tags *tags) {
    OsmNode node = {{version, NONE}, position};
    MapPoint point = {0};
    if (!version.is_deleted && why_not_on_earth(position))
        return false;
    if (tags->count > 0)
        map_tag_point(&osm->map, &point, tags);
    if (point.barrier || point.is_turning_place || point.is_dead_end || point.rules)
        node.entry.item = add_item(&osm->tagged_points, &point, sizeof point);
    buffer_add(&osm->nodes, &node, sizeof node);
    osm_note_house(osm, OSM_NODE, version, &version.id, 1, tags);
    return true;
}

/* Returns the way's number in the map, or NONE if it concerns neither a route, nor a warning, nor
 * the way to an address. */
static int keep_way(Osm *osm, int64_t id, const int64_t *nodes, int count, const Tags *tags) {
    Map *map = &osm->map;
    if (count < 2 || !(tag(tags, "highway") || is_ferry(tags)))
        return NONE;
    Remarks remarks = {0};
    Road road = read_road(tags, &map->options, &remarks);
    if (!road.wanted)
        remarks.tags[REMARK_BANNED] = remarks.tags[REMARK_PRIVATE] = (Tag){0};
    bool matters = road.open || has_remarks(&remarks) ||
                   (map->options.addresses && (road.is_path || road.is_private));
    Way *way = matters ? map_add_road(map, tags, &road, &remarks, count) : NULL;
    if (!way)
        return NONE;
    way->osm_id = id;
    way->id = arena_format(map->arena, "%" PRId64, id);
    buffer_add(&osm->refs, nodes, (size_t)count * sizeof *nodes);
    return map->way_count - 1;
}

void osm_add_way(Osm *osm, OsmVersion version, const int64_t *nodes, int count, const Tags *tags) {
    OsmEntry entry = {version, keep_way(osm, version.id, nodes, count, tags)};
    buffer_add(&osm->ways, &entry, sizeof entry);
    osm_note_house(osm, OSM_WAY, version, nodes, count, tags);
}

/* A real restriction has only a handful of members. One with more than an instance's turn can hold
 * keeps none, and so is reported as malformed. */
static int keep_restriction(Osm *osm, int64_t id, const OsmMember *members, int count,
                            const Tags *tags) {
    Ruling ruling = restriction_from_tags(tags, &osm->map.options);
    if (!ruling.tag)
        return NONE;
    count = count <= MAX_VIA_LINKS ? count : 0;
    OsmRestriction kept = {{id, ruling.value[0] == 'o', strstr(ruling.value, "u_turn") != NULL,
                            ruling.undecided != NULL, .via = NONE},
                           ARENA_NEW(osm->map.arena, OsmMember, count)};
    for (int i = 0; kept.members && i < count; i++)
        for (Role role = 0; role < ROLE_COUNT; role++)
            if (strcmp(members[i].role, ROLE_NAMES[role]) == 0)
                kept.members[kept.count++] =
                    (OsmMember){members[i].type, members[i].id, ROLE_NAMES[role]};
    return add_item(&osm->restrictions, &kept, sizeof kept);
}

void osm_add_relation(Osm *osm, OsmVersion version, const OsmMember *members, int count,
                      const Tags *tags) {
    OsmEntry entry = {version, keep_restriction(osm, version.id, members, count, tags)};
    buffer_add(&osm->relations, &entry, sizeof entry);
    int outer = 0;
    while (outer < count &&
           (members[outer].type != OSM_WAY || strcmp(members[outer].role, "outer") != 0))
        outer++;
    if (outer < count)
        osm_note_house(osm, OSM_RELATION, version, &members[outer].id, 1, tags);
}

static OsmNode *find_node(const Osm *osm, int64_t id) {
    return find_entry(&osm->nodes, sizeof(OsmNode), id);
}

const OsmEntry *osm_find_node(const Osm *osm, int64_t id, Position *position) {
    const OsmNode *node = find_node(osm, id);
    if (node)
        *position = node->position;
    return node ? &node->entry : NULL;
}

/* The item of the element's newest version, or NONE. */
static int find_item(const Buffer *entries, int64_t id) {
    const OsmEntry *entry = find_entry(entries, sizeof *entry, id);
    return entry ? entry->item : NONE;
}

static int point_for(Osm *osm, int64_t id) {
    Map *map = &osm->map;
    OsmNode *node = find_node(osm, id);
    if (!node || node->point)
        return node ? node->point - 1 : NONE;
    int index = map_add_point(map, NULL);
    if (index == NONE)
        return NONE;
    MapPoint *point = &map->points[index];
    if (node->entry.item != NONE)
        *point = ((const MapPoint *)osm->tagged_points.bytes)[node->entry.item];
    point->id = arena_format(map->arena, "%" PRId64, id);
    point->position = node->position;
    point->located = true;
    node->point = index + 1;
    return index;
}

static bool is_outside(const Osm *osm, Position position) {
    Box box = osm->bounds;
    return osm->has_bounds && (position.x < box.low.x || position.x > box.high.x ||
                               position.y < box.low.y || position.y > box.high.y);
}

/* A street may go on where the file lacks its next node, and where it ends outside the file's
 * bounds, since the ways that begin there are missing. */
static void mark_edges(Osm *osm, const Way *way) {
    for (int at = 0; at < way->count; at++) {
        if (way->points[at] == NONE)
            continue;
        MapPoint *point = &osm->map.points[way->points[at]];
        bool is_end = at == 0 || at == way->count - 1;
        point->is_at_edge |= (at > 0 && way->points[at - 1] == NONE) ||
                             (at < way->count - 1 && way->points[at + 1] == NONE) ||
                             (is_end && !point->is_dead_end && is_outside(osm, point->position));
    }
}

/* An outdated version keeps its number in the map, and loses its points. */
static void resolve_ways(Osm *osm) {
    Map *map = &osm->map;
    const int64_t *refs = (const int64_t *)osm->refs.bytes;
    int clipped = 0;
    for (int i = 0, count = 0; i < map->way_count; i++, refs += count) {
        Way *way = &map->ways[i];
        count = way->count;
        if (find_item(&osm->ways, way->osm_id) != i)
            *way = (Way){.required = NONE, .demand = NAN, .reverse_demand = NAN};
        bool whole = true;
        for (int at = 0; at < way->count; at++)
            whole &= (way->points[at] = point_for(osm, refs[at])) != NONE;
        if (way->road.open && (way->road.wanted || !way->road.is_service))
            mark_edges(osm, way);
        clipped += !whole && way->road.open;
    }
    if (clipped)
        map_warn(map, "%d way%s the extract; only the parts that it holds are used.", clipped,
                 clipped == 1 ? " leaves" : "s leave");
}

/* Also counts those of them that are open. */
static WayList ways_in_role(Osm *osm, const OsmRestriction *relation, Role role, int *open) {
    WayList list = {ARENA_NEW(osm->map.arena, int, relation->count)};
    *open = 0;
    for (int i = 0; list.ways && i < relation->count; i++) {
        const OsmMember *member = &relation->members[i];
        if (member->type != OSM_WAY || member->role != ROLE_NAMES[role])
            continue;
        int way = find_item(&osm->ways, member->id);
        bool is_open = way != NONE && osm->map.ways[way].road.open;
        list.ways[list.count++] = is_open ? way : NONE;
        *open += is_open;
    }
    return list;
}

/* Counts the via nodes, and sets `point` to the last of them, or to NONE if no route can pass it.
 */
static int find_via_nodes(const Osm *osm, const OsmRestriction *relation, int *point) {
    int count = 0;
    for (int i = 0; i < relation->count; i++) {
        const OsmMember *member = &relation->members[i];
        if (member->type != OSM_NODE || member->role != ROLE_NAMES[ROLE_VIA])
            continue;
        const OsmNode *node = find_node(osm, member->id);
        bool is_passed = node && node->point && !osm->map.points[node->point - 1].barrier;
        *point = is_passed ? node->point - 1 : NONE;
        count++;
    }
    return count;
}

/* A restriction from a way that is missing or closed concerns no route, and neither does a ban on
 * entering one. */
static void resolve_restriction(Osm *osm, const OsmRestriction *relation) {
    Restriction rule = relation->rule;
    int open[ROLE_COUNT];
    int via_nodes = find_via_nodes(osm, relation, &rule.via);
    rule.from = ways_in_role(osm, relation, ROLE_FROM, &open[ROLE_FROM]);
    rule.via_ways = ways_in_role(osm, relation, ROLE_VIA, &open[ROLE_VIA]);
    rule.to = ways_in_role(osm, relation, ROLE_TO, &open[ROLE_TO]);
    bool lacks_via_way = open[ROLE_VIA] < rule.via_ways.count;
    bool is_blocked = lacks_via_way || (rule.to.count > 0 && open[ROLE_TO] == 0);
    if ((rule.from.count > 0 && open[ROLE_FROM] == 0) || (is_blocked && !rule.only) ||
        (via_nodes == 1 && rule.via == NONE))
        return;
    bool is_whole = rule.from.count > 0 && rule.to.count > 0 && !lacks_via_way &&
                    via_nodes + (rule.via_ways.count > 0) == 1;
    map_add_restriction(&osm->map, is_whole ? rule : (Restriction){rule.osm_id, .via = NONE});
}

static void resolve_restrictions(Osm *osm) {
    const OsmRestriction *relations = (const OsmRestriction *)osm->restrictions.bytes;
    for (size_t i = 0; i < osm->restrictions.size / sizeof *relations; i++)
        if (find_item(&osm->relations, relations[i].rule.osm_id) == (int)i)
            resolve_restriction(osm, &relations[i]);
}

static bool has_streets(const Osm *osm) {
    Faults *faults = osm->map.builder->faults;
    if (osm->ways.size == 0)
        return fail(faults, STATUS_UNREADABLE, "the file has no ways; it may be cut off");
    if (osm->nodes.size == 0)
        return fail(faults, STATUS_INVALID,
                    "the file has ways, but not their nodes; ask Overpass for \"out geom\"");
    for (int i = 0; i < osm->map.way_count; i++)
        if (osm->map.ways[i].road.open)
            return true;
    return fail(faults, STATUS_INVALID, "the file has no highway that is open to this profile");
}

void osm_finish(Osm *osm) {
    Map *map = &osm->map;
    Buffer *buffers[] = {&osm->nodes,
                         &osm->ways,
                         &osm->relations,
                         &osm->tagged_points,
                         &osm->restrictions,
                         &osm->refs,
                         &osm->houses[OSM_NODE],
                         &osm->houses[OSM_WAY],
                         &osm->houses[OSM_RELATION]};
    for (size_t i = 0; i < sizeof buffers / sizeof buffers[0]; i++)
        map->arena->failed |= buffers[i]->failed;
    if (builder_is_sound(map->builder) && has_streets(osm)) {
        settle_versions(&osm->nodes, sizeof(OsmNode));
        settle_versions(&osm->ways, sizeof(OsmEntry));
        settle_versions(&osm->relations, sizeof(OsmEntry));
        resolve_ways(osm);
        resolve_restrictions(osm);
        osm_add_houses(osm);
    }
    for (size_t i = 0; i < sizeof buffers / sizeof buffers[0]; i++)
        buffer_free(buffers[i]);
    map_finish(map);
}
