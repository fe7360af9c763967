#include "store/connection.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/log.h"

enum { BUSY_MILLISECONDS = 3000 };

static bool succeeded(Connection *connection, int code) {
    if (code != SQLITE_OK && !connection->failed) {
        connection->failed = true;
        snprintf(connection->error, sizeof connection->error, "%s",
                 sqlite3_errmsg(connection->database));
    }
    return !connection->failed;
}

bool connection_open(Connection *connection, const char *path) {
    *connection = (Connection){.mutex = PTHREAD_MUTEX_INITIALIZER};
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX;
    if (succeeded(connection, sqlite3_open_v2(path, &connection->database, flags, NULL)))
        sqlite3_busy_timeout(connection->database, BUSY_MILLISECONDS);
    connection_script(connection, "PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 16000000");
    return !connection->failed;
}

void connection_close(Connection *connection) {
    for (int i = 0; i < MAX_STATEMENTS; i++)
        sqlite3_finalize(connection->statements[i].statement);
    sqlite3_close(connection->database);
}

void connection_script(Connection *connection, const char *sql) {
    if (!connection->failed)
        succeeded(connection, sqlite3_exec(connection->database, sql, NULL, NULL, NULL));
}

void connection_begin(Connection *connection, Access access) {
    pthread_mutex_lock(&connection->mutex);
    connection->failed = false;
    if (access == ACCESS_WRITE)
        connection_script(connection, "PRAGMA synchronous = FULL; BEGIN IMMEDIATE");
    else if (access == ACCESS_WRITE_LAZY)
        connection_script(connection, "PRAGMA synchronous = NORMAL; BEGIN IMMEDIATE");
}

bool connection_end(Connection *connection) {
    for (int i = 0; i < MAX_STATEMENTS && connection->statements[i].sql; i++)
        succeeded(connection, sqlite3_reset(connection->statements[i].statement));
    if (!sqlite3_get_autocommit(connection->database))
        connection_script(connection, "COMMIT");
    if (!sqlite3_get_autocommit(connection->database))
        sqlite3_exec(connection->database, "ROLLBACK", NULL, NULL, NULL);
    bool done = !connection->failed;
    if (!done)
        log_line("store: %s", connection->error);
    pthread_mutex_unlock(&connection->mutex);
    return done;
}

static sqlite3_stmt *prepared(Connection *connection, const char *sql) {
    int slot = 0;
    while (connection->statements[slot].sql && connection->statements[slot].sql != sql)
        slot++;
    assert(slot + 1 < MAX_STATEMENTS);
    sqlite3_stmt **statement = &connection->statements[slot].statement;
    if (!succeeded(connection,
                   *statement ? sqlite3_reset(*statement)
                              : sqlite3_prepare_v2(connection->database, sql, -1, statement, NULL)))
        return NULL;
    connection->statements[slot].sql = sql;
    return *statement;
}

sqlite3_stmt *connection_next(Connection *connection, sqlite3_stmt *row) {
    int code = connection->failed ? SQLITE_DONE : sqlite3_step(row);
    if (code != SQLITE_ROW && code != SQLITE_DONE)
        succeeded(connection, code);
    return code == SQLITE_ROW ? row : NULL;
}

sqlite3_stmt *connection_query(Connection *connection, const char *sql, const char *types, ...) {
    sqlite3_stmt *statement = connection->failed ? NULL : prepared(connection, sql);
    va_list values;
    va_start(values, types);
    for (int i = 0; statement && types[i]; i++) {
        if (types[i] == 'i')
            succeeded(connection, sqlite3_bind_int64(statement, i + 1, va_arg(values, int64_t)));
        else if (types[i] == 'd')
            succeeded(connection, sqlite3_bind_double(statement, i + 1, va_arg(values, double)));
        else
            succeeded(connection, sqlite3_bind_text(statement, i + 1, va_arg(values, const char *),
                                                    -1, SQLITE_STATIC));
    }
    va_end(values);
    return connection_next(connection, statement);
}
