#include "formats/gis/files.h"

#include <stdlib.h>
#include <strings.h>

#include "base/words.h"
#include "formats/xml.h"

/* Each data set looks through all the files for its parts. */
enum { MAX_DATA_SETS = 200, GML_WITHIN = 4096 };

GisFormat gis_format_of(Bytes file) {
    if (starts_with(file, "\0\0\x27\x0A\0\0\0\0", 8))
        return GIS_SHAPEFILE;
    if (starts_with(file, "SQLite format 3", 16))
        return GIS_GEOPACKAGE;
    if (starts_with(file, "fgb\3fgb", 7))
        return GIS_FLATGEOBUF;
    return starts_with(file, "\xD0\xCF\x11\xE0", 4) ? GIS_XLS : GIS_NONE;
}

GisFormat gis_format_of_text(const char *text) {
    XmlName root = xml_root(text);
    if (word_in(root.text, "kml Document Folder Placemark"))
        return GIS_KML;
    static const char gml[] = "opengis.net/gml";
    if (!*root.text || word_in(root.text, "osm osmChange"))
        return GIS_NONE;
    return memmem(text, strnlen(text, GML_WITHIN), gml, strlen(gml)) ? GIS_GML : GIS_NONE;
}

const char *path_base(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_ending(const char *path) {
    const char *dot = strrchr(path_base(path), '.');
    return dot ? dot + 1 : path + strlen(path);
}

/* A shapefile's index begins as its shapes do, and Word's files as Excel's. */
GisFormat gis_format_at(const char *path, Bytes file) {
    const char *ending = path_ending(path);
    if (strcasecmp(path_base(path), "a00000001.gdbtable") == 0)
        return GIS_GEODATABASE;
    if (word_in(ending, "kml gml"))
        return word_in(ending, "kml") ? GIS_KML : GIS_GML;
    if (word_in(ending, "shp"))
        return GIS_SHAPEFILE;
    GisFormat format = gis_format_of(file);
    bool is_another = format == GIS_SHAPEFILE || (format == GIS_XLS && !word_in(ending, "xls"));
    return is_another ? GIS_NONE : format;
}

static bool make_room(Files *files) {
    if (files->count < files->capacity)
        return true;
    File *items = realloc(files->items, (2 * (size_t)files->count + 4) * sizeof *items);
    if (items) {
        files->items = items;
        files->capacity = 2 * files->count + 4;
    }
    return items != NULL;
}

bool files_add(Files *files, const char *path, Buffer *content, GisFormat format, Faults *faults) {
    File file = {strdup(path), *content, format};
    *content = (Buffer){0};
    if (!file.path || !buffer_reserve(&file.content, 0) || !make_room(files)) {
        free(file.path);
        buffer_free(&file.content);
        return fail_memory(faults);
    }
    files->items[files->count++] = file;
    files->unpacked += file.content.size;
    files->data_sets += format != GIS_NONE;
    return files->data_sets <= MAX_DATA_SETS ||
           fail(faults, STATUS_TOO_LARGE,
                "the zip holds more than %d GIS files; zip the ones that are needed",
                MAX_DATA_SETS);
}

void files_free(Files *files) {
    for (int i = 0; i < files->count; i++) {
        free(files->items[i].path);
        buffer_free(&files->items[i].content);
    }
    free(files->items);
    *files = (Files){0};
}

static bool same_start(const char *a, const char *a_end, const char *b, const char *b_end) {
    return a_end - a == b_end - b && strncasecmp(a, b, (size_t)(a_end - a)) == 0;
}

bool is_part_of(const File *file, const File *data_set) {
    const char *a = file->path;
    const char *b = data_set->path;
    if (file->format != GIS_NONE)
        return file == data_set;
    if (data_set->format == GIS_GEODATABASE)
        return same_start(a, path_base(a), b, path_base(b)) &&
               word_in(path_ending(a), "gdbtable gdbtablx");
    return data_set->format == GIS_SHAPEFILE && word_in(path_ending(a), SHAPEFILE_PARTS) &&
           same_start(a, path_ending(a), b, path_ending(b));
}

/* Files of one name in several folders keep their folders. */
char *data_set_name(const Files *files, const File *data_set) {
    if (data_set->format == GIS_GEODATABASE) /* Its layers have names of their own. */
        return strdup("");
    const char *name = path_base(data_set->path);
    const char *end = *path_ending(name) ? path_ending(name) - 1 : name + strlen(name);
    for (const File *other = files->items; other < files->items + files->count; other++)
        if (other != data_set && other->format != GIS_NONE &&
            strcasecmp(path_base(other->path), path_base(data_set->path)) == 0)
            name = data_set->path;
    return strndup(name, (size_t)(end - name));
}
