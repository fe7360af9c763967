/* The work of a tiny instance as a list of visits, so that a set of them is a few bits. */
#pragma once

#include "tests/support/brute_force.h"

enum { VISIT_SETS = 1 << BRUTE_FORCE_TASKS };

/* A stop, or one serving pass over a link. */
typedef struct {
    Unserved task; /* the entry that a plan without it has */
    const Need *need;
    const double *demand;
    int same_task;  /* the set of all passes of its task */
    int same_route; /* the set of visits pinned to its route; empty if it is not pinned */
    int not_after;  /* the set of visits of which none may come earlier in its route */
} BruteVisit;

typedef struct {
    BruteVisit items[BRUTE_FORCE_TASKS];
    int count;
} BruteVisits;

BruteVisits brute_visits(const Instance *instance);

/* Whether a step of the type STEP_SERVE or STEP_STOP can make this visit. */
bool brute_step_makes(const Instance *instance, const Step *step, const BruteVisit *visit);
