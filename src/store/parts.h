/* What the files of the store share. */
#pragma once

#include "store/pool.h"
#include "store/tickets.h"

enum { POOL_COUNT = 5 };

struct Store {
    const char *address;
    int lock; /* a SQLite file, held open for its flock; or -1 */
    /* The pools are separate, so that a status poll waits neither for a commit nor for a large
     * document. */
    Pool *polling, *fetching, *writing;
    /* In PostgreSQL, leases are renewed through their own pool, so that a flood of submissions
     * cannot make them expire. */
    Pool *leasing, *listening;
    Pool pools[POOL_COUNT];
    StoreUse use;
    _Atomic double ready_at; /* when a probe last succeeded */
    atomic_bool may_shrink;  /* something was deleted, whose space the disk may get back */
    _Atomic double next_shrink;
};

/* Declares `connection`, or returns STORE_FAILED. */
#define BEGIN(pool, access) \
    Connection *connection = pool_begin((pool), (access)); \
    if (!connection) \
    return STORE_FAILED

static inline StoreResult finish(Connection *connection, bool found) {
    StoreResult result = pool_end(connection);
    return result == STORE_OK && !found ? STORE_MISSING : result;
}

/* The pool for the workers' writes. SQLite has one writer at a time anyway. */
static inline Pool *workers_pool(Store *store) {
    return store_is_shared(store) ? store->leasing : store->writing;
}

#define JOB_COLUMNS \
    "number, id, owner, status, solver, name, time_limit, threads, replicas, cancelling, " \
    "created_at, started_at, finished_at, elapsed, best_cost, iterations, error, revision, " \
    "holder, " \
    "rank_missing, rank_goal, rank_cost, successes, spent, lower_bound"

/* Reads the row at hand if there is one, and returns `found`. */
bool read_job(Connection *connection, bool found, Job *job);

/* Makes the transactions that add an owner's jobs or revoke its key take turns. */
void lock_owner(Connection *connection, Owner owner);

/* Cancels every job of the owner that has not ended. */
StoreResult cancel_jobs_of(Store *store, Owner owner, int *cancelled);

/* A document on its way to a job. */
typedef struct {
    JobPart part;
    const char *json;
    const char *outline; /* or NULL; kept only with a large document */
    int64_t number;      /* of a large document that is written, and belongs to no job yet; or 0 */
} Staged;

/* Writes a large document in many short transactions, and does nothing for a small one. Each also
 * renews the lease of the ticket, unless that is NULL. Call unstage_document afterwards, whatever
 * the result. */
StoreResult stage_document(Store *store, Staged *staged, const Ticket *ticket);

/* Makes it the job's, in place of any earlier one. */
void attach_document(Connection *connection, const Job *job, const Staged *staged);

/* Lets the document be swept away, unless it has become a job's. It keeps store_error as it is. */
void unstage_document(Store *store, const Staged *staged);

/* Writes a locked job, with the status that its tickets give it. */
void settle_job(Connection *connection, Job *job);

/* Notifies every node when the transaction commits. It does nothing in SQLite. */
void announce(Connection *connection, Notification notification, const char *job_id);
