#include "solvers/auto/district.h"

#include <math.h>

#include "solvers/auto/tuning.h"

/* An area spreads from each task to so many of its nearest. */
enum { SPREADING_NEIGHBOURS = 8 };

/* In a route with more trips than this, consecutive trips outside the area are folded together. */
enum { MANY_TRIPS = 16 };

/* No break can interrupt a fold that has windows, so under timetables such a fold has at most this
 * many tasks. */
enum { LONGEST_TIMED_FOLD = 32 };

bool decomposition_init(Decomposition *decomposition, Arena *arena, const Problem *problem) {
    int tasks = problem->task_count;
    *decomposition = (Decomposition){
        .problem = problem,
        .measures = ARENA_NEW(arena, RouteMeasure, tasks + 1),
        .route_of = ARENA_NEW(arena, int, tasks),
        .holders = ARENA_NEW(arena, int, problem->route_ids.count),
        .searches = ARENA_NEW(arena, int, tasks),
        .node_tasks = ARENA_NEW(arena, int, problem->instance->node_count),
        .route_district = ARENA_NEW(arena, int, tasks + 1),
        .task_district = ARENA_NEW(arena, int, tasks),
        .queue = ARENA_NEW(arena, int, tasks),
        .queued = ARENA_NEW(arena, int, tasks),
    };
    plan_init(&decomposition->plan, arena, problem);
    for (int task = 0; !arena->failed && task < tasks; task++)
        for (int end = 0; end < 2; end++)
            decomposition->node_tasks[problem->tasks[task].nodes[end]]++;
    return !arena->failed;
}

bool district_init(District *district, Arena *arena, const Problem *problem) {
    *district = (District){.routes = ARENA_NEW(arena, int, problem->task_count + 1)};
    district->part = (PlanPart){.folds = ARENA_NEW(arena, bool, plan_capacity(problem)),
                                .keeps_day = ARENA_NEW(arena, bool, plan_capacity(problem)),
                                .left_out = ARENA_NEW(arena, int, problem->task_count),
                                .spare_vehicles = ARENA_NEW(arena, int, problem->fleet_count),
                                .fixed_costs = ARENA_NEW(arena, Cost, problem->fleet_count),
                                .taken_ids = ARENA_NEW(arena, bool, problem->route_ids.count),
                                .depot_rooms = ARENA_NEW(arena, Loads, problem->depot_day_count)};
    return plan_init(&district->part.routes, arena, problem) && !arena->failed;
}

void district_begin(District *district, Decomposition *decomposition) {
    district->number = ++decomposition->last_district;
    district->route_count = district->area_size = district->part.left_out_count = 0;
    district->part.time_cost = 0;
    for (int fleet = 0; fleet < decomposition->problem->fleet_count; fleet++)
        district->part.fixed_costs[fleet] = decomposition->problem->fleets[fleet].fixed_cost;
}

void district_add_route(District *district, Decomposition *decomposition, int route) {
    if (route_is_taken(decomposition, route))
        return;
    decomposition->route_district[route] = district->number;
    district->routes[district->route_count++] = route;
}

double route_utilisation(const Decomposition *decomposition, int route) {
    const Problem *problem = decomposition->problem;
    const Fleet *fleet = &problem->fleets[decomposition->plan.routes[route].fleet];
    const RouteMeasure *measure = &decomposition->measures[route];
    double most = (double)measure->schedule.duration / (double)max_i64(fleet->max_duration, 1);
    for (int dimension = 0; !problem->facility_count && dimension < problem->dimensions;
         dimension++)
        most = fmax(most, (double)measure->load.of[dimension] /
                              (double)max_i64(fleet->capacity[dimension], 1));
    return most;
}

void district_add_idle_routes(District *district, Decomposition *decomposition, int count) {
    for (int i = 0; i < count; i++) {
        int idlest = NONE;
        double least = INFINITY;
        for (int route = 0; route < decomposition->plan.route_count; route++) {
            if (!route_is_taken(decomposition, route) &&
                route_utilisation(decomposition, route) < least) {
                least = route_utilisation(decomposition, route);
                idlest = route;
            }
        }
        if (idlest != NONE)
            district_add_route(district, decomposition, idlest);
    }
}

/* Draws a free route whose duration is far from the mean, the farther the more likely. Returns
 * NONE if there is none. */
