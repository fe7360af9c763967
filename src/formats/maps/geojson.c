/* GeoJSON: lines as streets, and points as depots, facilities, stops and barriers. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "formats/maps/attributes.h"
#include "formats/maps/json_tags.h"
#include "formats/maps/map.h"
#include "formats/maps/readers.h"
#include "formats/maps/values.h"

typedef struct {
    Map map;
    bool has_highways; /* if so, it is a general map, and most points are not stops */
    bool off_earth;
    int ignored;
} Reader;

typedef struct {
    const Field *properties;
    Tags tags;
    const char *id;
    int number;
} Feature;

static const char *type_of(const Field *field) {
    return json_string_value(field_member(field, "type").json);
}

bool geojson_recognises(const json_t *json) {
    return word_in(json_string_value(json_object_get(json, "type")),
                   "FeatureCollection Feature GeometryCollection LineString MultiLineString "
                   "Point MultiPoint Polygon MultiPolygon");
}

static bool read_position(Reader *reader, const Field *field, Position *position) {
    const json_t *x = json_array_get(field->json, 0);
    const json_t *y = json_array_get(field->json, 1);
    if (!json_is_number(x) || !json_is_number(y))
        return field_fail(field, "a position must be a list of numbers: [lon, lat]");
    *position = (Position){json_number_value(x), json_number_value(y)};
    const char *why = why_not_on_earth(*position);
    if (why && !reader->off_earth)
        field_fail(field, "%.9g,%.9g is not on the earth: %s", position->x, position->y, why);
    reader->off_earth |= why != NULL;
    return !why;
}

/* NAN if it is absent. */
static double read_amount(const Feature *feature, const char *key) {
    const char *text = tag(&feature->tags, key);
    Field field = field_member(feature->properties, key);
    bool ambiguous = false;
    double amount = text ? parse_number(text, MARK_UNKNOWN, &ambiguous) : NAN;
    if (text && ambiguous && !strchr(text, ','))
        amount = strtod(text, NULL);
    if (text && !(amount >= 0 && amount <= MAX_NUMBER))
        field_fail(&field, "%s must be a number that is not negative, not \"%s\"", key, text);
    return amount;
}

static int read_switch(const Feature *feature, const char *key) {
    const char *text = tag(&feature->tags, key);
    Field field = field_member(feature->properties, key);
    int value = parse_switch(text);
    if (text && value == NONE)
        field_fail(&field, "%s must be true or false, not \"%s\"", key, text);
    return value;
}

static bool is_street(const Tags *tags) {
    static const char *const others[] = {"railway", "waterway", "building", "boundary",
                                         "landuse", "natural",  "power",    "barrier",
                                         "leisure", "amenity",  "man_made", "aeroway"};
    for (size_t i = 0; !tag(tags, "highway") && i < sizeof others / sizeof *others; i++)
        if (tag(tags, others[i]))
            return false;
    return true;
}

/* OpenStreetMap exports write a way's id as 123, "w123" or "way/123". */
static int64_t osm_id_of(const Feature *feature) {
    const char *id = tag(&feature->tags, "@id");
    id = id ? id : tag(&feature->tags, "osm_id");
    if (!id && feature->id && strncmp(feature->id, "way/", 4) == 0)
        id = feature->id;
    return id ? strtoll(id + strcspn(id, "-0123456789"), NULL, 10) : 0;
}

static void check_oneway(const Feature *feature) {
    const char *value = tag(&feature->tags, "oneway");
    Field field = field_member(feature->properties, "oneway");
    if (value && !tag(&feature->tags, "highway") &&
        !word_in(value, "yes y true t 1 -1 reverse no n false f 0 reversible alternating"))
        field_fail(&field, "oneway must be yes, no or -1, not \"%s\"", value);
}

