/* Unpacks a zip into memory. */
#pragma once

#include "formats/gis/files.h"

bool is_zip(Bytes file);

/* Adds the zip's files, and those of zips in it, as long as they hold `max_size` bytes together. A
 * workbook is a zip too, and is added as one file. */
bool zip_unpack(Files *files, Bytes zip, size_t max_size, Faults *faults);
