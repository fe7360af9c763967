/* The driver for a store in one SQLite file. */
#include <errno.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/embed.h"
#include "base/log.h"
#include "store/connection.h"
#include "store/store.h"

EMBED_TEXT(SQLITE_1, "migrations/0001_jobs.sql");
EMBED_TEXT(SQLITE_2, "migrations/0002_job_names.sql");
EMBED_TEXT(SQLITE_3, "migrations/0003_keys_and_tickets.sql");
EMBED_TEXT(SQLITE_4, "migrations/0004_lower_bounds.sql");

/* A released migration is never edited. The database's user_version counts those applied. */
static const char *const MIGRATIONS[] = {SQLITE_1, SQLITE_2, SQLITE_3, SQLITE_4};

enum { NEWEST = sizeof MIGRATIONS / sizeof *MIGRATIONS, APPLICATION_ID = 0x41524352 /* "ARCR" */ };
enum { BUSY_MILLISECONDS = 3000 };

typedef struct {
    Connection base;
    sqlite3 *database;
    sqlite3_stmt *prepared[MAX_STATEMENTS];
    sqlite3_stmt *row;
} Sqlite;

static bool succeeded(Sqlite *own, int code) {
    if (code != SQLITE_OK)
        connection_fail(&own->base, sqlite3_errmsg(own->database));
    return !own->base.failed;
}

static void finish_statement(Sqlite *own) {
    succeeded(own, sqlite3_reset(own->row));
    own->row = NULL;
}

static void script(Connection *connection, const char *sql) {
    Sqlite *own = (Sqlite *)connection;
    finish_statement(own);
    if (!connection->failed)
        succeeded(own, sqlite3_exec(own->database, sql, NULL, NULL, NULL));
}

static void unix_now(sqlite3_context *context, int count, sqlite3_value **arguments) {
    (void)count;
    (void)arguments;
    sqlite3_result_double(context, unix_seconds_now());
}

static void disconnect(Connection *connection) {
    Sqlite *own = (Sqlite *)connection;
    for (int i = 0; i < MAX_STATEMENTS; i++)
        sqlite3_finalize(own->prepared[i]);
    sqlite3_close(own->database);
    own->database = NULL;
}

static void ensure_connected(Connection *connection, const char *path) {
    Sqlite *own = (Sqlite *)connection;
    if (own->database)
        return;
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX;
    if (succeeded(own, sqlite3_open_v2(path, &own->database, flags, NULL)) &&
        succeeded(own, sqlite3_create_function(own->database, "unix_now", 0, SQLITE_UTF8, NULL,
                                               unix_now, NULL, NULL))) {
        sqlite3_busy_timeout(own->database, BUSY_MILLISECONDS);
        script(connection, "PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 16000000");
    }
    if (connection->failed)
        disconnect(connection);
}

static void begin(Connection *connection, Access access) {
    static const char *const scripts[] = {
        [ACCESS_SNAPSHOT] = "BEGIN",
        [ACCESS_STATEMENT] = "PRAGMA synchronous = NORMAL",
        [ACCESS_WRITE] = "PRAGMA synchronous = FULL; BEGIN IMMEDIATE",
        [ACCESS_WRITE_LAZY] = "PRAGMA synchronous = NORMAL; BEGIN IMMEDIATE",
    };
    if (scripts[access])
        connection_script(connection, scripts[access]);
}

static void end(Connection *connection) {
    Sqlite *own = (Sqlite *)connection;
    finish_statement(own);
    if (own->database && !sqlite3_get_autocommit(own->database))
        connection_script(connection, "COMMIT");
    if (own->database && !sqlite3_get_autocommit(own->database))
        sqlite3_exec(own->database, "ROLLBACK", NULL, NULL, NULL);
}

static bool next(Connection *connection) {
    Sqlite *own = (Sqlite *)connection;
    int code = sqlite3_step(own->row);
    if (code != SQLITE_ROW && code != SQLITE_DONE)
        succeeded(own, code);
    return code == SQLITE_ROW;
}

static int bind(sqlite3_stmt *statement, int index, const Value *value) {
    if (value->is_null)
        return sqlite3_bind_null(statement, index);
    if (value->kind == 'i')
        return sqlite3_bind_int64(statement, index, value->integer);
    if (value->kind == 'd')
        return sqlite3_bind_double(statement, index, value->real);
    return sqlite3_bind_text(statement, index, value->text, -1, SQLITE_STATIC);
}

