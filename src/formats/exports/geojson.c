/* GeoJSON (RFC 7946). */
#include "formats/exports/features.h"
#include "formats/json_text.h"

static void put_position(Buffer *out, const char *lead, Position position) {
    buffer_format(out, "%s[%.12g, %.12g]", lead, position.x, position.y);
}

static void put_geometry(Export *export, const PlanFeature *feature) {
    Buffer *out = &export->out;
    bool is_line = step_moves(feature->first);
    buffer_format(out, "{\"type\": \"%s\", \"coordinates\": ", is_line ? "LineString" : "Point");
    put_position(out, is_line ? "[" : "", step_point(export, feature->first, 0));
    for (const Step *step = feature->first; is_line && step <= feature->last; step++)
        for (int i = 1; i < step_point_count(export, step); i++)
            put_position(out, ", ", step_point(export, step, i));
    buffer_add_text(out, is_line ? "]}" : "}");
}

static void put_feature(void *context, const PlanFeature *feature) {
    Export *export = context;
    Buffer *out = &export->out;
    bool is_first = out->size > 0 && out->bytes[out->size - 1] == '[';
    buffer_format(out, "%s\n{\"type\": \"Feature\", \"geometry\": ", is_first ? "" : ",");
    put_geometry(export, feature);
    buffer_add_text(out, ", \"properties\": {");
    for (int i = 0; i < feature->property_count; i++) {
        const Property *property = &feature->properties[i];
        buffer_format(out, "%s\"%s\": ", i ? ", " : "", property->key);
        if (property->text)
            json_write_string(out, property->text);
        else
            json_write_number(out, property->number);
    }
    if (feature->lists_links) {
        buffer_add_text(out, ", \"links\": ");
        write_link_ids(out, export->instance, feature);
    }
    buffer_add_text(out, "}}");
}

void export_geojson(Export *export) {
    buffer_add_text(&export->out, "{\"type\": \"FeatureCollection\"");
    if (export->instance->attribution) {
        buffer_add_text(&export->out, ", \"attribution\": ");
        json_write_string(&export->out, export->instance->attribution);
    }
    buffer_add_text(&export->out, ", \"features\": [");
    visit_features(export, put_feature, export);
    buffer_add_text(&export->out, "\n]}\n");
}
