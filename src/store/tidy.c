/* Freeing the space of what was deleted or replaced, a little at a time. */
#include "base/clock.h"
#include "store/parts.h"

/* PostgreSQL's vacuum visits whole indexes, so it pauses for this many times as long as it ran, and
 * for at least so many seconds. */
#define VACUUM_PAUSE_FACTOR 20.0
#define LEAST_VACUUM_PAUSE 2.0

#define ABANDONED "FROM large_documents WHERE job IS NULL AND keep_until < unix_now() LIMIT 1"

static StoreResult find_abandoned(Store *store) {
    BEGIN(store->fetching, ACCESS_READ);
    return finish(connection, connection_query(connection, "SELECT 1 " ABANDONED, ""));
}

/* Clearing the lease keeps a writer that was only paused from finishing the document. */
static StoreResult sweep(Store *store) {
    BEGIN(store->writing, ACCESS_WRITE_LAZY);
    bool found = connection_query(connection,
                                  "UPDATE large_documents SET keep_until = 0 WHERE number ="
                                  " (SELECT number " ABANDONED " {FOR UPDATE SKIP LOCKED})"
                                  " RETURNING number",
                                  "");
    int64_t number = found ? row_integer(connection, 0) : 0;
    if (found && !connection_query(connection,
                                   "DELETE FROM chunks WHERE number IN (SELECT number FROM chunks"
                                   " WHERE document = $1 LIMIT 16) RETURNING 1",
                                   "i", number))
        connection_query(connection, "DELETE FROM large_documents WHERE number = $1", "i", number);
    return finish(connection, found);
}

static StoreResult shrink(Store *store) {
    double began = clock_seconds();
    if (!store->may_shrink || began < store->next_shrink)
        return STORE_MISSING;
    BEGIN(store->writing, ACCESS_READ);
    store->may_shrink = false;
    bool has_more = connection->driver->shrink(connection);
    StoreResult result = finish(connection, has_more);
    if (result != STORE_MISSING)
        store->may_shrink = true;
    if (store_is_shared(store) || result == STORE_FAILED)
        store->next_shrink =
            clock_seconds() + LEAST_VACUUM_PAUSE + VACUUM_PAUSE_FACTOR * (clock_seconds() - began);
    return result;
}

StoreResult store_tidy(Store *store) {
    StoreResult result = find_abandoned(store);
    if (result == STORE_OK)
        return sweep(store);
    return result == STORE_MISSING ? shrink(store) : result;
}
