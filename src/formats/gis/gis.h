/* Reads the layers of every data set in a GIS file. */
#pragma once

#include "formats/gis/files.h"
#include "formats/gis/layer_list.h"

/* KML and GML in `files` must be decoded. `max_size` is the limit on the upload. */
bool gis_read(const Files *files, size_t max_size, const LayerOptions *options, Layers *layers,
              Faults *faults);
