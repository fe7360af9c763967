#include "jobs/progress_writer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "formats/solution_json.h"
#include "store/documents.h"

/* Both are in seconds. A job that ends within FIRST_PAUSE writes only its result. */
#define FIRST_PAUSE 0.05
#define RETRY_PAUSE 1.0

StoreResult write_report(Store *store, const Ticket *ticket, const Report *report, Job *job) {
    Report outlined = *report;
    bool is_large = report->solution && strlen(report->solution) > LARGEST_SMALL_DOCUMENT;
    char *outline = is_large ? solution_outline(report->solution) : NULL;
    outlined.outline = outline;
    StoreResult result = store_report(store, ticket, &outlined, job);
    free(outline);
    return result;
}

StoreResult write_heartbeat(Store *store, const Ticket *ticket, const Report *report, Job *job) {
    Report bare = {OUTCOME_GOING,
                   report->elapsed,
                   NAN,
                   report->iterations,
                   .lower_bound = report->lower_bound,
                   .is_stable = report->is_stable};
    return store_report(store, ticket, &bare, job);
}

static void fetch_immigrant(ProgressWriter *writer, const Job *job) {
    Buffer text = {0};
    if (store_read(writer->store, job, PART_SOLUTION, &text) == STORE_OK) {
        pthread_mutex_lock(&writer->mutex);
        free(writer->immigrant);
        writer->immigrant = buffer_take(&text, NULL);
        pthread_mutex_unlock(&writer->mutex);
    }
    buffer_free(&text);
}

/* `fetched` is the revision of the last immigrant. */
static StoreResult write_once(ProgressWriter *writer, int64_t *fetched) {
    pthread_mutex_lock(&writer->mutex);
    Report report = writer->report;
    char *solution = writer->solution;
    writer->solution = NULL;
    writer->is_due = false;
    pthread_mutex_unlock(&writer->mutex);

    Job job;
    report.solution = solution;
    StoreResult result = write_report(writer->store, writer->ticket, &report, &job);
    if (result == STORE_BROKEN)
        snprintf(writer->error, sizeof writer->error, "%s", store_error());
    StoreResult heard = result == STORE_FAILED && solution
                            ? write_heartbeat(writer->store, writer->ticket, &report, &job)
                            : result;
    if (heard == STORE_MISSING || result == STORE_BROKEN || (heard == STORE_OK && job.cancelling))
        *writer->interrupted = true;
    if (heard == STORE_OK)
        writer->wrote(writer->context, &job);
    if (result == STORE_OK && writer->exchanges && job.revision != *fetched &&
        rank_beats(job.rank, report.rank)) {
        *fetched = job.revision;
        fetch_immigrant(writer, &job);
    }

    pthread_mutex_lock(&writer->mutex);
    if (result == STORE_FAILED && !writer->solution)
        writer->solution = solution;
    else
        free(solution);
    writer->is_due |= result == STORE_FAILED;
    pthread_mutex_unlock(&writer->mutex);
    return result;
}

static void *run_writer(void *argument) {
    ProgressWriter *writer = argument;
    double earliest = clock_seconds() + FIRST_PAUSE;
    double latest = clock_seconds() + writer->ticket->lease / 3;
    int64_t fetched = 0;
    for (uint64_t seen = 0;;) {
        pthread_mutex_lock(&writer->mutex);
        bool is_ending = writer->is_ending;
        double wait = (writer->is_due ? earliest : latest) - clock_seconds();
        pthread_mutex_unlock(&writer->mutex);
        if (is_ending)
            return NULL;
        if (wait > 0) {
            seen = event_wait(&writer->wakeup, seen, wait);
            continue;
        }
        bool failed = write_once(writer, &fetched) == STORE_FAILED;
        earliest = clock_seconds() + (failed ? RETRY_PAUSE : 0);
        latest = clock_seconds() + writer->ticket->lease / 3;
    }
}

bool progress_writer_start(ProgressWriter *writer, const Report *first) {
    writer->wakeup = NEW_EVENT;
    writer->mutex = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    writer->report = *first;
    return pthread_create(&writer->thread, NULL, run_writer, writer) == 0;
}

void progress_writer_post(ProgressWriter *writer, const Report *report, char *solution) {
    pthread_mutex_lock(&writer->mutex);
    /* A solution that is not yet written must be stored with its own cost, not with that of a later
     * report. */
    double cost = !solution && writer->solution ? writer->report.best_cost : report->best_cost;
    writer->report = *report;
    writer->report.best_cost = cost;
    if (solution) {
        free(writer->solution);
        writer->solution = solution;
    }
    writer->is_due = true;
    pthread_mutex_unlock(&writer->mutex);
    event_raise(&writer->wakeup);
}

char *progress_writer_take_immigrant(ProgressWriter *writer) {
    pthread_mutex_lock(&writer->mutex);
    char *immigrant = writer->immigrant;
    writer->immigrant = NULL;
    pthread_mutex_unlock(&writer->mutex);
    return immigrant;
}

void progress_writer_stop(ProgressWriter *writer) {
    pthread_mutex_lock(&writer->mutex);
    writer->is_ending = true;
    pthread_mutex_unlock(&writer->mutex);
    event_raise(&writer->wakeup);
    pthread_join(writer->thread, NULL);
    free(writer->solution);
    free(writer->immigrant);
}
