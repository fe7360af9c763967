/* KML. GDAL's reader is not used, because it reads the values "true" and "FT" of a typed field as
 * 0, drops fields that no schema lists, and puts a damaged position at 0,0, all without an error.
 */
#pragma once

#include "formats/gis/layer_list.h"

/* Adds a layer for each folder that has placemarks of its own. `name` is for those in no named
 * folder. */
bool kml_read(const char *text, const char *name, const LayerOptions *options, Layers *layers,
              Faults *faults);
