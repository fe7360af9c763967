/* Copies one store to another. Each may be SQLite or PostgreSQL. */
#include <sodium.h>
#include <string.h>

#include "store/parts.h"

/* `select` returns the rows that share the smallest value above $1 in the first column, so that a
 * table is read in small batches. */
typedef struct {
    const char *kinds, *select, *insert;
} Table;

#define TABLE(name, first, order, columns, kinds, places) \
    { \
        kinds, \
            "SELECT " columns " FROM " name " WHERE " first " = (SELECT min(" first ") FROM " name \
            " WHERE " first " > $1) ORDER BY " order, \
            "INSERT INTO " name " (" columns ") VALUES (" places ")" \
    }

#define FOUR "$1, $2, $3, $4"
#define SIX FOUR ", $5, $6"
#define ELEVEN SIX ", $7, $8, $9, $10, $11"

enum { KEYS, JOBS, TABLE_COUNT = 9 };

static const Table TABLES[TABLE_COUNT] = {
    TABLE("keys", "number", "number",
          "number, id, name, hash, created_at, revoked_at, only_metrics", "isssddi", SIX ", $7"),
    TABLE("jobs", "number", "number", JOB_COLUMNS ", idempotency_key", "isisssdiiidddddisiidddiids",
          ELEVEN ", $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23, $24, $25, $26"),
    TABLE("documents", "job", "kind", "job, kind, json", "iss", "$1, $2, $3"),
    TABLE("large_documents", "number", "number", "number, job, kind, size, keep_until, outline",
          "iisids", SIX),
    TABLE("chunks", "number", "number", "number, document, start, json", "iiis", FOUR),
    TABLE("tickets", "job", "replica",
          "job, replica, owner, turn, threads, token, lease_until, starts, strikes, elapsed, "
          "iterations, memory",
          "iiiiiidiidid", ELEVEN ", $12"),
    TABLE("webhooks", "job", "job", "job, url, attempts, due_at", "isid", FOUR),
    TABLE("webhook_secrets", "owner", "owner", "owner, secret", "is", "$1, $2"),
    TABLE("driver_links", "number", "number",
          "number, job, id, hash, route, created_at, expires_at", "iissidd", SIX ", $7"),
};

#define CONTINUE_NUMBERS(table) \
    "SELECT setval(pg_get_serial_sequence('" table "', 'number'), max(number)) FROM " table ";"

typedef struct {
    unsigned char bytes[crypto_generichash_BYTES];
    int64_t rows[TABLE_COUNT];
} Digest;

static void hash_value(crypto_generichash_state *state, const Value *value) {
    int64_t fixed[] = {value->is_null, value->integer, 0};
    memcpy(&fixed[2], &value->real, sizeof value->real);
    crypto_generichash_update(state, (const unsigned char *)fixed, sizeof fixed);
    if (value->text)
        crypto_generichash_update(state, (const unsigned char *)value->text,
                                  strlen(value->text) + 1);
}

/* Reads every row, and writes it to `to` unless that is NULL. */
static Digest read_all(Connection *from, Connection *to) {
    Digest digest = {0};
    crypto_generichash_state state;
    crypto_generichash_init(&state, NULL, 0, sizeof digest.bytes);
    for (int index = 0; index < TABLE_COUNT; index++) {
        const Table *table = &TABLES[index];
        int count = (int)strlen(table->kinds);
        Value values[MAX_VALUES] = {{.integer = -1}};
        for (bool found = false; !(to && to->failed); found = connection_next(from)) {
            if (!found && !connection_query(from, table->select, "i", values[0].integer))
                break;
            for (int i = 0; i < count; i++) {
                values[i] = from->driver->column(from, i, table->kinds[i]);
                hash_value(&state, &values[i]);
            }
            if (to)
                connection_query_values(to, table->insert, values, count);
            digest.rows[index]++;
        }
    }
    crypto_generichash_final(&state, digest.bytes, sizeof digest.bytes);
    return digest;
}

static void copy_and_verify(Connection *from, Connection *to, Copied *copied) {
    if (to->driver->is_shared)
        connection_script(to, "SET LOCAL idle_in_transaction_session_timeout = 0; LOCK TABLE jobs, "
                              "keys IN EXCLUSIVE MODE");
    if (connection_query(to, "SELECT 1 FROM jobs UNION ALL SELECT 1 FROM keys LIMIT 1", ""))
        connection_fail(to, "it already holds jobs or keys");
    /* A store whose jobs were all deleted may still hold these. */
    connection_script(
        to, "DELETE FROM chunks; DELETE FROM large_documents; DELETE FROM webhook_secrets");
    Digest original = read_all(from, to);
    Digest copy = read_all(to, NULL);
    if (from->failed || memcmp(&original, &copy, sizeof copy) != 0)
        connection_fail(to, "the copy does not read back the same");
    if (to->driver->is_shared)
        connection_script(to, CONTINUE_NUMBERS("jobs") CONTINUE_NUMBERS("keys")
                                  CONTINUE_NUMBERS("large_documents") CONTINUE_NUMBERS("chunks")
                                      CONTINUE_NUMBERS("driver_links"));
    *copied = (Copied){copy.rows[JOBS], copy.rows[KEYS]};
}

bool store_copy(Store *from, Store *to, Copied *copied, Faults *faults) {
    Connection *source = pool_begin(from->fetching, ACCESS_SNAPSHOT);
    Connection *target = pool_begin(to->writing, ACCESS_WRITE);
    copy_and_verify(source, target, copied);
    target->driver->end(target);
    bool done = !target->failed;
    if (!done)
        fail(faults, STATUS_INTERNAL, "nothing was copied; the %s store: %s",
             source->failed ? "old" : "new", source->failed ? source->error : target->error);
    pool_end_quietly(source);
    pool_end_quietly(target);
    return done;
}
