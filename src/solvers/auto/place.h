#pragma once

#include "solvers/auto/annealer.h"

/* Where a task could go, and what that would add. */
typedef struct {
    double price;
    Cost detour;  /* the part of the price that is cost */
    int mode;     /* NONE: nowhere */
    int after;    /* the slot; NONE in a new route */
    int fleet;    /* of a new route */
    int facility; /* the mode of a facility visit that comes with the task, or NONE */
    bool facility_first;
} Place;

/* Each of these makes `best` the cheapest place that it finds, if that is cheaper. */

/* Tries the first so many of annealer->slots. */
void try_slots(Annealer *annealer, int task, int count, Place *best);

void try_new_route(const Annealer *annealer, int task, int fleet, Place *best);

/* Tries a trip for the task alone: at either end of the route of the slot `near`, which may be
 * NONE, and beside some other trips. */
void try_new_trips(Annealer *annealer, int task, int near, Place *best);
