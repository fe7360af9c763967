/* Coordinate systems, and the way from each to WGS 84. */
#pragma once

#include "formats/gdal/child/library.h"
#include "model/instance.h"

typedef struct {
    char name[200]; /* empty if there is no system; positions then stay as they are */
    OGRCoordinateTransformationH transformation;
    bool is_projected;
} Crs;

/* Opens PROJ's database, which cannot be done under every confinement. */
bool crs_prepare(Faults *faults);

/* From a code, a URN, WKT or a PROJ string, for positions that are east and then north. */
bool crs_from_text(Crs *crs, const char *text, Faults *faults);

/* Only the name, of a system that may be NULL. */
Crs crs_named(OGRSpatialReferenceH system);

/* From a layer's own system, which may be NULL. */
bool crs_from_layer(Crs *crs, OGRSpatialReferenceH system, Faults *faults);

void crs_free(Crs *crs);

/* In place. Returns the first position that has no longitude and latitude, or NULL. */
const Position *crs_transform(const Crs *crs, Position *positions, size_t count);
