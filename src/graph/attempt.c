#include "graph/attempt.h"

#include "graph/rates.h"
#include "graph/timetable.h"

/* Where times are rounded, a route for one task can seem this much later than it is. */
enum { ROUNDING_SLACK = 8 };

/* A route that visits a task and, if there are any, a facility. */
typedef struct {
    Stage stages[3];
    int stage_count;
    Cost cost;
    Time busy;
    Time arrival; /* at the task, at the earliest */
    bool gets_there, gets_back;
} LoneRoute;

static bool is_closer(const Attempt *a, const Attempt *b) {
    return a->reason > b->reason || (a->reason == b->reason && a->miss < b->miss);
}

/* What locked routes use of a depot is no reason that holds for every plan. */
static bool lacks_capacity(const Problem *problem, const Task *task, Attempt *attempt) {
    const double *depot = problem->instance->depots[attempt->fleet->depot].capacity;
    for (int dimension = 0; dimension < problem->dimensions; dimension++) {
        Load room = min_i64(attempt->fleet->capacity[dimension],
                            scale_limit(problem->paths.units.load[dimension], depot[dimension]));
        if (task->demand[dimension] > room) {
            attempt->dimension = dimension;
            attempt->miss = (double)(task->demand[dimension] - room);
            return true;
        }
    }
    return false;
}

static LoneRoute lone_route(const Problem *problem, Oracle *oracle, const Fleet *fleet,
                            const Mode *mode, const Mode *facility) {
    const Mode *visits[] = {problem->delivers ? facility : NULL, mode,
                            problem->delivers ? NULL : facility, &problem->modes[fleet->end]};
    LoneRoute route = {.cost = fleet->fixed_cost};
    int here = problem->modes[fleet->start].exit;
    bool has_way = true;
    for (int i = 0; i < 4; i++) {
        if (!visits[i])
            continue;
        Leg leg = oracle_leg(oracle, here, visits[i]->entry);
        has_way &= leg.cost < problem_no_way(problem);
        if (visits[i] == mode) {
            route.gets_there = has_way;
            route.arrival = fleet->open + route.busy + leg.time;
        }
        route.stages[route.stage_count++] =
            (Stage){leg.time, 0, visits[i]->time, mode_windows(problem, visits[i])};
        route.cost += leg.cost + visits[i]->cost;
        route.busy += leg.time + visits[i]->time;
        here = visits[i]->exit;
    }
    route.gets_back = has_way;
    return route;
}

/* A bound lets a break interrupt any drive, and a real route lets it interrupt none. A timetable
 * can turn on a single unit of time, so the slack shortens the work as well. */
static Schedule schedule_of(const LoneRoute *route, const Fleet *fleet, bool is_bound, Time slack) {
    Timetable timetable;
    timetable_begin(&timetable, fleet);
    for (int i = 0; i < route->stage_count; i++) {
        Stage stage = route->stages[i];
        stage.work = max_i64(stage.work - slack, 0);
        timetable_add(&timetable,
                      is_bound ? stage : (Stage){0, stage.travel, stage.work, stage.windows});
    }
    Schedule schedule = timetable_finish(&timetable, 0);
    return is_bound && timetable.has_dropped_labels ? (Schedule){0} : schedule;
}

/* If the route is too long whenever it starts, no window is the reason. */
static void judge_time(const Problem *problem, const LoneRoute *route, const Task *task,
                       bool is_bound, Attempt *attempt) {
    const Fleet *fleet = attempt->fleet;
    Time slack = is_bound && !problem->paths.units.time.exact ? ROUNDING_SLACK : 0;
    Schedule schedule = schedule_of(route, fleet, is_bound, slack);
    Time lateness = schedule_lateness(schedule, fleet);
    Time least = route->busy + timetable_breaks_due(fleet, route->busy);
    bool has_windows = route->stages[0].windows.count + route->stages[1].windows.count > 0;
    attempt->arrival = route->arrival;
    attempt->end = max_i64(task->open - route->arrival, 0) + fleet->open + route->busy;
    attempt->duration = has_windows ? least : max_i64(least, schedule.duration);
    attempt->miss = (double)lateness;
    if (lateness <= slack) {
        attempt->reason = REASON_FLEET_FULL;
        attempt->miss =
            (double)(route->cost + fleet_cost_of_time(fleet, route->busy, schedule.duration));
    } else if (route->arrival > task->close || (has_windows && least <= fleet->max_duration)) {
        attempt->reason = REASON_TIME_WINDOW;
    } else {
        attempt->reason = REASON_OVER_DURATION;
    }
}

static Attempt attempt_alone(const Problem *problem, Oracle *oracle, const Fleet *fleet,
                             const Mode *mode, const Mode *facility) {
    const Network *network = &oracle->paths->network;
    const Task *task = &problem->tasks[mode->task];
    LoneRoute route = lone_route(problem, oracle, fleet, mode, facility);
    Attempt attempt = {.fleet = fleet};
    if (!route.gets_there)
        attempt.reason = REASON_UNREACHABLE;
    else if (!route.gets_back)
        attempt.reason = REASON_NO_RETURN;
    else if (!task->is_stop &&
             !vehicle_fits_link(network->vehicle, &problem->instance->links[task->item]))
        attempt.reason = REASON_TOO_LARGE;
    else if (!fleet_may_serve(fleet, task->skills, 0, 0))
        attempt.reason = REASON_SKILLS;
    else if (lacks_capacity(problem, task, &attempt))
        attempt.reason = REASON_OVER_CAPACITY;
    else
        judge_time(problem, &route, task, network->profile == PROFILE_BOUND, &attempt);
    return attempt;
}

Attempt attempt_closest(const Problem *problem, Oracle *oracle, const Task *task, Days days,
                        bool any) {
    Attempt closest = {.reason = REASON_UNREACHABLE, .miss = INFINITY};
    for (const Fleet *fleet = problem->fleets; fleet < problem->fleets + problem->fleet_count;
         fleet++) {
        if (!days_have(days, fleet->day))
            continue;
        Oracle *paths = oracle_for(oracle, fleet->profile);
        const Mode *facilities = &paths->modes[problem->first_facility_mode];
        for (int mode = task->first_mode; mode < task->first_mode + task->mode_count; mode++) {
            for (int site = 0; site < max_int(problem->facility_count, 1); site++) {
                Attempt attempt = attempt_alone(problem, paths, fleet, &paths->modes[mode],
                                                problem->facility_count ? &facilities[site] : NULL);
                if (is_closer(&attempt, &closest))
                    closest = attempt;
                if (any && closest.reason == REASON_FLEET_FULL)
                    return closest;
            }
        }
    }
    return closest;
}
