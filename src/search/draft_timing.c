/* The known heads of a route are always its first ones, and the known tails its last ones. An edit
 * and the queries after it therefore cost time in step with their distance along the route, and not
 * with its length. */
#include "search/draft_timing.h"

void draft_forget_schedules(Draft *draft, int slot) {
    const Visit *visits = draft->visits;
    Timing *timings = draft->timings;
    for (int at = visits[slot].next; at != NONE && timings[at].head_is_known; at = visits[at].next)
        timings[at].head_is_known = false;
    for (int at = slot; at != NONE && timings[at].tail_is_known; at = visits[at].previous)
        timings[at].tail_is_known = false;
}

static Schedule schedule_of_visit(const Draft *draft, int visit) {
    return schedule_of_mode(draft->problem, &draft->problem->modes[draft->visits[visit].mode]);
}

static Schedule head_of(Draft *draft, int visit) {
    const Visit *visits = draft->visits;
    Timing *timings = draft->timings;
    int at = visit;
    while (!timings[at].head_is_known)
        at = visits[at].previous;
    for (; at != visit; at = visits[at].next) {
        int next = visits[at].next;
        timings[next].head = schedule_join(timings[at].head, draft->deadhead_times[at],
                                           schedule_of_visit(draft, next));
        timings[next].head_is_known = true;
    }
    return timings[visit].head;
}

static Schedule tail_of(Draft *draft, int visit) {
    const Visit *visits = draft->visits;
    Timing *timings = draft->timings;
    int at = visit;
    while (!timings[at].tail_is_known)
        at = visits[at].next;
    for (; at != visit; at = visits[at].previous) {
        int previous = visits[at].previous;
        timings[previous].tail = schedule_join(schedule_of_visit(draft, previous),
                                               draft->deadhead_times[previous], timings[at].tail);
        timings[previous].tail_is_known = true;
    }
    return timings[visit].tail;
}

Schedule draft_schedule_with(Draft *draft, int after, Time in, Schedule inserted, Time out) {
    const DraftRoute *route = &draft->routes[draft_route_of(draft, after)];
    if (route->windows == 0 && !schedule_has_window(inserted))
        return (Schedule){.duration = route->busy + in + inserted.duration + out -
                                      draft->deadhead_times[after]};
    return schedule_join(schedule_join(head_of(draft, after), in, inserted), out,
                         tail_of(draft, draft->visits[after].next));
}

void draft_settle(Draft *draft) {
    while (draft->stale_routes.count > 0) {
        int route = draft->stale_routes.items[--draft->stale_routes.count];
        int slot = draft->routes[route].edited;
        if (draft->routes[route].windows == 0)
            continue;
        Schedule whole = schedule_join(head_of(draft, slot), draft->deadhead_times[slot],
                                       tail_of(draft, draft->visits[slot].next));
        draft_set_duration(draft, route, whole.duration,
                           draft_lateness(draft, draft_fleet(draft, route), whole));
    }
}

void draft_set_target(Draft *draft, Time target) {
    draft->target = target;
    draft->totals.overrun = 0;
    for (int i = 0; i < draft->open_routes.count; i++)
        draft->totals.overrun +=
            draft_overrun(draft, draft->routes[draft->open_routes.items[i]].duration);
}
