/* Sizes and durations as mappers write them. */
#pragma once

#include "model/instance.h"

/* Metres or tonnes, from texts such as 3.5, "3,5 m", 12'6" or "10000 lbs". Of several that
 * semicolons divide, the lowest. INFINITY for "none" and the like; NAN if it is unreadable. */
double parse_size_limit(const char *text, SizeKind kind);

/* Seconds, from minutes, "H:MM", "H:MM:SS" or ISO 8601's "PT1H5M"; NAN if it is unreadable. */
double parse_duration(const char *text);
