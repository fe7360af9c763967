/* Times of day and durations as people write them. */
#pragma once

#include <stdbool.h>

/* Reads "H:MM" or "H:MM:SS" as seconds. The hours may pass 23. Returns false for any other text,
 * and then leaves `seconds` as it was. */
bool clock_time_parse(const char *text, double *seconds);
