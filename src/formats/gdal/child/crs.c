#include "formats/gdal/child/crs.h"

#include <math.h>
#include <regex.h>
#include <string.h>

/* About a centimetre, which is OpenStreetMap's precision. Rounding to it undoes the noise of
 * projecting there and back. */
#define STEPS_PER_DEGREE 1e7

enum { BATCH = 1024 };

static OGRSpatialReferenceH wgs84;

bool crs_prepare(Faults *faults) {
    wgs84 = gdal.OSRNewSpatialReference(NULL);
    gdal.OSRSetAxisMappingStrategy(wgs84, OAMS_TRADITIONAL_GIS_ORDER);
    return gdal.OSRImportFromEPSG(wgs84, 4326) == OGRERR_NONE ||
           fail(faults, STATUS_INTERNAL,
                "GDAL cannot read PROJ's database; install the package proj-data");
}

static bool matches(const char *text, const char *pattern, regmatch_t groups[3]) {
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_ICASE) != 0)
        return false;
    bool found = regexec(&compiled, text, 3, groups, 0) == 0;
    regfree(&compiled);
    return found;
}

/* Writes the URN for 27700, EPSG:27700, a URN with or without a version, or one of OGC's URLs. */
static bool as_urn(const char *text, char *urn, size_t room) {
    static const char *const patterns[] = {
        "^()([0-9]+) *$",
        "^([a-z_0-9]+) ?:+ ?([a-z_0-9.]+) *$",
        "^(epsg) ?([0-9]+) *$",
        "^urn:[a-z-]*ogc:def:crs:([a-z_0-9]+):[0-9.]*:([a-z_0-9.]+)$",
        "^urn:[a-z-]*ogc:def:crs:([a-z_0-9]+):([a-z_0-9.]+)$",
        "^https?://www\\.opengis\\.net/def/crs/([a-z_0-9]+)/[0-9.]+/([a-z_0-9.]+)$",
        "^https?://www\\.opengis\\.net/gml/srs/(epsg)\\.xml#([0-9]+)$",
    };
    regmatch_t groups[3];
    for (size_t i = 0; strlen(text) < room / 2 && i < sizeof patterns / sizeof *patterns; i++) {
        if (!matches(text, patterns[i], groups))
            continue;
        int length = groups[1].rm_eo - groups[1].rm_so;
        snprintf(urn, room, "urn:ogc:def:crs:%.*s::%.*s", length ? length : 4,
                 length ? text + groups[1].rm_so : "EPSG", groups[2].rm_eo - groups[2].rm_so,
                 text + groups[2].rm_so);
        for (char *at = urn + strlen("urn:ogc:def:crs:"); *at; at++)
            *at = (char)toupper((unsigned char)*at);
        return true;
    }
    return false;
}

/* ArcGIS numbers its own systems beside EPSG's, and people write either with EPSG or alone. */
static bool import_urn(OGRSpatialReferenceH system, char *urn) {
    if (gdal.OSRSetFromUserInput(system, urn) == OGRERR_NONE)
        return true;
    char *authority = strstr(urn, ":EPSG:");
    if (authority)
        memcpy(authority, ":ESRI:", 6); // NOLINT(bugprone-not-null-terminated-result)
    return authority && gdal.OSRSetFromUserInput(system, urn) == OGRERR_NONE;
}

/* OSRSetFromUserInput takes any text that it does not know for a file's name or a URL, so it gets
 * only URNs that we wrote. */
static bool import(OGRSpatialReferenceH system, const char *text) {
    char urn[256];
    text += strspn(text, " \t\r\n");
    if (as_urn(text, urn, sizeof urn))
        return import_urn(system, urn);
    if (strcasecmp(text, "WGS84") == 0 || strcasecmp(text, "WGS 84") == 0 ||
        strcasecmp(text, "CRS84") == 0)
        return gdal.OSRImportFromEPSG(system, 4326) == OGRERR_NONE;
    if (*text == '+')
        return gdal.OSRImportFromProj4(system, text) == OGRERR_NONE;
    return strchr(text, '[') &&
           gdal.OSRImportFromWkt(system, &(char *){(char *)text}) == OGRERR_NONE;
}

