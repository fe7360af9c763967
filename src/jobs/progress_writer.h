/* A thread beside a solver that writes its progress and keeps its lease, so that a slow or absent
 * store costs the search nothing. It also fetches better plans of the job's other replicas. */
#pragma once

#include <stdatomic.h>

#include "base/event.h"
#include "store/tickets.h"

typedef struct {
    Store *store;
    const Ticket *ticket;
    bool exchanges;
    atomic_bool *interrupted; /* it sets this when the job is cancelled or the claim is lost */
    void (*wrote)(void *context, const Job *job);
    void *context;

    pthread_t thread;
    Event wakeup;
    pthread_mutex_t mutex; /* guards the rest */
    Report report;
    char *solution, *immigrant; /* to write; fetched */
    bool is_due, is_ending;
} ProgressWriter;

/* The members up to `context` are set. `first` is what the store holds. */
bool progress_writer_start(ProgressWriter *writer, const Report *first);

/* Takes over the solution, which may be NULL. Only the latest of each is written. */
void progress_writer_post(ProgressWriter *writer, const Report *report, char *solution);

/* Another replica's better solution, for the caller to free; or NULL. */
char *progress_writer_take_immigrant(ProgressWriter *writer);

void progress_writer_stop(ProgressWriter *writer);
