/* Jobs as workers see them. A ticket is the queue entry for one replica of a job, and lasts until
 * that replica ends. A worker claims a ticket for a lease, and may write only with that claim's
 * token. */
#pragma once

#include "store/store.h"

/* A ticket gets a strike each time its worker dies. With this many strikes it runs alone on a node,
 * so that a further crash cannot be caused by another job. */
enum { SUSPECT_STRIKES = 2 };

typedef struct {
    int64_t job, token;
    int replica, threads;
    int starts, strikes;
    double elapsed;
    int64_t iterations;
    double lease;  /* seconds; each report renews it */
    double memory; /* estimated bytes */
} Ticket;

/* What a node has free for another ticket. */
typedef struct {
    int threads;
    double memory;
    bool is_idle;
    int threads_per_key; /* the most that one key may hold on all nodes; 0 for any number */
} Vacancy;

/* Claims the first ticket in the queue if it fits; later tickets overtake it only while its key
 * holds all the threads that it may. An idle node claims it whatever it needs. Returns
 * STORE_MISSING if nothing was claimed. */
StoreResult store_claim(Store *store, const Vacancy *vacancy, double lease, Ticket *ticket);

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
    double lower_bound;  /* or NAN */
    bool is_stable;      /* it has run long enough for its strikes to be reset */
    bool time_is_up;     /* if so, the replicas that are still queued are dropped */
    const char *outline; /* of the solution, or NULL */
} Report;

/* Stores the report, and sets *job to the updated job. Returns STORE_MISSING if the job was deleted
 * or the claim has lapsed. */
StoreResult store_report(Store *store, const Ticket *ticket, const Report *report, Job *job);

/* Takes back one claim whose lease has run out, or with `all` any claim, and gives its job. At
 * `max_strikes` the replica fails. STORE_MISSING if there is none. */
StoreResult store_reap(Store *store, bool all, int max_strikes, Job *job);

/* Whether the workers' connections reach the database. */
StoreResult store_ping(Store *store);
