/* Every way to give the tasks of a tiny instance their days. */
#pragma once

#include "tests/support/brute_visits.h"

/* What the routes of each day cost for each set of visits; INFINITY if they cannot make it. */
typedef struct {
    double of[BRUTE_FORCE_DAYS][VISIT_SETS];
} DayCosts;

typedef struct {
    double cost;                  /* of the routes; INFINITY if there is no such schedule */
    int visits[BRUTE_FORCE_DAYS]; /* the set of each day */
} BruteSchedule;

/* The cheapest schedule for each set of visits. Only a set of whole tasks has one. */
typedef struct {
    BruteSchedule of[VISIT_SETS];
} BruteSchedules;

BruteSchedules brute_schedules(const Instance *instance, const BruteVisits *visits,
                               const DayCosts *costs);
