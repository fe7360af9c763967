/* Jobs as workers see them. Each replica of a job has a ticket until it ends. A worker claims one
 * for a lease, and may write only under that claim's token. */
#pragma once

#include "store/store.h"

/* A ticket whose worker has died so often runs alone, so that a further death is its own doing. */
enum { SUSPECT_STRIKES = 2 };

typedef struct {
    int64_t job, token;
    int replica, threads;
    int starts, strikes;
    double elapsed;
    int64_t iterations;
    double lease; /* seconds; each report renews it */
} Ticket;

/* Claims the next ticket, unless it needs more than is free: none overtakes it. A node that is
 * idle takes any. STORE_MISSING if there is none to take. */
StoreResult store_claim(Store *store, int free_threads, bool idle, double lease, Ticket *ticket);

typedef enum {
    OUTCOME_GOING,
    OUTCOME_RETURNED, /* to the head of the queue */
    OUTCOME_DONE,
    OUTCOME_FAILED,
    OUTCOME_COUNT,
} Outcome;

typedef struct {
    Outcome outcome;
    double elapsed, best_cost;
    int64_t iterations;
    const char *solution; /* or NULL; kept unless another replica's is better */
    Rank rank;
    const char *error;
    double lower_bound; /* or NAN */
    bool is_stable;     /* it has got far enough for its strikes to be forgiven */
    bool time_is_up;    /* for the replicas that are still waiting too */
} Report;

/* Gives the job as it then is. STORE_MISSING if it was deleted or the claim has lapsed. */
StoreResult store_report(Store *store, const Ticket *ticket, const Report *report, Job *job);

/* Takes back one claim whose lease has run out, or with `all` any claim, and gives its job. At
 * `max_strikes` the replica fails. STORE_MISSING if there is none. */
StoreResult store_reap(Store *store, bool all, int max_strikes, Job *job);

typedef struct {
    int64_t waiting, claimed;
} Backlog;

StoreResult store_backlog(Store *store, Backlog *backlog);
