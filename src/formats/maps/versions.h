/* A history file, or two extracts joined end to end, has several versions of one element. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"

typedef struct {
    int64_t id;
    int number; /* 0 if the file gives none */
    bool is_deleted;
} OsmVersion;

/* The first member of each entry in a list of elements. */
typedef struct {
    OsmVersion version;
    int item; /* the reader's number for what it kept of this version, or NONE */
} OsmEntry;

/* Sorts a list of entries of `size` bytes by id, and keeps only the newest version of each element
 * that is not deleted. */
void settle_versions(Buffer *entries, size_t size);

/* In a settled list; NULL if it has no such element. */
void *find_entry(const Buffer *entries, size_t size, int64_t id);
