#include "store/migrate.h"

#include <stdio.h>

#include "base/embed.h"

EMBED_TEXT(MIGRATION_1, "migrations/0001_jobs.sql");

EMBED_TEXT(MIGRATION_2, "migrations/0002_job_names.sql");

/* A released migration is never edited. The database's user_version counts those applied. */
static const char *const MIGRATIONS[] = {MIGRATION_1, MIGRATION_2};

enum { NEWEST = sizeof MIGRATIONS / sizeof *MIGRATIONS, APPLICATION_ID = 0x41524352 /* "ARCR" */ };

static int read_number(Connection *connection, const char *sql) {
    sqlite3_stmt *row = connection_query(connection, sql, "");
    return row ? sqlite3_column_int(row, 0) : 0;
}

static bool apply(Connection *connection, int version) {
    char stamp[80];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
             APPLICATION_ID, version + 1);
    connection_begin(connection, ACCESS_WRITE);
    connection_script(connection, MIGRATIONS[version]);
    connection_script(connection, stamp);
    return connection_end(connection);
}

bool store_migrate(Connection *connection, const char *path, Faults *faults) {
    connection_begin(connection, ACCESS_READ);
    int version = read_number(connection, "PRAGMA user_version");
    bool ours = read_number(connection, "PRAGMA application_id") == APPLICATION_ID;
    bool empty = read_number(connection, "SELECT count(*) FROM sqlite_schema") == 0;
    bool going = connection_end(connection);
    if (going && version > NEWEST)
        return fail(faults, STATUS_INVALID,
                    "%s has format %d from a newer version of arcroute; this one knows up to %d",
                    path, version, NEWEST);
    if (going && (version < 0 || !(ours || (empty && version == 0))))
        return fail(faults, STATUS_INVALID, "%s is another program's database", path);
    connection_script(connection, "PRAGMA journal_mode = WAL");
    for (going = !connection->failed; going && version < NEWEST; version++)
        going = apply(connection, version);
    return going || fail(faults, STATUS_INTERNAL, "cannot use %s: %s", path, connection->error);
}
