#include "search/greedy_split.h"

#include <math.h>
#include <string.h>

#include "base/ranking.h"
#include "graph/timetable.h"
#include "search/facilities.h"

/* For each route, so many of the nearest fleets are tried. */
enum { TRIED_FLEETS = 8 };

enum { BISECTIONS = 8 };

typedef struct {
    const Problem *problem;
    Oracle *oracle;
    const Deadline *deadline;
    const int *tour;
    int count;
    double fill;
    int *spare_vehicles;
    Loads *depot_rooms;
    bool *taken_ids;
    Ranked *fleets;
    int *visits;
    Time longest; /* no route may last longer */
} Splitting;

/* What a split came to. */
typedef struct {
    int shortfall; /* the tasks that are left out, or in routes without a vehicle */
    int routes;
    Time longest;
} SplitResult;

/* A route for the next tasks of the tour. */
typedef struct {
    int fleet;
    int tasks;
    int visit_count;   /* without the last facility visit of a collecting route */
    int last_facility; /* or NONE */
    double overhead;   /* what it costs beyond the tour, for each task */
    Loads load;
    Time duration;
    int id;
} Cut;

/* A route so far. */
typedef struct {
    const Fleet *fleet;
    Oracle *oracle; /* for its profile */
    Segment segment;
    Cost along_tour; /* the cost of its tasks in the tour */
} Prefix;

/* The timetable, which is NULL if the problem needs none, takes no break in the middle of a
 * deadhead. The exact one is then no worse. */
static void extend(const Problem *problem, Prefix *prefix, Timetable *timetable, int index) {
    const Mode *mode = &prefix->oracle->modes[index];
    Leg leg = oracle_leg(prefix->oracle, prefix->segment.exit, mode->entry);
    Segment visit = mode->kind == VISIT_DEPOT ? segment_of_end(problem, prefix->fleet)
                                              : segment_of_mode(problem, mode);
    segment_join(problem, &prefix->segment, leg, &visit);
    if (timetable)
        timetable_add(timetable, (Stage){0, leg.time, mode->time, mode_windows(problem, mode)});
}

static bool is_open_in_time(const Problem *problem, Prefix prefix, Timetable timetable,
                            int facility) {
    extend(problem, &prefix, &timetable, facility);
    return !prefix.segment.broken && timetable_finish(&timetable, 0).warp == 0;
}

/* The facility on the cheapest way to a point or, if that one will have closed, any that is open.
 */
static int facility_before(const Problem *problem, const Prefix *prefix, const Timetable *timetable,
                           int point) {
    Cost cost;
    int cheapest = facility_between(problem, prefix->oracle, prefix->segment.exit, point, &cost);
    if (!timetable || problem->facility_count == 1 ||
        is_open_in_time(problem, *prefix, *timetable, cheapest))
        return cheapest;
    for (int site = 0; site < problem->facility_count; site++)
        if (is_open_in_time(problem, *prefix, *timetable, problem->first_facility_mode + site))
            return problem->first_facility_mode + site;
    return cheapest;
}

/* Ends the route here; false if it would break a rule. */
static bool finish(const Splitting *splitting, Prefix whole, const Timetable *so_far, Cut *cut) {
    const Problem *problem = splitting->problem;
    const Fleet *fleet = whole.fleet;
    Segment *route = &whole.segment;
    Timetable copy;
    Timetable *timetable = so_far ? memcpy(&copy, so_far, sizeof copy) : NULL;
    bool unloads = problem->facility_count && !problem->delivers;
    cut->last_facility =
        unloads ? facility_before(problem, &whole, timetable, problem->modes[fleet->end].entry)
                : NONE;
    if (unloads)
        extend(problem, &whole, timetable, cut->last_facility);
    extend(problem, &whole, timetable, fleet->end);
    if (timetable)
        route->schedule = timetable_finish(timetable, 0);
    cut->overhead = (double)(segment_route_cost(route, fleet) - whole.along_tour) / cut->tasks;
    cut->load = route->load;
    cut->duration = route->schedule.duration;
    cut->id = route->pin;
    bool fits = segment_fits(problem, route, fleet) && cut->duration <= splitting->longest &&
                (cut->id == NONE || !splitting->taken_ids[cut->id]);
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        fits &= route->load.of[dimension] <= splitting->depot_rooms[fleet->depot_day].of[dimension];
    return fits;
}

