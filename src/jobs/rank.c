#include "jobs/rank.h"

#include <math.h>

Rank solution_rank(const Request *request, const Solution *solution) {
    Objective objective = request->options.objective;
    Rank rank = {0, 0, solution->cost + solution->overlap_cost};
    for (int i = 0; i < solution->unserved_count; i++)
        rank.missing += !unserved_need(request->instance, &solution->unserved[i])->optional;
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