static int draw_uneven_route(const Decomposition *decomposition, bool only_short, Random *random) {
    int routes = decomposition->plan.route_count;
    double mean = 0;
    for (int route = 0; route < routes; route++)
        mean += (double)decomposition->measures[route].schedule.duration / routes;
    int chosen = NONE;
    double total = 0;
    for (int route = 0; route < routes; route++) {
        double shortfall = mean - (double)decomposition->measures[route].schedule.duration;
        double weight = (only_short ? shortfall : fabs(shortfall)) - UNEVEN_FROM * mean;
        if (weight <= 0 || route_is_taken(decomposition, route))
            continue;
        total += weight * weight;
        if (random_unit(random) * total <= weight * weight)
            chosen = route;
    }
    return chosen;
}

void district_add_short_routes(District *district, Decomposition *decomposition, Random *random) {
    for (int i = 0; i < SHORT_ROUTES_ADDED; i++) {
        int route = draw_uneven_route(decomposition, true, random);
        if (route != NONE)
            district_add_route(district, decomposition, route);
    }
}

/* A task of the route at random, or NONE if the draw falls on a facility visit. */
static int draw_task(const Decomposition *decomposition, int route, Random *random) {
    const Plan *plan = &decomposition->plan;
    if (route == NONE)
        return NONE;
    int mode = plan_visits(plan, route)[random_below(random, plan->routes[route].count)];
    return problem_is_task(decomposition->problem, mode) ? decomposition->problem->modes[mode].task
                                                         : NONE;
}

int district_centre_of_uneven(const Decomposition *decomposition, Random *random) {
    return draw_task(decomposition, draw_uneven_route(decomposition, false, random), random);
}

static bool is_free(const Decomposition *decomposition, int task, int district) {
    int route = decomposition->route_of[task];
    return decomposition->task_district[task] < decomposition->first_district &&
           (route == NONE || !route_is_taken(decomposition, route) ||
            decomposition->route_district[route] == district);
}

static void add_pass(District *district, Decomposition *decomposition, int task) {
    if (!is_free(decomposition, task, district->number))
        return;
    decomposition->task_district[task] = district->number;
    decomposition->searches[task]++;
    district->area_size++;
    int route = decomposition->route_of[task];
    int pin = decomposition->problem->tasks[task].pin;
    if (route == NONE) {
        district->part.left_out[district->part.left_out_count++] = task;
        route = pin == NONE ? NONE : decomposition->holders[pin];
    }
    if (route != NONE)
        district_add_route(district, decomposition, route);
}

void district_add_task(District *district, Decomposition *decomposition, int task) {
    const Task *details = &decomposition->problem->tasks[task];
    bool has_group = details->group.size > 0;
    int first = task - (has_group ? details->group.place : details->pass);
    int end = first + (has_group ? details->group.size : details->passes);
    for (int member = first; has_group && member < end; member++)
        if (!is_free(decomposition, member, district->number))
            return;
    for (int member = first; member < end; member++)
        add_pass(district, decomposition, member);
}

int district_choose_centre(const Decomposition *decomposition, Random *random) {
    int tasks = decomposition->problem->task_count;
    int first = random_below(random, tasks);
    int centre = NONE;
    int fewest = INT32_MAX;
    for (int i = 0, task = first; i < tasks; i++, task = task + 1 < tasks ? task + 1 : 0) {
        if (decomposition->searches[task] < fewest && is_free(decomposition, task, NONE)) {
            fewest = decomposition->searches[task];
            centre = task;
        }
    }
    return centre;
}

int district_centre_of_longest(const Decomposition *decomposition, Random *random) {
    const RouteMeasure *measures = decomposition->measures;
    const Plan *plan = &decomposition->plan;
    int longest = NONE;
    for (int route = 0; route < plan->route_count; route++)
        if (!route_is_taken(decomposition, route) &&
            (longest == NONE ||
             measures[route].schedule.duration > measures[longest].schedule.duration))
            longest = route;
    return draw_task(decomposition, longest, random);
}

static void enqueue(Decomposition *decomposition, int task, int *count) {
    if (decomposition->queued[task] != decomposition->last_district) {
        decomposition->queued[task] = decomposition->last_district;
        decomposition->queue[(*count)++] = task;
    }
}

/* Grows the area breadth first through the lists of neighbours. Where the lists lead no farther, as
 * at the edge of a village, the search goes on from the tasks next to the centre in the problem's
 * order. */
void district_grow(District *district, Decomposition *decomposition, int centre, int most_tasks,
                   int most_routes) {
    const Problem *problem = decomposition->problem;
    int tasks = problem->task_count;
    int count = 0;
    int step = 0;
    for (int i = 0; i < min_i64(tasks, 3LL * most_tasks) && district->area_size < most_tasks; i++) {
        for (; i == count; step = step > 0 ? -step : 1 - step)
            if (centre + step >= 0 && centre + step < tasks)
                enqueue(decomposition, centre + step, &count);
        int task = decomposition->queue[i];
        int route = decomposition->route_of[task];
        if (district->route_count < most_routes || route == NONE ||
            route_is_taken(decomposition, route))
            district_add_task(district, decomposition, task);
        for (int near = 0; near < min_int(problem->neighbour_counts[task], SPREADING_NEIGHBOURS);
             near++)
            enqueue(decomposition, problem_neighbours(problem, task)[near], &count);
    }
}

