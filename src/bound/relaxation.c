#include "bound/relaxation.h"

#include <math.h>

#include "graph/rates.h"

/* The limit is widened slightly, because sums carry rounding errors and the verifier has a small
 * tolerance. */
static int times_needed(double amount, double limit) {
    return (int)fmin(ceil(amount / (limit * (1 + 1e-8) + 1e-5) - 1e-6), 1e8);
}

int fewest_trips(const Relaxation *relaxation, const Workload *workload) {
    int trips = workload->tasks > 0;
    for (int dimension = 0; trips && dimension < MAX_DIMENSIONS; dimension++)
        if (workload->of[dimension] > relaxation->limits[dimension])
            trips = max_int(trips,
                            times_needed(workload->of[dimension], relaxation->limits[dimension]));
    return min_int(trips, workload->tasks);
}

int fewest_routes(const Relaxation *relaxation, const Workload *workload) {
    int routes = relaxation->has_facilities ? 1 : fewest_trips(relaxation, workload);
    if (workload->of[SERVICE_TIME] > relaxation->limits[SERVICE_TIME])
        routes = max_int(
            routes, times_needed(workload->of[SERVICE_TIME], relaxation->limits[SERVICE_TIME]));
    return min_int(routes, workload->tasks);
}

/* Routes are closed, so they cross any border an even number of times. Each route that serves a
 * region without a depot must enter it, and each trip that serves a region without a facility must
 * leave it. If a region has all the facilities and no depot, every route of the plan must enter
 * it. */
int passes_needed(const Relaxation *relaxation, const Region *region) {
    int visits = region->depots == 0 ? fewest_routes(relaxation, &region->workload) : 0;
    if (relaxation->has_facilities && region->facilities == 0)
        visits = max_int(visits, fewest_trips(relaxation, &region->workload));
    if (relaxation->has_facilities && region->depots == 0 &&
        region->facilities == relaxation->facility_junctions)
        visits = relaxation->routes;
    return max_int(2 * visits - region->crossing, region->crossing % 2);
}

static bool may_serve(const Link *link, const Task *task, Direction direction) {
    if (link->service == SERVICE_BOTH)
        return direction == task->direction;
    if (direction == FORWARD)
        return link->service != SERVICE_BACKWARD;
    return !link->oneway && link->service != SERVICE_FORWARD;
}

/* The least cost and the least time of any vehicle. */
static Effort least_effort(const Problem *problem, Effort (*effort_of)(Rates, Effort),
                           Effort effort) {
    Effort least = {INFINITY, INFINITY};
    for (int profile = 0; profile < problem->cheapest_count; profile++) {
        Effort own = effort_of(problem->profiles[profile]->network.vehicle->rates, effort);
        least = (Effort){fmin(least.cost, own.cost), fmin(least.time, own.time)};
    }
    return least;
}

/* Both are INFINITY in a direction that is not allowed. */
static Effort serving(const Problem *problem, const Task *task, Direction direction) {
    const Instance *instance = problem->instance;
    if (task->is_stop)
        return least_effort(problem, effort_of_work, instance->stops[task->item].serve);
    const Link *link = &instance->links[task->item];
    return may_serve(link, task, direction)
               ? least_effort(problem, effort_of_move, link->serve[direction])
               : (Effort){INFINITY, INFINITY};
}

static double driving(const Problem *problem, const Link *link, Direction direction) {
    return link->oneway && direction == BACKWARD
               ? INFINITY
               : least_effort(problem, effort_of_drive, link->drive[direction]).cost;
}

static bool has_directions(const Problem *problem) {
    const Instance *instance = problem->instance;
    for (const Link *link = instance->links; link < instance->links + instance->link_count; link++)
        if (driving(problem, link, FORWARD) != driving(problem, link, BACKWARD) ||
            (link->required &&
             (link->service != SERVICE_EITHER ||
              least_effort(problem, effort_of_move, link->serve[FORWARD]).cost !=
                  least_effort(problem, effort_of_move, link->serve[BACKWARD]).cost)))
            return true;
    return false;
}

