/* The store in one SQLite file. */
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/log.h"
#include "base/utf8.h"
#include "store/migrate.h"
#include "store/store.h"

const char *const JOB_STATUS_NAMES[] = {"queued", "running", "done", "failed", "cancelled", NULL};
static const char *const PART_NAMES[] = {"instance", "settings", "warnings", "solution"};

struct Store {
    int lock; /* the file, held open for its flock */
    /* Polls wait neither for a commit nor for a large document. */
    Connection writing, polling, fetching;
};

#define JOB_COLUMNS \
    "number, id, status, solver, threads, claims, cancelling, created_at, started_at, " \
    "finished_at, elapsed, best_cost, iterations, error, name, time_limit"

static const char *text_at(sqlite3_stmt *row, int column) {
    const unsigned char *text = sqlite3_column_text(row, column);
    return text ? (const char *)text : "";
}

static double real_at(sqlite3_stmt *row, int column) {
    return sqlite3_column_type(row, column) == SQLITE_NULL ? NAN
                                                           : sqlite3_column_double(row, column);
}

/* Whether there was a row. */
static bool read_job(sqlite3_stmt *row, Job *job) {
    if (!row)
        return false;
    *job = (Job){
        .number = sqlite3_column_int64(row, 0),
        .threads = sqlite3_column_int(row, 4),
        .claims = sqlite3_column_int(row, 5),
        .cancelling = sqlite3_column_int(row, 6),
        .created_at = real_at(row, 7),
        .started_at = real_at(row, 8),
        .finished_at = real_at(row, 9),
        .elapsed = real_at(row, 10),
        .best_cost = real_at(row, 11),
        .iterations = sqlite3_column_int64(row, 12),
        .time_limit = real_at(row, 15),
    };
    while (job->status < JOB_CANCELLED &&
           strcmp(text_at(row, 2), JOB_STATUS_NAMES[job->status]) != 0)
        job->status++;
    snprintf(job->id, sizeof job->id, "%s", text_at(row, 1));
    snprintf(job->solver, sizeof job->solver, "%s", text_at(row, 3));
    snprintf(job->error, sizeof job->error, "%s", text_at(row, 13));
    snprintf(job->name, sizeof job->name, "%s", text_at(row, 14));
    utf8_make_printable(job->name);
    return true;
}

static StoreResult finish(Connection *connection, bool found) {
    if (!connection_end(connection))
        return STORE_FAILED;
    return found ? STORE_OK : STORE_MISSING;
}

