#include "store/keys.h"

#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "base/log.h"
#include "store/parts.h"

enum { SECRET_BYTES = 24 };

typedef struct {
    char text[2 * crypto_generichash_BYTES + 1];
} Hash;

/* A key is 192 random bits, which no one can guess at any speed. So a fast hash does, where a
 * password would need a slow one. */
static Hash hash_of(const char *secret) {
    unsigned char bytes[crypto_generichash_BYTES];
    Hash hash;
    crypto_generichash(bytes, sizeof bytes, (const unsigned char *)secret, strlen(secret), NULL, 0);
    sodium_bin2hex(hash.text, sizeof hash.text, bytes, sizeof bytes);
    return hash;
}

static void random_hex(char *text, size_t bytes) {
    unsigned char random[SECRET_BYTES];
    randombytes_buf(random, bytes);
    sodium_bin2hex(text, 2 * bytes + 1, random, bytes);
}

static bool read_key(Connection *connection, bool found, Key *key) {
    if (!found)
        return false;
    *key = (Key){row_integer(connection, 0), .created_at = row_real(connection, 3),
                 .revoked_at = row_real(connection, 4)};
    snprintf(key->id, sizeof key->id, "%s", row_text(connection, 1));
    snprintf(key->name, sizeof key->name, "%s", row_text(connection, 2));
    return true;
}

#define KEY_COLUMNS "number, id, name, created_at, revoked_at"

StoreResult store_add_key(Store *store, const char *name, const Owner *previous_owner, Key *key,
                          Secret *secret) {
    char id[sizeof key->id];
    *secret = (Secret){KEY_PREFIX};
    random_hex(id, sizeof id / 2);
    random_hex(secret->text + strlen(KEY_PREFIX), SECRET_BYTES);
    Hash hash = hash_of(secret->text);
    BEGIN(store->writing, ACCESS_WRITE);
    bool added =
        read_key(connection,
                 connection_query(
                     connection,
                     "INSERT INTO keys (id, name, hash, created_at) VALUES ($1, $2, $3, unix_now())"
                     " RETURNING " KEY_COLUMNS,
                     "sss", id, name, hash.text),
                 key);
    if (added && previous_owner) {
        connection_query(connection, "UPDATE jobs SET owner = $1 WHERE owner = $2", "ii",
                         key->number, *previous_owner);
        connection_query(connection, "UPDATE tickets SET owner = $1 WHERE owner = $2", "ii",
                         key->number, *previous_owner);
    }
    return finish(connection, added);
}

StoreResult store_revoke_key(Store *store, const Key *key) {
    BEGIN(store->writing, ACCESS_WRITE);
    return finish(connection, connection_query(connection,
                                               "UPDATE keys SET revoked_at = coalesce(revoked_at, "
                                               "unix_now()) WHERE number = $1 RETURNING 1",
                                               "i", key->number));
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
    Hash hash = secret ? hash_of(secret) : (Hash){""};
    BEGIN(store->polling, ACCESS_READ);
    bool answered =
        connection_query(connection,
                         "SELECT own.number, own.id, latest.number FROM (SELECT max(number) AS "
                         "number FROM keys) AS latest"
                         " LEFT JOIN keys AS own ON own.hash = $1 AND own.revoked_at IS NULL",
                         "s", hash.text);
    *key = (Key){answered ? row_integer(connection, 0) : NO_OWNER};
    snprintf(key->id, sizeof key->id, "%s", answered ? row_text(connection, 1) : "");
    *any = !answered || row_integer(connection, 2) > 0;
    return finish(connection, key->number != NO_OWNER);
}
