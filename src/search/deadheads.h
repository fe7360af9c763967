/* The path of each deadhead of a route. The search plans a whole route on the cheapest paths or on
 * the quickest. One that needs the quickest seldom needs them everywhere, and gets the cheapest
 * paths with which it still keeps its limits. */
#pragma once

#include "search/itinerary.h"
#include "search/plan.h"

typedef struct {
    const Problem *problem;
    Oracle *oracle;
    ParetoSearch pareto;
    Time longest; /* that a route may last, beside its own limits */
} DeadheadChooser;

bool deadheads_init(DeadheadChooser *chooser, Arena *arena, const Problem *problem, Oracle *oracle,
                    const Plan *plan);

/* The deadheads before each visit of a feasible route and after its last, and the schedule that
 * they give. NULL when memory runs out. */
Deadhead *deadheads_choose(DeadheadChooser *chooser, Itinerary itinerary, Arena *arena,
                           Schedule *schedule);
