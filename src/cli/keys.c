#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/log.h"
#include "base/utf8.h"
#include "cli/administration.h"
#include "cli/commands.h"
#include "cli/settings.h"

static bool check_name(const Administration *known, const char *name, Faults *faults) {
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

static bool add(const Administration *known, const char *name, const Settings *settings,
                Faults *faults) {
    const char *adopt = settings->texts[FLAG_ADOPT];
    Owner previous_owner = NO_OWNER;
    Key key = {.only_metrics = settings->numbers[FLAG_ONLY_METRICS] != 0};
    Secret secret;
    if (adopt && key.only_metrics)
        return fail(faults, STATUS_INVALID, "a key that reads only /metrics cannot adopt jobs");
    if ((adopt && !find_owner(known, "--adopt", adopt, &previous_owner, faults)) ||
        !check_name(known, name, faults))
        return false;
    snprintf(key.name, sizeof key.name, "%s", name);
    if (store_add_key(known->store, adopt ? &previous_owner : NULL, &key, &secret) != STORE_OK)
        return fail_store(faults);
    puts(secret.text);
    fprintf(stderr, "This is key %s, \"%s\". It cannot be shown again.\n", key.id, key.name);
    mention_keyless_jobs(known->store);
    return true;
}

static bool list(const Administration *known) {
    printf("%-8s  %-10s  %-10s  %s\n", "id", "created", "revoked", "name");
    for (size_t i = 0; i < known->key_count; i++) {
        const Key *key = &known->keys[i];
        Timestamp revoked =
            isnan(key->revoked_at) ? (Timestamp){"-"} : timestamp_of(key->revoked_at);
        printf("%-8s  %.10s  %-10.10s  %s%s\n", key->id, timestamp_of(key->created_at).text,
               revoked.text, key->name, key->only_metrics ? " (only metrics)" : "");
    }
    return true;
}

/* The secret itself is accepted too, because someone who finds a leaked key knows neither its id
 * nor its name. */
static bool revoke_key(const Administration *known, const char *word, Faults *faults) {
    Key own;
    bool any = false;
    const Key *key =
        store_check_key(known->store, word, &any, &own) == STORE_OK ? &own : find_key(known, word);
    if (!key)
        return fail(faults, STATUS_INVALID, "there is no such key; see arcroute keys list");
    int cancelled = 0;
    if (store_revoke_key(known->store, key, &cancelled) != STORE_OK)
        return fail_store(faults);
    fprintf(stderr, "Key %s is revoked.\n", key->id);
    if (cancelled)
        fprintf(stderr, "Its %d queued or running job%s cancelled.\n", cancelled,
                cancelled == 1 ? " is" : "s are");
    return true;
}

static bool manage_keys(const Settings *settings, Faults *faults) {
    const char *verb = settings->operands[0];
    const char *word = settings->operands[1];
    const char *address = settings->texts[FLAG_DB];
    bool adds = strcmp(verb, "add") == 0;
    if (strcmp(verb, "list") == 0 ? word != NULL : !word || !(adds || strcmp(verb, "revoke") == 0))
        return fail(faults, STATUS_INVALID, "keys takes add NAME, list, or revoke KEY");
    Administration known;
    bool done = administration_open(&known, address, adds, faults);
    if (done && word)
        done = adds ? add(&known, word, settings, faults) : revoke_key(&known, word, faults);
    else if (done)
        done = list(&known);
    administration_close(&known);
    return done;
}

int keys_command(int argc, char **argv) {
    static const StoreCommand command = {
        "keys",
        "add NAME | list | revoke KEY",
        "Manages API keys, also while the service runs. From the first key on, every request needs "
        "one.\n"
        "add writes the new key, once. revoke takes an id, a name or the key itself, and\n"
        "cancels the key's jobs.",
        1,
        2,
        FLAG(DB) | FLAG(ADOPT) | FLAG(ONLY_METRICS),
        manage_keys};
    return run_store_command(&command, argc, argv);
}
