/* The layers of a file, as its reader collects them. */
#pragma once

#include <jansson.h>

#include "base/buffer.h"
#include "base/faults.h"
#include "formats/maps/layer.h"

/* What the user has said about a GIS file. Each may be NULL. */
typedef struct {
    const char *crs;      /* overrules the file's */
    const json_t *names;  /* of the layers to read */
    const char *encoding; /* of text that is not Unicode */
} LayerOptions;

/* Starts as {0}. Memory has run out if the arena has failed. */
typedef struct {
    Layer *items;
    int count, capacity;
    const char **warnings;
    int warning_count, warning_capacity;
    bool encoding_is_guessed;
    Arena arena;
    Buffer reply; /* GDAL's, in which most of its layers' texts stay */
} Layers;

#define WGS84_NAME "EPSG:4326 (WGS 84)"

/* The pointers are valid until the next item is added to the same list, and are NULL when memory
 * runs out. The caller keeps a layer's `capacity`, which starts as 0. */
Layer *layers_add(Layers *layers, const char *name);
LayerFeature *layer_add_feature(Layers *layers, Layer *layer, int *capacity);

/* Moves what the buffer holds to the arena, and leaves it empty for the next feature. */
void *layers_keep(Layers *layers, Buffer *buffer);

/* The warning must last as long as the layers. NULL, from a failed allocation, is ignored. */
void layers_warn(Layers *layers, const char *warning);

void layers_free(Layers *layers);

bool layer_is_wanted(const LayerOptions *options, const char *name);

/* Turns the positions of the layers from `first` on into WGS 84. */
bool layers_transform(Layers *layers, int first, const char *crs, Faults *faults);
