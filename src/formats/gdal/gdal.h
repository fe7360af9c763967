/* What GDAL does for us. It runs in a confined child process, which is this program started again;
 * only that process loads the library. */
#pragma once

#include "formats/gis/files.h"
#include "formats/gis/layer_list.h"

/* Turns x, y (east, north) into longitude and latitude, in place. `crs` is a code such as
 * EPSG:27700, a URN, WKT or a PROJ string. Each call starts a process, so pass all the positions at
 * once. */
bool gdal_to_wgs84(const char *crs, Position *positions, size_t count, Faults *faults);

static inline bool is_for_gdal(GisFormat format) {
    return format < GIS_KML;
}

/* Adds the layers of the data sets that are for GDAL. `max_size` is the limit on the upload. It can
 * be called once for a list of layers. */
bool gdal_read(const Files *files, size_t max_size, const LayerOptions *options, Layers *layers,
               Faults *faults);

/* Every program that links these readers begins by asking whether it was started as the child. If
 * so, it calls gdal_child_main and passes the result to _exit. */
bool gdal_is_child(int argc, char **argv);
int gdal_child_main(void);