static void read_line(Reader *reader, const Feature *feature, const Field *points) {
    Map *map = &reader->map;
    int count = field_length(points);
    if (count == 1)
        field_fail(points, "a line needs at least two positions");
    Way *way = count > 1 ? map_add_way(map, &feature->tags, count) : NULL;
    if (!way)
        return;
    way->osm_id = osm_id_of(feature);
    way->id = feature->id ? feature->id
                          : arena_format(map->arena, "%lld",
                                         way->osm_id ? (long long)way->osm_id : feature->number);
    if (way->osm_id)
        map->builder->instance->attribution = OSM_ATTRIBUTION;
    way->count = 0;
    for (int i = 0; i < count; i++) {
        Field field = field_item(points, i);
        Position position = {0};
        int point = read_position(reader, &field, &position) ? map_point_at(map, position) : NONE;
        if (point != NONE && (way->count == 0 || way->points[way->count - 1] != point))
            way->points[way->count++] = point;
    }
    map->way_count -= way->count < 2;
}

/* A feature's demand, costs and times are divided among the parts of a MultiLineString in
 * proportion to their lengths. */
static void share_numbers(Reader *reader, const Feature *feature, int first_way) {
    Map *map = &reader->map;
    double demand = read_amount(feature, "demand");
    double reverse_demand = read_amount(feature, "reverse_demand");
    double cost = read_amount(feature, "cost");
    double time = read_amount(feature, "time");
    double service_cost = read_amount(feature, "service_cost");
    double service_time = read_amount(feature, "service_time");
    int required = read_switch(feature, "required");
    int service = parse_service(tag(&feature->tags, "service"));
    check_oneway(feature);
    double total = 0;
    for (int i = first_way; i < map->way_count; i++)
        total += way_length(map, &map->ways[i], 0, map->ways[i].count - 1);
    for (int i = first_way; i < map->way_count; i++) {
        Way *way = &map->ways[i];
        double share = total > 0 ? way_length(map, way, 0, way->count - 1) / total : 1;
        way->demand = demand * share;
        way->reverse_demand = reverse_demand * share;
        way->cost = cost * share;
        way->time = time * share;
        way->service_cost = service_cost * share;
        way->service_time = service_time * share;
        way->required = required;
        way->service = service == NONE ? SERVICE_EITHER : (Service)service;
    }
}

static void share_rules(Map *map, const Feature *feature, int first_way) {
    Way *first = &map->ways[first_way];
    for (SizeKind kind = 0; kind < SIZE_KINDS; kind++)
        first->rules.max_size[kind] =
            given_or(read_amount(feature, MAX_SIZE_NAMES[kind]), INFINITY);
    read_street_rules(map, &(Attributes){feature->tags, feature->properties}, first);
    for (int i = first_way + 1; i < map->way_count; i++)
        map->ways[i].rules = first->rules;
}

