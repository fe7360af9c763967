/* The functions of GDAL that we call, found at run time so that only the child loads it. */
#pragma once

#include <cpl_conv.h>
#include <cpl_string.h>
#include <freexl.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include "base/faults.h"

// clang-format off
#define GDAL_FUNCTIONS(X) \
    X(CPLSetConfigOption) X(CPLSetErrorHandler) \
    X(VSIFCloseL) X(VSIFileFromMemBuffer) X(VSIMkdir) \
    X(GDALAllRegister) X(GDALDeregisterDriver) X(GDALGetDriver) X(GDALGetDriverCount) \
    X(GDALGetDriverShortName) X(GDALOpenEx) X(GDALClose) \
    X(GDALGetMetadataItem) X(GDALDatasetGetLayer) X(GDALDatasetGetLayerCount) \
    X(GDALDatasetGetFieldDomain) X(OGR_FldDomain_GetDomainType) \
    X(OGR_CodedFldDomain_GetEnumeration) \
    X(OGR_L_GetName) X(OGR_L_GetLayerDefn) X(OGR_L_GetSpatialRef) X(OGR_L_GetFeatureCount) \
    X(OGR_L_GetFIDColumn) X(OGR_L_GetNextFeature) X(OGR_L_GetGeomType) \
    X(OGR_FD_GetFieldCount) X(OGR_FD_GetFieldDefn) \
    X(OGR_Fld_GetNameRef) X(OGR_Fld_GetType) X(OGR_Fld_GetSubType) X(OGR_Fld_GetDomainName) \
    X(OGR_F_Destroy) X(OGR_F_GetFID) X(OGR_F_GetGeometryRef) X(OGR_F_IsFieldSetAndNotNull) \
    X(OGR_F_GetFieldAsString) X(OGR_F_GetFieldAsDouble) X(OGR_F_GetFieldAsStringList) \
    X(OGR_G_GetGeometryType) X(OGR_G_GetGeometryCount) X(OGR_G_GetGeometryRef) \
    X(OGR_G_GetPointCount) X(OGR_G_GetPoints) X(OGR_G_IsEmpty) X(OGR_G_HasCurveGeometry) \
    X(OGR_G_GetLinearGeometry) X(OGR_G_DestroyGeometry) X(OGR_GT_Flatten) \
    X(OSRNewSpatialReference) X(OSRRelease) X(OSRClone) X(OSRSetFromUserInput) \
    X(OSRImportFromEPSG) X(OSRImportFromWkt) X(OSRImportFromProj4) X(OSRDemoteTo2D) \
    X(OSRSetAxisMappingStrategy) X(OSRGetName) X(OSRIsGeographic) X(OSRIsProjected) \
    X(OSRGetAuthorityName) X(OSRGetAuthorityCode) X(OSRGetPROJSearchPaths) \
    X(OCTNewCoordinateTransformation) X(OCTDestroyCoordinateTransformation) X(OCTTransformEx)

/* GDAL reads .xls with FreeXL, where it was built with that. */
#define FREEXL_FUNCTIONS(X) \
    X(freexl_open) X(freexl_close) X(freexl_get_info) X(freexl_get_worksheet_name) \
    X(freexl_select_active_worksheet) X(freexl_worksheet_dimensions) X(freexl_get_cell_value)
// clang-format on

#define AS_MEMBER(name) __typeof__(name) *name; // NOLINT(bugprone-macro-parentheses)

typedef struct {
    GDAL_FUNCTIONS(AS_MEMBER)
    FREEXL_FUNCTIONS(AS_MEMBER)
} Library;

/* FreeXL's functions may be NULL. */
extern Library gdal;

bool library_load(Faults *faults);

/* The first error that GDAL has reported since the last call, or NULL. The text lasts until it
 * reports another. */
const char *library_error(void);
