/* The driver for a store in PostgreSQL. It never waits on the socket without a deadline. */
#include "store/postgres.h"

#include <inttypes.h>
#include <libpq-fe.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "base/embed.h"
#include "base/words.h"
#include "store/pool.h"

EMBED_TEXT(POSTGRES_1, "migrations/postgres/0001_store.sql");
EMBED_TEXT(POSTGRES_2, "migrations/postgres/0002_lower_bounds.sql");
EMBED_TEXT(POSTGRES_3, "migrations/postgres/0003_large_documents.sql");
EMBED_TEXT(POSTGRES_4, "migrations/postgres/0004_operator_controls.sql");

/* A released migration is never edited. The table `format` counts those applied. */
static const char *const MIGRATIONS[] = {POSTGRES_1, POSTGRES_2, POSTGRES_3, POSTGRES_4};

enum { NEWEST = sizeof MIGRATIONS / sizeof *MIGRATIONS };
enum { TIMEOUT_MILLISECONDS = 12 * 1000 };
enum { INT8_TYPE = 20, TEXT_TYPE = 25, FLOAT8_TYPE = 701 };

#define READ_ONLY_STATE "25006"

/* The idle timeout ends the session of a node that is paused inside a transaction, which frees its
 * locks. Sequential and bitmap scans are off, so that a query plan prepared while a table was small
 * stays fast when it grows. */
#define SESSION \
    "SET search_path = arcroute; SET client_min_messages = error; SET extra_float_digits = 3;" \
    "SET default_transaction_isolation = 'read committed'; SET enable_seqscan = off;" \
    "SET enable_bitmapscan = off; SET jit = off; SET lock_timeout = '8s';" \
    "SET statement_timeout = '10s'; SET idle_in_transaction_session_timeout = '5s'"

typedef struct {
    Connection base;
    PGconn *server;
    PGresult *result;
    int row;
    int timeout; /* milliseconds of silence after which the server counts as gone */
} Postgres;

bool postgres_is_address(const char *address) {
    return strncmp(address, "postgresql://", 13) == 0 || strncmp(address, "postgres://", 11) == 0;
}

bool postgres_check_address(const char *address, Faults *faults) {
    const char *authority = strstr(address, "://") + 3;
    const char *at = strrchr(authority, '@');
    PQconninfoOption *options = PQconninfoParse(address, NULL);
    bool sound = options && (!at || at == authority + strcspn(authority, "@/"));
    PQconninfoFree(options);
    return sound ||
           fail(faults, STATUS_INVALID,
                "the store's address is no valid postgresql://USER:PASSWORD@HOST/DATABASE; "
                "within a part, write @ as %%40, / as %%2F and %% as %%25");
}

static void disconnect(Connection *connection) {
    Postgres *own = (Postgres *)connection;
    PQclear(own->result);
    PQfinish(own->server);
    own->result = NULL;
    own->server = NULL;
    memset(connection->statements, 0, sizeof connection->statements);
}

static void fail_and_disconnect(Postgres *own, const char *why) {
    connection_fail(&own->base, why);
    disconnect(&own->base);
}

static bool socket_is_ready(const Postgres *own, short events, int milliseconds) {
    return poll(&(struct pollfd){PQsocket(own->server), events, 0}, 1, milliseconds) != 0;
}

/* Sends what is buffered and reads, until a result can be taken without blocking. */
static bool await_result(Postgres *own) {
    for (int unsent = PQflush(own->server); unsent != 0 || PQisBusy(own->server);
         unsent = PQflush(own->server)) {
        if (unsent >= 0 &&
            !socket_is_ready(own, unsent ? POLLIN | POLLOUT : POLLIN, own->timeout)) {
            fail_and_disconnect(own, "the database does not answer");
            return false;
        }
        if (unsent < 0 || !PQconsumeInput(own->server)) {
            fail_and_disconnect(own, PQerrorMessage(own->server));
            return false;
        }
    }
    return true;
}

/* These classes of SQLSTATE are about the data or the schema: unsupported features, bad values,
 * broken constraints, missing tables or rights, exceeded limits, triggers' errors, and corruption.
 * The others are about the connection, the load or the machine. */
static bool is_lasting(const char *state) {
    return state && word_in((char[]){state[0], state[1], '\0'}, "0A 22 23 42 54 P0 XX");
}

