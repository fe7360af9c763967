/* One node's view of the job queue: the store, its own workers, and a way to wait for changes. */
#pragma once

#include "jobs/job_limits.h"
#include "jobs/webhook_sender.h"
#include "jobs/workers.h"

typedef struct {
    WorkerSettings workers;
    Limits limits;
    InstanceCache *instances; /* NULL on a node that only solves */
    double retention;         /* seconds for which ended jobs are kept; 0 for ever */
    int max_attempts;
} QueueSettings;

typedef struct Queue Queue;

/* Returns NULL with a fault on failure. */
Queue *queue_start(Store *store, const QueueSettings *settings, Faults *faults);

/* Takes no more jobs, and lets those that run go on. */
void queue_drain(Queue *queue);
bool queue_is_draining(Queue *queue);

/* Tells workers to save their jobs and put them back, and wakes all who wait. */
void queue_stop(Queue *queue);
bool queue_is_stopping(Queue *queue);

/* Stops, and waits for the workers. */
void queue_free(Queue *queue);

const Limits *queue_limits(const Queue *queue);
Workload queue_load(Queue *queue);

/* NULL if this node sends none. */
const WebhookSender *queue_webhooks(const Queue *queue);

StoreResult queue_submit(Queue *queue, Owner owner, const Request *request,
                         const char *idempotency_key, Job *job);
StoreResult queue_cancel(Queue *queue, Owner owner, const char *id);
StoreResult queue_delete(Queue *queue, Owner owner, const char *id);

typedef enum { UNTIL_ENDED, UNTIL_CHANGED } Until;

/* Reads the job as soon as it has ended (or differs from *job), or when `seconds` have passed or
 * the queue stops. */
StoreResult queue_await(Queue *queue, Owner owner, const char *id, Until until, double seconds,
                        Job *job);
