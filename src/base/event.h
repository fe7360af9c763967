/* A count of events that threads can wait on. */
#pragma once

#include <pthread.h>
#include <stdint.h>

typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
    uint64_t count;
} Event;

#define NEW_EVENT ((Event){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0})

void event_raise(Event *event);

/* Waits, for at most so long, until the count is past `seen`, and returns it. */
uint64_t event_wait(Event *event, uint64_t seen, double seconds);

static inline uint64_t event_count(Event *event) {
    return event_wait(event, 0, 0);
}

void sleep_seconds(double seconds);
