/* Where jobs are kept. Every function is thread-safe, and what it reports as written is on disk;
 * only a running job's latest progress can be lost, and only to a power cut. */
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

typedef struct {
    int64_t number;
    char id[JOB_ID_LENGTH + 1];
    JobStatus status;
    char solver[32];
    char name[128];    /* the instance's; may be empty */
    double time_limit; /* NAN if there is none */
    int threads;
    int claims;
    bool cancelling;
    double created_at, started_at, finished_at; /* seconds since 1970; NAN for not yet */
    double elapsed, best_cost;                  /* the cost is NAN before the first plan */
    int64_t iterations;
    char error[400]; /* empty unless it failed */
} Job;

static inline bool job_progressed(const Job *before, const Job *now) {
    return now->status != before->status || now->elapsed != before->elapsed;
}

typedef enum { PART_INSTANCE, PART_SETTINGS, PART_WARNINGS, PART_SOLUTION } JobPart;

typedef struct {
    const char *id, *solver;
    const char *idempotency_key; /* or NULL */
    int threads;
    const char *parts[PART_SOLUTION]; /* JSON */
    int max_queued;
    const char *name; /* or NULL */
    double time_limit;
} Submission;

typedef enum {
    STORE_OK,
    STORE_MISSING,
    STORE_QUEUE_FULL,
    STORE_KEY_REUSED, /* the idempotency key belongs to another request */
    STORE_FAILED,     /* the cause is logged; it may pass */
} StoreResult;

typedef struct Store Store;

/* Creates or migrates the store, takes it for this process alone, and puts the jobs that were
 * running back in the queue. NULL with a fault. */
Store *store_open(const char *path, Faults *faults);
void store_close(Store *store);
bool store_is_ready(Store *store);

/* Gives the new job, or the earlier one with the same key and the same request. */
StoreResult store_submit(Store *store, const Submission *submission, Job *job);
StoreResult store_find(Store *store, const char *id, Job *job);
StoreResult store_read(Store *store, const Job *job, JobPart part, Buffer *json);

/* Up to *count jobs with numbers below `before`, newest first; sets *count. */
StoreResult store_list(Store *store, JobStatus status, int64_t before, Job *jobs, int *count);

/* A queued job is cancelled at once; a running one is marked, for its worker to end it. */
StoreResult store_cancel(Store *store, const char *id);
StoreResult store_delete(Store *store, const char *id);

/* Sets the oldest queued job running, unless it has more than `max_threads`: none overtakes it. */
StoreResult store_claim(Store *store, int max_threads, Job *job);

/* Writes a claimed job's status, progress and error, and its solution unless that is NULL. A job
 * that was to be cancelled ends as cancelled. STORE_MISSING if it was deleted or claimed again. */
StoreResult store_update(Store *store, const Job *job, const char *solution);
