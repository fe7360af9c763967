/* The search works on integers: the user's numbers times a power of ten. What a plan uses is
 * rounded up and what limits it is rounded down, so rounding never lets a plan break a rule. */
#pragma once

#include "model/instance.h"

typedef int64_t Cost;
typedef int64_t Time;
typedef int64_t Load;

/* A limit that no plan reaches, small enough to be added to itself. */
#define BOUNDLESS ((int64_t)1 << 59)

/* The cost of a path that does not exist, when every real one fits 32 bits. */
#define NARROW_NO_WAY ((Cost)1 << 29)

/* No arc holds a longer time, so that the times of a million arcs can be added. */
#define LARGEST_LEG_TIME ((Time)1 << 42)

/* The cost and time of a path. Paths compare by cost, then by time. */
typedef struct {
    Cost cost;
    Time time;
} Leg;

static inline Leg leg_add(Leg a, Leg b) {
    return (Leg){a.cost + b.cost, a.time + b.time};
}

static inline bool leg_less(Leg a, Leg b) {
    return a.cost < b.cost || (a.cost == b.cost && a.time < b.time);
}

typedef struct {
    double factor;
    bool exact; /* no number of the instance is rounded */
} Scale;

typedef struct {
    Scale cost, time, load[MAX_DIMENSIONS];
    bool timed;        /* times matter; else every one of them is 0 */
    bool time_is_cost; /* on every deadhead path, so that one table serves both */
    bool narrow;       /* every path's cost and time fit 32 bits */
    Cost no_way;       /* the cost of a path that does not exist; its time is 0 */
} Units;

/* No path that a plan needs costs more than `dearest_path`, which may be INFINITY. Paths that cost
 * over twice as much may count as no way at all. The `vehicles` have between them all the rates of
 * the fleet. */
Units units_choose(const Instance *instance, const Vehicle *const *vehicles, int count, bool timed,
                   double dearest_path);

int64_t scale_amount(Scale scale, double amount);
int64_t scale_limit(Scale scale, double limit); /* at most BOUNDLESS */
Leg scale_effort(const Units *units, Effort effort);

/* The same for a link, turn or hop that is driven without serving: no way if it is too dear. */
Leg scale_deadhead(const Units *units, Effort effort);

/* For bounds, which must never be too high; at most LARGEST_LEG_TIME. */
Time scale_time_down(const Units *units, double time);
