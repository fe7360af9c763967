/* One worker's run of one ticket: it loads the job, solves it and stores the result. */
#pragma once

#include <stdatomic.h>

#include "jobs/instance_cache.h"
#include "store/tickets.h"

typedef struct {
    Store *store;
    const atomic_bool *stopping; /* set when the node stops; the ticket then returns to the queue */
    double max_time_limit;
    void (*wrote)(void *context, const Job *job); /* after each write, on any thread */
    void *context;
    InstanceCache *instances; /* NULL on a node that only solves */

    Ticket ticket;
    int cores;
    atomic_bool interrupted;
    atomic_bool is_stable; /* it has run long enough for earlier crashes to be discounted */
} Work;

/* Solves the claimed ticket, from the saved best if there is one, and stores the outcome. Returns
 * that outcome, or OUTCOME_GOING if it could not be stored. */
Outcome work_on(Work *work);
