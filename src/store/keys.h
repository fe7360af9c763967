/* API keys. Only a hash of each is kept. */
#pragma once

#include "store/store.h"

typedef struct {
    Owner number;
    char id[9]; /* public, for lists and logs */
    char name[101];
    double created_at, revoked_at; /* NAN unless it is revoked */
} Key;

typedef struct {
    char text[64];
} Secret;

/* Creates a key, whose name must be UTF-8. If `previous_owner` is not NULL, that owner's jobs are
 * transferred to the new key. */
StoreResult store_add_key(Store *store, const char *name, const Owner *previous_owner, Key *key,
                          Secret *secret);
StoreResult store_revoke_key(Store *store, const Key *key);

/* Adds every Key, oldest first. */
StoreResult store_list_keys(Store *store, Buffer *keys);

/* Sets *any to whether a key has ever been created. If the secret, which may be NULL, belongs to a
 * key that is not revoked, it sets that key's number and id. Otherwise it returns STORE_MISSING. */
StoreResult store_check_key(Store *store, const char *secret, bool *any, Key *key);
