#include "store/keys.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "base/utf8.h"
#include "cli/commands.h"
#include "cli/settings.h"

typedef struct {
    Store *store;
    const Key *keys;
    size_t count;
} KeyList;

static bool store_failed(Faults *faults) {
    return fail(faults, STATUS_INTERNAL, "the store cannot be used");
}

/* Finds a key by id or by name. Of several keys with one name it returns the newest, because the
 * older ones must have been revoked. */
static const Key *find_key(const KeyList *known, const char *word) {
    const Key *found = NULL;
    for (size_t i = 0; i < known->count; i++)
        if (strcmp(known->keys[i].id, word) == 0 || strcmp(known->keys[i].name, word) == 0)
            found = &known->keys[i];
    return found;
}

static bool check_name(const KeyList *known, const char *name, Faults *faults) {
    char plain[sizeof known->keys->name];
    snprintf(plain, sizeof plain, "%s", name);
    utf8_make_printable(plain);
    const Key *namesake = find_key(known, name);
    if (!*name || strcmp(plain, name) != 0 || strcmp(name, "none") == 0)
        return fail(faults, STATUS_INVALID,
                    "a key's name is 1 to %zu bytes of plain text, and not \"none\"",
                    sizeof plain - 1);
    return !namesake || !isnan(namesake->revoked_at) ||
           fail(faults, STATUS_INVALID, "there is a key named \"%s\" already", name);
}

static void mention_keyless_jobs(Store *store) {
    Job job;
    int count = 1;
    if (store_list(store, NO_OWNER, JOB_ANY, INT64_MAX, &job, &count) == STORE_OK && count > 0)
        fputs("No key sees the jobs that were made without one. To give them to a new key: "
              "arcroute keys add NAME --adopt none\n",
              stderr);
}

static bool add(const KeyList *known, const char *name, const char *adopt, Faults *faults) {
    const Key *previous = adopt ? find_key(known, adopt) : NULL;
    Owner previous_owner = previous ? previous->number : NO_OWNER;
    if (adopt && !previous && strcmp(adopt, "none") != 0)
        return fail(faults, STATUS_INVALID, "--adopt takes a key's id or name, or none");
    Key key;
    Secret secret;
    if (!check_name(known, name, faults))
        return false;
    if (store_add_key(known->store, name, adopt ? &previous_owner : NULL, &key, &secret) !=
        STORE_OK)
        return store_failed(faults);
    puts(secret.text);
    fprintf(stderr, "This is key %s, \"%s\". It cannot be shown again.\n", key.id, key.name);
    mention_keyless_jobs(known->store);
    return true;
}

static bool list(const KeyList *known) {
    printf("%-8s  %-10s  %-10s  %s\n", "id", "created", "revoked", "name");
    for (size_t i = 0; i < known->count; i++) {
        const Key *key = &known->keys[i];
        Timestamp revoked =
            isnan(key->revoked_at) ? (Timestamp){"-"} : timestamp_of(key->revoked_at);
        printf("%-8s  %.10s  %-10.10s  %s\n", key->id, timestamp_of(key->created_at).text,
               revoked.text, key->name);
    }
    return true;
}

/* The secret itself is accepted too, because someone who finds a leaked key knows neither its id
 * nor its name. */
static bool revoke_key(const KeyList *known, const char *word, Faults *faults) {
    Key own;
    bool any = false;
    const Key *key =
        store_check_key(known->store, word, &any, &own) == STORE_OK ? &own : find_key(known, word);
    if (!key)
        return fail(faults, STATUS_INVALID, "there is no such key; see arcroute keys list");
    if (store_revoke_key(known->store, key) != STORE_OK)
        return store_failed(faults);
    fprintf(stderr, "Key %s is revoked.\n", key->id);
    return true;
}

static bool manage_keys(const Settings *settings, Faults *faults) {
    const char *verb = settings->operands[0];
    const char *word = settings->operands[1];
    const char *address = settings->texts[FLAG_DB];
    bool adds = strcmp(verb, "add") == 0;
    if (strcmp(verb, "list") == 0 ? word != NULL : !word || !(adds || strcmp(verb, "revoke") == 0))
        return fail(faults, STATUS_INVALID, "keys takes add NAME, list, or revoke KEY");
    if (!adds && !strpbrk(address, ":=") && access(address, F_OK) != 0)
        return fail(faults, STATUS_INVALID, "there is no store %s", address);
    Store *store = store_open(address, USE_CONCURRENT, 1, faults);
    Buffer keys = {0};
    bool done = store && (store_list_keys(store, &keys) == STORE_OK || store_failed(faults));
    KeyList known = {store, (const Key *)keys.bytes, keys.size / sizeof(Key)};
    if (done && word)
        done = adds ? add(&known, word, settings->texts[FLAG_ADOPT], faults)
                    : revoke_key(&known, word, faults);
    else if (done)
        done = list(&known);
    buffer_free(&keys);
    store_close(store);
    return done;
}

int keys_command(int argc, char **argv) {
    static const StoreCommand command = {
        "keys",
        "add NAME | list | revoke KEY",
        "Manages API keys, also while the service runs. From the first key on, every request needs "
        "one.\n"
        "add writes the new key, once. revoke takes an id, a name or the key itself.",
        1,
        2,
        FLAG(DB) | FLAG(ADOPT),
        manage_keys};
    return run_store_command(&command, argc, argv);
}
