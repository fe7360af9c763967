#include "jobs/rank.h"

#include <math.h>

#include "model/balance.h"
#include "model/days.h"

/* Locked routes are no part of the search, so they do not count. */
static double price_of_uneven_routes(const Instance *instance, const Solution *solution,
                                     double balance) {
    const Route *end = solution->routes + solution->route_count;
    double cost = 0;
    double duration = 0;
    double day_durations[MAX_DAYS] = {0};
    int count = 0;
    for (const Route *route = solution->routes; route < end; route++) {
        cost += route->locked ? 0 : route->cost;
        duration += route->locked ? 0 : route->duration;
        day_durations[route->day] += route->locked ? 0 : route->duration;
        count += !route->locked;
    }
    double imbalance = 0;
    for (const Route *route = solution->routes; route < end; route++)
        imbalance += route->locked ? 0 : balance_deviation(route->duration, duration / count);
    double shares[MAX_DAYS];
    find_day_shares(instance, shares);
    for (int day = 0; instance->day_count > 1 && day < instance->day_count; day++)
        imbalance +=
            BALANCE_OF_DAYS * balance_deviation(day_durations[day], duration * shares[day]);
    return imbalance * balance_price(balance, cost, duration);
}

Rank solution_rank(const Request *request, const Solution *solution) {
    const Options *options = &request->options;
    Objective objective = options->objective;
    Rank rank = {solution->missing, 0,
                 solution->cost + solution->overlap_cost +
                     options->change_cost * (solution->moved_tasks + solution->changed_days) +
                     price_of_uneven_routes(request->instance, solution, options->balance)};
    for (int i = 0; objective == OBJECTIVE_LONGEST_ROUTE && i < solution->route_count; i++)
        rank.goal = fmax(rank.goal, solution->routes[i].duration);
    if (objective == OBJECTIVE_VEHICLES)
        rank.goal = solution->route_count;
    return rank;
}

static bool is_less(double a, double b) {
    return a < b * (1 - 1e-12);
}

bool solution_is_better(const Request *request, const Solution *a, const Solution *b) {
    Rank first = solution_rank(request, a);
    Rank second = solution_rank(request, b);
    if (first.missing != second.missing)
        return first.missing < second.missing;
    if (is_less(first.goal, second.goal) || is_less(second.goal, first.goal))
        return first.goal < second.goal;
    return is_less(first.cost, second.cost);
}
