#include "formats/gdal/child/data_sets.h"

#include <iconv.h>

#include "base/words.h"
#include "formats/gdal/child/reading.h"

#define GML_REGISTRY "/vsimem/registry.xml"

/* These are the only drivers that stay registered, and a file is offered only to its own. */
static const struct {
    const char *driver, *ending, *title, *options[4];
} FORMATS[GIS_XLS] = {
    /* The parent converts a shapefile's text, since we may not load the converters. */
    [GIS_SHAPEFILE] = {"ESRI Shapefile", "shp", "shapefile", {"ENCODING="}},
    [GIS_GEOPACKAGE] = {"GPKG", "gpkg", "GeoPackage"},
    [GIS_FLATGEOBUF] = {"FlatGeobuf", "fgb", "FlatGeobuf file"},
    [GIS_GEODATABASE] = {"OpenFileGDB", "gdb", "geodatabase"},
    [GIS_GML] = {"GML",
                 "gml",
                 "GML file",
                 {"DOWNLOAD_SCHEMA=NO", "WRITE_GFS=NO", "REGISTRY=" GML_REGISTRY}},
    [GIS_XLSX] = {"XLSX", "xlsx", "workbook"},
    [GIS_ODS] = {"ODS", "ods", "workbook"},
};

static const char *const SETTINGS[][2] = {
    {"GDAL_DRIVER_PATH", "disable"},
    {"GDAL_PYTHON_DRIVER_PATH", "disable"},
    {"GDAL_PAM_ENABLED", "NO"},
    {"GDAL_NUM_THREADS", "1"},
    {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
    {"SPATIALITE_LOAD", "NO"},
    {"OGR_SQLITE_PRAGMA", "temp_store=MEMORY"},
    {"GML_PARSER", "EXPAT"},
    {"GML_SKIP_RESOLVE_ELEMS", "ALL"},
    {"GML_FIELDTYPES", "ALWAYS_STRING"},
    /* A sheet comes as it stands. Our CSV reader finds the header. */
    {"OGR_XLSX_HEADERS", "DISABLE"},
    {"OGR_ODS_HEADERS", "DISABLE"},
};

typedef struct {
    char text[128];
} Path;

static bool is_allowed(GDALDriverH driver) {
    for (GisFormat format = 0; format < GIS_XLS; format++)
        if (strcmp(gdal.GDALGetDriverShortName(driver), FORMATS[format].driver) == 0)
            return true;
    return false;
}

void data_sets_prepare(void) {
    for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++)
        gdal.CPLSetConfigOption(SETTINGS[i][0], SETTINGS[i][1]);
    gdal.GDALAllRegister();
    for (int i = gdal.GDALGetDriverCount() - 1; i >= 0; i--)
        if (!is_allowed(gdal.GDALGetDriver(i)))
            gdal.GDALDeregisterDriver(gdal.GDALGetDriver(i));
    /* GDAL's own list of GML's dialects is a file, and names others. */
    static char registry[] = "<gml_registry/>";
    gdal.VSIFCloseL(
        gdal.VSIFileFromMemBuffer(GML_REGISTRY, (GByte *)registry, strlen(registry), false));
    /* A converter that stays open keeps its module loaded for the libraries' own use. */
    static const char *const encodings[] = {"UTF-16LE", "UCS-2LE", "CP1252"};
    for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++)
        (void)iconv_open("UTF-8", encodings[i]);
    xls_prepare();
    library_error();
}

/* No path of the user's reaches GDAL: only the names of a geodatabase's tables, which are
 * hexadecimal numbers, and a shapefile's endings, which the parent chose from a list. */
static Path path_of_part(const Path *data_set, GisFormat format, const char *name) {
    Path path = *data_set;
    char *end = path.text + strlen(path.text);
    if (format == GIS_SHAPEFILE)
        snprintf(end - 3, 4, "%s", path_ending(name));
    else if (format == GIS_GEODATABASE)
        snprintf(end, 32, "/%s", name);
    for (char *at = path.text; *at; at++)
        *at = (char)(isalnum((unsigned char)*at) || strchr("./", *at) ? tolower(*at) : '_');
    return path;
}

/* A GeoPackage that was last used with a write-ahead log says so in its header, and SQLite would
 * then want that log's files. */
