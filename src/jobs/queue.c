#include "jobs/queue.h"

#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/minmax.h"
#include "jobs/submit.h"
#include "jobs/work.h"

/* After a failure of the store, and as a guard against a missed signal. */
#define RETRY_SECONDS 1.0

/* A count of events that threads can wait on. */
typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
    uint64_t count;
} Signal;

typedef struct {
    Queue *queue;
    pthread_t thread;
    Work work; /* its job's id is empty while it has none */
} Slot;

struct Queue {
    Store *store;
    int max_queued;
    atomic_bool stopping;
    Signal vacancies; /* a job was queued, or threads came free */
    Signal endings, changes;
    pthread_mutex_t claiming; /* guards free_threads, and which job each slot has */
    int workers, started, free_threads;
    Slot slots[];
};

static void signal_init(Signal *signal) {
    *signal = (Signal){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0};
}

static void signal_raise(Signal *signal) {
    pthread_mutex_lock(&signal->mutex);
    signal->count++;
    pthread_cond_broadcast(&signal->condition);
    pthread_mutex_unlock(&signal->mutex);
}

/* Waits, for at most so long, until the count is past `seen`, and returns it. */
static uint64_t signal_wait(Signal *signal, uint64_t seen, double seconds) {
    double at = clock_seconds() + seconds;
    struct timespec deadline = {(time_t)at, (long)((at - floor(at)) * 1e9)};
    pthread_mutex_lock(&signal->mutex);
    for (int error = seconds <= 0; signal->count == seen && !error;)
        error =
            pthread_cond_clockwait(&signal->condition, &signal->mutex, CLOCK_MONOTONIC, &deadline);
    uint64_t count = signal->count;
    pthread_mutex_unlock(&signal->mutex);
    return count;
}

static void announce_progress(void *context) {
    Queue *queue = context;
    signal_raise(&queue->changes);
}

static void announce_ending(Queue *queue) {
    signal_raise(&queue->vacancies);
    signal_raise(&queue->endings);
    signal_raise(&queue->changes);
}

/* A job that asks for more threads than there are workers gets them all. */
static bool claim(Queue *queue, Work *work, Job *job) {
    pthread_mutex_lock(&queue->claiming);
    int most = queue->free_threads == queue->workers ? INT_MAX : queue->free_threads;
    bool claimed = most > 0 && store_claim(queue->store, most, job) == STORE_OK;
    if (claimed) {
        memcpy(work->id, job->id, sizeof work->id);
        work->cancelled = false;
        work->cores = min_int(job->threads, queue->workers);
        queue->free_threads -= work->cores;
    }
    pthread_mutex_unlock(&queue->claiming);
    return claimed;
}

static void release(Queue *queue, Work *work) {
    pthread_mutex_lock(&queue->claiming);
    work->id[0] = '\0';
    queue->free_threads += work->cores;
    pthread_mutex_unlock(&queue->claiming);
    announce_ending(queue);
}

static void *run_worker(void *argument) {
    Slot *slot = argument;
    Queue *queue = slot->queue;
    for (uint64_t seen = 0; !queue->stopping;
         seen = signal_wait(&queue->vacancies, seen, RETRY_SECONDS)) {
        Job job;
        if (!claim(queue, &slot->work, &job))
            continue;
        announce_progress(queue);
        work_on(&slot->work, &job);
        release(queue, &slot->work);
    }
    return NULL;
}

Queue *queue_start(Store *store, int workers, int max_queued, Faults *faults) {
    Queue *queue = calloc(1, sizeof *queue + (size_t)workers * sizeof(Slot));
    if (!queue) {
        fail_memory(faults);
        return NULL;
    }
    *queue = (Queue){store, max_queued, .claiming = PTHREAD_MUTEX_INITIALIZER, .workers = workers,
                     .free_threads = workers};
    signal_init(&queue->vacancies);
    signal_init(&queue->endings);
    signal_init(&queue->changes);
    for (int i = 0; i < workers; i++)
        queue->slots[i] =
            (Slot){queue, .work = {store, &queue->stopping, announce_progress, queue}};
    for (; queue->started < workers; queue->started++) {
        Slot *slot = &queue->slots[queue->started];
        if (pthread_create(&slot->thread, NULL, run_worker, slot) != 0) {
            fail(faults, STATUS_INTERNAL, "cannot start %d worker threads", workers);
            queue_free(queue);
            return NULL;
        }
    }
    return queue;
}

void queue_stop(Queue *queue) {
    queue->stopping = true;
    announce_ending(queue);
}

bool queue_is_stopping(Queue *queue) {
    return queue->stopping;
}

void queue_free(Queue *queue) {
    if (!queue)
        return;
    queue_stop(queue);
    for (int i = 0; i < queue->started; i++)
        pthread_join(queue->slots[i].thread, NULL);
    free(queue);
}

StoreResult queue_submit(Queue *queue, const Request *request, const char *idempotency_key,
                         Job *job) {
    StoreResult result =
        submit_request(queue->store, request, idempotency_key, queue->max_queued, job);
    if (result == STORE_OK)
        signal_raise(&queue->vacancies);
    return result;
}

static StoreResult interrupt(Queue *queue, const char *id, StoreResult result) {
    if (result != STORE_OK)
        return result;
    pthread_mutex_lock(&queue->claiming);
    for (int i = 0; i < queue->workers; i++)
        if (strcmp(queue->slots[i].work.id, id) == 0)
            queue->slots[i].work.cancelled = true;
    pthread_mutex_unlock(&queue->claiming);
    announce_ending(queue);
    return result;
}

StoreResult queue_cancel(Queue *queue, const char *id) {
    return interrupt(queue, id, store_cancel(queue->store, id));
}

StoreResult queue_delete(Queue *queue, const char *id) {
    return interrupt(queue, id, store_delete(queue->store, id));
}

StoreResult queue_await(Queue *queue, const char *id, Until until, double seconds, Job *job) {
    Signal *signal = until == UNTIL_ENDED ? &queue->endings : &queue->changes;
    double deadline = clock_seconds() + seconds;
    Job known = *job;
    for (uint64_t seen = signal_wait(signal, 0, 0);;) {
        StoreResult result = store_find(queue->store, id, job);
        double left = deadline - clock_seconds();
        if (result != STORE_OK || job_has_ended(job->status) || left <= 0 || queue->stopping ||
            (until == UNTIL_CHANGED && job_progressed(&known, job)))
            return result;
        seen = signal_wait(signal, seen, left);
    }
}
