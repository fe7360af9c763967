/* A layer's columns, and their values as text. */
#pragma once

#include <jansson.h>

#include "formats/gdal/child/reading.h"

typedef struct {
    const char *name;
    OGRFieldType type;
    OGRFieldSubType subtype;
    bool is_logical;      /* in a .dbf, where it holds T or F */
    json_t *descriptions; /* by code, or NULL */
} LayerColumn;

/* Memory has run out if `value` has failed. */
typedef struct {
    LayerColumn *items;
    int count;
    Buffer value;
} LayerColumns;

LayerColumns columns_of(const Reading *reading, OGRLayerH layer);
void columns_free(LayerColumns *columns);

/* Empty if there is none. The text lasts until the next call. */
const char *column_value(LayerColumns *columns, OGRFeatureH feature, int place);

/* The encoding that a shapefile declares, or NULL. */
const char *encoding_of(OGRLayerH layer);
