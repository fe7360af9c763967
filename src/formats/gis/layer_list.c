#include "formats/gis/layer_list.h"

#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "formats/gdal/gdal.h"

Layer *layers_add(Layers *layers, const char *name) {
    Layer *items =
        arena_grow(&layers->arena, layers->items, layers->count, &layers->capacity, sizeof *items);
    if (!items || !name)
        return NULL;
    layers->items = items;
    items[layers->count] = (Layer){.name = name, .is_read = true};
    return &items[layers->count++];
}

LayerFeature *layer_add_feature(Layers *layers, Layer *layer, int *capacity) {
    LayerFeature *items =
        arena_grow(&layers->arena, layer->features, layer->feature_count, capacity, sizeof *items);
    if (!items)
        return NULL;
    layer->features = items;
    return &items[layer->feature_count++];
}

void *layers_keep(Layers *layers, Buffer *buffer) {
    void *copy = arena_array(&layers->arena, buffer->size, 1);
    if (copy && buffer->size)
        memcpy(copy, buffer->bytes, buffer->size);
    layers->arena.failed |= buffer->failed;
    buffer->size = 0;
    return copy;
}

void layers_warn(Layers *layers, const char *warning) {
    const char **items = arena_grow(&layers->arena, layers->warnings, layers->warning_count,
                                    &layers->warning_capacity, sizeof *items);
    if (!items || !warning)
        return;
    layers->warnings = items;
    items[layers->warning_count++] = warning;
}

void layers_free(Layers *layers) {
    arena_free(&layers->arena);
    buffer_free(&layers->reply);
    *layers = (Layers){0};
}

bool layer_is_wanted(const LayerOptions *options, const char *name) {
    for (size_t i = 0; i < json_array_size(options->names); i++)
        if (strcasecmp(json_string_value(json_array_get(options->names, i)), name) == 0)
            return true;
    return json_array_size(options->names) == 0;
}

/* Copies every position to the end of `all`, or with `back` from `all` to where it came from. */
static void copy_positions(Layers *layers, int first, Buffer *all, bool back) {
    size_t done = 0;
    for (const Layer *layer = layers->items + first; layer < layers->items + layers->count; layer++)
        for (int i = 0; layer->is_read && i < layer->feature_count; i++)
            for (int j = 0; j < layer->features[i].part_count; j++) {
                const Part *part = &layer->features[i].parts[j];
                size_t size = (size_t)part->count * sizeof(Position);
                if (back)
                    memcpy(part->positions, all->bytes + done, size);
                else
                    buffer_add(all, part->positions, size);
                done += size;
            }
}

bool layers_transform(Layers *layers, int first, const char *crs, Faults *faults) {
    bool is_wgs84 = word_in(crs, "EPSG:4326 4326");
    const char *name = is_wgs84 ? WGS84_NAME : arena_text(&layers->arena, crs);
    for (int i = first; i < layers->count; i++)
        layers->items[i].crs = name;
    if (is_wgs84 || first == layers->count)
        return true;
    Buffer all = {0};
    copy_positions(layers, first, &all, false);
    bool done = buffer_reserve(&all, 0)
                    ? gdal_to_wgs84(crs, (Position *)all.bytes, all.size / sizeof(Position), faults)
                    : fail_memory(faults);
    if (done)
        copy_positions(layers, first, &all, true);
    buffer_free(&all);
    return done;
}
