/* The commands that copy a store: backup and migrate-store. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/settings.h"
#include "store/store.h"

static bool exists(const char *address, Faults *faults) {
    return strpbrk(address, ":=") || access(address, F_OK) == 0 ||
           fail(faults, STATUS_INVALID, "there is no store %s", address);
}

static bool copy(const char *old, StoreUse use, const char *new, Faults *faults) {
    Store *from = exists(old, faults) ? store_open(old, use, 1, faults) : NULL;
    Store *to = from ? store_open(new, USE_ALONE, 1, faults) : NULL;
    Copied copied;
    bool done = to && store_copy(from, to, &copied, faults);
    if (done)
        fprintf(stderr,
                "Copied and verified %" PRId64 " jobs and %" PRId64
                " keys. The old store is as it was.\n",
                copied.jobs, copied.keys);
    store_close(to);
    store_close(from);
    return done;
}

static bool back_up(const Settings *settings, Faults *faults) {
    const char *address = settings->texts[FLAG_DB];
    if (strstr(address, "://") || strstr(settings->operands[0], "://"))
        return copy(address, USE_COPYING, settings->operands[0], faults);
    return exists(address, faults) && store_back_up(address, settings->operands[0], faults);
}

static bool migrate(const Settings *settings, Faults *faults) {
    const char *old = settings->operands[0];
    return copy(old, strstr(old, "://") ? USE_COPYING : USE_ALONE, settings->operands[1], faults);
}

int backup_command(int argc, char **argv) {
    static const StoreCommand command = {
        "backup",
        "FILE",
        "Copies the store, which may be in use, to a new SQLite file. To restore, serve that file.",
        1,
        1,
        FLAG(DB),
        back_up};
    return run_store_command(&command, argc, argv);
}

int migrate_store_command(int argc, char **argv) {
    static const StoreCommand command = {
        "migrate-store",
        "FROM TO",
        "Copies every job, solution and key to an empty store, and verifies the copy. Each is a "
        "SQLite\nfile or postgresql://... Stop the nodes on FROM first.",
        2,
        2,
        0,
        migrate};
    return run_store_command(&command, argc, argv);
}
