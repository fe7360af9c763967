/* Esri JSON, as ArcGIS's servers answer a query. GDAL's reader is not used, because it drops
 * curves, and the attributes of a file without "fields". */
#pragma once

#include "formats/gis/layer_list.h"

bool esri_json_recognises(const json_t *json);

/* The layer's texts point into `json`. */
bool esri_json_read(const json_t *json, const LayerOptions *options, Layers *layers,
                    Faults *faults);
