#include "tests/support/brute_force.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

#include "tests/support/brute_paths.h"

enum { SETS = 1 << BRUTE_FORCE_TASKS };

#define PLAY 1e-7

typedef struct {
    const Need *need;
    const Stop *stop; /* or else a link */
    int link;
    Service service;
} BruteTask;

/* The least cost of serving each set of tasks. */
typedef struct {
    double of[SETS];
} Costs;

typedef struct {
    const Instance *instance;
    BrutePaths paths;
    BruteTask tasks[BRUTE_FORCE_TASKS];
    int task_count;
    const Vehicle *vehicle;
    int end_node;
    Costs route;
} Search;

/* A route so far. */
typedef struct {
    int state, served;
    double cost;
    double clock;  /* after leaving as early as the shift allows */
    double busy;   /* time spent other than waiting */
    double latest; /* the last departure that misses no window */
    double load[MAX_DIMENSIONS];
} Partial;

static void add_task(Search *search, BruteTask task) {
    cr_assert_lt(search->task_count, BRUTE_FORCE_TASKS);
    search->tasks[search->task_count++] = task;
}

static void list_tasks(Search *search) {
    const Instance *instance = search->instance;
    for (int i = 0; i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        if (link->required && link->service == SERVICE_BOTH) {
            add_task(search, (BruteTask){&link->need, NULL, i, SERVICE_FORWARD});
            add_task(search, (BruteTask){&link->need, NULL, i, SERVICE_BACKWARD});
        } else if (link->required) {
            add_task(search, (BruteTask){&link->need, NULL, i, link->service});
        }
    }
    for (int i = 0; i < instance->stop_count; i++)
        add_task(search,
                 (BruteTask){.need = &instance->stops[i].need, .stop = &instance->stops[i]});
}

static Costs nothing_served(void) {
    Costs costs = {0};
    for (int set = 1; set < SETS; set++)
        costs.of[set] = INFINITY;
    return costs;
}

static Partial after(Partial route, Effort effort) {
    route.cost += effort.cost;
    route.clock += effort.time;
    route.busy += effort.time;
    return route;
}

static bool is_feasible(const Search *search, const Partial *route) {
    return isfinite(route->cost) && route->clock <= search->vehicle->shift.close + PLAY &&
           fmax(route->busy, route->clock - route->latest) <= search->vehicle->max_duration + PLAY;
}

static Partial via_facility(const Search *search, Partial route, int index) {
    const Facility *facility = &search->instance->facilities[index];
    route = after(route, brute_way_to_node(&search->paths, route.state, facility->node));
    route.state = facility->node;
    memset(route.load, 0, sizeof route.load);
    return after(route, facility->visit);
}

static void go_home(Search *search, Partial route) {
    route = after(route, brute_way_to_node(&search->paths, route.state, search->end_node));
    if (is_feasible(search, &route))
        search->route.of[route.served] = fmin(search->route.of[route.served], route.cost);
}

static void try_next_tasks(Search *search, Partial route);

/* `route` has just arrived at the task. */
static void serve_and_go_on(Search *search, Partial route, int task, Effort service, int state) {
    const Instance *instance = search->instance;
    const Need *need = search->tasks[task].need;
    route.clock = fmax(route.clock, need->window.open);
    if (!isfinite(route.cost) || route.clock > need->window.close + PLAY)
        return;
    route.latest = fmin(route.latest, need->window.close - route.busy);
    for (int k = 0; k < instance->dimensions; k++) {
        route.load[k] += need->demand[k];
        if (route.load[k] > search->vehicle->capacity[k] + PLAY)
            return;
    }
    route = after(route, service);
    route.state = state;
    route.served |= 1 << task;

    bool must_unload = instance->facility_count > 0 && instance->flow == FLOW_COLLECT;
    if (!must_unload)
        go_home(search, route);
    try_next_tasks(search, route);
    for (int i = 0; i < instance->facility_count; i++) {
        Partial emptied = via_facility(search, route, i);
        if (must_unload)
            go_home(search, emptied);
        try_next_tasks(search, emptied);
    }
}

