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
    Event news;
    pthread_mutex_t mutex; /* guards the rest */
    Report report;
    char *solution, *immigrant; /* to write; fetched */
    bool is_due, is_ending;
} Scribe;

/* The members up to `context` are set. `first` is what the store holds. */
bool scribe_start(Scribe *scribe, const Report *first);

/* Takes over the solution, which may be NULL. Only the latest of each is written. */
void scribe_post(Scribe *scribe, const Report *report, char *solution);

/* Another replica's better solution, for the caller to free; or NULL. */
char *scribe_take_immigrant(Scribe *scribe);

void scribe_stop(Scribe *scribe);
