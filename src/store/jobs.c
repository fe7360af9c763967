/* Jobs as their owners see them. */
#include <math.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "base/utf8.h"
#include "store/parts.h"

const char *const JOB_STATUS_NAMES[] = {"queued", "running", "done", "failed", "cancelled", NULL};
static const char *const PART_NAMES[] = {"instance", "settings", "warnings", "solution"};

bool read_job(Connection *connection, bool found, Job *job) {
    if (!found)
        return false;
    *job = (Job){
        .number = row_integer(connection, 0),
        .owner = row_integer(connection, 2),
        .time_limit = row_real(connection, 6),
        .threads = (int)row_integer(connection, 7),
        .replicas = (int)row_integer(connection, 8),
        .cancelling = row_integer(connection, 9),
        .created_at = row_real(connection, 10),
        .started_at = row_real(connection, 11),
        .finished_at = row_real(connection, 12),
        .elapsed = row_real(connection, 13),
        .best_cost = row_real(connection, 14),
        .iterations = row_integer(connection, 15),
        .revision = row_integer(connection, 17),
        .holder = (int)row_integer(connection, 18),
        .rank = {row_real(connection, 19), row_real(connection, 20), row_real(connection, 21)},
        .successes = (int)row_integer(connection, 22),
        .spent = row_integer(connection, 23),
        .lower_bound = row_real(connection, 24),
    };
    while (job->status < JOB_CANCELLED &&
           strcmp(row_text(connection, 3), JOB_STATUS_NAMES[job->status]) != 0)
        job->status++;
    snprintf(job->id, sizeof job->id, "%s", row_text(connection, 1));
    snprintf(job->solver, sizeof job->solver, "%s", row_text(connection, 4));
    snprintf(job->name, sizeof job->name, "%s", row_text(connection, 5));
    snprintf(job->error, sizeof job->error, "%s", row_text(connection, 16));
    utf8_make_printable(job->name);
    return true;
}

void write_part(Connection *connection, const Job *job, JobPart part, const char *json) {
    connection_query(connection,
                     "INSERT INTO documents (job, kind, json) VALUES ($1, $2, $3)"
                     " ON CONFLICT (job, kind) DO UPDATE SET json = excluded.json",
                     "iss", job->number, PART_NAMES[part], json);
}

static bool is_same_request(Connection *connection, const Job *job, const Submission *submission) {
    bool same = true;
    for (JobPart part = PART_INSTANCE; part <= PART_SETTINGS; part++)
        same &= connection_query(
            connection, "SELECT 1 FROM documents WHERE job = $1 AND kind = $2 AND json = $3", "iss",
            job->number, PART_NAMES[part], submission->parts[part]);
    return same;
}

static bool insert_job(Connection *connection, const Submission *submission, Job *job) {
    /* The id is random, so that nobody can guess the id of another owner's job. */
    unsigned char bytes[JOB_ID_LENGTH / 2];
    char id[JOB_ID_LENGTH + 1];
    char name[sizeof job->name];
    randombytes_buf(bytes, sizeof bytes);
    sodium_bin2hex(id, sizeof id, bytes, sizeof bytes);
    snprintf(name, sizeof name, "%s", submission->name ? submission->name : "");
    utf8_make_printable(name);
    return read_job(
        connection,
        connection_query(
            connection,
            "INSERT INTO jobs (id, owner, idempotency_key, status, solver, name, time_limit,"
            " threads, replicas, created_at)"
            " VALUES ($1, $2, $3, 'queued', $4, nullif($5, ''), $6, $7, $8, unix_now())"
            " RETURNING " JOB_COLUMNS,
            "sisssdii", id, submission->owner, submission->idempotency_key, submission->solver,
            name, submission->time_limit, (int64_t)submission->threads,
            (int64_t)submission->replicas),
        job);
}

/* Owners take turns: a job comes after its owner's last and after the head of the queue, but before
 * the rest of any other owner's backlog. */
static StoreResult submit(Connection *connection, const Submission *submission, Job *job) {
    if (connection->driver->is_shared)
        connection_query(connection,
                         "SELECT pg_advisory_xact_lock(1095910227, ($1 % 2147483647)::integer)",
                         "i", submission->owner);
    if (submission->idempotency_key &&
        read_job(connection,
                 connection_query(connection,
                                  "SELECT " JOB_COLUMNS
                                  " FROM jobs WHERE owner = $1 AND idempotency_key = $2",
                                  "is", submission->owner, submission->idempotency_key),
                 job))
        return is_same_request(connection, job, submission) ? STORE_OK : STORE_KEY_REUSED;
    if (!connection_query(connection,
                          "SELECT count(*) FILTER (WHERE replica = 0), max(turn),"
                          " (SELECT min(turn) FROM tickets WHERE token IS NULL AND turn > 0)"
                          " FROM tickets WHERE owner = $1 AND token IS NULL",
                          "i", submission->owner))
        return STORE_FAILED;
    if (row_integer(connection, 0) >= submission->max_queued)
        return STORE_QUEUE_FULL;
    int64_t last = row_integer(connection, 1);
    int64_t head = row_integer(connection, 2);
    if (!insert_job(connection, submission, job))
        return STORE_FAILED;
    for (JobPart part = PART_INSTANCE; part < PART_SOLUTION; part++)
        write_part(connection, job, part, submission->parts[part]);
    for (int64_t replica = 0; replica < submission->replicas; replica++)
        connection_query(
            connection,
            "INSERT INTO tickets (job, replica, owner, turn, threads) VALUES ($1, $2, $3, $4, $5)",
            "iiiii", job->number, replica, job->owner, (last > head ? last : head) + 1 + replica,
            (int64_t)job->threads);
    announce(connection, NOTIFY_WORK, "");
    return STORE_OK;
}

