/* Where a route visits facilities. */
#pragma once

#include "search/plan.h"

/* The facility mode on the cheapest way from one point to another, and that way's cost with the
 * visit. There must be a facility. */
int facility_between(const Problem *problem, Oracle *oracle, int from, int to, Cost *cost);

typedef struct {
    Cost *costs;
    int *sites, *previous, *queue;
} Placer;

bool placer_init(Placer *placer, Arena *arena, const Problem *problem);

/* For tasks in a fixed order and fixed modes, writes the visits of the cheapest route whose trips
 * fit the fleet's capacity, and returns how many. A task too heavy gets a trip of its own. */
int facilities_place(Placer *placer, const Problem *problem, Oracle *oracle, int fleet,
                     const int *modes, int count, int *visits);
