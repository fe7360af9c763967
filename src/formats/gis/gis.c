#include "formats/gis/gis.h"

#include <stdlib.h>

#include "base/words.h"
#include "formats/gdal/gdal.h"
#include "formats/gis/kml.h"

static bool has_part(const Files *files, const File *data_set, const char *ending) {
    for (const File *file = files->items; file < files->items + files->count; file++)
        if (is_part_of(file, data_set) && word_in(path_ending(file->path), ending))
            return true;
    return false;
}

/* Without its table, a shapefile's one-way streets would be lost. */
static bool is_whole(const Files *files, const File *data_set, Faults *faults) {
    return data_set->format != GIS_SHAPEFILE || has_part(files, data_set, "dbf") ||
           fail(faults, STATUS_UNREADABLE,
                "the shapefile%s%.150s comes without its .dbf, which holds the columns; zip the "
                ".shp, .shx, .dbf, .prj and .cpg together",
                *data_set->path ? " " : "", data_set->path);
}

/* GDAL would leave an entity's text out, without an error. */
static bool has_no_entities(const File *file, Faults *faults) {
    return file->format != GIS_GML || !strstr(file->content.bytes, "<!ENTITY") ||
           fail(faults, STATUS_UNREADABLE,
                "GML has no definitions in its DOCTYPE, and entities are not read");
}

static bool read_kml(const Files *files, const File *data_set, const LayerOptions *options,
                     Layers *layers, Faults *faults) {
    char *name = data_set_name(files, data_set);
    bool read = name ? kml_read(data_set->content.bytes, *name ? name : "placemarks", options,
                                layers, faults)
                     : fail_memory(faults);
    free(name);
    return read;
}

bool gis_read(const Files *files, size_t max_size, const LayerOptions *options, Layers *layers,
              Faults *faults) {
    bool needs_gdal = false;
    for (const File *file = files->items; file < files->items + files->count; file++) {
        if (!is_whole(files, file, faults) || !has_no_entities(file, faults) ||
            (file->format == GIS_KML && !read_kml(files, file, options, layers, faults)))
            return false;
        needs_gdal |= is_for_gdal(file->format);
    }
    if (files->lacks_results)
        layers_warn(layers,
                    "Formulas in the workbook have no saved results, and are read as empty. "
                    "Open it in a spreadsheet and save it again.");
    return (!needs_gdal || gdal_read(files, max_size, options, layers, faults)) &&
           (!layers->arena.failed || fail_memory(faults));
}
