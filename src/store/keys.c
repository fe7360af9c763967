#include "store/keys.h"

#include <stdio.h>

#include "base/log.h"
#include "store/parts.h"

static bool read_key(Connection *connection, bool found, Key *key) {
    if (!found)
        return false;
    *key = (Key){row_integer(connection, 0), .created_at = row_real(connection, 3),
                 .revoked_at = row_real(connection, 4), .only_metrics = row_integer(connection, 5)};
    snprintf(key->id, sizeof key->id, "%s", row_text(connection, 1));
    snprintf(key->name, sizeof key->name, "%s", row_text(connection, 2));
    return true;
}

#define KEY_COLUMNS "number, id, name, created_at, revoked_at, only_metrics"

StoreResult store_add_key(Store *store, const Owner *previous_owner, Key *key, Secret *secret) {
    Key wanted = *key;
    *secret = secret_new(KEY_PREFIX);
    random_id(wanted.id, sizeof wanted.id);
    Hash hash = secret_hash(secret->text);
    BEGIN(store->writing, ACCESS_WRITE);
    bool added = read_key(
        connection,
        connection_query(connection,
                         "INSERT INTO keys (id, name, hash, only_metrics, created_at)"
                         " VALUES ($1, $2, $3, $4, unix_now()) RETURNING " KEY_COLUMNS,
                         "sssi", wanted.id, wanted.name, hash.text, (int64_t)wanted.only_metrics),
        key);
    if (added && previous_owner) {
        connection_query(connection, "UPDATE jobs SET owner = $1 WHERE owner = $2", "ii",
                         key->number, *previous_owner);
        connection_query(connection, "UPDATE tickets SET owner = $1 WHERE owner = $2", "ii",
                         key->number, *previous_owner);
    }
    return finish(connection, added);
}

StoreResult store_revoke_key(Store *store, const Key *key, int *cancelled) {
    BEGIN(store->writing, ACCESS_WRITE);
    lock_owner(connection, key->number);
    StoreResult result =
        finish(connection, connection_query(connection,
                                            "UPDATE keys SET revoked_at = coalesce(revoked_at, "
                                            "unix_now()) WHERE number = $1 RETURNING 1",
                                            "i", key->number));
    return result == STORE_OK ? cancel_jobs_of(store, key->number, cancelled) : result;
}

StoreResult store_list_keys(Store *store, Buffer *keys) {
    BEGIN(store->fetching, ACCESS_READ);
    Key key;
    for (bool found =
             connection_query(connection, "SELECT " KEY_COLUMNS " FROM keys ORDER BY number", "");
         read_key(connection, found, &key); found = connection_next(connection))
        buffer_add(keys, &key, sizeof key);
    StoreResult result = finish(connection, true);
    return keys->failed ? STORE_FAILED : result;
}

StoreResult store_check_key(Store *store, const char *secret, bool *any, Key *key) {
    Hash hash = secret ? secret_hash(secret) : (Hash){""};
    BEGIN(store->polling, ACCESS_READ);
    bool answered =
        connection_query(connection,
                         "SELECT own.number, own.id, latest.number, own.only_metrics"
                         " FROM (SELECT max(number) AS number FROM keys) AS latest"
                         " LEFT JOIN keys AS own ON own.hash = $1 AND own.revoked_at IS NULL",
                         "s", hash.text);
    *key = (Key){answered ? row_integer(connection, 0) : NO_OWNER};
    snprintf(key->id, sizeof key->id, "%s", answered ? row_text(connection, 1) : "");
    key->only_metrics = answered && row_integer(connection, 3);
    *any = !answered || row_integer(connection, 2) > 0;
    return finish(connection, key->number != NO_OWNER);
}
