/* The job queue: a store, the workers that take jobs from it, and a way to wait for changes. */
#pragma once

#include "jobs/request.h"
#include "store/store.h"

typedef struct Queue Queue;

/* Starts the workers. Together their jobs never run more threads than there are workers. NULL with
 * a fault. */
Queue *queue_start(Store *store, int workers, int max_queued, Faults *faults);

/* Tells workers to save their jobs and put them back, and wakes all who wait. */
void queue_stop(Queue *queue);
bool queue_is_stopping(Queue *queue);

/* Stops, and waits for the workers. */
void queue_free(Queue *queue);

StoreResult queue_submit(Queue *queue, const Request *request, const char *idempotency_key,
                         Job *job);
StoreResult queue_cancel(Queue *queue, const char *id);
StoreResult queue_delete(Queue *queue, const char *id);

typedef enum { UNTIL_ENDED, UNTIL_CHANGED } Until;

/* Reads the job as soon as it has ended (or differs from *job), or when `seconds` have passed or
 * the queue stops. */
StoreResult queue_await(Queue *queue, const char *id, Until until, double seconds, Job *job);
