/* Where jobs are kept: a SQLite file or PostgreSQL. Every function is thread-safe, and what it
 * reports as written is on disk; only a running job's latest progress can be lost, and only to a
 * crash of the machine or the database. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"
#include "base/faults.h"

typedef enum { JOB_QUEUED, JOB_RUNNING, JOB_DONE, JOB_FAILED, JOB_CANCELLED, JOB_ANY } JobStatus;

/* Ends in NULL, at JOB_ANY. */
extern const char *const JOB_STATUS_NAMES[];

static inline bool job_has_ended(JobStatus status) {
    return status >= JOB_DONE;
}

enum { JOB_ID_LENGTH = 32 };

/* The number of the key that a job belongs to. */
typedef int64_t Owner;
#define NO_OWNER ((Owner)0)
#define ANY_OWNER ((Owner)-1) /* for the operator, who finds every job */

/* What solutions of one job are compared by, in this order; NAN where there is none. */
typedef struct {
    double missing, goal, cost;
} Rank;

bool rank_beats(Rank a, Rank b);

typedef struct {
    int64_t number;
    char id[JOB_ID_LENGTH + 1];
    Owner owner;
    JobStatus status;
    char solver[32];
    char name[128];    /* the instance's; may be empty */
    double time_limit; /* NAN if there is none */
    int threads, replicas;
    bool cancelling;
    double created_at, started_at, finished_at; /* seconds since 1970; NAN for not yet */
    double elapsed, best_cost;                  /* the cost is NAN before the first plan */
    double lower_bound;                         /* NAN while there is none */
    int64_t iterations;
    char error[400]; /* why it failed, or while it runs why a replica did */

    int64_t revision; /* counts the saved solutions */
    int holder;       /* the replica that saved the current solution */
    Rank rank;        /* of the current solution */
    int successes;    /* replicas that have ended with a plan */
    int64_t spent;    /* iterations of all replicas that have ended */
} Job;

static inline bool job_progressed(const Job *before, const Job *now) {
    return now->status != before->status || now->elapsed != before->elapsed ||
           now->revision != before->revision;
}

typedef enum { PART_INSTANCE, PART_SETTINGS, PART_WARNINGS, PART_SOLUTION } JobPart;

typedef struct {
    Owner owner;
    const char *idempotency_key; /* UTF-8, or NULL */
    int max_queued;              /* of this owner's jobs */
    const char *solver, *name;   /* the name may be NULL */
    int threads, replicas;
    double time_limit;
    const char *parts[PART_SOLUTION]; /* JSON */
    double memory;                    /* the bytes that a replica is estimated to need */
    const char *callback;             /* or NULL */
} Submission;

typedef enum {
    STORE_OK,
    STORE_MISSING,
    STORE_QUEUE_FULL,
    STORE_KEY_REUSED, /* the idempotency key belongs to another request */
    STORE_KEY_REVOKED,
    STORE_FAILED, /* for a cause that may pass, such as a full disk; it is logged */
    STORE_BROKEN, /* for a cause that will last, such as a damaged page; it is logged */
} StoreResult;

static inline bool store_failed(StoreResult result) {
    return result >= STORE_FAILED;
}

/* The cause of this thread's latest failure. */
const char *store_error(void);

typedef struct Store Store;

typedef enum {
    USE_ALONE,      /* a SQLite file is taken for this process, and created if it is missing */
    USE_SOLVING,    /* the same by a node that only solves, and so needs fewer connections */
    USE_CONCURRENT, /* a service may be running on it */
    USE_COPYING,    /* the same, to read it all; PostgreSQL may be a standby, or in any encoding */
} StoreUse;

/* Creates or migrates the store at a path or a postgresql:// address, which must outlive it.
 * `connections` is the most for reading, and as many for writing. NULL with a fault. */
Store *store_open(const char *address, StoreUse use, int connections, Faults *faults);
void store_close(Store *store);

/* Whether other nodes may use it too. */
bool store_is_shared(const Store *store);

/* STORE_OK if it can be written just now, and STORE_BROKEN for a while after a lasting error. */
StoreResult store_readiness(Store *store);

typedef struct {
    int64_t passing, lasting;
} StoreErrors;

/* Since this process opened it. */
StoreErrors store_errors(const Store *store);

typedef struct {
    int64_t bytes;
    int64_t waiting, claimed; /* tickets */
    double longest_wait;      /* the age of the oldest job that waits; 0 if none does */
    int64_t webhooks;         /* of ended jobs, not yet delivered */
} StoreStatistics;

StoreResult store_statistics(Store *store, StoreStatistics *statistics);

/* Gives the new job, or the earlier one with the same key and the same request. */
StoreResult store_submit(Store *store, const Submission *submission, Job *job);

/* Returns STORE_MISSING for another owner's job too. */
StoreResult store_find(Store *store, Owner owner, const char *id, Job *job);

/* Up to *count jobs with numbers below `before`, newest first; sets *count. */
StoreResult store_list(Store *store, Owner owner, JobStatus status, int64_t before, Job *jobs,
                       int *count);

/* A queued job is cancelled at once; a running one is marked, for its workers to end it. */
StoreResult store_cancel(Store *store, Owner owner, const char *id);
StoreResult store_delete(Store *store, Owner owner, const char *id);

/* Deletes a batch of the jobs that ended more than `seconds` ago. Returns STORE_MISSING if there
 * are none. */
StoreResult store_expire(Store *store, double seconds);

/* Does a short part of the work that frees the space of what was deleted or replaced. Returns
 * STORE_MISSING if there is none left for now. */
StoreResult store_tidy(Store *store);

/* The notifications that the nodes of a shared store send each other. */
typedef enum { NOTIFY_WORK = 'w', NOTIFY_ENDED = 'e', NOTIFY_INTERRUPTED = 'i' } Notification;
typedef void NotificationHandler(void *context, Notification notification, const char *job_id);

/* Listens for up to `seconds`. Only one thread may call it. Notifications sent while the connection
 * is down are lost. */
StoreResult store_listen(Store *store, bool wants_work, double seconds,
                         NotificationHandler *handler, void *context);

/* Copies a SQLite store, which may be in use, to a new file. */
bool store_back_up(const char *path, const char *copy, Faults *faults);

typedef struct {
    int64_t jobs, keys;
} Copied;

/* Copies everything to an empty store, which keeps it only if it reads back the same. */
bool store_copy(Store *from, Store *to, Copied *copied, Faults *faults);
