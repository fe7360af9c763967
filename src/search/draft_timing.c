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
    return schedule_of_mode(draft->problem, draft_mode(draft, visit));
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

Schedule draft_schedule_with(Draft *draft, int after, Addition addition) {
    if (draft->timing_points)
        return draft_timetable_with(draft, after, addition.first, addition.second);
    const DraftRoute *route = &draft->routes[draft_route_of(draft, after)];
    if (route->windows == 0 && !schedule_has_window(addition.schedule))
        return (Schedule){.duration = route->busy + addition.busy - draft->deadhead_times[after]};
    return schedule_join(schedule_join(head_of(draft, after), addition.in, addition.schedule),
                         addition.out, tail_of(draft, draft->visits[after].next));
}

static Schedule schedule_of_route(Draft *draft, int route) {
    int slot = draft->routes[route].edited;
    return schedule_join(head_of(draft, slot), draft->deadhead_times[slot],
                         tail_of(draft, draft->visits[slot].next));
}

void draft_settle(Draft *draft) {
    while (draft->stale_routes.count > 0) {
        int route = draft->stale_routes.items[--draft->stale_routes.count];
        if (draft->routes[route].windows == 0 && !draft->timing_points)
            continue;
        Schedule whole =
            draft->timing_points ? draft_timetable(draft, route) : schedule_of_route(draft, route);
        draft_set_duration(draft, route, whole.duration,
                           draft_lateness(draft, draft_fleet(draft, route), whole));
    }
}

static void add_to_day(Draft *draft, int index, Time time) {
    DraftDay *day = &draft->days[index];
    day->duration += time;
    Cost imbalance = draft_day_imbalance(draft, index, 0);
    draft->totals.imbalance += imbalance - day->imbalance;
    day->imbalance = imbalance;
}

__attribute__((noinline)) void draft_price_duration(Draft *draft, int index, Time duration) {
    DraftRoute *route = &draft->routes[index];
    const Fleet *fleet = draft_fleet(draft, index);
    if (draft->counts_route_use)
        draft->totals.route_use +=
            draft_route_use(fleet, duration) - draft_route_use(fleet, route->duration);
    Cost imbalance = route->size ? draft_imbalance(draft, duration) : 0;
    draft->totals.imbalance += imbalance - route->imbalance;
    route->imbalance = imbalance;
    if (draft->task_days)
        add_to_day(draft, fleet->day, duration - route->duration);
    if (!draft->problem->pays_for_time)
        return;
    Time waiting = max_i64(duration - route->busy - timetable_breaks_due(fleet, duration), 0);
    Cost waiting_cost = (Cost)(fleet->time_cost * (double)waiting);
    Cost time_cost = fleet_cost_of_time(fleet, route->busy, duration);
    draft->totals.cost += time_cost - route->time_cost;
    draft->waiting_cost += waiting_cost - route->waiting_cost;
    route->time_cost = time_cost;
    route->waiting_cost = waiting_cost;
}

void draft_set_balance(Draft *draft, double mean, double price) {
    draft_settle(draft);
    draft->prices_durations |= price > 0;
    draft->mean_duration = mean;
    draft->imbalance_price = price;
    for (const int *route = draft->open_routes.items;
         route < draft->open_routes.items + draft->open_routes.count; route++)
        draft_price_duration(draft, *route, draft->routes[*route].duration);
    Time durations[MAX_DAYS] = {0};
    for (int i = 0; draft->task_days && i < draft->open_routes.count; i++) {
        int route = draft->open_routes.items[i];
        durations[draft_fleet(draft, route)->day] += draft->routes[route].duration;
    }
    for (int day = 0; draft->task_days && day < draft->problem->day_count; day++)
        add_to_day(draft, day, durations[day] - draft->days[day].duration);
}

void draft_balance_around_mean(Draft *draft) {
    double total = 0;
    draft_settle(draft);
    for (int i = 0; i < draft->open_routes.count; i++)
        total += (double)draft->routes[draft->open_routes.items[i]].duration;
    for (int day = 0; day < draft->problem->day_count; day++)
        draft->days[day].target = total * draft->problem->day_shares[day];
    draft_set_balance(draft, total / max_int(draft->open_routes.count, 1),
                      balance_price(draft->problem->balance,
                                    (double)(draft->totals.cost - draft->penalties), total));
}

void draft_set_target(Draft *draft, Time target) {
    draft->target = target;
    draft->totals.overrun = 0;
    for (int i = 0; i < draft->open_routes.count; i++)
        draft->totals.overrun +=
            draft_overrun(draft, draft->routes[draft->open_routes.items[i]].duration);
}
