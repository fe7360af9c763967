/* The exact timetable of one route, in which a break begins only between two steps. */
#pragma once

#include "graph/pareto.h"
#include "graph/timetable.h"

typedef struct {
    ParetoPath path; /* its passes are NULL if it is the path of a profile */
    int profile;
} Deadhead;

typedef struct {
    const Fleet *fleet;
    const int *visits;
    int count;
    const Deadhead
        *deadheads; /* before each visit and after the last; NULL for the fleet's own paths */
} Itinerary;

/* The least late schedule, and of those the shortest. There must be a way between all the visits.
 */
Schedule route_timetable(const Problem *problem, Oracle *oracle, const Itinerary *itinerary);

/* For a feasible route and the start that route_timetable gave, writes for each break that it takes
 * how many other steps come before it. Returns the number of those breaks. */
int route_place_breaks(const Problem *problem, Oracle *oracle, const Itinerary *itinerary,
                       Time start, int places[MAX_BREAKS]);

/* The point where the deadhead to a place begins, and the mode that it leads to. The last place is
 * the end of the route. */
static inline int itinerary_from(const Problem *problem, const Itinerary *itinerary, int place) {
    return problem->modes[place ? itinerary->visits[place - 1] : itinerary->fleet->start].exit;
}

static inline int itinerary_mode(const Itinerary *itinerary, int place) {
    return place < itinerary->count ? itinerary->visits[place] : itinerary->fleet->end;
}
