#include "bound/relaxation.h"

#include <math.h>

#include "bound/empty_legs.h"
#include "bound/fleet_limits.h"
#include "graph/rates.h"

typedef struct {
    Relaxation *relaxation;
    const Problem *problem;
    Passage *flows; /* by pass */
    bool *is_free;  /* by node: every turn there counts as allowed and as costing nothing */
    int turn_count;
    double *turn_costs; /* by pass: what it pays for the next turn, if turns have no columns */
    double time_price;  /* under BY_SPREAD_COST; otherwise 0 */
    const Approach *approaches; /* by node */
} Relaxing;

static bool may_serve(const Link *link, const Task *task, Direction direction) {
    if (link->service == SERVICE_BOTH)
        return direction == task->direction;
    if (direction == FORWARD)
        return link->service != SERVICE_BACKWARD;
    return !link->oneway && link->service != SERVICE_FORWARD;
}

/* The least cost and the least time of any vehicle. By time, that time is also the cost. */
static Effort least_effort(const Relaxing *relaxing, Effort (*effort_of)(Rates, Effort),
                           Effort effort) {
    const Problem *problem = relaxing->problem;
    Effort least = {INFINITY, INFINITY};
    for (int profile = 0; profile < problem->cheapest_count; profile++) {
        Effort own = effort_of(problem->profiles[profile]->network.vehicle->rates, effort);
        own.cost += relaxing->time_price > 0 ? relaxing->time_price * own.time : 0;
        least = (Effort){fmin(least.cost, own.cost), fmin(least.time, own.time)};
    }
    return relaxing->relaxation->valuation == BY_TIME ? (Effort){least.time, least.time} : least;
}

/* Both are INFINITY in a direction that is not allowed. */
static Effort serving(const Relaxing *relaxing, const Task *task, Direction direction) {
    const Instance *instance = relaxing->problem->instance;
    if (task->is_stop)
        return least_effort(relaxing, effort_of_work, instance->stops[task->item].serve);
    const Link *link = &instance->links[task->item];
    if (!may_serve(link, task, direction))
        return (Effort){INFINITY, INFINITY};
    Effort effort = least_effort(relaxing, effort_of_move, link->serve[direction]);
    effort.cost += relaxing->turn_costs[pass_of(task->item, direction)];
    return effort;
}

static double driving(const Relaxing *relaxing, const Link *link, Direction direction) {
    int pass = pass_of((int)(link - relaxing->problem->instance->links), direction);
    return link->oneway && direction == BACKWARD
               ? INFINITY
               : least_effort(relaxing, effort_of_drive, link->drive[direction]).cost +
                     relaxing->turn_costs[pass];
}

static bool has_directions(const Relaxing *relaxing) {
    const Instance *instance = relaxing->problem->instance;
    for (const Link *link = instance->links; link < instance->links + instance->link_count; link++)
        if (driving(relaxing, link, FORWARD) != driving(relaxing, link, BACKWARD) ||
            (link->required &&
             (link->service != SERVICE_EITHER ||
              least_effort(relaxing, effort_of_move, link->serve[FORWARD]).cost !=
                  least_effort(relaxing, effort_of_move, link->serve[BACKWARD]).cost)))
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
        add_column(relaxation, (Column){street, true, {0}, fmin(costs[0], costs[1]), upper});
    for (int direction = FORWARD; relaxation->is_directed && direction <= BACKWARD; direction++)
        if (isfinite(costs[direction]))
            add_column(relaxation,
                       (Column){street, true, relaxation->streets[street].flows[direction],
                                costs[direction], upper});
}

static Approach approach_of(const Relaxing *relaxing, const Task *task) {
    const Instance *instance = relaxing->problem->instance;
    if (task->is_stop)
        return relaxing->approaches[instance->stops[task->item].node];
    Approach a = relaxing->approaches[instance->links[task->item].from];
    Approach b = relaxing->approaches[instance->links[task->item].to];
    return (Approach){fmin(a.out, b.out), fmin(a.home, b.home)};
}

/* `street` is NONE for a stop or a loop. An optional task costs at least the lesser of its share of
 * the penalty and its service, and serving it is then one more pass, at the rest of the price. */
