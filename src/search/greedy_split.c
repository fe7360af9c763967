#include "search/greedy_split.h"

#include <math.h>
#include <string.h>

#include "base/ranking.h"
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
    Ranked *fleets;
    int *visits;
    Time longest; /* no route may last longer */
} Splitting;

/* What a split came to. */
typedef struct {
    int shortfall; /* the tasks that are left out, or in routes without a vehicle */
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
} Cut;

/* A route so far. */
typedef struct {
    const Fleet *fleet;
    Segment segment;
    Cost along_tour; /* the cost of its tasks in the tour */
} Prefix;

static int facility_before(const Splitting *splitting, const Segment *segment, int point) {
    Cost cost;
    return facility_between(splitting->problem, splitting->oracle, segment->exit, point, &cost);
}

/* Ends the route here; false if it would break a rule. */
static bool finish(const Splitting *splitting, const Prefix *prefix, Cut *cut) {
    const Problem *problem = splitting->problem;
    Segment route = prefix->segment;
    Segment end = segment_of_end(problem, prefix->fleet);
    bool unloads = problem->facility_count && !problem->delivers;
    cut->last_facility = unloads ? facility_before(splitting, &route, end.entry) : NONE;
    if (unloads)
        segment_add_visit(problem, splitting->oracle, &route, cut->last_facility);
    segment_drive_to(problem, splitting->oracle, &route, &end);
    cut->overhead = (double)(route.cost - prefix->along_tour) / cut->tasks;
    cut->load = route.load;
    cut->duration = route.schedule.duration;
    bool fits = segment_fits(problem, &route, prefix->fleet) && cut->duration <= splitting->longest;
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        fits &=
            route.load.of[dimension] <= splitting->depot_rooms[prefix->fleet->depot].of[dimension];
    return fits;
}

static bool is_full(const Splitting *splitting, const Prefix *prefix, const Segment *task) {
    bool full = false;
    for (int dimension = 0; dimension < splitting->problem->dimensions; dimension++) {
        Load capacity = prefix->fleet->capacity[dimension];
        Load aboard = prefix->segment.tail.of[dimension];
        full |= aboard + task->load.of[dimension] > capacity ||
                (double)aboard > splitting->fill * (double)capacity;
    }
    return full;
}

/* The route goes on until a rule stops it. It may be better without its last trip, if that is a
 * short one. The visits are left in splitting->visits. */
static Cut longest_route(const Splitting *splitting, int fleet, int first) {
    const Problem *problem = splitting->problem;
    Prefix prefix = {&problem->fleets[fleet], segment_of_start(problem, &problem->fleets[fleet])};
    Cut longest = {.overhead = INFINITY};
    Cut whole_trips = longest;
    Cut cut = {fleet};
    for (int at = first; at < splitting->count; at++) {
        Segment task = segment_of_mode(problem, &problem->modes[splitting->tour[at]]);
        prefix.along_tour +=
            task.cost +
            (at > first ? oracle_cost(splitting->oracle, prefix.segment.exit, task.entry) : 0);
        bool begins_trip = at == first ? problem->facility_count && problem->delivers
                                       : is_full(splitting, &prefix, &task);
        if (begins_trip && !problem->facility_count)
            break;
        if (begins_trip) {
            int facility = facility_before(splitting, &prefix.segment, task.entry);
            splitting->visits[cut.visit_count++] = facility;
            segment_add_visit(problem, splitting->oracle, &prefix.segment, facility);
        }
        splitting->visits[cut.visit_count++] = splitting->tour[at];
        segment_drive_to(problem, splitting->oracle, &prefix.segment, &task);
        cut.tasks++;
        if (!finish(splitting, &prefix, &cut))
            return whole_trips.overhead < longest.overhead ? whole_trips : longest;
        whole_trips = begins_trip ? longest : whole_trips;
        longest = cut;
    }
    return longest;
}

/* The route from `first` with the least overhead, among the nearest fleets that have a vehicle left
 * or, without `has_vehicle`, among those that have none. */
static Cut best_route(const Splitting *splitting, int first, bool has_vehicle) {
    const Problem *problem = splitting->problem;
    const Task *task = problem_task_of(problem, splitting->tour[first]);
    int count = 0;
    for (int i = 0; i < problem->fleet_count && problem->fleets[i].owner == i; i++) {
        const Fleet *fleet = &problem->fleets[i];
        Cost approach = oracle_cost(splitting->oracle, problem->modes[fleet->start].exit,
                                    problem->modes[splitting->tour[first]].entry);
        if ((splitting->spare_vehicles[i] > 0) == has_vehicle && fleet->count > 0 &&
            fleet_has_skills(fleet, task->skills))
            ranking_offer(splitting->fleets, &count, TRIED_FLEETS, (Ranked){(double)approach, i});
    }
    Cut best = {.overhead = INFINITY};
    for (int i = 0; i < count; i++) {
        Cut cut = longest_route(splitting, splitting->fleets[i].item, first);
        best = cut.overhead < best.overhead ? cut : best;
    }
    return best.tasks && count > 1 ? longest_route(splitting, best.fleet, first) : best;
}

static SplitResult split_all(const Splitting *splitting, Plan *plan) {
    const Problem *problem = splitting->problem;
    SplitResult result = {splitting->count, 0};
    plan_clear(plan);
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        splitting->spare_vehicles[fleet] = problem->fleets[fleet].count;
    memcpy(splitting->depot_rooms, problem->depot_capacities,
           (size_t)problem->depot_count * sizeof(Loads));
    for (int first = 0; first < splitting->count && !deadline_cancelled(splitting->deadline);) {
        Cut cut = best_route(splitting, first, true);
        result.shortfall -= cut.tasks;
        cut = cut.tasks ? cut : best_route(splitting, first, false);
        first += max_int(cut.tasks, 1);
        if (cut.tasks == 0)
            continue;
        plan_add_route(plan, cut.fleet, splitting->visits, cut.visit_count);
        if (cut.last_facility != NONE)
            plan_add_visit(plan, cut.last_facility);
        result.longest = max_i64(result.longest, cut.duration);
        splitting->spare_vehicles[cut.fleet]--;
        for (int dimension = 0; dimension < problem->dimensions; dimension++)
            splitting->depot_rooms[problem->fleets[cut.fleet].depot].of[dimension] -=
                cut.load.of[dimension];
    }
    return result;
}

/* Bisects for the shortest limit on duration that the vehicles suffice for. The search could not
 * get there by itself, since it seldom opens a route. */
static void split_evenly(Splitting *splitting, Plan *plan, SplitResult unlimited) {
    Time too_short = 0;
    Time enough = unlimited.longest;
    for (int i = 0; i < BISECTIONS; i++) {
        splitting->longest = too_short + (enough - too_short) / 2;
        SplitResult result = split_all(splitting, plan);
        if (result.shortfall <= unlimited.shortfall)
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
                           ARENA_NEW(&scratch, Loads, problem->depot_count),
                           ARENA_NEW(&scratch, Ranked, TRIED_FLEETS),
                           ARENA_NEW(&scratch, int, plan_capacity(problem)),
                           BOUNDLESS};
    bool ready = !scratch.failed;
    SplitResult result = ready ? split_all(&splitting, plan) : (SplitResult){0};
    if (ready && problem->objective == OBJECTIVE_LONGEST_ROUTE)
        split_evenly(&splitting, plan, result);
    arena_free(&scratch);
    return ready;
}
