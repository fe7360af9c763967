/* The times of a route so far, for every departure at once.
 *
 * After leaving at a time s from `earliest` to `latest`, it is now max(s + busy, clock). So the
 * latest departure gives the shortest route. */
#pragma once

#include <math.h>

#include "model/instance.h"

#define PLAY 1e-7

typedef struct {
    double earliest; /* the first departure within the shift that makes no break late */
    double latest;   /* the last departure that misses no window */
    double clock;    /* after the earliest departure */
    double busy;     /* time spent other than waiting for windows */
} Timing;

static inline Timing timing_at_start(const Vehicle *vehicle) {
    return (Timing){vehicle->shift.open, INFINITY, vehicle->shift.open, 0};
}

static inline double timing_duration(const Timing *timing) {
    return fmax(timing->busy, timing->clock - timing->latest);
}

/* The first departure that gives the least duration. */
static inline double timing_departure(const Timing *timing) {
    return fmax(timing->earliest, timing->clock - timing_duration(timing));
}

static inline void timing_spend(Timing *timing, double time) {
    timing->clock += time;
    timing->busy += time;
}

/* False if the window has closed. */
static inline bool timing_wait_for(Timing *timing, Window window) {
    timing->clock = fmax(timing->clock, window.open);
    timing->latest = fmin(timing->latest, window.close - timing->busy);
    return timing->clock <= window.close + PLAY;
}

/* The route must not yet have lasted longer than the break allows. Waiting for a break counts as
 * busy, since no later departure avoids it. */
static inline void timing_take_break(Timing *timing, const Break *rest) {
    timing->busy = fmax(timing->busy, rest->after.open);
    timing->earliest = fmax(timing->earliest, timing->clock - rest->after.close);
    timing->clock = fmax(timing->clock, timing->earliest + timing->busy);
    timing_spend(timing, rest->duration);
}

/* Whether, for each departure of `b`, `a` has one that is no earlier and gets here no later. */
static inline bool timing_is_as_good(const Timing *a, const Timing *b) {
    return a->clock <= b->clock + PLAY / 100 && a->busy <= b->busy + PLAY / 100 &&
           a->latest >= b->latest - PLAY / 100;
}