static int role_of(const Reader *reader, const Tags *tags) {
    static const char *const keys[] = {"role", "type", "kind"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (parse_role(tag(tags, keys[i])) != NONE)
            return parse_role(tag(tags, keys[i]));
    if (parse_switch(tag(tags, "depot")) == 1)
        return LIST_DEPOTS;
    if (parse_switch(tag(tags, "facility")) == 1)
        return LIST_FACILITIES;
    return tag(tags, "demand") || !reader->has_highways ? LIST_STOPS : NONE;
}

static void read_point(Reader *reader, const Feature *feature, const Field *field) {
    Map *map = &reader->map;
    Position position = {0};
    if (!read_position(reader, field, &position))
        return;
    if (tag(&feature->tags, "barrier")) {
        int point = map_point_at(map, position);
        if (point != NONE)
            map->points[point].barrier = is_barrier(&feature->tags, map->options.profile);
        return;
    }
    int role = role_of(reader, &feature->tags);
    reader->ignored += role == NONE;
    Place *place = role == NONE ? NULL : map_add_place(map, (List)role, position);
    if (!place)
        return;
    place->id = feature->id;
    place->name = tag(&feature->tags, "name");
    place->need.demand[0] = fmax(read_amount(feature, "demand"), 0);
    place->time = read_amount(feature, tag(&feature->tags, "time") ? "time" : "service_time");
    read_place_rules(map, &(Attributes){feature->tags, feature->properties}, place);
    place->pointer = arena_text(map->arena, field_pointer(field).text);
}

static void read_geometry(Reader *reader, const Feature *feature, const Field *geometry) {
    const char *type = type_of(geometry);
    Field parts =
        field_member(geometry, word_in(type, "GeometryCollection") ? "geometries" : "coordinates");
    bool is_line = word_in(type, "LineString MultiLineString");
    if (!geometry->json || word_in(type, "Polygon MultiPolygon") ||
        (is_line && !is_street(&feature->tags))) {
        reader->ignored++;
    } else if (word_in(type, "LineString")) {
        read_line(reader, feature, &parts);
    } else if (word_in(type, "Point")) {
        read_point(reader, feature, &parts);
    } else if (!word_in(type, "MultiLineString MultiPoint GeometryCollection")) {
        field_fail(geometry, "this is no GeoJSON geometry");
    } else {
        for (int i = 0, count = field_length(&parts); i < count; i++) {
            Field part = field_item(&parts, i);
            if (is_line)
                read_line(reader, feature, &part);
            else if (word_in(type, "MultiPoint"))
                read_point(reader, feature, &part);
            else
                read_geometry(reader, feature, &part);
        }
    }
}

static void read_feature(Reader *reader, const Field *item, int number) {
    Arena *arena = reader->map.arena;
    if (!field_is_object(item, NULL))
        return;
    Field properties = field_member(item, "properties");
    Field id = field_member(item, "id");
    Field geometry = field_member(item, "geometry");
    Feature feature = {&properties, tags_from_json(arena, properties.json), NULL, number};
    IdText room;
    const char *own = field_id(&id, &room);
    feature.id = tag(&feature.tags, "id");
    if (!feature.id && own)
        feature.id = arena_text(arena, own);
    int first_way = reader->map.way_count;
    bool is_bare = type_of(item) && !word_in(type_of(item), "Feature");
    read_geometry(reader, &feature, is_bare ? item : &geometry);
    if (reader->map.way_count > first_way) {
        share_numbers(reader, &feature, first_way);
        share_rules(&reader->map, &feature, first_way);
    }
}

static bool is_in_degrees(const Field *root) {
    Field crs = field_member(root, "crs");
    const char *name =
        json_string_value(json_object_get(json_object_get(crs.json, "properties"), "name"));
    const char *code = name ? strrchr(name, ':') : NULL;
    return !name || word_in(code ? code + 1 : name, "CRS84 CRS83 4326 4258 4269 4283 4979") ||
           field_fail(&crs,
                      "the coordinates are projected, in %s; export the layer in WGS 84 "
                      "(EPSG:4326)",
                      name);
}

static void read_features(Reader *reader, const Field *root) {
    Field features = field_member(root, "features");
    int count = field_length(&features);
    for (int i = 0; i < count; i++) {
        const json_t *properties =
            json_object_get(json_array_get(features.json, (size_t)i), "properties");
        reader->has_highways |= json_is_string(json_object_get(properties, "highway"));
    }
    for (int i = 0; i < count; i++) {
        Field item = field_item(&features, i);
        read_feature(reader, &item, i + 1);
    }
    if (!word_in(type_of(root), "FeatureCollection"))
        read_feature(reader, root, 1);
}

void geojson_read(Builder *builder, const MapOptions *options, const Field *root) {
    Reader reader = {0};
    Map *map = &reader.map;
    map_init(map, builder, options);
    const char *name = json_string_value(field_member(root, "name").json);
    const char *credit = json_string_value(field_member(root, "attribution").json);
    builder->instance->name = name ? arena_text(&builder->instance->arena, name) : NULL;
    if (is_in_degrees(root))
        read_features(&reader, root);
    if (credit)
        builder->instance->attribution = arena_text(&builder->instance->arena, credit);
    if (builder_is_sound(builder) && map->way_count + map->place_count == 0)
        field_fail(root, "the GeoJSON has no lines for streets and no points for stops");
    if (reader.ignored)
        map_warn(map,
                 "%d feature%s ignored: polygons, lines that are no streets, and points with "
                 "neither a role nor a demand.",
                 reader.ignored, reader.ignored == 1 ? " is" : "s are");
    map_join_loose_ends(map);
    map_finish(map);
}
