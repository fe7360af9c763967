/* A pool of database connections. Each is opened when it is first needed, and again after it has
 * broken. */
#pragma once

#include <stdatomic.h>

#include "base/event.h"
#include "store/connection.h"
#include "store/store.h"

typedef struct Pool {
    const Driver *driver;
    const char *address;
    bool only_reads; /* so a standby will do */
    pthread_mutex_t mutex;
    Event returns;
    Connection **idle;
    int size, idle_count;
    double down_until; /* after a failure to connect, no thread retries before this time */
    _Atomic double failed_at, broken_at, logged_at;
    atomic_int_fast64_t passing_errors, lasting_errors;
} Pool;

bool pool_init(Pool *pool, const Driver *driver, const char *address, bool only_reads, int size);
void pool_free(Pool *pool);

/* Returns NULL if no connection comes free in time. The connection returned may already have
 * `failed` set. */
Connection *pool_begin(Pool *pool, Access access);

/* Commits, or rolls back and logs the error; and gives the connection back. */
StoreResult pool_end(Connection *connection);

/* The same for an error that is reported otherwise, or does not matter. */
void pool_end_quietly(Connection *connection);
