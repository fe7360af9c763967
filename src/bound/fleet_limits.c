#include "bound/fleet_limits.h"

#include <math.h>

static const Vehicle *vehicle_of(const Problem *problem, int fleet) {
    return &problem->instance->vehicles[problem->fleets[fleet].vehicle];
}

static double duration_limit(const Vehicle *vehicle) {
    return fmin(vehicle->max_duration, vehicle->shift.close - vehicle->shift.open);
}

double longest_duration(const Problem *problem) {
    double longest = 0;
    for (int i = 0; i < problem->fleet_count; i++)
        longest = fmax(longest, duration_limit(vehicle_of(problem, i)));
    return longest;
}

double least_fixed_cost(const Problem *problem) {
    double least = problem->fleet_count ? INFINITY : 0;
    for (int i = 0; i < problem->fleet_count; i++)
        least = fmin(least, vehicle_of(problem, i)->fixed_cost);
    return least;
}

/* The limits are widened by more than the verifier's tolerance. */
double fixed_cost_of_time(const Problem *problem) {
    double least = problem->fleet_count ? INFINITY : 0;
    for (int i = 0; i < problem->fleet_count; i++) {
        const Vehicle *vehicle = vehicle_of(problem, i);
        least = fmin(least, vehicle->fixed_cost / (duration_limit(vehicle) * (1 + 1e-8) + 1e-5));
    }
    return least;
}