typedef struct {
    const Decomposition *decomposition;
    const Problem *problem;
    int district;
    bool is_coarse;
} Cutter;

static bool is_in_area(const Cutter *cutter, int mode) {
    return problem_is_task(cutter->problem, mode) &&
           cutter->decomposition->task_district[cutter->problem->modes[mode].task] ==
               cutter->district;
}

/* Whether the search may part two consecutive tasks. */
static bool is_cut(const Cutter *cutter, int mode, int next) {
    const Problem *problem = cutter->problem;
    int inside = is_in_area(cutter, mode) + is_in_area(cutter, next);
    if (inside < 2 || !cutter->is_coarse)
        return inside > 0;
    if (problem_task_of(problem, mode)->group.size > 0 ||
        problem_task_of(problem, next)->group.size > 0)
        return true;
    const int *ends = problem->tasks[problem->modes[mode].task].nodes;
    int from = ends[ends[0] == problem->paths.points[problem->modes[mode].entry].node];
    int to = problem->paths.points[problem->modes[next].entry].node;
    return from != to || cutter->decomposition->node_tasks[to] > 2;
}

/* Folds each trip that has no task in the area into the trip before it, if that has none either. */
static void fold_trips(const Cutter *cutter, const int *visits, int count, bool *folds) {
    bool last_is_outside = false;
    for (int first = 0, end = 0; first < count; first = ++end) {
        bool is_outside = problem_is_task(cutter->problem, visits[first]);
        for (; end < count && problem_is_task(cutter->problem, visits[end]); end++)
            is_outside &= !is_in_area(cutter, visits[end]);
        for (int at = first; is_outside && at < end; at++)
            folds[at] = at > first || last_is_outside;
        if (is_outside && last_is_outside)
            folds[first - 1] = true;
        last_is_outside = is_outside;
    }
}

static void shorten_timed_folds(const Problem *problem, const int *visits, int count, bool *folds) {
    int length = 0;
    bool has_window = false;
    for (int at = 0; at < count; at++) {
        const Task *task = problem_task_of(problem, visits[at]);
        bool adds_window = task && task_has_window(task);
        folds[at] &= length < LONGEST_TIMED_FOLD || !(has_window || adds_window);
        length = folds[at] ? length + 1 : 1;
        has_window = (folds[at] && has_window) || adds_window;
    }
}

static void fold_route(const Cutter *cutter, const int *visits, int count, bool *folds) {
    const Problem *problem = cutter->problem;
    int trips = 0;
    for (int at = 0; at < count; at++) {
        trips += !problem_is_task(problem, visits[at]);
        folds[at] = at > 0 && problem_is_task(problem, visits[at - 1]) &&
                    problem_is_task(problem, visits[at]) &&
                    !is_cut(cutter, visits[at - 1], visits[at]);
    }
    if (problem->has_timetables)
        shorten_timed_folds(problem, visits, count, folds);
    else if (trips > MANY_TRIPS)
        fold_trips(cutter, visits, count, folds);
}

/* Outside the area, the search sees neither the rest of a task's group nor all its neighbours,
 * whose days count under compactness. */
static bool keeps_day(const Cutter *cutter, int mode) {
    const Task *task = problem_task_of(cutter->problem, mode);
    return cutter->problem->day_count > 1 && task && !is_in_area(cutter, mode) &&
           (task->group.size > 0 || cutter->problem->adjacency.first);
}

void district_cut_out(District *district, const Decomposition *decomposition, bool is_coarse) {
    Cutter cutter = {decomposition, decomposition->problem, district->number, is_coarse};
    const Plan *plan = &decomposition->plan;
    Plan *routes = &district->part.routes;
    plan_clear(routes);
    for (int i = 0; i < district->route_count; i++) {
        const PlanRoute *route = &plan->routes[district->routes[i]];
        const int *visits = &plan->visits[route->first];
        fold_route(&cutter, visits, route->count, &district->part.folds[routes->visit_count]);
        for (int at = 0; at < route->count; at++)
            district->part.keeps_day[routes->visit_count + at] = keeps_day(&cutter, visits[at]);
        plan_copy_route(routes, plan, district->routes[i]);
    }
}
