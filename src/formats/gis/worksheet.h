/* Two things in the XML of an Excel sheet that GDAL gets wrong. */
#pragma once

#include "base/buffer.h"

/* Whether a formula has no saved result. GDAL would take its cell for empty. */
bool worksheet_lacks_results(const char *sheet);

/* Removes the cells and rows that have only a format. GDAL refuses a sheet with one far below or
 * beside its data. */
void worksheet_drop_empty_cells(Buffer *sheet);
