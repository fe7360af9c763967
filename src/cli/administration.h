/* What the commands keys and jobs share: a store that a service may be running on, and its keys. */
#pragma once

#include "store/keys.h"

typedef struct {
    Store *store;
    Key *keys; /* oldest first */
    size_t key_count;
} Administration;

/* Call administration_close whatever the result. */
bool administration_open(Administration *administration, const char *address, bool may_create,
                         Faults *faults);
void administration_close(Administration *administration);

/* Finds a key by id or by name; or NULL. Of several keys with one name it returns the newest,
 * because the older ones must have been revoked. */
const Key *find_key(const Administration *administration, const char *word);

/* The same for the value of a flag, which may also be "none". */
bool find_owner(const Administration *administration, const char *flag, const char *word,
                Owner *owner, Faults *faults);

/* Records why the store failed, and returns false. */
bool fail_store(Faults *faults);