/* A GeoPackage must name a system, and has two "Undefined" ones for layers that have none. */
Crs crs_named(OGRSpatialReferenceH system) {
    Crs crs = {0};
    const char *name = system ? gdal.OSRGetName(system) : NULL;
    if (!system || (name && strncasecmp(name, "Undefined ", 10) == 0))
        return crs;
    const char *authority = gdal.OSRGetAuthorityName(system, NULL);
    const char *code = gdal.OSRGetAuthorityCode(system, NULL);
    name = name && *name ? name : "unknown";
    if (authority && code)
        snprintf(crs.name, sizeof crs.name, "%.20s:%.20s (%.150s)", authority, code, name);
    else
        snprintf(crs.name, sizeof crs.name, "%s", name);
    return crs;
}

/* Takes over `system`. Heights are dropped first, so that no model of the geoid is needed. */
static bool connect_to_wgs84(Crs *crs, OGRSpatialReferenceH system, Faults *faults) {
    gdal.OSRDemoteTo2D(system, NULL);
    crs->is_projected = gdal.OSRIsProjected(system);
    if (crs->is_projected || gdal.OSRIsGeographic(system))
        crs->transformation = gdal.OCTNewCoordinateTransformation(system, wgs84);
    gdal.OSRRelease(system);
    library_error();
    return crs->transformation ||
           fail(faults, STATUS_INVALID,
                "the coordinate system %s cannot be turned into longitude and latitude, or needs a "
                "file that is not installed; give the option crs, such as EPSG:27700",
                crs->name);
}

bool crs_from_text(Crs *crs, const char *text, Faults *faults) {
    OGRSpatialReferenceH system = gdal.OSRNewSpatialReference(NULL);
    gdal.OSRSetAxisMappingStrategy(system, OAMS_TRADITIONAL_GIS_ORDER);
    *crs = crs_named(import(system, text) ? system : NULL);
    if (*crs->name)
        return connect_to_wgs84(crs, system, faults);
    gdal.OSRRelease(system);
    return fail(faults, STATUS_INVALID,
                "the coordinate system \"%.100s\" is not known; give the option crs as a code such "
                "as EPSG:27700, as WKT or as a PROJ string, and not as a file or a link",
                text);
}

bool crs_from_layer(Crs *crs, OGRSpatialReferenceH system, Faults *faults) {
    *crs = crs_named(system);
    return !*crs->name || connect_to_wgs84(crs, gdal.OSRClone(system), faults);
}

void crs_free(Crs *crs) {
    if (crs->transformation)
        gdal.OCTDestroyCoordinateTransformation(crs->transformation);
    *crs = (Crs){0};
}

static const Position *transform_batch(const Crs *crs, Position *positions, int count) {
    double x[BATCH];
    double y[BATCH];
    int done[BATCH] = {0};
    for (int i = 0; i < count; i++) {
        x[i] = positions[i].x;
        y[i] = positions[i].y;
    }
    gdal.OCTTransformEx(crs->transformation, count, x, y, NULL, done);
    library_error();
    for (int i = 0; i < count; i++) {
        if (!done[i] || !(fabs(x[i]) <= 180) || !(fabs(y[i]) <= 90))
            return &positions[i];
        if (x[i] != positions[i].x || y[i] != positions[i].y)
            positions[i] = (Position){round(x[i] * STEPS_PER_DEGREE) / STEPS_PER_DEGREE,
                                      round(y[i] * STEPS_PER_DEGREE) / STEPS_PER_DEGREE};
    }
    return NULL;
}

const Position *crs_transform(const Crs *crs, Position *positions, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(positions[i].x) || !isfinite(positions[i].y))
            return &positions[i];
    const Position *wrong = NULL;
    for (size_t first = 0; crs->transformation && !wrong && first < count; first += BATCH)
        wrong = transform_batch(crs, positions + first,
                                count - first < BATCH ? (int)(count - first) : BATCH);
    return wrong;
}
