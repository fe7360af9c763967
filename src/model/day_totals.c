#include "model/day_totals.h"

#include "model/days.h"

DayTotals day_totals(const Solution *solution, int day) {
    DayTotals totals = {0};
    for (int i = 0; i < solution->route_count; i++) {
        const Route *route = &solution->routes[i];
        if (route->day != day)
            continue;
        totals.routes++;
        totals.cost += route->cost;
        totals.duration += route->duration;
        totals.distance += route->distance;
        for (int k = 0; k < MAX_DIMENSIONS; k++)
            totals.load[k] += route->load[k];
    }
    return totals;
}

double day_spread(const Instance *instance, const Solution *solution) {
    Days working = 0;
    for (int i = 0; i < instance->vehicle_count; i++)
        if (instance->vehicles[i].count > 0)
            working |= vehicle_days(instance, &instance->vehicles[i]);
    double longest = 0;
    double shortest = working ? INFINITY : 0;
    for (; working; working &= working - 1) {
        double duration = day_totals(solution, days_first(working)).duration;
        longest = fmax(longest, duration);
        shortest = fmin(shortest, duration);
    }
    /* Sums that differ only by their rounding errors are equal. */
    return longest - shortest > 1e-12 * longest ? longest - shortest : 0;
}
