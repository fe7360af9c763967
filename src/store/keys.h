/* API keys. Only a hash of each is kept. */
#pragma once

#include "store/secrets.h"
#include "store/store.h"

typedef struct {
    Owner number;
    char id[9]; /* public, for lists and logs */
    char name[101];
    double created_at, revoked_at; /* NAN unless it is revoked */
    bool only_metrics;
} Key;

/* Creates a key with the `name`, which must be UTF-8, and the `only_metrics` of *key, and fills in
 * the rest. If `previous_owner` is not NULL, that owner's jobs are transferred to the new key. */
StoreResult store_add_key(Store *store, const Owner *previous_owner, Key *key, Secret *secret);

/* Also cancels the key's jobs, and sets how many. */
StoreResult store_revoke_key(Store *store, const Key *key, int *cancelled);

/* Adds every Key, oldest first. */
StoreResult store_list_keys(Store *store, Buffer *keys);

/* Sets *any to whether a key has ever been created. If the secret, which may be NULL, belongs to a
 * key that is not revoked, it sets that key's number, id and only_metrics. Otherwise it returns
 * STORE_MISSING. */
StoreResult store_check_key(Store *store, const char *secret, bool *any, Key *key);
