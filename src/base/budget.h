/* Memory that threads share out by estimates, so that together they stay under a limit. */
#pragma once

#include <stdbool.h>

#include "base/event.h"

typedef struct {
    double limit;        /* bytes */
    double longest_wait; /* seconds */
    pthread_mutex_t mutex;
    Event releases;
    double used;
} Budget;

#define NEW_BUDGET(limit, longest_wait) \
    ((Budget){(limit), (longest_wait), PTHREAD_MUTEX_INITIALIZER, NEW_EVENT, 0})

/* One thread's share. It starts as {budget}. */
typedef struct {
    Budget *budget;
    double bytes;
    bool timed_out;
} Reservation;

/* Changes the share to so many bytes. A smaller share is granted at once. For a larger one the old
 * is given up first, so that no two threads wait for each other; false if the wait is too long. A
 * share counts as at most three quarters of the limit, so any is granted in the end, and small ones
 * go on beside it. */
bool reserve(Reservation *reservation, double bytes);

/* Returns freed memory to the system. glibc otherwise keeps it for the thread that used it, and
 * each of many threads would come to hold as much as the largest request. */
void release_freed_memory(double bytes);
