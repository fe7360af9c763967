#include "base/event.h"

#include <math.h>

#include "base/clock.h"

void event_raise(Event *event) {
    pthread_mutex_lock(&event->mutex);
    event->count++;
    pthread_cond_broadcast(&event->condition);
    pthread_mutex_unlock(&event->mutex);
}

static struct timespec timespec_of(double seconds) {
    return (struct timespec){(time_t)seconds, (long)((seconds - floor(seconds)) * 1e9)};
}

uint64_t event_wait(Event *event, uint64_t seen, double seconds) {
    struct timespec deadline = timespec_of(clock_seconds() + fmax(seconds, 0));
    pthread_mutex_lock(&event->mutex);
    for (int error = seconds <= 0; event->count == seen && !error;)
        error =
            pthread_cond_clockwait(&event->condition, &event->mutex, CLOCK_MONOTONIC, &deadline);
    uint64_t count = event->count;
    pthread_mutex_unlock(&event->mutex);
    return count;
}

void sleep_seconds(double seconds) {
    struct timespec span = timespec_of(fmax(seconds, 0));
    nanosleep(&span, NULL);
}
