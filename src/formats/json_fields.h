/* The fields that each object of instance JSON may have. Every list ends in NULL. A test requires
 * that each of them survives writing and reading. */
#pragma once

#include "formats/builder.h"

extern const char *const *const ITEM_FIELDS[LIST_COUNT];
extern const char *const INSTANCE_FIELDS[], *const TRAVEL_FIELDS[];
extern const char *const OVERTIME_FIELDS[], *const BREAK_FIELDS[];
extern const char *const ADDRESS_FIELDS[], *const UNPLACED_FIELDS[];