static void add_task(const Relaxing *relaxing, const Task *task, int street) {
    Relaxation *relaxation = relaxing->relaxation;
    const Instance *instance = relaxing->problem->instance;
    const Need *need = task_need(instance, task);
    Effort ways[] = {serving(relaxing, task, FORWARD), serving(relaxing, task, BACKWARD)};
    Direction cheaper = ways[BACKWARD].cost < ways[FORWARD].cost ? BACKWARD : FORWARD;
    double penalty = relaxation->valuation == BY_TIME ? 0 : need->penalty / task->passes;
    double least = fmin(ways[cheaper].cost, need->optional ? penalty : INFINITY);
    relaxation->constant += least;
    if (need->optional) {
        if (street != NONE)
            add_passes(relaxation, street, (double[]){ways[0].cost - least, ways[1].cost - least},
                       1);
        return;
    }
    Workload workload = {
        1, {[SERVICE_TIME] = fmin(ways[0].time, ways[1].time)}, approach_of(relaxing, task)};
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
    relaxation->surpluses[own->flows[cheaper].tail]++;
    relaxation->surpluses[own->flows[cheaper].head]--;
    if (relaxation->is_directed && isfinite(ways[!cheaper].cost))
        add_column(relaxation, (Column){street, false, own->flows[!cheaper],
                                        ways[!cheaper].cost - least, 1, own->flows[cheaper]});
}

static int add_street(Relaxation *relaxation, int from, int to, const Passage flows[2],
                      const double costs[2]) {
    if (from == to)
        return NONE;
    int street = relaxation->street_count++;
    relaxation->streets[street] = (Street){{from, to}, {flows[0], flows[1]}, .cheapest = INFINITY};
    add_passes(relaxation, street, costs, INFINITY);
    return street;
}

static bool add_links(const Relaxing *relaxing, Arena *arena) {
    const Problem *problem = relaxing->problem;
    const Instance *instance = problem->instance;
    int *firsts = ARENA_NEW(
        arena, int, 2 * (size_t)instance->link_count); /* passes of each link's tasks, plus one */
    for (int i = 0; firsts && i < problem->task_count; i += problem->tasks[i].passes) {
        const Task *task = &problem->tasks[i];
        if (task->is_stop)
            add_task(relaxing, task, NONE);
        else
            firsts[2 * task->item + (firsts[2 * task->item] != 0)] = i + 1;
    }
    for (int i = 0; firsts && i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        if (link->closed)
            continue;
        int street = add_street(
            relaxing->relaxation, link->from, link->to, &relaxing->flows[pass_of(i, FORWARD)],
            (double[]){driving(relaxing, link, FORWARD), driving(relaxing, link, BACKWARD)});
        for (int slot = 2 * i; slot < 2 * i + 2 && firsts[slot]; slot++) {
            const Task *task = &problem->tasks[firsts[slot] - 1];
            for (int pass = 0; pass < task->passes; pass++)
                add_task(relaxing, task, street);
        }
    }
    return firsts != NULL;
}

/* A route that ends at another depot is closed by a free pass back to its start. */
static void add_fleets(Relaxation *relaxation, const Problem *problem) {
    const Instance *instance = problem->instance;
    for (int i = 0; i < problem->fleet_count; i++) {
        const Vehicle *vehicle = &instance->vehicles[problem->fleets[i].vehicle];
        int start = instance->depots[problem->fleets[i].depot].node;
        relaxation->junctions[start].is_depot = true;
        int end = vehicle->end_depot == NONE ? start : instance->depots[vehicle->end_depot].node;
        add_street(relaxation, end, start, (Passage[]){{end, start}, {start, end}},
                   (double[]){0, INFINITY});
        for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++)
            relaxation->limits[dimension] =
                fmax(relaxation->limits[dimension], vehicle->capacity[dimension]);
    }
    relaxation->limits[SERVICE_TIME] = longest_duration(problem);
    relaxation->fixed_cost = relaxation->valuation == BY_COST ? least_fixed_cost(problem) : 0;
}

static bool add_empty_legs(Relaxation *relaxation, const Problem *problem) {
    RealArc legs[MOST_EMPTY_LEGS];
    int count = list_empty_legs(relaxation, problem, legs);
    relaxation->first_empty_leg = relaxation->street_count;
    for (const RealArc *leg = legs; leg < legs + max_int(count, 0); leg++)
        if (isfinite(leg->length))
            add_street(relaxation, leg->tail, leg->head,
                       (Passage[]){{leg->tail, leg->head}, {leg->head, leg->tail}},
                       (double[]){leg->length, INFINITY});
    return count != NONE;
}

