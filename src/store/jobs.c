/* Jobs as their owners see them. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/utf8.h"
#include "store/documents.h"
#include "store/parts.h"
#include "store/secrets.h"

const char *const JOB_STATUS_NAMES[] = {"queued", "running", "done", "failed", "cancelled", NULL};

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

static bool insert_job(Connection *connection, const Submission *submission, Job *job) {
    /* The id is random, so that nobody can guess the id of another owner's job. */
    char id[JOB_ID_LENGTH + 1];
    char name[sizeof job->name];
    random_id(id, sizeof id);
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

void lock_owner(Connection *connection, Owner owner) {
    if (connection->driver->is_shared)
        connection_query(connection,
                         "SELECT pg_advisory_xact_lock(1095910227, ($1 % 2147483647)::integer)",
                         "i", owner);
}

static bool find_by_idempotency_key(Connection *connection, const Submission *submission,
                                    Job *job) {
    return submission->idempotency_key &&
           read_job(connection,
                    connection_query(connection,
                                     "SELECT " JOB_COLUMNS
                                     " FROM jobs WHERE owner = $1 AND idempotency_key = $2",
                                     "is", submission->owner, submission->idempotency_key),
                    job);
}

/* Owners take turns: a job comes after its owner's last and after the head of the queue, but before
 * the rest of any other owner's backlog. The key is checked again, because it may have been revoked
 * during a long upload. */
static StoreResult find_turn(Connection *connection, const Submission *submission, int64_t *turn) {
    if (!connection_query(connection,
                          "SELECT count(*) FILTER (WHERE replica = 0), max(turn),"
                          " (SELECT min(turn) FROM tickets WHERE token IS NULL AND turn > 0),"
                          " (SELECT count(revoked_at) FROM keys WHERE number = $1)"
                          " FROM tickets WHERE owner = $1 AND token IS NULL",
                          "i", submission->owner))
        return STORE_FAILED;
    int64_t last = row_integer(connection, 1);
    int64_t head = row_integer(connection, 2);
    *turn = (last > head ? last : head) + 1;
    if (row_integer(connection, 3) > 0)
        return STORE_KEY_REVOKED;
    return row_integer(connection, 0) >= submission->max_queued ? STORE_QUEUE_FULL : STORE_OK;
}

static void enqueue(Connection *connection, const Submission *submission, const Job *job,
                    int64_t turn) {
    for (int64_t replica = 0; replica < submission->replicas; replica++)
        connection_query(connection,
                         "INSERT INTO tickets (job, replica, owner, turn, threads, memory)"
                         " VALUES ($1, $2, $3, $4, $5, $6)",
                         "iiiiid", job->number, replica, job->owner, turn + replica,
                         (int64_t)job->threads, submission->memory);
    if (submission->callback)
        connection_query(connection, "INSERT INTO webhooks (job, url) VALUES ($1, $2)", "is",
                         job->number, submission->callback);
    announce(connection, NOTIFY_WORK, "");
}

/* Returns STORE_KEY_REUSED, and the earlier job, without comparing the requests. */
static StoreResult add_job(Store *store, const Submission *submission, const Staged *parts,
                           Job *job) {
    BEGIN(store->writing, ACCESS_WRITE);
    int64_t turn = 0;
    lock_owner(connection, submission->owner);
    StoreResult result = find_by_idempotency_key(connection, submission, job)
                             ? STORE_KEY_REUSED
                             : find_turn(connection, submission, &turn);
    if (result == STORE_OK && insert_job(connection, submission, job)) {
        for (JobPart part = PART_INSTANCE; part < PART_SOLUTION; part++)
            attach_document(connection, job, &parts[part]);
        enqueue(connection, submission, job, turn);
    }
    StoreResult ending = pool_end(connection);
    return ending == STORE_OK ? result : ending;
}

static StoreResult compare_request(Store *store, const Job *job, const Submission *submission) {
    StoreResult result = STORE_OK;
    for (JobPart part = PART_INSTANCE; result == STORE_OK && part <= PART_SETTINGS; part++) {
        Buffer text = {0};
        result = store_read(store, job, part, &text);
        if (result == STORE_OK && strcmp(text.bytes, submission->parts[part]) != 0)
            result = STORE_KEY_REUSED;
        buffer_free(&text);
    }
    /* If the earlier job has just been deleted, another try will make a new one. */
    return result == STORE_MISSING ? STORE_FAILED : result;
}

StoreResult store_submit(Store *store, const Submission *submission, Job *job) {
    Staged parts[PART_SOLUTION] = {0};
    StoreResult result = STORE_OK;
    for (JobPart part = PART_INSTANCE; result == STORE_OK && part < PART_SOLUTION; part++) {
        parts[part] = (Staged){part, submission->parts[part]};
        result = stage_document(store, &parts[part], NULL);
    }
    if (result == STORE_OK)
        result = add_job(store, submission, parts, job);
    for (JobPart part = PART_INSTANCE; result != STORE_OK && part < PART_SOLUTION; part++)
        unstage_document(store, &parts[part]);
    return result == STORE_KEY_REUSED ? compare_request(store, job, submission) : result;
}