StoreResult store_submit(Store *store, const Submission *submission, Job *job) {
    BEGIN(store->writing, ACCESS_WRITE);
    StoreResult result = submit(connection, submission, job);
    return pool_end(connection) ? result : STORE_FAILED;
}

/* An id that is not hexadecimal is replaced by one that matches no job, because PostgreSQL would
 * fail on bytes that are not UTF-8. */
static const char *plain_id(const char *id) {
    return id[strspn(id, "0123456789abcdef")] ? "" : id;
}

StoreResult store_find(Store *store, Owner owner, const char *id, Job *job) {
    BEGIN(store->polling, ACCESS_READ);
    bool found = connection_query(connection, "SELECT " JOB_COLUMNS " FROM jobs WHERE id = $1", "s",
                                  plain_id(id)) &&
                 row_integer(connection, 2) == owner;
    return finish(connection, read_job(connection, found, job));
}

StoreResult store_read(Store *store, const Job *job, JobPart part, Buffer *json) {
    BEGIN(store->fetching, ACCESS_READ);
    bool found =
        connection_query(connection, "SELECT json FROM documents WHERE job = $1 AND kind = $2",
                         "is", job->number, PART_NAMES[part]);
    if (found)
        buffer_add_text(json, row_text(connection, 0));
    StoreResult result = finish(connection, found);
    return json->failed ? STORE_FAILED : result;
}

StoreResult store_list(Store *store, Owner owner, JobStatus status, int64_t before, Job *jobs,
                       int *count) {
    static const char *const all =
        "SELECT " JOB_COLUMNS
        " FROM jobs WHERE owner = $1 AND number < $2 ORDER BY number DESC LIMIT $3";
    static const char *const some =
        "SELECT " JOB_COLUMNS
        " FROM jobs WHERE owner = $1 AND status = $4 AND number < $2 ORDER BY number DESC LIMIT $3";
    BEGIN(store->fetching, ACCESS_READ);
    bool found = connection_query(connection, status == JOB_ANY ? all : some, "iiis", owner, before,
                                  (int64_t)*count, JOB_STATUS_NAMES[status]);
    for (*count = 0; found; found = connection_next(connection))
        read_job(connection, true, &jobs[(*count)++]);
    return finish(connection, true);
}

static bool lock_own_job(Connection *connection, Owner owner, const char *id, Job *job) {
    return read_job(connection,
                    connection_query(connection,
                                     "SELECT " JOB_COLUMNS " FROM jobs WHERE id = $1 {FOR UPDATE}",
                                     "s", plain_id(id)),
                    job) &&
           job->owner == owner;
}

StoreResult store_cancel(Store *store, Owner owner, const char *id) {
    BEGIN(store->writing, ACCESS_WRITE);
    Job job;
    bool found = lock_own_job(connection, owner, id, &job);
    if (found && !job_has_ended(job.status)) {
        job.cancelling = true;
        settle_job(connection, &job);
        announce(connection, NOTIFY_INTERRUPTED, job.id);
    }
    return finish(connection, found);
}

StoreResult store_delete(Store *store, Owner owner, const char *id) {
    BEGIN(store->writing, ACCESS_WRITE);
    Job job;
    bool found = lock_own_job(connection, owner, id, &job);
    if (found)
        connection_query(connection, "DELETE FROM jobs WHERE number = $1", "i", job.number);
    if (found && !job_has_ended(job.status))
        announce(connection, NOTIFY_INTERRUPTED, job.id);
    return finish(connection, found);
}

StoreResult store_expire(Store *store, double seconds) {
    BEGIN(store->writing, ACCESS_WRITE_LAZY);
    return finish(connection,
                  connection_query(
                      connection,
                      "DELETE FROM jobs WHERE number IN (SELECT number FROM jobs"
                      " WHERE finished_at < (SELECT unix_now() - $1) ORDER BY finished_at LIMIT 100"
                      " {FOR UPDATE SKIP LOCKED}) RETURNING 1",
                      "d", seconds));
}
