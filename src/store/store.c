/* Opening the store, checking its state, and notifications between nodes. */
#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/clock.h"
#include "store/parts.h"
#include "store/postgres.h"

/* The seconds for which a successful probe is cached, and for which a failed write makes the store
 * not ready. */
#define PROBE_TTL 0.1
#define FAILURE_TTL 1.0

/* The seconds for which a lasting error does. The damage may be to one job alone, so a node that
 * meets no more of it goes back into service. */
#define DAMAGE_TTL 30.0

enum { LEAST_FREE_BYTES = 256 << 10 };

/* Locks the file, because two services on one file would each treat the other's running jobs as
 * abandoned. Sets *alone to whether the lock was obtained. */
static bool take_file(Store *store, StoreUse use, bool *alone, Faults *faults) {
    const char *path = store->address;
    if (strcmp(path, ":memory:") == 0 || strncmp(path, "file:", 5) == 0 || strstr(path, ":/") ||
        strstr(path, "password="))
        return fail(faults, STATUS_INVALID,
                    "the store must be the path of a file, or begin with postgresql://");
    store->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (store->lock < 0)
        return fail(faults, STATUS_INTERNAL, "cannot open %s: %s", path, strerror(errno));
    *alone = flock(store->lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
    return *alone || use >= USE_CONCURRENT ||
           fail(faults, STATUS_INTERNAL, "%s is in use by another arcroute service", path);
}

static bool make_pools(Store *store, const Driver *driver, int connections, Faults *faults) {
    int half = (connections + 1) / 2;
    Pool **pools[] = {&store->listening, &store->polling, &store->fetching, &store->writing,
                      &store->leasing};
    int sizes[] = {1, half, half, driver->is_shared ? half : 1, half};
    bool made = true;
    for (int i = 0; made && i < POOL_COUNT; i++) {
        int own = store->use == USE_SOLVING && i > 1 ? 1 : i;
        *pools[i] = &store->pools[own];
        made = own < i ||
               pool_init(*pools[i], driver, store->address, store->use == USE_COPYING, sizes[i]);
    }
    return made || fail_memory(faults);
}

static bool migrate(Store *store, bool may_change, Faults *faults) {
    Connection *connection = pool_begin(store->polling, ACCESS_READ);
    bool migrated =
        connection->failed
            ? fail(faults, STATUS_INTERNAL, "cannot use the store: %s", connection->error)
            : connection->driver->migrate(connection, may_change, faults);
    pool_end_quietly(connection);
    return migrated;
}

Store *store_open(const char *address, StoreUse use, int connections, Faults *faults) {
    Store *store = sodium_init() >= 0 ? calloc(1, sizeof *store) : NULL;
    if (!store) {
        fail_memory(faults);
        return NULL;
    }
    store->address = address;
    store->lock = -1;
    store->use = use;
    store->may_shrink = use == USE_ALONE;
    bool shared = postgres_is_address(address);
    bool alone = false;
    if ((shared ? postgres_check_address(address, faults)
                : take_file(store, use, &alone, faults)) &&
        make_pools(store, shared ? &POSTGRES_DRIVER : &SQLITE_DRIVER, connections, faults) &&
        migrate(store, alone, faults)) {
        if (alone && use >= USE_CONCURRENT)
            flock(store->lock, LOCK_UN);
        return store;
    }
    store_close(store);
    return NULL;
}

void store_close(Store *store) {
    if (!store)
        return;
    for (int i = 0; i < POOL_COUNT; i++)
        pool_free(&store->pools[i]);
    /* The lock is closed last, because closing any descriptor of the file drops SQLite's own locks
     * on it. */
    if (store->lock >= 0)
        close(store->lock);
    free(store);
}

bool store_is_shared(const Store *store) {
    return store->polling->driver->is_shared;
}

static StoreResult probe(Store *store) {
    BEGIN(store->writing, ACCESS_WRITE_LAZY);
    connection_query(connection,
                     "UPDATE probe SET checked_at = unix_now()"
                     "{ WHERE ctid = (SELECT ctid FROM probe FOR UPDATE SKIP LOCKED)}",
                     "");
    return finish(connection, true);
}

/* On a full disk, the probe's small write may still fit in space that SQLite already holds. */
static bool disk_is_full(const Store *store) {
    struct statvfs disk;
    return store->lock >= 0 && fstatvfs(store->lock, &disk) == 0 && disk.f_blocks > 0 &&
           (geteuid() == 0 ? disk.f_bfree : disk.f_bavail) * disk.f_frsize < LEAST_FREE_BYTES;
}

StoreResult store_readiness(Store *store) {
    double now = clock_seconds();
    for (int i = 0; i < POOL_COUNT; i++)
        if (store->pools[i].lasting_errors > 0 && now < store->pools[i].broken_at + DAMAGE_TTL)
            return STORE_BROKEN;
    if (now < store->writing->failed_at + FAILURE_TTL || disk_is_full(store))
        return STORE_FAILED;
    StoreResult result = now >= store->ready_at + PROBE_TTL ? probe(store) : STORE_OK;
    if (result == STORE_OK && now >= store->ready_at + PROBE_TTL)
        store->ready_at = now;
    return result;
}

StoreErrors store_errors(const Store *store) {
    StoreErrors errors = {0};
    for (int i = 0; i < POOL_COUNT; i++) {
        errors.passing += store->pools[i].passing_errors;
        errors.lasting += store->pools[i].lasting_errors;
    }
    return errors;
}

StoreResult store_statistics(Store *store, StoreStatistics *statistics) {
    BEGIN(store->fetching, ACCESS_READ);
    bool found = connection_query(
        connection,
        "SELECT [(SELECT page_count * page_size FROM pragma_page_count, pragma_page_size)]"
        "{(SELECT sum(pg_total_relation_size(oid)) FROM pg_class"
        " WHERE relnamespace = 'arcroute'::regnamespace AND relkind = 'r')},"
        " count(*) - count(token), count(token),"
        " coalesce((SELECT unix_now() - created_at FROM jobs"
        " WHERE number = (SELECT min(job) FROM tickets WHERE token IS NULL)), 0),"
        " (SELECT count(*) FROM webhooks WHERE job NOT IN (SELECT job FROM tickets)) FROM tickets",
        "");
    if (found)
        *statistics = (StoreStatistics){row_integer(connection, 0), row_integer(connection, 1),
                                        row_integer(connection, 2), row_real(connection, 3),
                                        row_integer(connection, 4)};
    return finish(connection, found);
}

void announce(Connection *connection, Notification notification, const char *job_id) {
    char payload[JOB_ID_LENGTH + 2];
    snprintf(payload, sizeof payload, "%c%s", notification, job_id);
    if (connection->driver->is_shared)
        connection_query(connection, "SELECT pg_notify('arcroute_' || left($1, 1), $1)", "s",
                         payload);
}

typedef struct {
    NotificationHandler *handler;
    void *context;
} Listener;

static void pass_on(void *context, const char *payload) {
    const Listener *listener = context;
    if (*payload)
        listener->handler(listener->context, (Notification)payload[0], payload + 1);
}

StoreResult store_listen(Store *store, bool wants_work, double seconds,
                         NotificationHandler *handler, void *context) {
    BEGIN(store->listening, ACCESS_READ);
    Listener listener = {handler, context};
    /* A connection without prepared statements is new, and has yet to subscribe. Each notification
     * costs the database a little for each listener, so a node subscribes only to the channels that
     * it needs. */
    if (!connection->statements[0]) {
        connection_query(connection, "LISTEN arcroute_i", "");
        if (wants_work)
            connection_query(connection, "LISTEN arcroute_w", "");
        if (store->use != USE_SOLVING)
            connection_query(connection, "LISTEN arcroute_e", "");
        handler(context, NOTIFY_WORK, "");
    }
    if (!connection->failed)
        postgres_await(connection, 0, pass_on, &listener);
    if (!connection->failed)
        postgres_await(connection, seconds, pass_on, &listener);
    if (connection->failed)
        connection->driver->close(connection);
    return finish(connection, true);
}