static void add_visits(const Relaxing *relaxing) {
    Relaxation *relaxation = relaxing->relaxation;
    const Instance *instance = relaxing->problem->instance;
    Workload all = {0};
    double visit_cost = instance->facility_count ? INFINITY : 0;
    for (int i = 0; i < instance->facility_count; i++) {
        relaxation->facility_junctions +=
            !relaxation->junctions[instance->facilities[i].node].is_facility;
        relaxation->junctions[instance->facilities[i].node].is_facility = true;
        visit_cost = fmin(
            visit_cost, least_effort(relaxing, effort_of_work, instance->facilities[i].visit).cost);
    }
    for (int i = 0; i < relaxation->junction_count; i++)
        workload_add(&all, &relaxation->junctions[i].workload, 1);
    for (int i = 0; i < relaxation->street_count; i++)
        workload_add(&all, &relaxation->streets[i].workload, 1);
    relaxation->workload = all;
    relaxation->routes = fewest_routes(relaxation, &all);
    relaxation->trips = fewest_trips(relaxation, &all);
    relaxation->visit_cost = visit_cost;
    relaxation->constant += relaxation->fixed_cost * relaxation->routes +
                            visit_cost * max_int(relaxation->routes, relaxation->trips);
}

/* A route may serve other tasks on its way, and serving may be quicker than driving. */
static bool measure_approaches(Relaxing *relaxing, Arena *arena) {
    const Instance *instance = relaxing->problem->instance;
    if (isinf(longest_duration(relaxing->problem)))
        return (relaxing->approaches = ARENA_NEW(arena, Approach, instance->node_count)) != NULL;
    double *times = ARENA_NEW(arena, double, instance->link_count);
    double visit_time = INFINITY;
    for (int i = 0; times && i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        Effort quicker = {0, fmin(link->drive[FORWARD].time, link->drive[BACKWARD].time)};
        times[i] = fmin(least_effort(relaxing, effort_of_drive, quicker).time,
                        link->required ? fmin(link->serve[FORWARD].time, link->serve[BACKWARD].time)
                                       : INFINITY);
    }
    for (int i = 0; i < instance->facility_count; i++)
        visit_time = fmin(visit_time, instance->facilities[i].visit.time);
    relaxing->approaches =
        times ? find_approaches(arena, instance, times, instance->facility_count ? visit_time : 0)
              : NULL;
    return relaxing->approaches != NULL;
}

static int node_after(const Relaxing *relaxing, int pass) {
    return link_head(&relaxing->problem->instance->links[pass_link(pass)], pass_direction(pass));
}

static void survey_turn(void *context, int from_pass, int to_pass, Effort effort) {
    Relaxing *relaxing = context;
    (void)to_pass;
    if (relaxing->is_free[node_after(relaxing, from_pass)])
        return;
    relaxing->turn_count++;
    relaxing->turn_costs[from_pass] = min_real(relaxing->turn_costs[from_pass],
                                               least_effort(relaxing, effort_of_move, effort).cost);
}

static void add_turn(void *context, int from_pass, int to_pass, Effort effort) {
    const Relaxing *relaxing = context;
    Relaxation *relaxation = relaxing->relaxation;
    if (!relaxing->is_free[node_after(relaxing, from_pass)])
        relaxation->columns[relaxation->column_count++] =
            (Column){NONE,
                     false,
                     {relaxing->flows[from_pass].head, relaxing->flows[to_pass].tail},
                     least_effort(relaxing, effort_of_move, effort).cost,
                     INFINITY};
}

/* A vehicle leaves a depot or a facility in any direction. A loop is no street here, so a vehicle
 * must be able to turn round without it. */
