/* Words for a road that has no name. */
#pragma once

#include "formats/exports/stretches.h"

/* Such as "service road off High Street" or "roundabout". NULL for a stretch that has a name or is
 * on no link, and without longitudes and latitudes. It lasts as long as the export. */
const char *describe_road(Export *export, const Stretch *stretch);
