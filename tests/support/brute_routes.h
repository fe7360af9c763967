/* Every route of one vehicle in a tiny instance, tried step by step over all legal paths. */
#pragma once

#include "tests/support/brute_visits.h"

/* The cheapest route for each set of visits, or NULL if there is none. The empty set has none. */
typedef struct {
    const Route *of[VISIT_SETS];
} BruteRoutes;

/* The routes are in the arena. Each has its cost, and what verify_and_measure needs. */
BruteRoutes brute_routes(const Instance *instance, const BruteVisits *visits, int vehicle,
                         int depot, Arena *arena);
