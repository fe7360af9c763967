#include "base/budget.h"

#include <malloc.h>
#include <math.h>

#include "base/clock.h"

#define LARGEST_SHARE 0.75

/* Less is not worth the time that it takes to search the heaps. */
#define LEAST_RELEASED 32e6

void release_freed_memory(double bytes) {
    if (bytes >= LEAST_RELEASED)
        malloc_trim(0);
}

static void reduce(Reservation *reservation, double bytes) {
    Budget *budget = reservation->budget;
    if (bytes == reservation->bytes)
        return;
    release_freed_memory(reservation->bytes - bytes);
    pthread_mutex_lock(&budget->mutex);
    budget->used -= reservation->bytes - bytes;
    pthread_mutex_unlock(&budget->mutex);
    reservation->bytes = bytes;
    event_raise(&budget->releases);
}

static bool try_taking(Budget *budget, double bytes) {
    pthread_mutex_lock(&budget->mutex);
    bool fits = budget->used + bytes <= budget->limit;
    budget->used += fits ? bytes : 0;
    pthread_mutex_unlock(&budget->mutex);
    return fits;
}

bool reserve(Reservation *reservation, double bytes) {
    Budget *budget = reservation->budget;
    /* Whole numbers add up without rounding. */
    bytes = floor(fmin(bytes, LARGEST_SHARE * budget->limit));
    if (bytes <= reservation->bytes) {
        reduce(reservation, bytes);
        return true;
    }
    reduce(reservation, 0);
    double deadline = clock_seconds() + budget->longest_wait;
    for (uint64_t seen = event_count(&budget->releases); !try_taking(budget, bytes);) {
        reservation->timed_out = clock_seconds() >= deadline;
        if (reservation->timed_out)
            return false;
        seen = event_wait(&budget->releases, seen, deadline - clock_seconds());
    }
    reservation->bytes = bytes;
    return true;
}