/* Two services on one file would each take the other's running jobs for abandoned ones. */
static bool take_file(Store *store, const char *path, Faults *faults) {
    if (strcmp(path, ":memory:") == 0 || strncmp(path, "file:", 5) == 0 || strstr(path, "://"))
        return fail(faults, STATUS_INVALID, "the store must be given as the path of a file");
    store->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (store->lock < 0)
        return fail(faults, STATUS_INTERNAL, "cannot open %s: %s", path, strerror(errno));
    if (flock(store->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return fail(faults, STATUS_INTERNAL, "%s is in use by another arcroute service", path);
    return true;
}

static bool connect_to(Connection *connection, const char *path, Faults *faults) {
    return connection_open(connection, path) ||
           fail(faults, STATUS_INTERNAL, "cannot use %s: %s", path, connection->error);
}

static bool requeue(Connection *connection, const char *path, Faults *faults) {
    connection_begin(connection, ACCESS_WRITE);
    connection_query(connection,
                     "UPDATE jobs SET status = iif(cancelling, 'cancelled', 'queued'),"
                     " finished_at = iif(cancelling, ?, NULL) WHERE status = 'running'",
                     "d", unix_seconds_now());
    return connection_end(connection) ||
           fail(faults, STATUS_INTERNAL, "cannot write to %s: %s", path, connection->error);
}

Store *store_open(const char *path, Faults *faults) {
    Store *store = calloc(1, sizeof *store);
    if (!store) {
        fail_memory(faults);
        return NULL;
    }
    store->lock = -1;
    if (take_file(store, path, faults) && connect_to(&store->writing, path, faults) &&
        store_migrate(&store->writing, path, faults) && requeue(&store->writing, path, faults) &&
        connect_to(&store->polling, path, faults) && connect_to(&store->fetching, path, faults))
        return store;
    store_close(store);
    return NULL;
}

void store_close(Store *store) {
    if (!store)
        return;
    connection_close(&store->fetching);
    connection_close(&store->polling);
    connection_close(&store->writing);
    /* Last: closing any descriptor of the file drops SQLite's own locks on it. */
    if (store->lock >= 0)
        close(store->lock);
    free(store);
}

bool store_is_ready(Store *store) {
    Job job;
    return store_find(store, "", &job) != STORE_FAILED;
}

static void write_part(Connection *connection, const Job *job, JobPart part, const char *json) {
    connection_query(connection,
                     "INSERT OR REPLACE INTO documents (job, kind, json) VALUES (?, ?, ?)", "iss",
                     job->number, PART_NAMES[part], json);
}

static bool is_same_request(Connection *connection, const Job *job, const Submission *submission) {
    bool same = true;
    for (JobPart part = PART_INSTANCE; part <= PART_SETTINGS; part++)
        same &= connection_query(
                    connection, "SELECT 1 FROM documents WHERE job = ? AND kind = ? AND json = ?",
                    "iss", job->number, PART_NAMES[part], submission->parts[part]) != NULL;
    return same;
}

static StoreResult submit(Connection *connection, const Submission *submission, Job *job) {
    if (read_job(connection_query(connection,
                                  "SELECT " JOB_COLUMNS " FROM jobs WHERE idempotency_key = ?", "s",
                                  submission->idempotency_key),
                 job))
        return is_same_request(connection, job, submission) ? STORE_OK : STORE_KEY_REUSED;
    sqlite3_stmt *queued =
        connection_query(connection, "SELECT count(*) FROM jobs WHERE status = 'queued'", "");
    if (queued && sqlite3_column_int(queued, 0) >= submission->max_queued)
        return STORE_QUEUE_FULL;
    sqlite3_stmt *row = connection_query(
        connection,
        "INSERT INTO jobs (id, idempotency_key, status, solver, threads, created_at, name, "
        "time_limit)"
        " VALUES (?, ?, 'queued', ?, ?, ?, ?, ?) RETURNING " JOB_COLUMNS,
        "sssidsd", submission->id, submission->idempotency_key, submission->solver,
        (int64_t)submission->threads, unix_seconds_now(), submission->name, submission->time_limit);
    if (!read_job(row, job))
        return STORE_FAILED;
    for (JobPart part = PART_INSTANCE; part < PART_SOLUTION; part++)
        write_part(connection, job, part, submission->parts[part]);
    return STORE_OK;
}

StoreResult store_submit(Store *store, const Submission *submission, Job *job) {
    connection_begin(&store->writing, ACCESS_WRITE);
    StoreResult result = submit(&store->writing, submission, job);
    return connection_end(&store->writing) ? result : STORE_FAILED;
}

StoreResult store_find(Store *store, const char *id, Job *job) {
    Connection *connection = &store->polling;
    connection_begin(connection, ACCESS_READ);
    sqlite3_stmt *row =
        connection_query(connection, "SELECT " JOB_COLUMNS " FROM jobs WHERE id = ?", "s", id);
    return finish(connection, read_job(row, job));
}

StoreResult store_read(Store *store, const Job *job, JobPart part, Buffer *json) {
    Connection *connection = &store->fetching;
    connection_begin(connection, ACCESS_READ);
    sqlite3_stmt *row =
        connection_query(connection, "SELECT json FROM documents WHERE job = ? AND kind = ?", "is",
                         job->number, PART_NAMES[part]);
    if (row)
        buffer_add_text(json, text_at(row, 0));
    StoreResult result = finish(connection, row != NULL);
    /* No document is empty, so then memory ran out. */
    return result == STORE_OK && json->size == 0 ? STORE_FAILED : result;
}

StoreResult store_list(Store *store, JobStatus status, int64_t before, Job *jobs, int *count) {
    static const char *const all =
        "SELECT " JOB_COLUMNS " FROM jobs WHERE number < ?2 ORDER BY number DESC LIMIT ?3";
    static const char *const some =
        "SELECT " JOB_COLUMNS
        " FROM jobs WHERE status = ?1 AND number < ?2 ORDER BY number DESC LIMIT ?3";
    Connection *connection = &store->polling;
    connection_begin(connection, ACCESS_READ);
    sqlite3_stmt *row = connection_query(connection, status == JOB_ANY ? all : some, "sii",
                                         JOB_STATUS_NAMES[status], before, (int64_t)*count);
    for (*count = 0; row; row = connection_next(connection, row))
        read_job(row, &jobs[(*count)++]);
    return finish(connection, true);
}

StoreResult store_cancel(Store *store, const char *id) {
    Connection *connection = &store->writing;
    connection_begin(connection, ACCESS_WRITE);
    connection_query(
        connection,
        "UPDATE jobs SET cancelling = 1, status = iif(status = 'queued', 'cancelled', status),"
        " finished_at = iif(status = 'queued', ?, NULL) WHERE id = ? AND status IN ('queued', "
        "'running')",
        "ds", unix_seconds_now(), id);
    return finish(connection, true);
}

StoreResult store_delete(Store *store, const char *id) {
    Connection *connection = &store->writing;
    connection_begin(connection, ACCESS_WRITE);
    return finish(
        connection,
        connection_query(connection, "DELETE FROM jobs WHERE id = ? RETURNING 1", "s", id) != NULL);
}

StoreResult store_claim(Store *store, int max_threads, Job *job) {
    Connection *connection = &store->writing;
    connection_begin(connection, ACCESS_WRITE_LAZY);
    sqlite3_stmt *row = connection_query(
        connection,
        "UPDATE jobs SET status = 'running', claims = claims + 1, started_at = "
        "coalesce(started_at, ?)"
        " WHERE number = (SELECT min(number) FROM jobs WHERE status = 'queued') AND threads <= ?"
        " RETURNING " JOB_COLUMNS,
        "di", unix_seconds_now(), (int64_t)max_threads);
    return finish(connection, read_job(row, job));
}

StoreResult store_update(Store *store, const Job *job, const char *solution) {
    Connection *connection = &store->writing;
    connection_begin(connection, job->status == JOB_RUNNING ? ACCESS_WRITE_LAZY : ACCESS_WRITE);
    sqlite3_stmt *row = connection_query(
        connection,
        "UPDATE jobs SET status = iif(cancelling AND ?1 != 'running', 'cancelled', ?1),"
        " finished_at = iif(?1 = 'running' OR (?1 = 'queued' AND NOT cancelling), NULL, ?2),"
        " elapsed = ?3, best_cost = ?4, iterations = ?5, error = nullif(?6, '')"
        " WHERE number = ?7 AND claims = ?8 AND status = 'running' RETURNING 1",
        "sdddisii", JOB_STATUS_NAMES[job->status], unix_seconds_now(), job->elapsed, job->best_cost,
        job->iterations, job->error, job->number, (int64_t)job->claims);
    if (row && solution)
        write_part(connection, job, PART_SOLUTION, solution);
    return finish(connection, row != NULL);
}