static bool belongs_to(Owner own, Owner asked) {
    return asked == ANY_OWNER || own == asked;
}

StoreResult store_find(Store *store, Owner owner, const char *id, Job *job) {
    BEGIN(store->polling, ACCESS_READ);
    bool found = connection_query(connection, "SELECT " JOB_COLUMNS " FROM jobs WHERE id = $1", "s",
                                  plain_id(id)) &&
                 belongs_to(row_integer(connection, 2), owner);
    return finish(connection, read_job(connection, found, job));
}

StoreResult store_list(Store *store, Owner owner, JobStatus status, int64_t before, Job *jobs,
                       int *count) {
    static const char *const all =
        "SELECT " JOB_COLUMNS
        " FROM jobs WHERE owner = $1 AND number < $2 ORDER BY number DESC LIMIT $3";
    static const char *const some =
        "SELECT " JOB_COLUMNS
        " FROM jobs WHERE owner = $1 AND status = $4 AND number < $2 ORDER BY number DESC LIMIT $3";
    static const char *const of_anyone =
        "SELECT " JOB_COLUMNS " FROM jobs WHERE number < $2 AND status = coalesce($4, status)"
        " ORDER BY number DESC LIMIT $3";
    const char *of_owner = status == JOB_ANY ? all : some;
    BEGIN(store->fetching, ACCESS_READ);
    bool found = connection_query(connection, owner == ANY_OWNER ? of_anyone : of_owner, "iiis",
                                  owner, before, (int64_t)*count, JOB_STATUS_NAMES[status]);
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
           belongs_to(job->owner, owner);
}

static void cancel(Connection *connection, Job *job) {
    job->cancelling = true;
    settle_job(connection, job);
    announce(connection, NOTIFY_INTERRUPTED, job->id);
}

StoreResult store_cancel(Store *store, Owner owner, const char *id) {
    BEGIN(store->writing, ACCESS_WRITE);
    Job job;
    bool found = lock_own_job(connection, owner, id, &job);
    if (found && !job_has_ended(job.status))
        cancel(connection, &job);
    return finish(connection, found);
}

/* The queued jobs go first, so that no worker that comes free starts one. */
static StoreResult cancel_one_of(Store *store, Owner owner) {
    BEGIN(store->writing, ACCESS_WRITE);
    Job job;
    bool found = read_job(connection,
                          connection_query(connection,
                                           "SELECT " JOB_COLUMNS " FROM jobs WHERE owner = $1"
                                           " AND status IN ('queued', 'running') AND cancelling = 0"
                                           " ORDER BY status LIMIT 1 {FOR UPDATE}",
                                           "i", owner),
                          &job);
    if (found)
        cancel(connection, &job);
    return finish(connection, found);
}

StoreResult cancel_jobs_of(Store *store, Owner owner, int *cancelled) {
    StoreResult result = STORE_OK;
    for (*cancelled = 0; (result = cancel_one_of(store, owner)) == STORE_OK;)
        ++*cancelled;
    return result == STORE_MISSING ? STORE_OK : result;
}

static StoreResult finish_deleting(Store *store, Connection *connection, bool found) {
    StoreResult result = finish(connection, found);
    if (result == STORE_OK)
        store->may_shrink = true;
    return result;
}

static StoreResult try_deleting(Store *store, Owner owner, const char *id) {
    BEGIN(store->writing, ACCESS_WRITE);
    Job job;
    bool found = lock_own_job(connection, owner, id, &job);
    if (found)
        connection_query(connection, "DELETE FROM jobs WHERE number = $1", "i", job.number);
    if (found && !job_has_ended(job.status))
        announce(connection, NOTIFY_INTERRUPTED, job.id);
    return finish_deleting(store, connection, found);
}

/* On a full disk, SQLite's driver answers a failed write by emptying its log, which makes room for
 * the second try. */
StoreResult store_delete(Store *store, Owner owner, const char *id) {
    StoreResult result = try_deleting(store, owner, id);
    return result == STORE_FAILED && !store_is_shared(store) ? try_deleting(store, owner, id)
                                                             : result;
}

/* The batch is small enough for the room that SQLite's log keeps. */
StoreResult store_expire(Store *store, double seconds) {
    BEGIN(store->writing, ACCESS_WRITE_LAZY);
    return finish_deleting(
        store, connection,
        connection_query(
            connection,
            "DELETE FROM jobs WHERE number IN (SELECT number FROM jobs"
            " WHERE finished_at < (SELECT unix_now() - $1) ORDER BY finished_at LIMIT [10]{100}"
            " {FOR UPDATE SKIP LOCKED}) RETURNING 1",
            "d", seconds));
}
