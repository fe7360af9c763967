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
EMBED_TEXT(SQLITE_5, "migrations/0005_large_documents.sql");
EMBED_TEXT(SQLITE_6, "migrations/0006_operator_controls.sql");

/* A released migration is never edited. The database's user_version counts those applied. */
static const char *const MIGRATIONS[] = {SQLITE_1, SQLITE_2, SQLITE_3,
                                         SQLITE_4, SQLITE_5, SQLITE_6};

enum { NEWEST = sizeof MIGRATIONS / sizeof *MIGRATIONS, APPLICATION_ID = 0x41524352 /* "ARCR" */ };
enum { BUSY_MILLISECONDS = 3000, INCREMENTAL_VACUUM = 2 };

/* Deleting must work on a full disk, and it writes to the log like any change. So the log always
 * holds LOG_BYTES of the disk, and a commit first gets the room for its new pages in the database's
 * file, in steps of FILE_STEP. The log can then always be emptied into that file and used again. */
enum { LOG_BYTES = 6 << 20, FILE_STEP = 64 << 10 };

/* Overwriting deleted pages, as Debian's SQLite does, would need as much log as they are large. */
#define SESSION \
    "PRAGMA foreign_keys = ON; PRAGMA secure_delete = FAST; PRAGMA journal_size_limit = 6291456"

typedef struct {
    Connection base;
    sqlite3 *database;
    sqlite3_stmt *prepared[MAX_STATEMENTS];
    sqlite3_stmt *row;
    int64_t bytes_at_begin; /* the database's size; 0 outside a transaction that writes */
    bool lacks_room, has_log_room;
} Sqlite;

/* These errors are about the data or the schema. The others are about locks, memory or the disk. */
static bool is_lasting(int code) {
    return code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_TOOBIG ||
           code == SQLITE_CONSTRAINT || code == SQLITE_MISMATCH || code == SQLITE_ERROR;
}

static bool succeeded(Sqlite *own, int code) {
    own->lacks_room |= code == SQLITE_FULL || code == SQLITE_IOERR;
    if (is_lasting(code))
        connection_fail_for_good(&own->base, sqlite3_errmsg(own->database));
    else if (code != SQLITE_OK)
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

static void octet_length(sqlite3_context *context, int count, sqlite3_value **arguments) {
    (void)count;
    sqlite3_result_int(context, sqlite3_value_bytes(arguments[0]));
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
                                               unix_now, NULL, NULL)) &&
        succeeded(own, sqlite3_create_function(own->database, "octet_length", 1, SQLITE_UTF8, NULL,
                                               octet_length, NULL, NULL))) {
        sqlite3_busy_timeout(own->database, BUSY_MILLISECONDS);
        script(connection, SESSION);
    }
    if (connection->failed)
        disconnect(connection);
}

static int64_t read_number(Connection *connection, const char *sql) {
    return connection_query(connection, sql, "") ? row_integer(connection, 0) : 0;
}

static int64_t database_bytes(Connection *connection) {
    return read_number(connection, "PRAGMA page_count") *
           read_number(connection, "PRAGMA page_size");
}

/* `which` is the file control that gives the database's file, or its log. */
static bool allocate(Sqlite *own, int which, int step, sqlite3_int64 bytes) {
    sqlite3_file *file = NULL;
    sqlite3_file_control(own->database, "main", which, &file);
    return file && file->pMethods &&
           file->pMethods->xFileControl(file, SQLITE_FCNTL_CHUNK_SIZE, &step) == SQLITE_OK &&
           file->pMethods->xFileControl(file, SQLITE_FCNTL_SIZE_HINT, &bytes) == SQLITE_OK;
}

