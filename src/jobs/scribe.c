#include "jobs/scribe.h"

#include <math.h>
#include <stdlib.h>

#include "base/clock.h"

/* Seconds. A job that is over within the first needs no writes but its result. */
#define FIRST_PAUSE 0.05
#define RETRY_PAUSE 0.25

static void fetch_immigrant(Scribe *scribe, const Job *job) {
    Buffer text = {0};
    if (store_read(scribe->store, job, PART_SOLUTION, &text) == STORE_OK) {
        pthread_mutex_lock(&scribe->mutex);
        free(scribe->immigrant);
        scribe->immigrant = buffer_take(&text, NULL);
        pthread_mutex_unlock(&scribe->mutex);
    }
    buffer_free(&text);
}

/* `fetched` is the revision of the last immigrant. */
static StoreResult write_once(Scribe *scribe, int64_t *fetched) {
    pthread_mutex_lock(&scribe->mutex);
    Report report = scribe->report;
    char *solution = scribe->solution;
    scribe->solution = NULL;
    scribe->is_due = false;
    pthread_mutex_unlock(&scribe->mutex);

    Job job;
    report.solution = solution;
    StoreResult result = store_report(scribe->store, scribe->ticket, &report, &job);
    if (result == STORE_MISSING || (result == STORE_OK && job.cancelling))
        *scribe->interrupted = true;
    if (result == STORE_OK)
        scribe->wrote(scribe->context, &job);
    if (result == STORE_OK && scribe->exchanges && job.revision != *fetched &&
        rank_beats(job.rank, report.rank)) {
        *fetched = job.revision;
        fetch_immigrant(scribe, &job);
    }

    pthread_mutex_lock(&scribe->mutex);
    if (result == STORE_FAILED && !scribe->solution)
        scribe->solution = solution;
    else
        free(solution);
    scribe->is_due |= result == STORE_FAILED;
    pthread_mutex_unlock(&scribe->mutex);
    return result;
}

static void *run_scribe(void *argument) {
    Scribe *scribe = argument;
    double earliest = clock_seconds() + FIRST_PAUSE;
    double latest = clock_seconds() + scribe->ticket->lease / 3;
    int64_t fetched = 0;
    for (uint64_t seen = 0;;) {
        pthread_mutex_lock(&scribe->mutex);
        bool is_ending = scribe->is_ending;
        double wait = (scribe->is_due ? earliest : latest) - clock_seconds();
        pthread_mutex_unlock(&scribe->mutex);
        if (is_ending)
            return NULL;
        if (wait > 0) {
            seen = event_wait(&scribe->news, seen, wait);
            continue;
        }
        bool failed = write_once(scribe, &fetched) == STORE_FAILED;
        earliest = clock_seconds() + (failed ? RETRY_PAUSE : 0);
        latest = clock_seconds() + scribe->ticket->lease / 3;
    }
}

bool scribe_start(Scribe *scribe, const Report *first) {
    scribe->news = NEW_EVENT;
    scribe->mutex = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    scribe->report = *first;
    return pthread_create(&scribe->thread, NULL, run_scribe, scribe) == 0;
}

void scribe_post(Scribe *scribe, const Report *report, char *solution) {
    pthread_mutex_lock(&scribe->mutex);
    /* A solution that waits must keep its own cost. */
    double cost = !solution && scribe->solution ? scribe->report.best_cost : report->best_cost;
    scribe->report = *report;
    scribe->report.best_cost = cost;
    if (solution) {
        free(scribe->solution);
        scribe->solution = solution;
    }
    scribe->is_due = true;
    pthread_mutex_unlock(&scribe->mutex);
    event_raise(&scribe->news);
}

char *scribe_take_immigrant(Scribe *scribe) {
    pthread_mutex_lock(&scribe->mutex);
    char *immigrant = scribe->immigrant;
    scribe->immigrant = NULL;
    pthread_mutex_unlock(&scribe->mutex);
    return immigrant;
}

void scribe_stop(Scribe *scribe) {
    pthread_mutex_lock(&scribe->mutex);
    scribe->is_ending = true;
    pthread_mutex_unlock(&scribe->mutex);
    event_raise(&scribe->news);
    pthread_join(scribe->thread, NULL);
    free(scribe->solution);
    free(scribe->immigrant);
}
