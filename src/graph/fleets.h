/* The vehicles of a problem, and which of them share their paths. */
#pragma once

#include "graph/problem.h"

/* Vehicle types are of one kind if they have the same rates and fit the same links. */
typedef struct {
    const Vehicle *first[MAX_PROFILES / 2]; /* by kind */
    int count;
    int *kind_of; /* by vehicle type */
} VehicleKinds;

/* False with faults. */
bool vehicle_kinds_find(VehicleKinds *kinds, Arena *arena, const Instance *instance,
                        Faults *faults);

/* Lists the fleets and the depots' capacities, without what the locked routes of `earlier` use.
 * That may be NULL. False with faults. */
bool fleets_compile(Problem *problem, const VehicleKinds *kinds, const Solution *earlier,
                    Faults *faults);
