/* The layers of a GIS file. */
#include "formats/json_out.h"
#include "formats/maps/readers.h"

static json_t *geometry_of(const Part *part) {
    json_t *positions = json_array();
    for (int i = 0; i < part->count; i++)
        json_push(&positions, json_pack("[ff]", part->positions[i].x, part->positions[i].y));
    return json_pack("{ssso}", "type", part->kind == PART_LINE ? "LineString" : "MultiPoint",
                     "coordinates", positions);
}

static json_t *feature_of(const LayerFeature *feature) {
    json_t *properties = json_object();
    json_t *parts = json_array();
    for (int i = 0; i < feature->values.count; i++)
        json_put(&properties, feature->values.items[i].key,
                 json_string(feature->values.items[i].value));
    for (int i = 0; i < feature->part_count; i++)
        if (feature->parts[i].kind <= PART_LINE)
            json_push(&parts, geometry_of(&feature->parts[i]));
    return json_pack("{sos{ssso}}", "properties", properties, "geometry", "type",
                     "GeometryCollection", "geometries", parts);
}

void layers_read(Builder *builder, const MapOptions *options, const Layer *layers, int count) {
    if (count > 0 && layers[0].sheet) {
        csv_read(builder, options, layers[0].sheet);
        return;
    }
    json_t *features = json_array();
    for (const Layer *layer = layers; layer < layers + count; layer++)
        for (int i = 0; layer->is_read && i < layer->feature_count; i++)
            json_push(&features, feature_of(&layer->features[i]));
    json_t *json = json_pack("{ssso}", "type", "FeatureCollection", "features", features);
    Field root = field_root(json, "", builder->faults);
    if (json)
        geojson_read(builder, options, &root);
    else
        fail_memory(builder->faults);
    json_decref(json);
}
