/* A node's worker threads, which take tickets from the store. */
#pragma once

#include "jobs/work.h"

typedef struct Workers Workers;

typedef struct {
    int count;
    int per_key;   /* the most threads that one key may hold on all nodes; 0 for any number */
    double memory; /* the bytes that running jobs are estimated to need together */
    double lease;  /* seconds */
} WorkerSettings;

/* Each worker copies the members of `model` up to `instances`. Together the jobs never run more
 * threads than there are workers, and only a job that runs alone may exceed the memory. After a
 * fault, the caller must set `stopping` and free the result. */
Workers *workers_start(const Work *model, const WorkerSettings *settings, Faults *faults);

/* Tells the workers that there may be a ticket to claim. */
void workers_wake(Workers *workers);
void workers_interrupt(Workers *workers, const char *job_id);

/* Stops the workers from claiming more tickets. */
void workers_drain(Workers *workers);

/* Drains the workers, and waits for those that are still solving. */
void workers_free(Workers *workers);

typedef struct {
    int workers, busy;
    int64_t attempts[OUTCOME_COUNT];
    double seconds;
    double memory; /* estimated bytes of the running jobs */
} Workload;

Workload workers_load(Workers *workers);
