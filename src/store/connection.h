/* One connection to a database, used by one thread at a time. Between begin and end the first error
 * is kept and later statements do nothing, so a transaction needs one check at its end. Both
 * databases get the same SQL: parameters are $1, $2..., unix_now() is the database's clock, and
 * text in {braces} is for PostgreSQL alone, and in [brackets] for SQLite. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/faults.h"

enum { MAX_STATEMENTS = 96, MAX_VALUES = 32, LONGEST_STATEMENT = 1500 };

typedef enum {
    ACCESS_READ,       /* each statement sees the latest state */
    ACCESS_SNAPSHOT,   /* all statements see the same snapshot */
    ACCESS_STATEMENT,  /* one statement that writes */
    ACCESS_WRITE,      /* on disk at the commit */
    ACCESS_WRITE_LAZY, /* a power cut may undo it */
} Access;

/* `kind` is i (integer), d (double) or s (string). SQL NULL stands for NAN in a double and NULL in
 * a string. */
typedef struct {
    char kind;
    bool is_null;
    int64_t integer;
    double real;
    const char *text;
} Value;

typedef struct Driver Driver;

typedef struct {
    const Driver *driver;
    bool failed;
    bool is_lasting; /* the error would come again however often the statement were tried */
    char error[300];
    const char *statements[MAX_STATEMENTS]; /* prepared once, and known by their text's address */
    struct Pool *pool;
} Connection;

struct Driver {
    bool is_shared; /* by several nodes */
    size_t size;    /* of its connection, which begins with a Connection */
    /* Connects, or does nothing if the connection is alive. */
    void (*ensure_connected)(Connection *connection, const char *address);
    void (*close)(Connection *connection);
    void (*begin)(Connection *connection, Access access);
    void (*end)(Connection *connection);
    void (*script)(Connection *connection, const char *sql);
    /* `sql` is NULL if the statement at `slot` is prepared already. Both query and next return
     * whether there is a row. */
    bool (*query)(Connection *connection, int slot, const char *sql, const Value *values,
                  int count);
    bool (*next)(Connection *connection);
    Value (*column)(Connection *connection, int column, char kind);
    /* Brings the database up to this version's format. A database from a newer version is refused
     * and left untouched. */
    bool (*migrate)(Connection *connection, bool may_change, Faults *faults);
    /* Gives some of the space of deleted rows back to the disk, and returns whether there is more
     * to give. It runs outside a transaction. */
    bool (*shrink)(Connection *connection);
};

extern const Driver SQLITE_DRIVER, POSTGRES_DRIVER;

void connection_fail(Connection *connection, const char *message);
void connection_fail_for_good(Connection *connection, const char *message);

/* Any number of statements, without parameters. */
void connection_script(Connection *connection, const char *sql);

/* Runs a statement, whose text is a constant, up to its first row; false if it has none. The row
 * lasts until the next call. `kinds` has a letter for each parameter: i (int64_t), d or s. */
bool connection_query(Connection *connection, const char *sql, const char *kinds, ...);
bool connection_query_values(Connection *connection, const char *sql, const Value *values,
                             int count);
bool connection_next(Connection *connection);

/* These return 0, NAN and "" for SQL NULL. */
int64_t row_integer(Connection *connection, int column);
double row_real(Connection *connection, int column);
const char *row_text(Connection *connection, int column);

bool refuse_newer_format(int version, int newest, Faults *faults);
