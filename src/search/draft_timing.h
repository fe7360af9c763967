/* The part of a draft that keeps its routes' durations; only the draft's own files include this. */
#pragma once

#include "search/draft.h"

/* The part of draft_set_duration that most problems do without. An empty route pays nothing. */
void draft_price_duration(Draft *draft, int index, Time duration);

static inline void draft_set_duration(Draft *draft, int index, Time duration, Time lateness) {
    DraftRoute *route = &draft->routes[index];
    draft->totals.excess[EXCESS_TIME] += lateness - route->lateness;
    draft->totals.overrun += draft_overrun(draft, duration) - draft_overrun(draft, route->duration);
    if (draft->prices_durations)
        draft_price_duration(draft, index, duration);
    route->duration = duration;
    route->lateness = lateness;
}

/* With timetables: each of these follows the edit that made the route so much busier. */
void draft_link_timing_point(Draft *draft, int visit, Time time);
void draft_unlink_timing_point(Draft *draft, int visit, const Mode *mode, Time time);

/* With timetables: the schedule of a route as it is, or with these modes, of which the second may
 * be NONE, in the slot after a visit. */
Schedule draft_timetable(const Draft *draft, int route);
Schedule draft_timetable_with(const Draft *draft, int after, int first, int second);

/* Forgets the schedules that include the slot after a visit. */
void draft_forget_schedules(Draft *draft, int slot);

/* Notes that an edit in the slot has made the route so much busier. A route without windows or a
 * timetable never waits, so its duration follows at once. */
static inline void draft_add_time(Draft *draft, int index, int slot, Time time) {
    DraftRoute *route = &draft->routes[index];
    route->busy += time;
    if (draft->has_schedules) {
        route->edited = slot;
        draft_forget_schedules(draft, slot);
    }
    if (route->windows == 0 && !draft->timing_points)
        draft_set_duration(
            draft, index, route->busy,
            draft_lateness(draft, draft_fleet(draft, index), (Schedule){.duration = route->busy}));
    else if (!subset_has(&draft->stale_routes, index))
        subset_add(&draft->stale_routes, index);
}
