/* The table of attributes that ArcGIS and others write into a placemark's description. */
#pragma once

#include "base/arena.h"
#include "base/buffer.h"

/* Appends a Tag to `tags` for each row of two cells that has a name and a value. Returns whether
 * there was any row of two cells. The texts go in the arena. */
bool read_html_table(const char *html, Arena *arena, Buffer *tags);
