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

/* Appends, to so many of annealer->slots, the first and last slots of about `most` trips that have
 * this much room, and returns the new count. These deadheads are long, and may pass close to a task
 * although both of their ends are far from it. */
int list_end_slots(Annealer *annealer, int count, int most, Load room);
