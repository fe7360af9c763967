/* The part of a draft that keeps its routes' durations; only the draft's own files include this. */
#pragma once

#include "search/draft.h"

static inline void draft_set_duration(Draft *draft, int index, Time duration, Time lateness) {
    DraftRoute *route = &draft->routes[index];
    draft->totals.excess[EXCESS_TIME] += lateness - route->lateness;
    draft->totals.overrun += draft_overrun(draft, duration) - draft_overrun(draft, route->duration);
    if (draft->counts_route_use)
        draft->totals.route_use += draft_route_use(draft_fleet(draft, index), duration) -
                                   draft_route_use(draft_fleet(draft, index), route->duration);
    route->duration = duration;
    route->lateness = lateness;
}

/* Forgets the schedules that include the slot after a visit. */
void draft_forget_schedules(Draft *draft, int slot);

/* Notes that an edit in the slot has made the route so much busier. A route without windows never
 * waits, so its duration follows at once. */
static inline void draft_add_time(Draft *draft, int index, int slot, Time time) {
    DraftRoute *route = &draft->routes[index];
    route->busy += time;
    if (draft->problem->has_windows) {
        route->edited = slot;
        draft_forget_schedules(draft, slot);
    }
    if (route->windows == 0)
        draft_set_duration(
            draft, index, route->busy,
            draft_lateness(draft, draft_fleet(draft, index), (Schedule){.duration = route->busy}));
    else if (!subset_has(&draft->stale_routes, index))
        subset_add(&draft->stale_routes, index);
}
