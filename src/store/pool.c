#include "store/pool.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/log.h"

#define LONGEST_WAIT 4.0
#define RECONNECT_PAUSE 0.1
#define LOG_PAUSE 1.0

static _Thread_local char last_error[sizeof((Connection *)0)->error];

const char *store_error(void) {
    return last_error;
}

bool pool_init(Pool *pool, const Driver *driver, const char *address, bool only_reads, int size) {
    *pool = (Pool){driver,     address,
                   only_reads, PTHREAD_MUTEX_INITIALIZER,
                   NEW_EVENT,  calloc((size_t)size, sizeof(Connection *)),
                   size};
    for (; pool->idle && pool->idle_count < size; pool->idle_count++) {
        Connection *connection = pool->idle[pool->idle_count] = calloc(1, driver->size);
        if (!connection)
            return false;
        connection->driver = driver;
        connection->pool = pool;
    }
    return pool->idle != NULL;
}

void pool_free(Pool *pool) {
    for (int i = 0; i < pool->idle_count; i++) {
        pool->driver->close(pool->idle[i]);
        free(pool->idle[i]);
    }
    free(pool->idle);
}

static StoreResult note_failure(Pool *pool, const char *error, bool is_lasting) {
    double now = clock_seconds();
    bool is_news = is_lasting && now >= pool->broken_at + LOG_PAUSE;
    snprintf(last_error, sizeof last_error, "%s", error);
    *(is_lasting ? &pool->broken_at : &pool->failed_at) = now;
    ++*(is_lasting ? &pool->lasting_errors : &pool->passing_errors);
    if (is_news || now >= pool->logged_at + LOG_PAUSE) {
        pool->logged_at = now;
        log_error("store: %s%s", error, is_lasting ? "; this error will not pass by itself" : "");
    }
    return is_lasting ? STORE_BROKEN : STORE_FAILED;
}

/* Takes the most recently used connection, so that a quiet node keeps few connections open. */
static Connection *take(Pool *pool, bool *is_down) {
    pthread_mutex_lock(&pool->mutex);
    Connection *connection = pool->idle_count ? pool->idle[--pool->idle_count] : NULL;
    *is_down = pool->down_until > 0 && clock_seconds() < pool->down_until;
    pthread_mutex_unlock(&pool->mutex);
    return connection;
}

Connection *pool_begin(Pool *pool, Access access) {
    bool is_down = false;
    Connection *connection = take(pool, &is_down);
    for (double deadline = connection ? 0 : clock_seconds() + LONGEST_WAIT; !connection;) {
        uint64_t seen = event_count(&pool->returns);
        if ((connection = take(pool, &is_down)))
            break;
        if (is_down || event_wait(&pool->returns, seen, deadline - clock_seconds()) == seen) {
            note_failure(pool, "no connection is free", false);
            return NULL;
        }
    }
    connection->failed = connection->is_lasting = false;
    if (is_down) {
        connection_fail(connection, "the database is away");
        return connection;
    }
    pool->driver->ensure_connected(connection, pool->address);
    if (connection->failed) {
        pthread_mutex_lock(&pool->mutex);
        pool->down_until = clock_seconds() + RECONNECT_PAUSE;
        pthread_mutex_unlock(&pool->mutex);
    }
    pool->driver->begin(connection, access);
    return connection;
}

static void give_back(Connection *connection) {
    Pool *pool = connection->pool;
    pthread_mutex_lock(&pool->mutex);
    pool->idle[pool->idle_count++] = connection;
    pthread_mutex_unlock(&pool->mutex);
    event_raise(&pool->returns);
}

StoreResult pool_end(Connection *connection) {
    connection->driver->end(connection);
    StoreResult result = connection->failed ? note_failure(connection->pool, connection->error,
                                                           connection->is_lasting)
                                            : STORE_OK;
    give_back(connection);
    return result;
}

void pool_end_quietly(Connection *connection) {
    connection->driver->end(connection);
    give_back(connection);
}
