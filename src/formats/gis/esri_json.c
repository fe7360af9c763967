#include "formats/gis/esri_json.h"

#include <stdio.h>
#include <string.h>

#include "formats/field.h"
#include "formats/gis/esri_curves.h"
#include "formats/maps/json_tags.h"

/* A curve of thirty bytes can become ninety positions, and so could fill the memory. */
enum { MAX_CURVE_POSITIONS = 10000000 };

typedef struct {
    Layers *layers;
    json_t *domains; /* by column and code, the descriptions of numeric codes */
    Buffer parts, positions;
    size_t curve_positions;
} Reader;

bool esri_json_recognises(const json_t *json) {
    const json_t *features = json_object_get(json, "features");
    if (json_is_integer(json_object_get(json_object_get(json, "error"), "code")))
        return true;
    return json_is_array(features) && !json_object_get(json, "type") &&
           (json_object_get(json, "geometryType") || json_object_get(json, "fields") ||
            json_object_get(json_array_get(features, 0), "attributes"));
}

static Position position_of(const Field *place, const json_t *x, const json_t *y) {
    if (!json_is_number(x) || !json_is_number(y))
        field_fail(place, "a position must have numbers for x and y");
    return (Position){json_number_value(x), json_number_value(y)};
}

static Position read_position(const Field *list, int index) {
    Field item = field_item(list, index);
    return position_of(&item, json_array_get(item.json, 0), json_array_get(item.json, 1));
}

/* Adds the positions inside the curve, and returns its end. */
static Position read_curve(Reader *reader, const Field *curve, Position from) {
    Field through = field_member(curve, "c");
    Field around = field_member(curve, "a");
    Field bezier = field_member(curve, "b");
    Buffer *positions = &reader->positions;
    size_t before = positions->size;
    Position to = from;
    if (reader->curve_positions > MAX_CURVE_POSITIONS)
        field_fail(curve, "the layer has too many curves; densify it in ArcGIS");
    else if (through.json)
        add_arc_through(positions, from, read_position(&through, 1),
                        to = read_position(&through, 0));
    else if (bezier.json)
        add_bezier(positions, from, read_position(&bezier, 1), read_position(&bezier, 2),
                   to = read_position(&bezier, 0));
    else if (json_array_size(around.json) == 4)
        add_arc_around(positions, from, read_position(&around, 1), to = read_position(&around, 0),
                       json_number_value(json_array_get(around.json, 3)) != 0);
    else
        field_fail(curve, "a curve must be a circular arc or a Bezier curve; densify the layer in "
                          "ArcGIS, or query it without returnTrueCurves");
    reader->curve_positions += (positions->size - before) / sizeof to;
    return to;
}

static bool is_clockwise(const Position *ring, int count) {
    double area = 0;
    for (int i = 1; i + 1 < count; i++)
        area += (ring[i].x - ring[0].x) * (ring[i + 1].y - ring[0].y) -
                (ring[i].y - ring[0].y) * (ring[i + 1].x - ring[0].x);
    return area <= 0;
}

/* Outer rings run clockwise, and holes the other way. */
static void end_part(Reader *reader, PartKind kind) {
    int count = (int)(reader->positions.size / sizeof(Position));
    Part part = {kind, layers_keep(reader->layers, &reader->positions), count};
    if (!part.positions || count == 0)
        return;
    if (kind == PART_OUTER_RING && reader->parts.size > 0 && !is_clockwise(part.positions, count))
        part.kind = PART_HOLE;
    buffer_add(&reader->parts, &part, sizeof part);
}

static void read_paths(Reader *reader, const Field *geometry, const char *key, PartKind kind) {
    Field paths = field_member(geometry, key);
    for (int i = 0, count = field_length(&paths); i < count; i++) {
        Field path = field_item(&paths, i);
        Position position = {0};
        for (int j = 0, length = field_length(&path); j < length; j++) {
            Field item = field_item(&path, j);
            position = j > 0 && json_is_object(item.json) ? read_curve(reader, &item, position)
                                                          : read_position(&path, j);
            buffer_add(&reader->positions, &position, sizeof position);
        }
        end_part(reader, kind);
    }
}

static void add_point(Reader *reader, Position position) {
    buffer_add(&reader->positions, &position, sizeof position);
    end_part(reader, PART_POINT);
}

/* An empty point has an x of null or "NaN". */
static void read_geometry(Reader *reader, const Field *geometry) {
    Field x = field_member(geometry, "x");
    Field y = field_member(geometry, "y");
    Field points = field_member(geometry, "points");
    if (x.json && !(json_is_string(x.json) && strcmp(json_string_value(x.json), "NaN") == 0))
        add_point(reader, position_of(geometry, x.json, y.json));
    for (int i = 0, count = field_length(&points); i < count; i++)
        add_point(reader, read_position(&points, i));
    read_paths(reader, geometry, "paths", PART_LINE);
    read_paths(reader, geometry, "curvePaths", PART_LINE);
    read_paths(reader, geometry, "rings", PART_OUTER_RING);
    read_paths(reader, geometry, "curveRings", PART_OUTER_RING);
}