static bool query(Connection *connection, int slot, const char *sql, const Value *values,
                  int count) {
    Sqlite *own = (Sqlite *)connection;
    finish_statement(own);
    if (sql &&
        (connection->failed ||
         !succeeded(own, sqlite3_prepare_v2(own->database, sql, -1, &own->prepared[slot], NULL)))) {
        connection->statements[slot] = NULL;
        return false;
    }
    own->row = own->prepared[slot];
    /* SQLite treats $2 as a named parameter and numbers parameters by first appearance, so the
     * value's position is read from the name. */
    for (int index = 1; index <= sqlite3_bind_parameter_count(own->row); index++) {
        long number = strtol(sqlite3_bind_parameter_name(own->row, index) + 1, NULL, 10);
        if (number <= count)
            succeeded(own, bind(own->row, index, &values[number - 1]));
    }
    return !connection->failed && next(connection);
}

static Value column(Connection *connection, int index, char kind) {
    sqlite3_stmt *row = ((Sqlite *)connection)->row;
    Value value = {kind, sqlite3_column_type(row, index) == SQLITE_NULL};
    if (kind == 'i')
        value.integer = sqlite3_column_int64(row, index);
    else if (kind == 'd')
        value.real = sqlite3_column_double(row, index);
    else if (!(value.text = (const char *)sqlite3_column_text(row, index)) && !value.is_null)
        connection_fail(connection, "out of memory");
    return value;
}

static int read_number(Connection *connection, const char *sql) {
    return connection_query(connection, sql, "") ? (int)row_integer(connection, 0) : 0;
}

/* The store's format, or -1 with a fault if we cannot use it. */
static int read_format(Connection *connection, Faults *faults) {
    int version = read_number(connection, "PRAGMA user_version");
    bool ours = read_number(connection, "PRAGMA application_id") == APPLICATION_ID;
    bool empty = read_number(connection, "SELECT count(*) FROM sqlite_schema") == 0;
    end(connection);
    if (connection->failed)
        fail(faults, STATUS_INTERNAL, "cannot use the store: %s", connection->error);
    else if (version > NEWEST)
        refuse_newer_format(version, NEWEST, faults);
    else if (version < 0 || !(ours || (empty && version == 0)))
        fail(faults, STATUS_INTERNAL, "the store is another program's database");
    else
        return version;
    return -1;
}

static bool migrate(Connection *connection, bool may_change, Faults *faults) {
    int version = read_format(connection, faults);
    if (version < 0)
        return false;
    if (version < NEWEST && !may_change)
        return fail(faults, STATUS_INTERNAL,
                    "an older arcroute service uses the store; stop it first");
    connection_script(connection, "PRAGMA journal_mode = WAL");
    for (; !connection->failed && version < NEWEST; version++) {
        char stamp[80];
        snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
                 APPLICATION_ID, version + 1);
        begin(connection, ACCESS_WRITE);
        connection_script(connection, MIGRATIONS[version]);
        connection_script(connection, stamp);
        end(connection);
    }
    return !connection->failed ||
           fail(faults, STATUS_INTERNAL, "cannot use the store: %s", connection->error);
}

const Driver SQLITE_DRIVER = {
    false, sizeof(Sqlite), ensure_connected, disconnect, begin, end, script,
    query, next,           column,           migrate};

/* Copies all pages in one step, which reads a consistent snapshot and blocks no writer. */
static void copy_pages(Sqlite *from, Sqlite *to) {
    sqlite3_backup *backup = sqlite3_backup_init(to->database, "main", from->database, "main");
    int code = backup ? sqlite3_backup_step(backup, -1) : SQLITE_ERROR;
    sqlite3_backup_finish(backup);
    if (code != SQLITE_DONE)
        connection_fail(&to->base, sqlite3_errstr(code));
    if (connection_query(&to->base, "PRAGMA quick_check", "") &&
        strcmp(row_text(&to->base, 0), "ok") != 0)
        connection_fail(&to->base, "the copy is damaged");
    end(&to->base);
}

bool store_back_up(const char *path, const char *copy, Faults *faults) {
    Sqlite from = {{&SQLITE_DRIVER}};
    Sqlite to = {{&SQLITE_DRIVER}};
    ensure_connected(&from.base, path);
    bool known = read_format(&from.base, faults) >= 0;
    int file = known ? open(copy, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600) : -1;
    if (file >= 0) {
        close(file);
        ensure_connected(&to.base, copy);
        if (!to.base.failed)
            copy_pages(&from, &to);
        disconnect(&to.base);
    } else if (known) {
        connection_fail(&to.base, strerror(errno));
    }
    disconnect(&from.base);
    if (file >= 0 && to.base.failed)
        unlink(copy);
    return known && (!to.base.failed ||
                     fail(faults, STATUS_INTERNAL, "cannot write %s: %s", copy, to.base.error));
}
