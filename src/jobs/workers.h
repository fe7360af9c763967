/* A node's worker threads, which take tickets from the store. */
#pragma once

#include "jobs/work.h"

typedef struct Workers Workers;

/* Each worker copies the members of `model` up to `context`. Together the jobs never run more
 * threads than there are workers. After a fault, the caller must set `stopping` and free the
 * result. */
Workers *workers_start(const Work *model, int count, double lease, Faults *faults);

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
} Workload;

Workload workers_load(Workers *workers);
