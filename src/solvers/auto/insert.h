#pragma once

#include "solvers/auto/annealer.h"
#include "solvers/auto/scan.h"

typedef enum {
    INSERT_CHEAPEST,   /* or nowhere, if leaving it out costs less */
    INSERT_REGARDLESS, /* of its penalty */
    INSERT_ALONE,      /* in a new route, if a fleet drawn at random has a vehicle for it */
} Insertion;

/* Puts a task into a slot, a new trip or a new route, or else leaves it out. */
void insert_task(Annealer *annealer, int task, Insertion insertion);

/* If some of the task's passes are left out, so are the rest. */
void leave_out_other_passes(Draft *draft, int task);
