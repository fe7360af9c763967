/* Works a draft out again from nothing, to catch a running total that has gone wrong. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "search/draft_timing.h"

typedef struct {
    const Draft *draft;
    Totals totals;
    int trips;
    const char *fault;
} Audit;

static void expect(Audit *audit, bool holds, const char *name) {
    if (!holds && !audit->fault)
        audit->fault = name;
}

/* The trip that a visit opens has ended with these tasks and this load. */
static void audit_trip(Audit *audit, int opener, int size, const Loads *load) {
    const Draft *draft = audit->draft;
    const Trip *trip = &draft->trips[opener - draft->task_count];
    const Fleet *fleet = draft_fleet(draft, trip->route);
    expect(audit, trip->size == size, "a trip's size");
    expect(audit, trip->oracle == oracle_for(draft->oracle, fleet->profile), "a trip's profile");
    for (int dimension = 0; dimension < draft->problem->dimensions; dimension++) {
        Load room = fleet->capacity[dimension] - load->of[dimension];
        expect(audit, trip->room[dimension] == room, "a trip's room");
        audit->totals.excess[dimension] += max_i64(-room, 0);
    }
    if (draft->counts_trip_use)
        audit->totals.trip_use += draft_use(trip->room[0], fleet->capacity[0]);
    audit->trips++;
}

/* Checks the slot after a visit, and extends the route so far over it and the next visit. */
static void audit_slot(Audit *audit, int index, int opener, Segment *so_far) {
    const Draft *draft = audit->draft;
    const Problem *problem = draft->problem;
    const Visit *visit = &draft->visits[index];
    const Mode *mode = draft_mode(draft, visit->next);
    const Fleet *fleet = draft_fleet(draft, draft_route_of(draft, opener));
    Segment next =
        mode->kind == VISIT_DEPOT ? segment_of_end(problem, fleet) : segment_of_mode(problem, mode);
    Leg leg = oracle_leg(oracle_for(draft->oracle, fleet->profile), so_far->exit, next.entry);
    expect(audit, draft->visits[visit->next].previous == index, "the links between visits");
    expect(audit, draft_opener(draft, visit->trip) == opener, "a visit's trip");
    expect(audit, visit->exit == so_far->exit && visit->next_entry == next.entry, "a slot's ends");
    expect(audit, visit->deadhead == leg.cost, "a deadhead's cost");
    expect(audit, !draft->timed || draft->deadhead_times[index] == leg.time, "a deadhead's time");
    audit->totals.broken += (leg.cost >= problem_no_way(problem)) +
                            !fleet_may_serve(fleet, next.skills, next.barred, next.barred_days) +
                            priority_falls(so_far->last_priority, next.first_priority);
    segment_join(problem, so_far, leg, &next);
}

/* The timing points' travel and work must add up to the time that the route is busy, at each of
 * them. */
static void audit_timing_points(Audit *audit, int route) {
    const Draft *draft = audit->draft;
    int last = draft_start(draft, route);
    Time travel = 0;
    for (int at = last; at != draft_end(draft, route);) {
        expect(audit, draft->timing_points[at].last == last, "a visit's timing point");
        travel += draft->deadhead_times[at];
        at = draft->visits[at].next;
        if (draft_is_task(draft, at) && !task_has_window(&draft->problem->tasks[at])) {
            travel += draft_mode(draft, at)->time;
            continue;
        }
        expect(audit,
               draft->timing_points[last].next == at && draft->timing_points[last].travel == travel,
               "the travel between timing points");
        last = at;
        travel = 0;
    }
}

static Schedule audited_schedule(Audit *audit, int route, Schedule whole, int windows) {
    if (!audit->draft->timing_points) {
        /* Without windows, the shift counts only as a longest duration. */
        whole.warp = windows ? whole.warp : 0;
        return whole;
    }
    audit_timing_points(audit, route);
    return audit->fault ? whole : draft_timetable(audit->draft, route);
}

