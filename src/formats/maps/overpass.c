/* OpenStreetMap as the JSON of Overpass and of the API. */
#include <math.h>
#include <string.h>

#include "base/words.h"
#include "formats/maps/json_tags.h"
#include "formats/maps/osm.h"
#include "formats/maps/readers.h"

static const char *const TYPES[] = {"node", "way", "relation", NULL};

bool overpass_recognises(const json_t *json) {
    return json_is_array(json_object_get(json, "elements"));
}

static int64_t read_id(const Field *field) {
    if (!json_is_integer(field->json))
        field_fail(field, "an id must be a whole number");
    return json_integer_value(field->json);
}

static void read_node(Osm *osm, const Field *item, OsmVersion version, const Tags *tags) {
    Field lon = field_member(item, "lon");
    Field lat = field_member(item, "lat");
    if (version.is_deleted || (field_require(&lon) && field_require(&lat)))
        osm_add_node(osm, version,
                     (Position){field_number(&lon, -180, 180, 0), field_number(&lat, -90, 90, 0)},
                     tags);
}

static void read_way(Osm *osm, const Field *item, OsmVersion version, const Tags *tags) {
    Field nodes = field_member(item, "nodes");
    Field geometry = field_member(item, "geometry");
    if (!nodes.json && !version.is_deleted && tag(tags, "highway"))
        field_fail(&nodes, "the way lacks its nodes; ask Overpass for \"out geom\"");
    int count = field_length(&nodes);
    int64_t *refs = ARENA_NEW(osm->map.arena, int64_t, count);
    for (int i = 0; refs && i < count; i++) {
        Field ref = field_item(&nodes, i);
        Field point = field_item(&geometry, i);
        refs[i] = read_id(&ref);
        if (point.json)
            read_node(osm, &point, (OsmVersion){refs[i]}, &(Tags){0});
    }
    if (refs)
        osm_add_way(osm, version, refs, count, tags);
}

static void read_relation(Osm *osm, const Field *item, OsmVersion version, const Tags *tags) {
    Field list = field_member(item, "members");
    int count = field_length(&list);
    OsmMember *members = ARENA_NEW(osm->map.arena, OsmMember, count);
    for (int i = 0; members && i < count; i++) {
        Field member = field_item(&list, i);
        Field type = field_member(&member, "type");
        Field ref = field_member(&member, "ref");
        Field role = field_member(&member, "role");
        const char *text = field_string(&role);
        members[i] = (OsmMember){(OsmType)field_choice(&type, TYPES, OSM_RELATION), read_id(&ref),
                                 text ? text : ""};
    }
    if (members)
        osm_add_relation(osm, version, members, count, tags);
}

static OsmVersion read_version(const Field *item) {
    Field id = field_member(item, "id");
    json_int_t number = json_integer_value(field_member(item, "version").json);
    return (OsmVersion){read_id(&id), number > 0 && number <= INT32_MAX ? (int)number : 0,
                        json_is_false(field_member(item, "visible").json)};
}

static void read_element(Osm *osm, const Field *item) {
    const char *type = json_string_value(field_member(item, "type").json);
    if (!field_is_object(item, NULL) || !word_in(type, "node way relation"))
        return;
    Tags tags = tags_from_json(osm->map.arena, field_member(item, "tags").json);
    if (word_in(type, "node"))
        read_node(osm, item, read_version(item), &tags);
    else if (word_in(type, "way"))
        read_way(osm, item, read_version(item), &tags);
    else
        read_relation(osm, item, read_version(item), &tags);
}

void overpass_read(Builder *builder, const MapOptions *options, const Field *root) {
    Osm osm;
    osm_init(&osm, builder, options);
    Field remark = field_member(root, "remark");
    const char *text = json_string_value(remark.json);
    if (text && strstr(text, "error"))
        fail_at(builder->faults, STATUS_UNREADABLE, field_pointer(&remark).text, 0,
                "Overpass stopped early, so the extract is cut off: %s", text);
    Field elements = field_member(root, "elements");
    int count = field_length(&elements);
    for (int i = 0; i < count; i++) {
        Field item = field_item(&elements, i);
        read_element(&osm, &item);
    }
    osm_finish(&osm);
}
