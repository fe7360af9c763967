/* What the readers of layers and sheets in the child share. */
#pragma once

#include "formats/gdal/child/crs.h"
#include "formats/gdal/message.h"
#include "formats/gis/files.h"

typedef struct {
    Crs given;    /* by the option crs; it has no name if that is absent */
    Cursor names; /* at the list in the option layer */
    Buffer *reply;
    Faults *faults;

    /* The present data set. */
    GisFormat format;
    const char *name;
    GDALDatasetH data_set;
    Bytes dbf;
} Reading;

bool is_wanted(const Reading *reading, const char *layer);
void send_skipped(Reading *reading, const char *layer, const char *crs, int64_t count);
void send_warning(Reading *reading, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Whether GDAL has reported no error since it was last asked. If it has, a fault is recorded. */
bool is_undamaged(Reading *reading, const char *layer);

/* Each reads a layer, and sends it. */
bool send_features(Reading *reading, OGRLayerH layer, const char *name);
bool send_table(Reading *reading, OGRLayerH layer, const char *name);

/* Reads and sends all the sheets of an .xls file. */
void xls_prepare(void);
bool send_xls(Reading *reading, Bytes file);