static void begin(Connection *connection, Access access) {
    static const char *const scripts[] = {
        [ACCESS_SNAPSHOT] = "BEGIN",
        [ACCESS_STATEMENT] = "PRAGMA synchronous = NORMAL",
        [ACCESS_WRITE] = "PRAGMA synchronous = FULL; BEGIN IMMEDIATE",
        [ACCESS_WRITE_LAZY] = "PRAGMA synchronous = NORMAL; BEGIN IMMEDIATE",
    };
    Sqlite *own = (Sqlite *)connection;
    if (scripts[access])
        connection_script(connection, scripts[access]);
    own->bytes_at_begin = access >= ACCESS_WRITE ? database_bytes(connection) : 0;
    if (own->bytes_at_begin && !own->has_log_room)
        own->has_log_room = allocate(own, SQLITE_FCNTL_JOURNAL_POINTER, LOG_BYTES, LOG_BYTES);
}

static void commit(Sqlite *own) {
    int64_t bytes = own->bytes_at_begin ? database_bytes(&own->base) : 0;
    if (bytes > own->bytes_at_begin && !allocate(own, SQLITE_FCNTL_FILE_POINTER, FILE_STEP, bytes))
        connection_fail(&own->base, sqlite3_errstr(SQLITE_FULL));
    connection_script(&own->base, "COMMIT");
}

static void end(Connection *connection) {
    Sqlite *own = (Sqlite *)connection;
    finish_statement(own);
    if (own->database && !sqlite3_get_autocommit(own->database))
        commit(own);
    finish_statement(own);
    if (own->database && !sqlite3_get_autocommit(own->database))
        sqlite3_exec(own->database, "ROLLBACK", NULL, NULL, NULL);
    if (own->database && own->lacks_room)
        sqlite3_wal_checkpoint_v2(own->database, "main", SQLITE_CHECKPOINT_RESTART, NULL, NULL);
    own->lacks_room = false;
    own->bytes_at_begin = 0;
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

/* The store's format, or -1 with a fault if we cannot use it. */
static int read_format(Connection *connection, Faults *faults) {
    int version = (int)read_number(connection, "PRAGMA user_version");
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

/* A file can shrink step by step only if it was made so. Making it so copies all that it holds. */
static void rebuild(Connection *connection) {
    connection_script(connection,
                      "PRAGMA auto_vacuum = INCREMENTAL; VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
    ((Sqlite *)connection)->has_log_room = false;
}

static bool can_shrink(Connection *connection) {
    return read_number(connection, "PRAGMA auto_vacuum") == INCREMENTAL_VACUUM;
}

/* The store works without it, so a disk that is too full for the copy does not stop the start. */
static void rebuild_if_possible(Connection *connection) {
    if (connection->failed || can_shrink(connection))
        return;
    log_line("store: rebuilding the file once, so that it can shrink");
    rebuild(connection);
    if (connection->failed)
        log_error("store: cannot rebuild the file yet: %s", connection->error);
    end(connection);
    connection->failed = false;
}

static bool shrink(Connection *connection) {
    int64_t unused = read_number(connection, "PRAGMA freelist_count");
    if (unused == 0)
        return false;
    if (!can_shrink(connection)) {
        if (2 * unused > read_number(connection, "PRAGMA page_count"))
            rebuild(connection);
        return false;
    }
    connection_script(connection, "PRAGMA synchronous = NORMAL; PRAGMA incremental_vacuum(256)");
    bool has_more = read_number(connection, "PRAGMA freelist_count") > 0;
    /* The file gets shorter only when the whole log is in it. */
    if (!has_more)
        has_more = read_number(connection, "PRAGMA wal_checkpoint(FULL)") != 0;
    return has_more;
}

static bool migrate(Connection *connection, bool may_change, Faults *faults) {
    int version = read_format(connection, faults);
    if (version < 0)
        return false;
    if (version < NEWEST && !may_change)
        return fail(faults, STATUS_INTERNAL,
                    "an older arcroute service uses the store; stop it first");
    if (version == 0)
        connection_script(connection, "PRAGMA auto_vacuum = INCREMENTAL");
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
    if (may_change)
        rebuild_if_possible(connection);
    return !connection->failed ||
           fail(faults, STATUS_INTERNAL, "cannot use the store: %s", connection->error);
}

const Driver SQLITE_DRIVER = {
    false, sizeof(Sqlite), ensure_connected, disconnect, begin, end, script,
    query, next,           column,           migrate,    shrink};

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