static bool read_domains(json_t *domains, const json_t *fields) {
    for (size_t i = 0; i < json_array_size(fields); i++) {
        const json_t *field = json_array_get(fields, i);
        const char *name = json_string_value(json_object_get(field, "name"));
        const json_t *codes = json_object_get(json_object_get(field, "domain"), "codedValues");
        if (!name || !codes)
            continue;
        json_t *domain = json_object();
        if (json_object_set_new(domains, name, domain) != 0)
            return false;
        for (size_t j = 0; j < json_array_size(codes); j++) {
            const json_t *code = json_object_get(json_array_get(codes, j), "code");
            json_t *description = json_object_get(json_array_get(codes, j), "name");
            char key[32];
            snprintf(key, sizeof key, "%.15g", json_number_value(code));
            if (json_is_integer(code) && json_string_length(description) &&
                json_object_set(domain, key, description) != 0)
                return false;
        }
    }
    return true;
}

static void read_feature(Reader *reader, const Field *item, LayerFeature *feature) {
    Field attributes = field_member(item, "attributes");
    Field geometry = field_member(item, "geometry");
    feature->values = tags_from_json(&reader->layers->arena, attributes.json);
    for (int i = 0; i < feature->values.count; i++) {
        Tag *value = &feature->values.items[i];
        const json_t *domain = json_object_get(reader->domains, value->key);
        const char *description = json_string_value(json_object_get(domain, value->value));
        value->value = description ? description : value->value;
    }
    if (geometry.json && field_is_object(&geometry, NULL))
        read_geometry(reader, &geometry);
    feature->part_count = (int)(reader->parts.size / sizeof(Part));
    feature->parts = layers_keep(reader->layers, &reader->parts);
}

static void read_features(Layers *layers, Layer *layer, const Field *root) {
    Reader reader = {layers, json_object()};
    Field features = field_member(root, "features");
    int capacity = 0;
    layers->arena.failed |=
        !reader.domains || !read_domains(reader.domains, json_object_get(root->json, "fields"));
    for (int i = 0, count = field_length(&features); i < count && !layers->arena.failed; i++) {
        Field item = field_item(&features, i);
        LayerFeature *feature = layer_add_feature(layers, layer, &capacity);
        if (feature && field_is_object(&item, NULL))
            read_feature(&reader, &item, feature);
    }
    buffer_free(&reader.parts);
    buffer_free(&reader.positions);
    json_decref(reader.domains);
}

/* NULL if the file names none. */
static const char *crs_of(const json_t *json, Arena *arena) {
    const json_t *system = json_object_get(json, "spatialReference");
    const json_t *first = json_array_get(json_object_get(json, "features"), 0);
    if (!system)
        system = json_object_get(json_object_get(first, "geometry"), "spatialReference");
    json_int_t code = json_integer_value(json_object_get(system, "latestWkid"));
    code = code ? code : json_integer_value(json_object_get(system, "wkid"));
    return code ? arena_format(arena, "EPSG:%lld", (long long)code)
                : json_string_value(json_object_get(system, "wkt"));
}

static bool is_whole_layer(const Field *root) {
    Field error = field_member(root, "error");
    Field cut = field_member(root, "exceededTransferLimit");
    Field transform = field_member(root, "transform");
    const char *message = json_string_value(json_object_get(error.json, "message"));
    if (error.json)
        return field_fail(&error, "the file is a server's error and no layer: %.200s",
                          message ? message : "it gives no reason");
    if (json_is_true(cut.json))
        return field_fail(
            &cut,
            "the server cut the layer off after %zu features (exceededTransferLimit); "
            "download the whole layer, or join all its pages and remove that member",
            json_array_size(json_object_get(root->json, "features")));
    return !transform.json ||
           field_fail(&transform, "the positions are simplified for a screen; query the layer "
                                  "without quantizationParameters");
}

bool esri_json_read(const json_t *json, const LayerOptions *options, Layers *layers,
                    Faults *faults) {
    int earlier_faults = faults->count + faults->dropped;
    Field root = field_root(json, "", faults);
    Layer *layer = is_whole_layer(&root) ? layers_add(layers, "features") : NULL;
    if (layer)
        read_features(layers, layer, &root);
    const char *crs = options->crs ? options->crs : crs_of(json, &layers->arena);
    if (layers->arena.failed)
        return fail_memory(faults);
    return faults->count + faults->dropped == earlier_faults &&
           (!crs || layers_transform(layers, layers->count - 1, crs, faults));
}
