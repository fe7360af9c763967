/* What GDAL does for us. It runs in a confined child process, which is this program started again;
 * only that process loads the library. */
#pragma once

#include <stddef.h>

#include "base/faults.h"
#include "model/instance.h"

/* Turns x, y (east, north) into longitude and latitude, in place. `crs` is a code such as
 * EPSG:27700, a URN, WKT or a PROJ string. Each call starts a process, so pass all the positions at
 * once. */
bool gdal_to_wgs84(const char *crs, Position *positions, size_t count, Faults *faults);

/* Every program that links these readers begins by asking whether it was started as the child. If
 * so, it calls gdal_child_main and passes the result to _exit. */
bool gdal_is_child(int argc, char **argv);
int gdal_child_main(void);
