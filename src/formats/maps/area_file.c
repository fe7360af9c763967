#include "formats/maps/area_file.h"

#include <errno.h>

#include "formats/gdal/gdal.h"
#include "formats/json_out.h"
#include "formats/maps/area.h"
#include "formats/maps/map.h"

static json_t *ring_to_json(const Part *part) {
    json_t *ring = json_array();
    for (int i = 0; i < part->count; i++)
        json_push(&ring, json_pack("[ff]", part->positions[i].x, part->positions[i].y));
    return ring;
}

static void add_polygons(json_t **polygons, const LayerFeature *feature) {
    for (int i = 0; i < feature->part_count; i++) {
        if (feature->parts[i].kind != PART_OUTER_RING)
            continue;
        json_t *rings = json_pack("[o]", ring_to_json(&feature->parts[i]));
        while (i + 1 < feature->part_count && feature->parts[i + 1].kind == PART_HOLE)
            json_push(&rings, ring_to_json(&feature->parts[++i]));
        json_push(polygons, rings);
    }
}

/* NULL with a fault. */
static json_t *polygons_of_layers(const Document *document, Faults *faults) {
    Layers layers;
    bool is_read = document_layers(document, NULL, NULL, &layers, faults);
    json_t *polygons = is_read ? json_array() : NULL;
    for (int layer = 0; polygons && layer < layers.count; layer++)
        for (int i = 0; layers.items[layer].features && i < layers.items[layer].feature_count; i++)
            add_polygons(&polygons, &layers.items[layer].features[i]);
    layers_free(&layers);
    if (is_read && !polygons)
        fail_memory(faults);
    return polygons;
}

/* Lists the pairs of numbers in nested lists, or only counts them if `pairs` is NULL. */
static size_t list_corners(json_t *json, json_t **pairs, size_t count) {
    if (json_is_number(json_array_get(json, 0))) {
        if (pairs)
            pairs[count] = json;
        return count + 1;
    }
    for (size_t i = 0; i < json_array_size(json); i++)
        count = list_corners(json_array_get(json, i), pairs, count);
    return count;
}

static bool move_corners(json_t **pairs, Position *corners, size_t count, const char *crs,
                         Faults *faults) {
    if (!gdal_to_wgs84(crs, corners, count, faults))
        return false;
    for (size_t i = 0; i < count; i++)
        if (json_array_set_new(pairs[i], 0, json_real(corners[i].x)) != 0 ||
            json_array_set_new(pairs[i], 1, json_real(corners[i].y)) != 0)
            return fail_memory(faults);
    return true;
}

/* GeoJSON may name a projected system. */
static bool turn_into_degrees(json_t *area, const json_t *geojson, Faults *faults) {
    const json_t *properties = json_object_get(json_object_get(geojson, "crs"), "properties");
    const char *crs = json_string_value(json_object_get(properties, "name"));
    if (!crs)
        return true;
    Arena arena = {0};
    size_t count = list_corners(area, NULL, 0);
    json_t **pairs = ARENA_NEW(&arena, json_t *, count);
    Position *corners = ARENA_NEW(&arena, Position, count);
    bool is_projected = false;
    if (pairs)
        list_corners(area, pairs, 0);
    for (size_t i = 0; pairs && corners && i < count; i++) {
        corners[i] = (Position){json_number_value(json_array_get(pairs[i], 0)),
                                json_number_value(json_array_get(pairs[i], 1))};
        is_projected |= why_not_on_earth(corners[i]) != NULL;
    }
    bool done = arena.failed ? fail_memory(faults)
                             : !is_projected || move_corners(pairs, corners, count, crs, faults);
    arena_free(&arena);
    return done;
}

static json_t *read_area(const Document *document, Faults *faults) {
    errno = 0;
    json_t *given = document_has_layers(document) ? polygons_of_layers(document, faults)
                    : document->json              ? json_incref(document->json)
                                                  : json_string_nocheck(document->text);
    json_t *area = given ? area_from_json(given) : NULL;
    if (!area && faults->count == 0 && errno == ENOMEM)
        fail_memory(faults);
    else if (!area && faults->count == 0)
        fail(faults, STATUS_INVALID, "it has neither polygons nor corners as lon,lat,lon,lat,...");
    json_decref(given);
    if (area && turn_into_degrees(area, document->json, faults))
        return area;
    json_decref(area);
    return NULL;
}

json_t *area_from_document(const Document *document, Faults *faults) {
    Faults own = {0};
    json_t *area = read_area(document, &own);
    if (!area)
        fail_at(faults, own.status, "/area", 0, "the area cannot be read: %s",
                own.items[0].message);
    return area;
}
