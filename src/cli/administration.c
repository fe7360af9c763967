#include "cli/administration.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool fail_store(Faults *faults) {
    return fail(faults, STATUS_INTERNAL, "the store cannot be used: %s", store_error());
}

bool administration_open(Administration *administration, const char *address, bool may_create,
                         Faults *faults) {
    *administration = (Administration){0};
    if (!may_create && !strpbrk(address, ":=") && access(address, F_OK) != 0)
        return fail(faults, STATUS_INVALID, "there is no store %s", address);
    Store *store = store_open(address, USE_CONCURRENT, 1, faults);
    Buffer keys = {0};
    bool is_open = store && (store_list_keys(store, &keys) == STORE_OK || fail_store(faults));
    *administration = (Administration){store, (Key *)keys.bytes, keys.size / sizeof(Key)};
    return is_open;
}

void administration_close(Administration *administration) {
    free(administration->keys);
    store_close(administration->store);
}

const Key *find_key(const Administration *administration, const char *word) {
    const Key *found = NULL;
    for (size_t i = 0; i < administration->key_count; i++) {
        const Key *key = &administration->keys[i];
        if (strcmp(key->id, word) == 0 || strcmp(key->name, word) == 0)
            found = key;
    }
    return found;
}

bool find_owner(const Administration *administration, const char *flag, const char *word,
                Owner *owner, Faults *faults) {
    const Key *key = find_key(administration, word);
    *owner = key ? key->number : NO_OWNER;
    return key || strcmp(word, "none") == 0 ||
           fail(faults, STATUS_INVALID, "%s takes a key's id or name, or none", flag);
}
