/* An area that is given as a file, such as a council's boundary. */
#pragma once

#include "formats/formats.h"

/* The polygons of a GIS file or of GeoJSON, in any coordinate system that it names, or else the
 * corners that a text lists. The result is as that of area_from_json, or NULL with a fault. */
json_t *area_from_document(const Document *document, Faults *faults);