static void leave_log_mode(Bytes file) {
    enum { WRITE_VERSION = 18, READ_VERSION = 19 };
    unsigned char *header = (unsigned char *)file.bytes;
    if (file.size > READ_VERSION && header[READ_VERSION] == 2)
        header[WRITE_VERSION] = header[READ_VERSION] = 1;
}

static void place_files(Reading *reading, Cursor *request, const Path *path) {
    bool has_index = false;
    if (reading->format == GIS_GEODATABASE)
        gdal.VSIMkdir(path->text, 0700);
    for (int count = take_count(request); count > 0; count--) {
        const char *name = take_text(request);
        Bytes file = {0};
        file.bytes = (const unsigned char *)take_bytes(request, &file.size);
        if (reading->format == GIS_GEOPACKAGE)
            leave_log_mode(file);
        if (reading->format == GIS_SHAPEFILE && word_in(path_ending(name), "dbf"))
            reading->dbf = file;
        has_index |= word_in(path_ending(name), "shx");
        gdal.VSIFCloseL(gdal.VSIFileFromMemBuffer(path_of_part(path, reading->format, name).text,
                                                  (GByte *)file.bytes, file.size, false));
    }
    gdal.CPLSetConfigOption("SHAPE_RESTORE_SHX", has_index ? "NO" : "YES");
}

/* Where a format has no name for its layer, GDAL gives it that of the file. */
static const char *name_of(const Reading *reading, OGRLayerH layer) {
    const char *name = gdal.OGR_L_GetName(layer);
    return strcmp(name, "features") == 0 && *reading->name ? reading->name : name;
}

static bool send_layers(Reading *reading) {
    bool sent = true;
    for (int i = 0; sent && i < gdal.GDALDatasetGetLayerCount(reading->data_set); i++) {
        OGRLayerH layer = gdal.GDALDatasetGetLayer(reading->data_set, i);
        const char *name = name_of(reading, layer);
        if (strcmp(name, "layer_styles") == 0) /* QGIS keeps colours there. */
            continue;
        if (!is_wanted(reading, name))
            send_skipped(reading, name, crs_named(gdal.OGR_L_GetSpatialRef(layer)).name,
                         gdal.OGR_L_GetFeatureCount(layer, true));
        else if (gdal.OGR_L_GetGeomType(layer) == wkbNone)
            sent = send_table(reading, layer, name);
        else
            sent = send_features(reading, layer, name);
        library_error();
    }
    return sent;
}

static bool read_data_set(Reading *reading, Cursor *request, int number) {
    Path path;
    GisFormat format = reading->format;
    snprintf(path.text, sizeof path.text, "/vsimem/%d/features.%s", number, FORMATS[format].ending);
    place_files(reading, request, &path);
    reading->data_set = gdal.GDALOpenEx(path.text, GDAL_OF_VECTOR | GDAL_OF_READONLY,
                                        (const char *[]){FORMATS[format].driver, NULL},
                                        FORMATS[format].options, NULL);
    const char *error = library_error();
    if (!reading->data_set || (error && format != GIS_GEOPACKAGE))
        return fail(reading->faults, STATUS_UNREADABLE,
                    "the %s%s%.80s is cut off or damaged, or is not one%s%s", FORMATS[format].title,
                    *reading->name ? " " : "", reading->name, error ? ". GDAL says: " : "",
                    error ? error : "");
    if (error)
        send_warning(reading, "A layer of the GeoPackage may be missing. GDAL says: %s", error);
    bool sent = send_layers(reading);
    gdal.GDALClose(reading->data_set);
    library_error();
    return sent;
}

static Bytes take_only_file(Cursor *request) {
    Bytes file = {0};
    take_number(request, 1);
    take_text(request);
    file.bytes = (const unsigned char *)take_bytes(request, &file.size);
    return file;
}

bool read_data_sets(Cursor *request, Buffer *reply, Faults *faults) {
    Reading reading = {.reply = reply, .faults = faults};
    const char *crs = take_text(request);
    bool sent = !*crs || crs_from_text(&reading.given, crs, faults);
    reading.names = *request;
    for (int count = take_count(request); count > 0; count--)
        take_text(request);
    for (int i = 0, count = take_count(request); sent && i < count; i++) {
        reading.format = take_number(request, GIS_XLS);
        reading.name = take_text(request);
        reading.dbf = (Bytes){0};
        sent = reading.format == GIS_XLS ? send_xls(&reading, take_only_file(request))
                                         : read_data_set(&reading, request, i);
    }
    return sent;
}
