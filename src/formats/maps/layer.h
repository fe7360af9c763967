/* A layer of a GIS file or a sheet, before its columns have a meaning. */
#pragma once

#include "formats/maps/tags.h"
#include "model/instance.h"

/* A polygon is an outer ring, followed by its holes. */
typedef enum { PART_POINT, PART_LINE, PART_OUTER_RING, PART_HOLE } PartKind;

typedef struct {
    PartKind kind;
    Position *positions;
    int count;
} Part;

typedef struct {
    Tags values; /* in UTF-8, without the empty ones; a number has a decimal point and no other mark
                  */
    Part *parts;
    int part_count;
    const char *id; /* the format's own, or NULL */
} LayerFeature;

typedef struct {
    const char *name;
    const char *crs;        /* the name of the file's coordinate system, or NULL if it names none */
    LayerFeature *features; /* in WGS 84, unless `crs` is NULL */
    int feature_count;      /* also where the features were not read */
    bool is_read;           /* false if the option `layer` leaves it out */
    const char *sheet; /* in place of features: a spreadsheet's rows as CSV, with commas and decimal
                          points */
} Layer;