static void add_column(Relaxation *relaxation, Column column) {
    Street *street = &relaxation->streets[column.street];
    street->first_column = street->column_count++ ? street->first_column : relaxation->column_count;
    street->cheapest = column.is_pass ? fmin(street->cheapest, column.cost) : street->cheapest;
    relaxation->columns[relaxation->column_count++] = column;
}

static void add_passes(Relaxation *relaxation, int street, const double costs[2], double upper) {
    if (!relaxation->is_directed)
        add_column(relaxation, (Column){street, true, 0, fmin(costs[0], costs[1]), upper});
    for (int direction = FORWARD; relaxation->is_directed && direction <= BACKWARD; direction++)
        if (isfinite(costs[direction]))
            add_column(relaxation,
                       (Column){street, true, 1 - 2 * direction, costs[direction], upper});
}

/* `street` is NONE for a stop or a loop. An optional task costs at least the lesser of its share of
 * the penalty and its service, and serving it is then one more pass, at the rest of the price. */
static void add_task(Relaxation *relaxation, const Problem *problem, const Task *task, int street) {
    const Instance *instance = problem->instance;
    const Need *need = task_need(instance, task);
    Effort ways[] = {serving(problem, task, FORWARD), serving(problem, task, BACKWARD)};
    Direction cheaper = ways[BACKWARD].cost < ways[FORWARD].cost ? BACKWARD : FORWARD;
    double least =
        fmin(ways[cheaper].cost, need->optional ? need->penalty / task->passes : INFINITY);
    relaxation->constant += least;
    if (need->optional) {
        if (street != NONE)
            add_passes(relaxation, street, (double[]){ways[0].cost - least, ways[1].cost - least},
                       1);
        return;
    }
    Workload workload = {1, {[SERVICE_TIME] = fmin(ways[0].time, ways[1].time)}};
    for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++)
        workload.of[dimension] = task_demand(instance, task)[dimension];
    if (street == NONE) {
        int node =
            task->is_stop ? instance->stops[task->item].node : instance->links[task->item].from;
        workload_add(&relaxation->junctions[node].workload, &workload, 1);
        return;
    }
    Street *own = &relaxation->streets[street];
    workload_add(&own->workload, &workload, 1);
    relaxation->junctions[own->ends[cheaper]].surplus++;
    relaxation->junctions[own->ends[!cheaper]].surplus--;
    if (relaxation->is_directed && isfinite(ways[!cheaper].cost))
        add_column(relaxation, (Column){street, false, cheaper == FORWARD ? -2 : 2,
                                        ways[!cheaper].cost - least, 1});
}

static int add_street(Relaxation *relaxation, int from, int to, double forward, double backward) {
    if (from == to)
        return NONE;
    int street = relaxation->street_count++;
    relaxation->streets[street] = (Street){{from, to}, .cheapest = INFINITY};
    add_passes(relaxation, street, (double[]){forward, backward}, INFINITY);
    return street;
}

static bool add_links(Relaxation *relaxation, Arena *arena, const Problem *problem) {
    const Instance *instance = problem->instance;
    int *firsts = ARENA_NEW(
        arena, int, 2 * (size_t)instance->link_count); /* passes of each link's tasks, plus one */
    for (int i = 0; firsts && i < problem->task_count; i += problem->tasks[i].passes) {
        const Task *task = &problem->tasks[i];
        if (task->is_stop)
            add_task(relaxation, problem, task, NONE);
        else
            firsts[2 * task->item + (firsts[2 * task->item] != 0)] = i + 1;
    }
    for (int i = 0; firsts && i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        if (link->closed)
            continue;
        int street = add_street(relaxation, link->from, link->to, driving(problem, link, FORWARD),
                                driving(problem, link, BACKWARD));
        for (int slot = 2 * i; slot < 2 * i + 2 && firsts[slot]; slot++) {
            const Task *task = &problem->tasks[firsts[slot] - 1];
            for (int pass = 0; pass < task->passes; pass++)
                add_task(relaxation, problem, task, street);
        }
    }
    return firsts != NULL;
}

/* A route that ends at another depot is closed by a free pass back to its start. Returns the least
 * fixed cost of any vehicle. */