static bool choose_turns(Relaxing *relaxing, double most_turns) {
    const Instance *instance = relaxing->problem->instance;
    const Network *network = &relaxing->problem->paths.network;
    for (int i = 0; i < instance->depot_count; i++)
        relaxing->is_free[instance->depots[i].node] = true;
    for (int i = 0; i < instance->facility_count; i++)
        relaxing->is_free[instance->facilities[i].node] = true;
    for (const Link *link = instance->links; link < instance->links + instance->link_count; link++)
        relaxing->is_free[link->from] |= link->from == link->to;
    for (int pass = 0; pass < 2 * instance->link_count; pass++)
        relaxing->turn_costs[pass] = INFINITY;
    if (network->has_turns && !network_visit_turns(network, survey_turn, relaxing))
        return false;
    relaxing->turn_count = relaxing->turn_count <= most_turns ? relaxing->turn_count : 0;
    for (int pass = 0; pass < 2 * instance->link_count; pass++)
        if (relaxing->turn_count > 0 || isinf(relaxing->turn_costs[pass]))
            relaxing->turn_costs[pass] = 0;
    return true;
}

/* Where turns count, each pass has vertices of its own, and only turns join them. */
static void number_vertices(const Relaxing *relaxing) {
    const Instance *instance = relaxing->problem->instance;
    int *count = &relaxing->relaxation->vertex_count;
    *count = instance->node_count;
    for (int pass = 0; pass < 2 * instance->link_count; pass++) {
        const Link *link = &instance->links[pass_link(pass)];
        Passage *flow = &relaxing->flows[pass];
        *flow =
            (Passage){link_tail(link, pass_direction(pass)), link_head(link, pass_direction(pass))};
        if (relaxing->turn_count == 0 || link->closed ||
            (link->oneway && pass_direction(pass) == BACKWARD))
            continue;
        flow->tail = relaxing->is_free[flow->tail] ? flow->tail : (*count)++;
        flow->head = relaxing->is_free[flow->head] ? flow->head : (*count)++;
    }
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

bool relax(Relaxation *relaxation, Arena *arena, const Problem *problem, Valuation valuation,
           double most_turns) {
    const Instance *instance = problem->instance;
    size_t streets = (size_t)instance->link_count + (size_t)problem->fleet_count + MOST_EMPTY_LEGS;
    Relaxing relaxing = {relaxation, problem,
                         ARENA_NEW(arena, Passage, 2 * (size_t)instance->link_count),
                         ARENA_NEW(arena, bool, instance->node_count),
                         .turn_costs = ARENA_NEW(arena, double, 2 * (size_t)instance->link_count)};
    relaxation->valuation = valuation;
    relaxing.time_price = valuation == BY_SPREAD_COST ? fixed_cost_of_time(problem) : 0;
    if (arena->failed || !choose_turns(&relaxing, most_turns))
        return false;
    *relaxation = (Relaxation){
        .junctions = ARENA_NEW(arena, Junction, instance->node_count + 1),
        .streets = ARENA_NEW(arena, Street, streets),
        .columns =
            ARENA_NEW(arena, Column,
                      2 * (streets + (size_t)problem->task_count) + (size_t)relaxing.turn_count),
        .incident = ARENA_NEW(arena, int, 2 * streets),
        .junction_count = instance->node_count,
        .valuation = valuation,
        .task_count = problem->task_count,
        .has_facilities = instance->facility_count > 0,
        .most_passes = most_passes(problem),
    };
    relaxation->is_directed = relaxing.turn_count > 0 || has_directions(&relaxing);
    number_vertices(&relaxing);
    relaxation->surpluses = ARENA_NEW(arena, int, relaxation->vertex_count);
    if (arena->failed || !measure_approaches(&relaxing, arena) || !add_links(&relaxing, arena) ||
        (relaxing.turn_count > 0 &&
         !network_visit_turns(&problem->paths.network, add_turn, &relaxing)))
        return false;
    add_fleets(relaxation, problem);
    if (!add_empty_legs(relaxation, problem))
        return false;
    add_visits(&relaxing);
    index_streets(relaxation);
    return true;
}

bool lower_along_streets(const Relaxation *relaxation, double *labels, const double *lengths) {
    Arena scratch = {0};
    int count = 2 * relaxation->street_count;
    RealArc *arcs = ARENA_NEW(&scratch, RealArc, count);
    for (int end = 0; arcs && end < count; end++) {
        const Street *street = &relaxation->streets[end / 2];
        arcs[end] = (RealArc){street->ends[end % 2], street->ends[1 - end % 2],
                              lengths ? max_real(lengths[end / 2], 0) : street->cheapest};
    }
    bool done = arcs && lower_labels(labels, relaxation->junction_count, arcs, count);
    arena_free(&scratch);
    return done;
}
