#pragma once

#include "base/buffer.h"
#include "model/instance.h"

/* Adds the Positions of a POINT, a LINESTRING, or a MULTILINESTRING whose parts run on from each
 * other. False if the text is none of these. */
bool wkt_read(const char *text, Buffer *positions);