static bool is_full(const Splitting *splitting, const Prefix *prefix, const Task *task) {
    bool full = false;
    for (int dimension = 0; dimension < splitting->problem->dimensions; dimension++) {
        Load capacity = prefix->fleet->capacity[dimension];
        Load aboard = prefix->segment.tail.of[dimension];
        full |= aboard + task->demand[dimension] > capacity ||
                (double)aboard > splitting->fill * (double)capacity;
    }
    return full;
}

/* What the task at a place adds to the tour. It is counted at the first profile's rates, so that
 * the overheads of all fleets can be compared. */
static Cost cost_along_tour(const Splitting *splitting, int first, int at) {
    const Mode *modes = splitting->problem->modes;
    const Mode *mode = &modes[splitting->tour[at]];
    Cost deadhead = at > first ? oracle_cost(splitting->oracle, modes[splitting->tour[at - 1]].exit,
                                             mode->entry)
                               : 0;
    return mode->cost + (deadhead < problem_no_way(splitting->problem) ? deadhead : 0);
}

/* The tasks of a group get their days together, and under compactness each day keeps to its zone. A
 * pinned task goes with its route.
 */
static bool must_keep_planned_day(const Problem *problem, const Task *task) {
    return task->pin == NONE && (task->group.size > 0 || problem->adjacency.first);
}

/* The route goes on until a rule stops it. It may be better without its last trip, if that is a
 * short one and routes need not be even. The visits are left in splitting->visits. */
static Cut longest_route(const Splitting *splitting, int fleet, int first) {
    const Problem *problem = splitting->problem;
    const Fleet *vehicles = &problem->fleets[fleet];
    Prefix prefix = {vehicles, oracle_for(splitting->oracle, vehicles->profile),
                     segment_of_start(problem, vehicles)};
    Timetable room;
    Timetable *timetable = problem->has_timetables ? &room : NULL;
    timetable_begin(&room, vehicles);
    Cut longest = {.overhead = INFINITY};
    Cut whole_trips = longest;
    Cut cut = {fleet};
    for (int at = first; at < splitting->count; at++) {
        int mode = splitting->tour[at];
        const Task *task = problem_task_of(problem, mode);
        if (task->planned_day != vehicles->day && must_keep_planned_day(problem, task))
            break;
        prefix.along_tour += cost_along_tour(splitting, first, at);
        bool begins_trip = at == first ? problem->facility_count && problem->delivers
                                       : is_full(splitting, &prefix, task);
        if (begins_trip && !problem->facility_count)
            break;
        if (begins_trip) {
            int facility = facility_before(problem, &prefix, timetable, problem->modes[mode].entry);
            splitting->visits[cut.visit_count++] = facility;
            extend(problem, &prefix, timetable, facility);
        }
        splitting->visits[cut.visit_count++] = mode;
        extend(problem, &prefix, timetable, mode);
        cut.tasks++;
        if (!finish(splitting, prefix, timetable, &cut))
            return problem->balance == 0 && whole_trips.overhead < longest.overhead ? whole_trips
                                                                                    : longest;
        whole_trips = begins_trip ? longest : whole_trips;
        longest = cut;
    }
    return longest;
}

/* The route from `first` with the least overhead, among the nearest fleets of the day that have a
 * vehicle left or, without `has_vehicle`, among those that have none. */
static Cut best_route_on(const Splitting *splitting, int first, int day, bool has_vehicle) {
    const Problem *problem = splitting->problem;
    const Task *task = problem_task_of(problem, splitting->tour[first]);
    int count = 0;
    for (int i = 0; i < problem->fleet_count && problem->fleets[i].owner == i; i++) {
        const Fleet *fleet = &problem->fleets[i];
        if (fleet->day != day)
            continue;
        Cost approach = oracle_cost(oracle_for(splitting->oracle, fleet->profile),
                                    problem->modes[fleet->start].exit,
                                    problem->modes[splitting->tour[first]].entry);
        if ((splitting->spare_vehicles[i] > 0) == has_vehicle && fleet->count > 0 &&
            fleet_may_serve_task(fleet, task))
            ranking_offer(splitting->fleets, &count, TRIED_FLEETS, (Ranked){(double)approach, i});
    }
    Cut best = {.overhead = INFINITY};
    for (int i = 0; i < count; i++) {
        Cut cut = longest_route(splitting, splitting->fleets[i].item, first);
        best = cut.overhead < best.overhead ? cut : best;
    }
    return best.tasks && count > 1 ? longest_route(splitting, best.fleet, first) : best;
}

