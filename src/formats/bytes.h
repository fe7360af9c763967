/* A file's content, which somebody else owns. */
#pragma once

#include <stdbool.h>
#include <string.h>

typedef struct {
    const unsigned char *bytes;
    size_t size;
} Bytes;

static inline bool starts_with(Bytes file, const char *prefix, size_t length) {
    return file.size >= length && memcmp(file.bytes, prefix, length) == 0;
}
