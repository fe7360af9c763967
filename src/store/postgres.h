/* What the store needs of PostgreSQL beyond its driver. */
#pragma once

#include "store/connection.h"

bool postgres_is_address(const char *address);

/* A fault, which does not quote it, if libpq could take part of the password for something else. */
bool postgres_check_address(const char *address, Faults *faults);

/* Waits for up to so long, and passes on each notification that has come. */
void postgres_await(Connection *connection, double seconds,
                    void (*handler)(void *context, const char *notification), void *context);
