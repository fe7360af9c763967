/* The files that make up one upload: a GIS file alone, a shapefile's parts, or what a zip holds.
 * They stay in memory, so a path is only a label. */
#pragma once

#include "base/buffer.h"
#include "base/faults.h"
#include "formats/bytes.h"

typedef enum {
    GIS_SHAPEFILE,
    GIS_GEOPACKAGE,
    GIS_FLATGEOBUF,
    GIS_GEODATABASE,
    GIS_GML,
    GIS_XLSX,
    GIS_ODS,
    GIS_XLS,
    GIS_KML,
    GIS_NONE,
} GisFormat;

/* A data set is a file with a format, and the files that are its parts. */
typedef struct {
    char *path; /* empty for a file that came without a name */
    Buffer content;
    GisFormat format;
} File;

/* Starts as {0}. */
typedef struct {
    File *items;
    int count, capacity, data_sets;
    size_t unpacked;    /* bytes, with those inside workbooks */
    bool lacks_results; /* of formulas in a workbook */
} Files;

#define SHAPEFILE_PARTS "shp shx dbf prj cpg"

/* The format of a binary file, by its first bytes. Workbooks in zips are not known here. */
GisFormat gis_format_of(Bytes file);

/* KML, GML or none. */
GisFormat gis_format_of_text(const char *text);

/* The format of a file that is one among others: some parts are told apart only by their names. */
GisFormat gis_format_at(const char *path, Bytes file);

/* Takes over `content`, even on failure. */
bool files_add(Files *files, const char *path, Buffer *content, GisFormat format, Faults *faults);
void files_free(Files *files);

bool is_part_of(const File *file, const File *data_set);

/* The data set's name: its file's, without the ending. NULL when memory runs out. */
char *data_set_name(const Files *files, const File *data_set);

/* After the last slash, and after the last dot of that; the ending may be empty. */
const char *path_base(const char *path);
const char *path_ending(const char *path);

static inline Bytes bytes_of(const Buffer *buffer) {
    return (Bytes){(const unsigned char *)buffer->bytes, buffer->size};
}
