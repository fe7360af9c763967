/* One worker's run of one ticket, from the store and back into it. */
#pragma once

#include <stdatomic.h>

#include "store/tickets.h"

typedef struct {
    Store *store;
    const atomic_bool *stopping; /* the node is: the ticket goes back into the queue */
    double max_time_limit;
    void (*wrote)(void *context, const Job *job); /* after each write, on any thread */
    void *context;

    Ticket ticket;
    int cores;
    atomic_bool interrupted;
    atomic_bool is_stable; /* it has got far enough to be no suspect */
} Work;

/* Solves the claimed ticket, from the saved best if there is one, and stores how it ended. Returns
 * that, or OUTCOME_GOING if the store would not take it. */
Outcome work_on(Work *work);
