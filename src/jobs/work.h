/* One worker's run of one job, from the store and back into it. */
#pragma once

#include <stdatomic.h>

#include "store/store.h"

typedef struct {
    Store *store;
    const atomic_bool *stopping; /* the service is: the job goes back into the queue */
    void (*progressed)(void *context);
    void *context;

    char id[JOB_ID_LENGTH + 1];
    atomic_bool cancelled;
    int cores;
} Work;

/* Solves a claimed job, from its saved best if it has one, and stores how it ended. */
void work_on(Work *work, Job *job);
