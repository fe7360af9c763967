/* A one-line progress bar on standard error, for terminals. */
#pragma once

#include <stdbool.h>

bool progress_is_visible(void);

/* Redraws the line. `share` runs from 0 to 1. */
void progress_draw(double share, const char *text);
void progress_clear(void);