static double add_fleets(Relaxation *relaxation, const Problem *problem) {
    const Instance *instance = problem->instance;
    double fixed_cost = problem->fleet_count ? INFINITY : 0;
    for (int i = 0; i < problem->fleet_count; i++) {
        const Vehicle *vehicle = &instance->vehicles[problem->fleets[i].vehicle];
        int start = instance->depots[problem->fleets[i].depot].node;
        relaxation->junctions[start].is_depot = true;
        if (vehicle->end_depot != NONE)
            add_street(relaxation, instance->depots[vehicle->end_depot].node, start, 0, INFINITY);
        for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++)
            relaxation->limits[dimension] =
                fmax(relaxation->limits[dimension], vehicle->capacity[dimension]);
        double longest = fmin(vehicle->max_duration, vehicle->shift.close - vehicle->shift.open);
        relaxation->limits[SERVICE_TIME] = fmax(relaxation->limits[SERVICE_TIME], longest);
        fixed_cost = fmin(fixed_cost, vehicle->fixed_cost);
    }
    return fixed_cost;
}

static void add_visits(Relaxation *relaxation, const Problem *problem, double fixed_cost) {
    const Instance *instance = problem->instance;
    Workload all = {0};
    double visit_cost = instance->facility_count ? INFINITY : 0;
    for (int i = 0; i < instance->facility_count; i++) {
        relaxation->facility_junctions +=
            !relaxation->junctions[instance->facilities[i].node].is_facility;
        relaxation->junctions[instance->facilities[i].node].is_facility = true;
        visit_cost = fmin(
            visit_cost, least_effort(problem, effort_of_work, instance->facilities[i].visit).cost);
    }
    for (int i = 0; i < relaxation->junction_count; i++)
        workload_add(&all, &relaxation->junctions[i].workload, 1);
    for (int i = 0; i < relaxation->street_count; i++)
        workload_add(&all, &relaxation->streets[i].workload, 1);
    int routes = relaxation->routes = fewest_routes(relaxation, &all);
    relaxation->constant +=
        fixed_cost * routes + visit_cost * max_int(routes, fewest_trips(relaxation, &all));
}

static void index_streets(Relaxation *relaxation) {
    Junction *junctions = relaxation->junctions;
    for (int end = 0; end < 2 * relaxation->street_count; end++)
        junctions[relaxation->streets[end / 2].ends[end % 2]].first++;
    for (int i = 0; i < relaxation->junction_count; i++)
        junctions[i + 1].first += junctions[i].first;
    for (int end = 0; end < 2 * relaxation->street_count; end++)
        relaxation->incident[--junctions[relaxation->streets[end / 2].ends[end % 2]].first] =
            end / 2;
}

/* Some optimal plan repeats no facility visit between two tasks. Between two visits or breaks, it
 * repeats a pass only at another stage of a turn by way of links. */
static double most_passes(const Problem *problem) {
    const Instance *instance = problem->instance;
    double stages = 1;
    for (int i = 0; i < instance->manoeuvre_count; i++)
        stages += instance->manoeuvres[i].link_count;
    return 4.0 * (problem->task_count + 1) *
           (instance->facility_count + 2 + (problem->has_timetables ? MAX_BREAKS : 0)) * stages;
}

bool relax(Relaxation *relaxation, Arena *arena, const Problem *problem) {
    const Instance *instance = problem->instance;
    size_t streets = (size_t)instance->link_count + (size_t)problem->fleet_count;
    *relaxation = (Relaxation){
        .junctions = ARENA_NEW(arena, Junction, instance->node_count + 1),
        .streets = ARENA_NEW(arena, Street, streets),
        .columns = ARENA_NEW(arena, Column, 2 * (streets + (size_t)problem->task_count)),
        .incident = ARENA_NEW(arena, int, 2 * streets),
        .junction_count = instance->node_count,
        .is_directed = has_directions(problem),
        .has_facilities = instance->facility_count > 0,
        .most_passes = most_passes(problem),
    };
    if (arena->failed || !add_links(relaxation, arena, problem))
        return false;
    add_visits(relaxation, problem, add_fleets(relaxation, problem));
    index_streets(relaxation);
    return true;
}
