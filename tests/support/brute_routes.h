/* Every route of one vehicle in a tiny instance, tried step by step over all legal paths. */
#pragma once

#include "tests/support/brute_force.h"

enum { TASK_SETS = 1 << BRUTE_FORCE_TASKS };

#define PLAY 1e-7

typedef struct {
    const Need *need;
    const Stop *stop; /* or else a link */
    int link;
    Service service;
} BruteTask;

typedef struct {
    BruteTask items[BRUTE_FORCE_TASKS];
    int count;
} BruteTasks;

/* The least cost of serving each set of tasks; INFINITY where that cannot be done. */
typedef struct {
    double of[TASK_SETS];
} SetCosts;

SetCosts brute_nothing_served(void);
SetCosts brute_routes(const Instance *instance, const BruteTasks *tasks, const Vehicle *vehicle,
                      int depot);
