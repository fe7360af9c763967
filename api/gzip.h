#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Whether an Accept-Encoding header, which may be NULL, takes gzip. */
bool accepts_gzip(const char *header);

/* Returns the compressed bytes for the caller to free, and replaces *size by their size. Returns
 * NULL when memory runs out. */
char *gzip(const char *bytes, size_t *size);
