#pragma once

#include "base/faults.h"
#include "store/connection.h"

/* Brings the database up to this version's format. One from a newer version, or from another
 * program, is refused untouched. */
bool store_migrate(Connection *connection, const char *path, Faults *faults);
