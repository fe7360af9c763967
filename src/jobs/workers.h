/* A node's worker threads, which take tickets from the store. */
#pragma once

#include "jobs/work.h"

typedef struct Workers Workers;

/* `model` has the members up to `context`. Together their jobs never run more threads than there
 * are workers. After a fault, set `stopping` and free whatever it returns. */
Workers *workers_start(const Work *model, int count, double lease, Faults *faults);

/* There may be a ticket to claim. */
void workers_wake(Workers *workers);
void workers_interrupt(Workers *workers, const char *job_id);

/* They take no more tickets. */
void workers_drain(Workers *workers);

/* Retires them, and waits for those at work. */
void workers_free(Workers *workers);

typedef struct {
    int workers, busy;
    int64_t attempts[OUTCOME_COUNT];
    double seconds;
} Workload;

Workload workers_load(Workers *workers);