static void try_task(Search *search, Partial route, int index) {
    const BrutePaths *paths = &search->paths;
    const BruteTask *task = &search->tasks[index];
    if (task->stop) {
        for (int state = 0; state < paths->count; state++)
            if (brute_state_node(paths, state) == task->stop->node)
                serve_and_go_on(search, after(route, paths->between[route.state][state]), index,
                                task->stop->serve, state);
        return;
    }
    for (int direction = FORWARD; direction <= BACKWARD; direction++) {
        int pass = 2 * task->link + direction;
        if (task->service != (direction == FORWARD ? SERVICE_BACKWARD : SERVICE_FORWARD))
            serve_and_go_on(search, after(route, brute_way_to_pass(paths, route.state, pass)),
                            index, search->instance->links[task->link].serve[direction],
                            brute_state_after(paths, pass));
    }
}

static void try_next_tasks(Search *search, Partial route) {
    if (!is_feasible(search, &route))
        return;
    for (int i = 0; i < search->task_count; i++)
        if (!(route.served >> i & 1) && !(search->tasks[i].need->skills & ~search->vehicle->skills))
            try_task(search, route, i);
}

static Costs one_route(Search *search, const Vehicle *vehicle, int depot) {
    const Instance *instance = search->instance;
    search->vehicle = vehicle;
    search->end_node =
        instance->depots[vehicle->end_depot == NONE ? depot : vehicle->end_depot].node;
    search->route = nothing_served();
    Partial start = {.state = instance->depots[depot].node,
                     .cost = vehicle->fixed_cost,
                     .clock = vehicle->shift.open,
                     .latest = INFINITY};
    if (instance->facility_count == 0 || instance->flow == FLOW_COLLECT)
        try_next_tasks(search, start);
    else
        for (int i = 0; i < instance->facility_count; i++)
            try_next_tasks(search, via_facility(search, start, i));
    return search->route;
}

static Costs together(const Costs *a, const Costs *b) {
    Costs costs = *a;
    for (int set = 1; set < SETS; set++)
        for (int part = set; part > 0; part = (part - 1) & set)
            costs.of[set] = fmin(costs.of[set], a->of[set ^ part] + b->of[part]);
    return costs;
}

static bool depot_can_take(const Search *search, const Depot *depot, int set) {
    for (int k = 0; k < search->instance->dimensions; k++) {
        double load = 0;
        for (int i = 0; i < search->task_count; i++)
            load += set >> i & 1 ? search->tasks[i].need->demand[k] : 0;
        if (load > depot->capacity[k] + PLAY)
            return false;
    }
    return true;
}

static Costs one_depot(Search *search, int depot) {
    const Instance *instance = search->instance;
    Costs costs = nothing_served();
    for (int i = 0; i < instance->vehicle_count; i++) {
        const Vehicle *vehicle = &instance->vehicles[i];
        if (vehicle->depot != NONE && vehicle->depot != depot)
            continue;
        Costs route = one_route(search, vehicle, depot);
        for (int used = 0; used < vehicle->count && used < search->task_count; used++)
            costs = together(&costs, &route);
    }
    for (int set = 1; set < SETS; set++)
        if (!depot_can_take(search, &instance->depots[depot], set))
            costs.of[set] = INFINITY;
    return costs;
}

/* The plan that serves just this set; its cost is INFINITY if there is none. */
static Optimum plan_for(const Search *search, const Costs *costs, int set) {
    Optimum plan = {0, costs->of[set]};
    for (int i = 0; i < search->task_count; i++) {
        const Need *need = search->tasks[i].need;
        if (set >> i & 1)
            plan.cost += isfinite(costs->of[1 << i]) ? 0 : INFINITY;
        else if (need->optional)
            plan.cost += need->penalty;
        else
            plan.left_out++;
    }
    return plan;
}

Optimum brute_force(const Instance *instance) {
    Search search = {.instance = instance};
    brute_paths_build(&search.paths, instance);
    list_tasks(&search);
    Costs costs = nothing_served();
    for (int depot = 0; depot < instance->depot_count; depot++) {
        Costs more = one_depot(&search, depot);
        costs = together(&costs, &more);
    }
    Optimum best = plan_for(&search, &costs, 0);
    for (int set = 1; set < SETS; set++) {
        Optimum plan = plan_for(&search, &costs, set);
        if (isfinite(plan.cost) && (plan.left_out < best.left_out ||
                                    (plan.left_out == best.left_out && plan.cost < best.cost)))
            best = plan;
    }
    return best;
}
