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

/* Makes a key, whose name is UTF-8. `previous_owner` may name an owner whose jobs it takes over. */
StoreResult store_add_key(Store *store, const char *name, const Owner *previous_owner, Key *key,
                          Secret *secret);
StoreResult store_revoke_key(Store *store, const Key *key);

/* Adds every Key, oldest first. */
StoreResult store_list_keys(Store *store, Buffer *keys);

/* Sets *any to whether there has ever been a key. STORE_MISSING unless the secret, which may be
 * NULL, is that of a key in force; then sets its number and id. */
StoreResult store_check_key(Store *store, const char *secret, bool *any, Key *key);
