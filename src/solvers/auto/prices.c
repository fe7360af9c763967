#include "solvers/auto/prices.h"
#include "search/draft_rules.h"

#include <math.h>

enum { TRAVEL_SAMPLES = 1000 };

/* Estimates the deadhead that a task needs by the path to it from its nearest neighbour. */
static Leg usual_travel(const Problem *problem, Oracle *oracle, int task) {
    int near = problem->neighbour_counts[task] ? problem_neighbours(problem, task)[0] : NONE;
    int from = near == NONE ? 0 : problem->modes[problem->tasks[near].first_mode].exit;
    Leg leg = oracle_leg(oracle, from, problem->modes[problem->tasks[task].first_mode].entry);
    return leg.cost < problem_no_way(problem) ? leg : (Leg){0};
}

/* The most that a route pays for waiting and breaks, and at its rate for overtime. A route that
 * waits ends soon after the last window opens. */
static double dearest_time(const Problem *problem, const Fleet *fleet) {
    if (!problem->pays_for_time)
        return 0;
    double time = 3 * (double)min_i64(problem_no_way(problem), LARGEST_LEG_TIME);
    for (const Mode *mode = problem->modes; mode < problem->modes + problem->mode_count; mode++) {
        TimeWindows windows = mode_windows(problem, mode);
        time += (double)(mode->time + (windows.count ? windows.items[windows.count - 1].open : 0));
    }
    for (int i = 0; i < fleet->break_count; i++)
        time += (double)(fleet->breaks[i].earliest + fleet->breaks[i].duration);
    return (fleet->time_cost + fleet->overtime_cost) * fmin(time, (double)fleet->max_duration);
}

static double price_of_missing(const Problem *problem) {
    double dearest_route = 3 * (double)problem_no_way(problem) + (double)problem->dearest_facility;
    double vehicle = 0;
    for (const Fleet *fleet = problem->fleets; fleet < problem->fleets + problem->fleet_count;
         fleet++)
        vehicle = fmax(vehicle, (double)fleet->fixed_cost +
                                    (fleet > problem->fleets && fleet[-1].vehicle == fleet->vehicle
                                         ? 0
                                         : dearest_time(problem, fleet)));
    double price = 0;
    for (const Task *task = problem->tasks; task < problem->tasks + problem->task_count; task++) {
        price += dearest_route + vehicle + (double)task->penalty +
                 problem->change_price * (1 + task->day_changes);
        for (int profile = 0; profile < problem->cheapest_count; profile++) {
            const Mode *modes = problem->profile_modes[profile];
            price += (double)modes[task->first_mode].cost +
                     (double)modes[modes[task->first_mode].reverse].cost;
        }
    }
    return price;
}

/* The first prices make an average task's excess cost a few detours. */
Prices prices_for(const Problem *problem, Oracle *oracle) {
    Prices prices = {.missing = price_of_missing(problem),
                     .change = problem->change_price,
                     .adaptation = STEADY_PRICES};
    prices.prohibitive = 4 * prices.missing * (double)max_i64(problem->greatest_importance, 1);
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
    if (!fleet_may_serve_task(fleet, task) ||
        (task->pin != NONE && !draft_may_rename(draft, route, task->pin)))
        return INFINITY;
    double price = price_of_overload(prices, problem, room, task);
    if (draft->counts_trip_use)
        price +=
            prices->trip_use * (double)(draft_use(room[0] - task->demand[0], fleet->capacity[0]) -
                                        draft_use(room[0], fleet->capacity[0]));
    if (problem->has_depot_capacities)
        price += price_of_overload(prices, problem, draft->depot_rooms[fleet->depot_day].of, task);
    if (prices->change > 0)
        price += prices->change * (draft_changes_of_joining(draft, task, route) +
                                   task_day_changes(task, fleet->day));
    if (problem->adjacency.first)
        price += prices->overlap * draft_split_pairs(draft, index, route, fleet->day);
    return price;
}

double price_of_joining(const Prices *prices, const Draft *draft, int task, int trip) {
    int route = draft->trips[trip].route;
    return price_of_serving(prices, draft, task, draft_fleet(draft, route), route,
                            draft->trips[trip].room);
}

double price_of_starting(const Prices *prices, const Draft *draft, int task, const Fleet *fleet,
                         int route) {
    return price_of_serving(prices, draft, task, fleet, route, fleet->capacity);
}

/* The change in a route's price when it becomes so busy, and its schedule becomes `whole`. */
static TimePrice price_of_schedule(const Prices *prices, const Draft *draft, const Fleet *fleet,
                                   const DraftRoute *route, Time busy, Schedule whole) {
    TimePrice price = {price_of_excess(prices, EXCESS_TIME) *
                           (double)(draft_lateness(draft, fleet, whole) - route->lateness) +
                       prices->overrun * (double)(draft_overrun(draft, whole.duration) -
                                                  draft_overrun(draft, route->duration))};
    if (!draft->prices_durations)
        return price;
    if (draft->counts_route_use)
        price.excess += prices->route_use * (double)(draft_route_use(fleet, whole.duration) -
                                                     draft_route_use(fleet, route->duration));
    price.cost = draft_imbalance(draft, whole.duration) - route->imbalance;
    if (draft->task_days)
        price.cost += draft_day_imbalance(draft, fleet->day, whole.duration - route->duration) -
                      draft->days[fleet->day].imbalance;
    if (draft->problem->pays_for_time)
        price.cost += fleet_cost_of_time(fleet, busy, whole.duration) - route->time_cost;
    return price;
}

TimePrice price_of_addition(const Prices *prices, Draft *draft, int after, Addition addition) {
    int index = draft_route_of(draft, after);
    const DraftRoute *route = &draft->routes[index];
    return price_of_schedule(prices, draft, draft_fleet(draft, index), route,
                             route->busy + addition.busy - draft->deadhead_times[after],
                             draft_schedule_with(draft, after, addition));
}

TimePrice price_of_new_route(const Prices *prices, const Draft *draft, const Fleet *fleet,
                             Time busy, Schedule route) {
    return price_of_schedule(prices, draft, fleet, &(DraftRoute){0}, busy, route);
}