static void audit_duration(Audit *audit, int index, const Segment *segment, int windows) {
    const Draft *draft = audit->draft;
    const DraftRoute *route = &draft->routes[index];
    Schedule whole = audited_schedule(audit, index, segment->schedule, windows);
    Time lateness = draft_lateness(draft, draft_fleet(draft, index), whole);
    expect(audit, route->windows == windows, "a route's count of windows");
    expect(audit, route->busy == segment->busy, "a route's busy time");
    expect(audit, route->duration == whole.duration, "a route's duration");
    expect(audit, route->lateness == lateness, "a route's lateness");
    audit->totals.cost +=
        fleet_cost_of_time(draft_fleet(draft, index), segment->busy, whole.duration);
    audit->totals.imbalance += route->size ? draft_imbalance(draft, whole.duration) : 0;
    if (draft->counts_route_use)
        audit->totals.route_use += draft_route_use(draft_fleet(draft, index), whole.duration);
    audit->totals.excess[EXCESS_TIME] += lateness;
    audit->totals.overrun += draft_overrun(draft, whole.duration);
}

static void audit_identity(Audit *audit, int index) {
    const Draft *draft = audit->draft;
    const DraftRoute *route = &draft->routes[index];
    int pinned = 0;
    int unchanged = 0;
    for (int at = draft_start(draft, index); at != NONE && !audit->fault;
         at = draft->visits[at].next) {
        if (!draft_is_task(draft, at))
            continue;
        const Task *task = &draft->problem->tasks[at];
        pinned += task->pin != NONE && task->pin == route->id;
        unchanged += task->changes - task_changes(task, route->id);
        audit->totals.broken += task->pin != NONE && task->pin != route->id;
        audit->totals.changes += task_changes(task, route->id);
    }
    expect(audit, route->id == NONE || draft->holders[route->id] == index, "a route's id");
    expect(audit, route->pinned == pinned && route->unchanged == unchanged,
           "the tasks that need a route's id");
}

static void audit_left_out(Audit *audit, int index) {
    const Draft *draft = audit->draft;
    const Task *task = &draft->problem->tasks[index];
    int left_out = 0;
    int first = NONE;
    for (int pass = index - task->pass; pass < index - task->pass + task->passes; pass++)
        if (subset_has(&draft->left_out, pass) && left_out++ == 0)
            first = pass;
    expect(audit, !draft_has(draft, index), "the tasks left out");
    audit->totals.missing += task->pass == 0 ? task->importance : 0;
    audit->totals.cost += task->penalty;
    audit->totals.changes += task->changes + task->day_changes;
    audit->totals.broken += task->must_stay + (index == first && left_out < task->passes);
}

static void audit_route(Audit *audit, int route) {
    const Draft *draft = audit->draft;
    const Problem *problem = draft->problem;
    Segment so_far = segment_of_start(problem, draft_fleet(draft, route));
    int opener = draft_start(draft, route);
    int size = 0;
    int trip_size = 0;
    int windows = 0;
    for (int at = opener; at != draft_end(draft, route) && !audit->fault;) {
        Loads aboard = so_far.tail;
        audit_slot(audit, at, opener, &so_far);
        at = draft->visits[at].next;
        if (draft_is_task(draft, at)) {
            size++;
            trip_size++;
            windows += task_has_window(&problem->tasks[at]);
            if (problem->adjacency.first)
                audit->totals.split_pairs +=
                    draft_split_pairs(draft, at, route, draft_fleet(draft, route)->day);
        } else {
            expect(audit, draft_route_of(draft, at) == route, "a trip's route");
            audit_trip(audit, opener, trip_size, &aboard);
            opener = at;
            trip_size = 0;
        }
    }
    expect(audit, draft->routes[route].size == size, "a route's size");
    audit->totals.cost += so_far.cost;
    audit->totals.fixed_costs += draft_fleet(draft, route)->fixed_cost;
    if (draft->timed)
        audit_duration(audit, route, &so_far, windows);
    audit_identity(audit, route);
}

