/* What the store needs of PostgreSQL beyond its driver. */
#pragma once

#include "store/connection.h"

bool postgres_is_address(const char *address);

/* Records a fault if the address is invalid or libpq could misread part of its password. The fault
 * does not quote the address. */
bool postgres_check_address(const char *address, Faults *faults);

/* Waits for up to `seconds`, and calls the handler for each notification that has arrived. */
void postgres_await(Connection *connection, double seconds,
                    void (*handler)(void *context, const char *notification), void *context);
