/* One SQLite connection, used by one thread at a time. Between begin and end the first error
 * sticks and later statements do nothing, so a transaction needs one check at its end. */
#pragma once

#include <pthread.h>
#include <sqlite3.h>
#include <stdbool.h>
#include <stdint.h>

enum { MAX_STATEMENTS = 32 };

typedef struct {
    sqlite3 *database;
    pthread_mutex_t mutex;
    bool failed;
    char error[200];
    /* Prepared once, and known by the address of their text. */
    struct {
        const char *sql;
        sqlite3_stmt *statement;
    } statements[MAX_STATEMENTS];
} Connection;

/* Call connection_close whether or not it succeeds. */
bool connection_open(Connection *connection, const char *path);
void connection_close(Connection *connection);

typedef enum {
    ACCESS_READ,
    ACCESS_WRITE,      /* synced to disk at the commit */
    ACCESS_WRITE_LAZY, /* a power cut may undo it */
} Access;

void connection_begin(Connection *connection, Access access);

/* Commits, or rolls back and logs the error. */
bool connection_end(Connection *connection);

/* Any number of statements, without parameters. */
void connection_script(Connection *connection, const char *sql);

/* Runs a statement, whose text is a constant, up to its first row; NULL if it has none. `types` has
 * a letter for each parameter: i (int64_t), d (double; NAN is null) or s (text, or NULL). */
sqlite3_stmt *connection_query(Connection *connection, const char *sql, const char *types, ...);

/* Moves to the next row; NULL after the last. */
sqlite3_stmt *connection_next(Connection *connection, sqlite3_stmt *row);