/* Reads all results of the command just sent, and keeps the last. `sent` is the return value of the
 * PQsend call. */
static bool collect(Postgres *own, int sent) {
    bool sound = sent;
    bool is_standby = false;
    if (!sent)
        fail_and_disconnect(own, PQerrorMessage(own->server));
    for (PGresult *result = NULL;
         own->server && await_result(own) && (result = PQgetResult(own->server));) {
        PQclear(own->result);
        own->result = result;
        if (PQresultStatus(result) == PGRES_FATAL_ERROR) {
            const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
            (is_lasting(state) ? connection_fail_for_good
                               : connection_fail)(&own->base, PQresultErrorMessage(result));
            is_standby |= word_in(state, READ_ONLY_STATE);
            sound = false;
        }
    }
    /* The next connection looks for the primary among the address's hosts. */
    if (is_standby)
        disconnect(&own->base);
    own->row = 0;
    return sound && own->server;
}

static void script(Connection *connection, const char *sql) {
    Postgres *own = (Postgres *)connection;
    collect(own, PQsendQuery(own->server, sql));
}

static void ignore_notice(void *context, const char *message) {
    (void)context;
    (void)message;
}

/* An idle connection has something to read only if the server has closed it. */
static bool is_alive(Postgres *own) {
    for (int reads = 0; own->server && reads < 4 && socket_is_ready(own, POLLIN, 0); reads++)
        if (!PQconsumeInput(own->server))
            return false;
    return PQstatus(own->server) == CONNECTION_OK;
}

static void ensure_connected(Connection *connection, const char *address) {
    Postgres *own = (Postgres *)connection;
    if (is_alive(own))
        return;
    disconnect(connection);
    /* Settings in the address override the defaults listed before "dbname", but not
     * client_encoding. */
    const char *names[] = {
        "connect_timeout",      "keepalives_idle", "tcp_user_timeout", "fallback_application_name",
        "target_session_attrs", "dbname",          "client_encoding",  NULL};
    const char *values[] = {
        "3",     "10",   "10000", "arcroute", connection->pool->only_reads ? "any" : "read-write",
        address, "UTF8", NULL};
    own->server = PQconnectdbParams(names, values, 1);
    own->timeout = TIMEOUT_MILLISECONDS;
    if (PQstatus(own->server) != CONNECTION_OK || PQsetnonblocking(own->server, 1) != 0) {
        fail_and_disconnect(own, PQerrorMessage(own->server));
        return;
    }
    PQsetNoticeProcessor(own->server, ignore_notice, NULL);
    script(connection, SESSION);
    if (connection->failed)
        disconnect(connection);
}

static void begin(Connection *connection, Access access) {
    static const char *const scripts[] = {
        [ACCESS_SNAPSHOT] = ("BEGIN ISOLATION LEVEL REPEATABLE READ;"
                             "SET LOCAL idle_in_transaction_session_timeout = 0"),
        [ACCESS_WRITE] = "BEGIN",
        [ACCESS_WRITE_LAZY] = "BEGIN; SET LOCAL synchronous_commit = off",
    };
    if (scripts[access])
        connection_script(connection, scripts[access]);
}

static void end(Connection *connection) {
    Postgres *own = (Postgres *)connection;
    if (own->server && PQtransactionStatus(own->server) != PQTRANS_IDLE)
        script(connection, connection->failed ? "ROLLBACK" : "COMMIT");
    PQclear(own->result);
    own->result = NULL;
}

static Oid type_of(char kind) {
    if (kind == 's')
        return TEXT_TYPE;
    return kind == 'i' ? INT8_TYPE : FLOAT8_TYPE;
}

static bool query(Connection *connection, int slot, const char *sql, const Value *values,
                  int count) {
    Postgres *own = (Postgres *)connection;
    char name[16];
    char numbers[MAX_VALUES][32];
    const char *texts[MAX_VALUES];
    Oid types[MAX_VALUES];
    snprintf(name, sizeof name, "s%d", slot);
    for (int i = 0; i < count; i++) {
        types[i] = type_of(values[i].kind);
        if (values[i].kind == 'i')
            snprintf(numbers[i], sizeof numbers[i], "%" PRId64, values[i].integer);
        else if (values[i].kind == 'd')
            snprintf(numbers[i], sizeof numbers[i], "%.17g", values[i].real);
        texts[i] = values[i].kind == 's' ? values[i].text : numbers[i];
        if (values[i].is_null)
            texts[i] = NULL;
    }
    if (sql && !collect(own, PQsendPrepare(own->server, name, sql, count, types))) {
        connection->statements[slot] = NULL;
        return false;
    }
    return collect(own, PQsendQueryPrepared(own->server, name, count, texts, NULL, NULL, 0)) &&
           PQntuples(own->result) > 0;
}

