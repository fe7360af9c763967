/* What the files of the store share. */
#pragma once

#include "store/pool.h"
#include "store/store.h"

struct Store {
    const char *address;
    int lock; /* a SQLite file, held open for its flock; or -1 */
    /* The pools are separate, so that a status poll waits neither for a commit nor for a large
     * document. */
    Pool *polling, *fetching, *writing;
    /* In PostgreSQL, leases are renewed through their own pool, so that a flood of submissions
     * cannot make them expire. */
    Pool *leasing, *listening;
    Pool pools[5];
    StoreUse use;
    _Atomic double ready_at; /* when a probe last succeeded */
};

/* Declares `connection`, or returns STORE_FAILED. */
#define BEGIN(pool, access) \
    Connection *connection = pool_begin((pool), (access)); \
    if (!connection) \
    return STORE_FAILED

static inline StoreResult finish(Connection *connection, bool found) {
    if (!pool_end(connection))
        return STORE_FAILED;
    return found ? STORE_OK : STORE_MISSING;
}

#define JOB_COLUMNS \
    "number, id, owner, status, solver, name, time_limit, threads, replicas, cancelling, " \
    "created_at, started_at, finished_at, elapsed, best_cost, iterations, error, revision, " \
    "holder, " \
    "rank_missing, rank_goal, rank_cost, successes, spent, lower_bound"

/* Reads the row at hand if there is one, and returns `found`. */
bool read_job(Connection *connection, bool found, Job *job);
void write_part(Connection *connection, const Job *job, JobPart part, const char *json);

/* Writes a locked job, with the status that its tickets give it. */
void settle_job(Connection *connection, Job *job);

/* Notifies every node when the transaction commits. It does nothing in SQLite. */
void announce(Connection *connection, Notification notification, const char *job_id);
