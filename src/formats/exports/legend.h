/* The column beside an SVG's map: what the marks mean, and each route's totals. */
#pragma once

#include "formats/exports/export.h"

enum { LEGEND_WIDTH = 380 }; /* pixels */

/* At least as high as the legend will be. */
double legend_height(Export *export);

void draw_legend(Export *export, double left);
