/* GeoJSON as a table. */
#include <string.h>

#include "base/words.h"
#include "formats/maps/readers.h"
#include "formats/maps/tables/layers.h"
#include "formats/maps/tables/nested.h"
#include "formats/maps/tables/shape.h"

static const char *type_of(const Field *field) {
    return json_string_value(field_member(field, "type").json);
}

bool geojson_recognises(const json_t *json) {
    return word_in(json_string_value(json_object_get(json, "type")),
                   "FeatureCollection Feature GeometryCollection LineString MultiLineString "
                   "Point MultiPoint Polygon MultiPolygon");
}

/* Scripts that make GeoJSON from a sheet often leave the numbers as text. */
static double number_at(const json_t *position, size_t index) {
    const json_t *number = json_array_get(position, index);
    if (json_is_string(number))
        return strchr(json_string_value(number), ',')
                   ? NAN
                   : parse_number(json_string_value(number), MARK_POINT, &(bool){0});
    return json_is_number(number) ? json_number_value(number) : NAN;
}

static bool read_position(const Field *field, Shape *shape) {
    return shape_add_position(shape,
                              (Position){number_at(field->json, 0), number_at(field->json, 1)}) ||
           field_fail(field, "a position must be a list of numbers: [lon, lat]");
}

static bool read_part(const Field *coordinates, PartKind kind, Shape *shape) {
    int count = field_length(coordinates);
    shape_add_part(shape, kind);
    if (kind == PART_POINT)
        return (json_is_array(coordinates->json) && count == 0) ||
               read_position(coordinates, shape);
    bool sound = count != 1 || field_fail(coordinates, "a line needs at least two positions");
    for (int i = 0; sound && i < count; i++) {
        Field position = field_item(coordinates, i);
        sound = read_position(&position, shape);
    }
    return sound;
}

bool geojson_geometry_read(const Field *geometry, Shape *shape) {
    const char *type = type_of(geometry);
    bool is_collection = word_in(type, "GeometryCollection");
    Field parts = field_member(geometry, is_collection ? "geometries" : "coordinates");
    PartKind kind = word_in(type, "Point MultiPoint") ? PART_POINT : PART_LINE;
    if (word_in(type, "Polygon MultiPolygon"))
        shape_add_part(shape, PART_OUTER_RING);
    if (!geometry->json || word_in(type, "Polygon MultiPolygon"))
        return true;
    if (word_in(type, "Point LineString"))
        return read_part(&parts, kind, shape);
    if (!is_collection && !word_in(type, "MultiLineString MultiPoint"))
        return field_fail(geometry, "this is no GeoJSON geometry");
    bool sound = true;
    for (int i = 0, count = field_length(&parts); i < count; i++) {
        Field part = field_item(&parts, i);
        sound &=
            is_collection ? geojson_geometry_read(&part, shape) : read_part(&part, kind, shape);
    }
    return sound;
}

static void add_feature(Table *table, const Field *item, Shape *shape) {
    Row *row = table_add_row(table);
    if (!row || !field_is_object(item, NULL))
        return;
    Field id = field_member(item, "id");
    Field geometry = field_member(item, "geometry");
    IdText room;
    const char *own = field_id(&id, &room);
    row->id = own ? arena_text(table->arena, own) : NULL;
    table_add_members(table, field_member(item, "properties").json);
    bool is_bare = type_of(item) && !word_in(type_of(item), "Feature") && !geometry.json;
    shape_clear(shape);
    if (geojson_geometry_read(is_bare ? item : &geometry, shape))
        row->part_count = shape_keep(shape, table->arena, &row->parts);
}

/* GeoJSON of 2008 names its system, or gives an EPSG code. */
static const char *crs_of(const Table *table, const Field *root) {
    const json_t *properties = json_object_get(field_member(root, "crs").json, "properties");
    const json_t *code = json_object_get(properties, "code");
    return json_is_number(code) ? table_text(table, "EPSG:%.0f", json_number_value(code))
                                : json_string_value(json_object_get(properties, "name"));
}

/* An ArcGIS server puts the mark in either place. */
static bool is_cut_off(const json_t *root) {
    static const char mark[] = "exceededTransferLimit";
    return json_is_true(json_object_get(root, mark)) ||
           json_is_true(json_object_get(json_object_get(root, "properties"), mark));
}

void geojson_read(Builder *builder, const MapOptions *options, const Field *root) {
    Table table;
    Shape shape = {0};
    Field features = field_member(root, "features");
    table_init(&table, builder);
    table.name = json_string_value(field_member(root, "name").json);
    table.crs = crs_of(&table, root);
    table.credit = json_string_value(field_member(root, "attribution").json);
    table.is_one_feature = !word_in(type_of(root), "FeatureCollection");
    table.pointer =
        table_text(&table, "%s", field_pointer(table.is_one_feature ? root : &features).text);
    if (table.is_one_feature)
        add_feature(&table, root, &shape);
    for (int i = 0, count = table.is_one_feature ? 0 : field_length(&features); i < count; i++) {
        Field item = field_item(&features, i);
        add_feature(&table, &item, &shape);
    }
    table.arena->failed |= !shape_free(&shape);
    if (is_cut_off(root->json))
        table_warn(&table,
                   "The server cut the layer off after %d feature%s (exceededTransferLimit), so "
                   "streets are missing. Download the whole layer.",
                   table.row_count, plural(table.row_count));
    tables_read(builder, options, &table, 1);
}
