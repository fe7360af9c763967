/* A thread that writes a solver's progress and renews its lease, so that a slow or unreachable
 * store does not delay the search. It also fetches immigrants: better plans from the job's other
 * replicas, as in an island model. */
#pragma once

#include <stdatomic.h>

#include "base/event.h"
#include "store/tickets.h"

typedef struct {
    Store *store;
    const Ticket *ticket;
    bool exchanges;
    atomic_bool
        *interrupted; /* set when the job is cancelled, the claim is lost, or `error` is set */
    void (*wrote)(void *context, const Job *job);
    void *context;

    char error[300]; /* why a report can never be stored; to be read after the stop */

    pthread_t thread;
    Event wakeup;
    pthread_mutex_t mutex; /* guards the rest */
    Report report;
    char *solution, *immigrant; /* the solution to write, and the one last fetched */
    bool is_due, is_ending;
} ProgressWriter;

/* The caller sets the members up to `context` first. `first` is the report that the store already
 * holds. */
bool progress_writer_start(ProgressWriter *writer, const Report *first);

/* Takes ownership of the solution, which may be NULL. Only the latest report and the latest
 * solution are written. */
void progress_writer_post(ProgressWriter *writer, const Report *report, char *solution);

/* Another replica's better solution, for the caller to free; or NULL. */
char *progress_writer_take_immigrant(ProgressWriter *writer);

void progress_writer_stop(ProgressWriter *writer);

/* store_report, with the outline by which the solution's routes can be read singly. */
StoreResult write_report(Store *store, const Ticket *ticket, const Report *report, Job *job);

/* Renews the lease and learns of the job, in a write small enough to succeed where a plan does not
 * fit. */
StoreResult write_heartbeat(Store *store, const Ticket *ticket, const Report *report, Job *job);
