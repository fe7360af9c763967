/* On which days a task may be served, and a vehicle works. */
#pragma once

#include "model/instance.h"

static inline Days days_of_one(int day) {
    return (Days)1 << day;
}

static inline bool days_have(Days days, int day) {
    return days >> day & 1;
}

static inline int days_count(Days days) {
    return __builtin_popcountll(days);
}

/* The set must not be empty. */
static inline int days_first(Days days) {
    return __builtin_ctzll(days);
}

/* How many days there are, which is 1 in an instance without any. */
static inline int cycle_length(const Instance *instance) {
    return instance->day_count > 0 ? instance->day_count : 1;
}

static inline Days all_days(const Instance *instance) {
    return days_of_one(cycle_length(instance)) - 1;
}

static inline Days vehicle_days(const Instance *instance, const Vehicle *vehicle) {
    return vehicle->days ? vehicle->days : all_days(instance);
}

/* On how many days the task is served, at least and at most. They differ only if its patterns do.
 */
int need_fewest_days(const Need *need);
int need_most_days(const Need *need);

/* Whether the task may be served on exactly these days. */
bool need_allows_days(const Instance *instance, const Need *need, Days days);

/* Writes the task's patterns that include all the `required` days and lie within the `possible`
 * ones, and returns how many. Of a frequency that has more than MAX_DAY_PATTERNS, only so many. */
int need_list_patterns(const Instance *instance, const Need *need, Days required, Days possible,
                       Days patterns[MAX_DAY_PATTERNS]);

/* Writes the share of the work that each day should get: the same for all on which a vehicle works,
 * or, if every type has a count, in proportion to their vehicles. */
void find_day_shares(const Instance *instance, double shares[MAX_DAYS]);