static void audit_depot(Audit *audit, int depot) {
    const Draft *draft = audit->draft;
    const Problem *problem = draft->problem;
    Loads room = problem->depot_capacities[depot];
    for (int task = 0; task < draft->task_count; task++)
        if (draft_has(draft, task) &&
            draft_fleet(draft, draft_route_of(draft, task))->depot_day == depot)
            for (int dimension = 0; dimension < problem->dimensions; dimension++)
                room.of[dimension] -= problem->tasks[task].demand[dimension];
    expect(audit, memcmp(&room, &draft->depot_rooms[depot], sizeof room) == 0, "a depot's room");
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        audit->totals.excess[dimension] += max_i64(-room.of[dimension], 0);
}

static void audit_vehicles(Audit *audit, int owner) {
    const Draft *draft = audit->draft;
    int spare = draft->problem->fleets[owner].count;
    for (int i = 0; i < draft->open_routes.count; i++)
        spare -= draft_fleet(draft, draft->open_routes.items[i])->owner == owner;
    expect(audit, spare >= 0 && draft->spare_vehicles[owner] == spare, "the spare vehicles");
}

static void audit_days(Audit *audit) {
    const Draft *draft = audit->draft;
    const Problem *problem = draft->problem;
    for (int index = 0; index < draft->task_count; index++) {
        const Task *task = &problem->tasks[index];
        int day =
            draft_has(draft, index) ? draft_fleet(draft, draft_route_of(draft, index))->day : NONE;
        expect(audit, draft->task_days[index] == day, "a task's day");
        audit->totals.changes += day == NONE ? 0 : task_day_changes(task, day);
        audit->totals.broken +=
            task->group.place == 0 && !day_group_is_consistent(problem, index, draft->task_days);
    }
    for (int day = 0; draft->imbalance_price > 0 && day < problem->day_count; day++) {
        Time duration = 0;
        for (const int *route = draft->open_routes.items;
             route < draft->open_routes.items + draft->open_routes.count; route++)
            duration += draft_fleet(draft, *route)->day == day ? draft->routes[*route].duration : 0;
        expect(audit, draft->days[day].duration == duration, "a day's duration");
        audit->totals.imbalance += draft_day_imbalance(draft, day, 0);
    }
}

const char *draft_find_fault(const Draft *draft) {
    const Problem *problem = draft->problem;
    const Totals *held = &draft->totals;
    Audit audit = {draft};
    for (int i = 0; i < draft->open_routes.count; i++)
        audit_route(&audit, draft->open_routes.items[i]);
    for (int i = 0; i < draft->left_out.count; i++)
        audit_left_out(&audit, draft->left_out.items[i]);
    for (int depot = 0; problem->has_depot_capacities && depot < problem->depot_day_count; depot++)
        audit_depot(&audit, depot);
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        audit_vehicles(&audit, problem->fleets[fleet].owner);
    if (draft->task_days)
        audit_days(&audit);
    expect(&audit, audit.trips == draft_trip_count(draft), "the number of trips");
    expect(&audit, audit.totals.cost == held->cost, "the cost");
    expect(&audit, audit.totals.fixed_costs == held->fixed_costs, "the fixed costs");
    expect(&audit, memcmp(audit.totals.excess, held->excess, sizeof held->excess) == 0,
           "the excess");
    expect(&audit, audit.totals.split_pairs == 2 * held->split_pairs, "the split pairs");
    expect(&audit, audit.totals.overrun == held->overrun, "the overrun");
    expect(&audit, audit.totals.trip_use == held->trip_use, "the use of trips");
    expect(&audit, audit.totals.route_use == held->route_use, "the use of routes");
    expect(&audit, audit.totals.missing == held->missing, "the missing tasks");
    expect(&audit, audit.totals.broken == held->broken, "the broken rules");
    expect(&audit, audit.totals.changes == held->changes, "the changes of route");
    expect(&audit, audit.totals.imbalance == held->imbalance, "the imbalance");
    return audit.fault;
}

#ifdef CHECK_DRAFTS
void draft_check(const Draft *draft) {
    const char *fault = draft_find_fault(draft);
    if (fault)
        fprintf(stderr, "a draft is wrong about %s\n", fault);
    assert(!fault);
}
#endif