static bool next(Connection *connection) {
    Postgres *own = (Postgres *)connection;
    return ++own->row < PQntuples(own->result);
}

static Value column(Connection *connection, int index, char kind) {
    const Postgres *own = (const Postgres *)connection;
    Value value = {kind, PQgetisnull(own->result, own->row, index)};
    const char *text = value.is_null ? NULL : PQgetvalue(own->result, own->row, index);
    if (kind == 's')
        value.text = text;
    else if (text && kind == 'i')
        value.integer = strtoll(text, NULL, 10);
    else if (text)
        value.real = strtod(text, NULL);
    return value;
}

static int read_format(Connection *connection) {
    bool exists = connection_query(
        connection,
        "SELECT 1 FROM pg_tables WHERE schemaname = 'arcroute' AND tablename = 'format'", "");
    return exists && connection_query(connection, "SELECT version FROM format", "")
               ? (int)row_integer(connection, 0)
               : 0;
}

/* Any other encoding lacks letters that street names have. SQL_ASCII keeps bytes as they come. */
static bool check_encoding(const Postgres *own, Faults *faults) {
    const char *encoding = PQparameterStatus(own->server, "server_encoding");
    return own->base.pool->only_reads || word_in(encoding, "UTF8 SQL_ASCII") ||
           fail(faults, STATUS_INVALID,
                "the database's encoding is %s, which cannot hold every street name; make one with "
                "\"createdb -E UTF8 -T template0\", and bring any jobs with arcroute migrate-store",
                encoding ? encoding : "unknown");
}

/* The advisory lock makes nodes that start together migrate one at a time, so the later ones find
 * nothing to do. */
static bool migrate(Connection *connection, bool may_change, Faults *faults) {
    (void)may_change;
    Postgres *own = (Postgres *)connection;
    if (!check_encoding(own, faults))
        return false;
    own->timeout = -1;
    connection_script(connection,
                      "BEGIN; SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0;"
                      "SELECT pg_advisory_xact_lock(1095910226, 0)");
    int version = read_format(connection);
    /* CREATE SCHEMA needs a privilege that the owner of an existing schema may lack, even with IF
     * NOT EXISTS. */
    if (version == 0 &&
        !connection_query(connection, "SELECT 1 FROM pg_namespace WHERE nspname = 'arcroute'", ""))
        connection_script(connection, "CREATE SCHEMA arcroute");
    if (version == 0)
        connection_script(
            connection,
            "CREATE TABLE format (version integer NOT NULL); INSERT INTO format VALUES (0)");
    for (int applied = version; applied < NEWEST; applied++) {
        connection_script(connection, MIGRATIONS[applied]);
        connection_script(connection, "UPDATE format SET version = version + 1");
    }
    end(connection);
    own->timeout = TIMEOUT_MILLISECONDS;
    if (version > NEWEST)
        return refuse_newer_format(version, NEWEST, faults);
    return !connection->failed ||
           fail(faults, STATUS_INTERNAL, "cannot use the store: %s", connection->error);
}

/* Autovacuum would do the same within minutes. Only empty pages at a table's end go back to the
 * disk; the others are used again. */
static bool shrink(Connection *connection) {
    connection_script(connection, "VACUUM (SKIP_LOCKED) chunks, documents");
    return false;
}

const Driver POSTGRES_DRIVER = {
    true, sizeof(Postgres), ensure_connected, disconnect, begin, end, script, query,
    next, column,           migrate,          shrink};

void postgres_await(Connection *connection, double seconds,
                    void (*handler)(void *context, const char *notification), void *context) {
    Postgres *own = (Postgres *)connection;
    if (socket_is_ready(own, POLLIN, (int)(1000 * seconds)) && !PQconsumeInput(own->server)) {
        fail_and_disconnect(own, PQerrorMessage(own->server));
        return;
    }
    for (PGnotify *notice = PQnotifies(own->server); notice; notice = PQnotifies(own->server)) {
        handler(context, notice->extra);
        PQfreemem(notice);
    }
}
