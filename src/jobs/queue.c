#include "jobs/queue.h"

#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/event.h"
#include "base/log.h"
#include "jobs/submit.h"

/* Waiting threads are spread over this many events by job id, so that a change to one job wakes few
 * that wait for others. */
enum { BUCKETS = 256 };

/* These are in seconds. Progress on another node sends no notification, so an event stream polls
 * for it. */
#define PROGRESS_POLL 0.25
#define LISTEN_TIMEOUT 0.1
#define TIDY_INTERVAL 1.0

/* After a lasting error, tidying pauses for so long, so that one damaged job does not keep the node
 * from ever being ready. */
#define PAUSE_AFTER_DAMAGE 600.0

struct Queue {
    Store *store;
    QueueSettings settings;
    Workers *workers;
    WebhookSender *webhooks;
    atomic_bool draining, stopping;
    Event stop;
    Event changes[BUCKETS];
    pthread_t helpers[2];
    int helper_count;
};

static Event *changes_of(Queue *queue, const char *id) {
    unsigned hash = 0;
    for (; *id; id++)
        hash = 31 * hash + (unsigned char)*id;
    return &queue->changes[hash % BUCKETS];
}

static void on_write(void *context, const Job *job) {
    Queue *queue = context;
    event_raise(changes_of(queue, job->id));
    if (job_has_ended(job->status))
        webhook_sender_wake(queue->webhooks);
}

static void on_notification(void *context, Notification notification, const char *job_id) {
    Queue *queue = context;
    if (notification == NOTIFY_INTERRUPTED)
        workers_interrupt(queue->workers, job_id);
    if (notification != NOTIFY_ENDED)
        workers_wake(queue->workers);
    if (notification != NOTIFY_WORK) {
        event_raise(changes_of(queue, job_id));
        webhook_sender_wake(queue->webhooks);
    }
}

static void *run_listener(void *argument) {
    Queue *queue = argument;
    while (!queue->stopping)
        if (store_listen(queue->store, queue->settings.workers.count > 0, LISTEN_TIMEOUT,
                         on_notification, queue) != STORE_OK)
            event_wait(&queue->stop, 0, LISTEN_TIMEOUT);
    return NULL;
}

static StoreResult reap(Queue *queue, bool all) {
    Job job;
    StoreResult result = STORE_OK;
    while ((result = store_reap(queue->store, all, queue->settings.max_attempts, &job)) == STORE_OK)
        log_about(&(LogTopic){job.status == JOB_FAILED, .job = job.id},
                  "its worker is gone; the job is %s", JOB_STATUS_NAMES[job.status]);
    return result;
}

/* No worker can renew its lease while the database is unreachable. So a node reclaims expired
 * tickets only after it has itself been connected for a whole lease. */
static void watch_leases(Queue *queue, double *connected_since) {
    bool may_reap = clock_seconds() >= *connected_since + queue->settings.workers.lease;
    if ((may_reap ? reap(queue, false) : store_ping(queue->store)) == STORE_FAILED)
        *connected_since = INFINITY;
    else
        *connected_since = fmin(*connected_since, clock_seconds());
}

/* Space is freed before more jobs expire, so that it comes back steadily. */
static StoreResult tidy_once(Queue *queue) {
    StoreResult result = store_tidy(queue->store);
    return result != STORE_OK && result != STORE_BROKEN && queue->settings.retention > 0
               ? store_expire(queue->store, queue->settings.retention)
               : result;
}

static StoreResult tidy(Queue *queue) {
    double until = clock_seconds() + TIDY_INTERVAL;
    StoreResult result = STORE_OK;
    while ((result = tidy_once(queue)) == STORE_OK && clock_seconds() < until && !queue->stopping)
        sleep_seconds(0.002);
    return result;
}

static void *run_maintenance(void *argument) {
    Queue *queue = argument;
    bool shared = store_is_shared(queue->store);
    double interval = shared ? queue->settings.workers.lease / 5 : TIDY_INTERVAL;
    double connected_since = clock_seconds();
    double next_tidy = 0;
    for (bool has_more = false; !event_wait(&queue->stop, 0, has_more ? 0.002 : interval);) {
        if (shared)
            watch_leases(queue, &connected_since);
        StoreResult result = clock_seconds() >= next_tidy ? tidy(queue) : STORE_MISSING;
        has_more = result == STORE_OK;
        if (result == STORE_BROKEN)
            next_tidy = clock_seconds() + PAUSE_AFTER_DAMAGE;
    }
    return NULL;
}

