#include "solvers/auto/prices.h"

#include <math.h>

enum { TRAVEL_SAMPLES = 1000 };

/* Estimates the deadhead that a task needs by the path to it from its nearest neighbour. */
static Leg usual_travel(const Problem *problem, Oracle *oracle, int task) {
    int near = problem->neighbour_counts[task] ? problem_neighbours(problem, task)[0] : NONE;
    int from = near == NONE ? 0 : problem->modes[problem->tasks[near].first_mode].exit;
    Leg leg = oracle_leg(oracle, from, problem->modes[problem->tasks[task].first_mode].entry);
    return leg.cost < problem_no_way(problem) ? leg : (Leg){0};
}

static double price_of_missing(const Problem *problem) {
    double dearest_route = 3 * (double)problem_no_way(problem) + (double)problem->dearest_facility;
    double fixed_cost = 0;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        fixed_cost = fmax(fixed_cost, (double)problem->fleets[fleet].fixed_cost);
    double price = 0;
    for (const Task *task = problem->tasks; task < problem->tasks + problem->task_count; task++) {
        const Mode *mode = &problem->modes[task->first_mode];
        price += dearest_route + fixed_cost + (double)task->penalty + (double)mode->cost +
                 (double)problem->modes[mode->reverse].cost;
    }
    return price;
}

/* The first prices make an average task's excess cost a few detours. */
Prices prices_for(const Problem *problem, Oracle *oracle) {
    Prices prices = {.missing = price_of_missing(problem), .adaptation = STEADY_PRICES};
    double amounts[EXCESS_KINDS] = {0};
    double costs = 0;
    int stride = 1 + problem->task_count / TRAVEL_SAMPLES;
    for (int i = 0; i < problem->task_count; i++) {
        const Task *task = &problem->tasks[i];
        const Mode *mode = &problem->modes[task->first_mode];
        Leg travel = i % stride ? (Leg){0} : usual_travel(problem, oracle, i);
        for (int dimension = 0; dimension < problem->dimensions; dimension++)
            amounts[dimension] += (double)task->demand[dimension];
        amounts[EXCESS_TIME] += (double)(mode->time + stride * travel.time);
        costs += (double)(mode->cost + stride * travel.cost);
    }
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        prices.first_excess[kind] =
            4 * problem->spacing * problem->task_count / fmax(amounts[kind], 1);
    prices.cost_per_time = fmax(costs, 1) / fmax(amounts[EXCESS_TIME], 1);
    prices_reset(&prices);
    return prices;
}

void prices_reset(Prices *prices) {
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        prices->excess[kind] = prices->first_excess[kind];
}

void prices_raise(Prices *prices, double factor) {
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        prices->excess[kind] = fmin(factor * prices->excess[kind], prices->missing / 4);
}

/* Each price follows its excess, so that the search stays near the edge of what is feasible. Prices
 * fall only while there is no excess at all, or two kinds could take turns for ever. */
void prices_adapt(Prices *prices, const Draft *draft) {
    const Adaptation *adaptation = &prices->adaptation;
    prices->feasible += draft_is_feasible(draft);
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        prices->exceeded[kind] += draft->totals.excess[kind] > 0;
    if (++prices->iterations < adaptation->period)
        return;
    for (int kind = 0; kind < EXCESS_KINDS; kind++) {
        double pressure = adaptation->feasible_share * prices->exceeded[kind] -
                          (1 - adaptation->feasible_share) * prices->feasible;
        double price =
            prices->excess[kind] * (1 + adaptation->step * pressure / prices->iterations);
        prices->excess[kind] =
            fmin(fmax(price, prices->first_excess[kind] / 256), prices->missing / 4);
        prices->exceeded[kind] = 0;
    }
    prices->iterations = prices->feasible = 0;
}

static double price_of_overload(const Prices *prices, const Problem *problem, const Load *room,
                                const Task *task) {
    double price = 0;
    for (int dimension = 0; dimension < problem->dimensions; dimension++) {
        Load over = task->demand[dimension] - max_i64(room[dimension], 0);
        price += price_of_excess(prices, dimension) * (double)max_i64(over, 0);
    }
    return price;
}

/* The price, apart from cost and time, of adding a task to a trip with this much room. `route` is
 * NONE for a new route of the fleet. */
static inline double price_of_serving(const Prices *prices, const Draft *draft, int index,
                                      const Fleet *fleet, int route, const Load *room) {
    const Problem *problem = draft->problem;
    const Task *task = &problem->tasks[index];
    if (!draft->has_side_rules)
        return price_of_excess(prices, 0) *
               (double)max_i64(task->demand[0] - max_i64(room[0], 0), 0);
    if (!fleet_has_skills(fleet, task->skills))
        return INFINITY;
    double price = price_of_overload(prices, problem, room, task);
    if (draft->counts_trip_use)
        price +=
            prices->trip_use * (double)(draft_use(room[0] - task->demand[0], fleet->capacity[0]) -
                                        draft_use(room[0], fleet->capacity[0]));
    if (problem->has_depot_capacities)
        price += price_of_overload(prices, problem, draft->depot_rooms[fleet->depot].of, task);
    if (problem->adjacency.first)
        price += prices->overlap * draft_split_pairs(draft, index, route);
    return price;
}

double price_of_joining(const Prices *prices, const Draft *draft, int task, int trip) {
    int route = draft->trips[trip].route;
    return price_of_serving(prices, draft, task, draft_fleet(draft, route), route,
                            draft->trips[trip].room);
}

/* The change in a route's price when its schedule becomes `whole`. */
static double price_of_schedule(const Prices *prices, const Draft *draft, const Fleet *fleet,
                                const DraftRoute *route, Schedule whole) {
    int64_t use = draft->counts_route_use ? draft_route_use(fleet, whole.duration) -
                                                draft_route_use(fleet, route->duration)
                                          : 0;
    return prices->route_use * (double)use +
           price_of_excess(prices, EXCESS_TIME) *
               (double)(draft_lateness(draft, fleet, whole) - route->lateness) +
           prices->overrun * (double)(draft_overrun(draft, whole.duration) -
                                      draft_overrun(draft, route->duration));
}

double price_of_time(const Prices *prices, Draft *draft, int after, Time in, Schedule inserted,
                     Time out) {
    int route = draft_route_of(draft, after);
    return price_of_schedule(prices, draft, draft_fleet(draft, route), &draft->routes[route],
                             draft_schedule_with(draft, after, in, inserted, out));
}

double price_of_new_trip(const Prices *prices, Draft *draft, int task, int after, Leg in,
                         const Segment *trip, Leg out) {
    int route = draft_route_of(draft, after);
    const Fleet *fleet = draft_fleet(draft, route);
    return price_of_serving(prices, draft, task, fleet, route, fleet->capacity) +
           (draft->timed ? price_of_time(prices, draft, after, in.time, trip->schedule, out.time)
                         : 0);
}

double price_of_new_route(const Prices *prices, const Draft *draft, int task, const Fleet *fleet,
                          const Segment *route) {
    return price_of_serving(prices, draft, task, fleet, NONE, fleet->capacity) +
           price_of_schedule(prices, draft, fleet, &(DraftRoute){0}, route->schedule);
}