/* On the first task's planned day, or else on the next that will do. */
static Cut best_route(const Splitting *splitting, int first, bool has_vehicle) {
    const Problem *problem = splitting->problem;
    int planned = problem_task_of(problem, splitting->tour[first])->planned_day;
    Cut cut = {0};
    for (int later = 0; later < problem->day_count && cut.tasks == 0; later++)
        cut = best_route_on(splitting, first, (planned + later) % problem->day_count, has_vehicle);
    return cut;
}

static SplitResult split_all(const Splitting *splitting, Plan *plan) {
    const Problem *problem = splitting->problem;
    SplitResult result = {splitting->count};
    plan_clear(plan);
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        splitting->spare_vehicles[fleet] = problem->fleets[fleet].count;
    memcpy(splitting->depot_rooms, problem->depot_capacities,
           (size_t)problem->depot_day_count * sizeof(Loads));
    for (int id = 0; id < problem->route_ids.count; id++)
        splitting->taken_ids[id] = problem->route_ids.is_taken[id];
    for (int first = 0; first < splitting->count && !deadline_cancelled(splitting->deadline);) {
        Cut cut = best_route(splitting, first, true);
        result.shortfall -= cut.tasks;
        cut = cut.tasks ? cut : best_route(splitting, first, false);
        first += max_int(cut.tasks, 1);
        if (cut.tasks == 0)
            continue;
        plan_add_route_like(plan, (PlanRoute){cut.fleet, .id = cut.id}, splitting->visits,
                            cut.visit_count);
        if (cut.id != NONE)
            splitting->taken_ids[cut.id] = true;
        result.routes++;
        if (cut.last_facility != NONE)
            plan_add_visit(plan, cut.last_facility);
        result.longest = max_i64(result.longest, cut.duration);
        splitting->spare_vehicles[cut.fleet]--;
        for (int dimension = 0; dimension < problem->dimensions; dimension++)
            splitting->depot_rooms[problem->fleets[cut.fleet].depot_day].of[dimension] -=
                cut.load.of[dimension];
    }
    return result;
}

/* Bisects for the shortest limit on duration that the vehicles suffice for or, if the routes are
 * only to be even, that needs no more of them. The search could not get there by itself, since it
 * seldom opens a route. */
static void split_evenly(Splitting *splitting, Plan *plan, SplitResult unlimited) {
    Time too_short = 0;
    Time enough = unlimited.longest;
    for (int i = 0; i < BISECTIONS; i++) {
        splitting->longest = too_short + (enough - too_short) / 2;
        SplitResult result = split_all(splitting, plan);
        if (result.shortfall <= unlimited.shortfall &&
            (splitting->problem->objective == OBJECTIVE_LONGEST_ROUTE ||
             result.routes <= unlimited.routes))
            enough = splitting->longest;
        else
            too_short = splitting->longest;
    }
    splitting->longest = enough < unlimited.longest ? enough : BOUNDLESS;
    split_all(splitting, plan);
}

bool greedy_split(Run *run, const int *tour, int count, double fill, Plan *plan) {
    const Problem *problem = run->problem;
    Arena scratch = {0};
    Splitting splitting = {problem,
                           &run->oracle,
                           &run->deadline,
                           tour,
                           count,
                           fill,
                           ARENA_NEW(&scratch, int, problem->fleet_count),
                           ARENA_NEW(&scratch, Loads, problem->depot_day_count),
                           ARENA_NEW(&scratch, bool, problem->route_ids.count),
                           ARENA_NEW(&scratch, Ranked, TRIED_FLEETS),
                           ARENA_NEW(&scratch, int, plan_capacity(problem)),
                           BOUNDLESS};
    bool ready = !scratch.failed;
    SplitResult result = ready ? split_all(&splitting, plan) : (SplitResult){0};
    if (ready && (problem->objective == OBJECTIVE_LONGEST_ROUTE || problem->balance > 0))
        split_evenly(&splitting, plan, result);
    arena_free(&scratch);
    return ready;
}