static bool start_helper(Queue *queue, void *(*run)(void *queue), Faults *faults) {
    bool started = pthread_create(&queue->helpers[queue->helper_count], NULL, run, queue) == 0;
    queue->helper_count += started;
    return started || fail(faults, STATUS_INTERNAL, "cannot start a thread");
}

static bool start(Queue *queue, Faults *faults) {
    const QueueSettings *settings = &queue->settings;
    bool shared = store_is_shared(queue->store);
    /* No other process solves from a SQLite store, so any claim found at startup belongs to a
     * process that has died. */
    if (!shared && reap(queue, true) == STORE_FAILED)
        return fail(faults, STATUS_INTERNAL, "cannot write to the store: %s", store_error());
    if (settings->limits.webhook_hosts &&
        !(queue->webhooks =
              webhook_sender_start(queue->store, settings->limits.webhook_hosts, faults)))
        return false;
    Work model = {queue->store, &queue->stopping,   settings->limits.max_time_limit, on_write,
                  queue,        settings->instances};
    queue->workers = workers_start(&model, &settings->workers, faults);
    return faults->status == STATUS_OK && (!shared || start_helper(queue, run_listener, faults)) &&
           start_helper(queue, run_maintenance, faults);
}

Queue *queue_start(Store *store, const QueueSettings *settings, Faults *faults) {
    Queue *queue = malloc(sizeof *queue);
    if (!queue) {
        fail_memory(faults);
        return NULL;
    }
    *queue = (Queue){store, *settings, .stop = NEW_EVENT};
    for (int i = 0; i < BUCKETS; i++)
        queue->changes[i] = NEW_EVENT;
    if (start(queue, faults))
        return queue;
    queue_free(queue);
    return NULL;
}

void queue_drain(Queue *queue) {
    queue->draining = true;
    if (queue->workers)
        workers_drain(queue->workers);
}

bool queue_is_draining(Queue *queue) {
    return queue->draining;
}

void queue_stop(Queue *queue) {
    queue_drain(queue);
    queue->stopping = true;
    event_raise(&queue->stop);
    for (int i = 0; i < BUCKETS; i++)
        event_raise(&queue->changes[i]);
}

bool queue_is_stopping(Queue *queue) {
    return queue->stopping;
}

void queue_free(Queue *queue) {
    if (!queue)
        return;
    queue_stop(queue);
    for (int i = 0; i < queue->helper_count; i++)
        pthread_join(queue->helpers[i], NULL);
    workers_free(queue->workers);
    webhook_sender_free(queue->webhooks);
    free(queue);
}

const Limits *queue_limits(const Queue *queue) {
    return &queue->settings.limits;
}

Workload queue_load(Queue *queue) {
    return workers_load(queue->workers);
}

const WebhookSender *queue_webhooks(const Queue *queue) {
    return queue->webhooks;
}

StoreResult queue_submit(Queue *queue, Owner owner, const Request *request,
                         const char *idempotency_key, Job *job) {
    const Limits *limits = queue_limits(queue);
    double time_limit = request->options.time_limit;
    Submission submission = {
        owner, idempotency_key, limits->max_queued,
        .time_limit = isfinite(time_limit) ? fmin(time_limit, limits->max_time_limit) : NAN};
    StoreResult result = submit_request(queue->store, request, &submission, job);
    if (result == STORE_OK)
        on_notification(queue, NOTIFY_WORK, "");
    return result;
}

static StoreResult interrupt(Queue *queue, const char *id, StoreResult result) {
    if (result == STORE_OK)
        on_notification(queue, NOTIFY_INTERRUPTED, id);
    return result;
}

StoreResult queue_cancel(Queue *queue, Owner owner, const char *id) {
    return interrupt(queue, id, store_cancel(queue->store, owner, id));
}

StoreResult queue_delete(Queue *queue, Owner owner, const char *id) {
    return interrupt(queue, id, store_delete(queue->store, owner, id));
}

StoreResult queue_await(Queue *queue, Owner owner, const char *id, Until until, double seconds,
                        Job *job) {
    Event *changes = changes_of(queue, id);
    double deadline = clock_seconds() + seconds;
    double longest =
        until == UNTIL_CHANGED && store_is_shared(queue->store) ? PROGRESS_POLL : seconds;
    Job known = *job;
    for (uint64_t seen = seconds > 0 ? event_count(changes) : 0;;) {
        StoreResult result = store_find(queue->store, owner, id, job);
        double left = deadline - clock_seconds();
        if (result != STORE_OK || job_has_ended(job->status) || left <= 0 || queue->stopping ||
            (until == UNTIL_CHANGED && job_progressed(&known, job)))
            return result;
        seen = event_wait(changes, seen, fmin(left, longest));
    }
}
