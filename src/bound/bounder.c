#include "bound/bounder.h"

#include <math.h>

/* More routes need more passes, which take more time and so may need more routes again. */
static bool require_routes(Bounder *bounder, double time_of_columns) {
    double duration = bounder->timing.constant + time_of_columns;
    require_duration(&bounder->timing, duration);
    return require_duration(&bounder->relaxation, duration);
}

bool bounder_record(Bounder *bounder, const Relaxation *relaxation, double bound) {
    if (relaxation == &bounder->timing)
        return require_routes(bounder, bound);
    bounder->best = fmax(bounder->best, bound);
    return bounder->costs_are_times && require_routes(bounder, bounder->best);
}

/* Lowers the bound by more than any accumulated rounding error. If every cost is a whole number of
 * units, it then rounds up to a whole unit, since no plan can cost anything in between. */
static double round_safely(const Problem *problem, double bound) {
    Scale scale = problem->paths.units.cost;
    bound = fmax(bound * (1 - 1e-9), 0);
    if (scale.exact)
        bound = fmax(ceil(bound * scale.factor - 1e-6), 0) / scale.factor;
    for (int i = 0; i < problem->unservable_count; i++)
        bound += unserved_need(problem->instance, &problem->unservable[i])->penalty;
    return bound;
}

double bounder_bound(const Bounder *bounder) {
    return round_safely(bounder->problem, bounder->relaxation.constant + bounder->best);
}

bool bounder_has_enough(const Bounder *bounder) {
    return bounder_bound(bounder) >= bounder->budget->enough * (1 - 1e-12);
}
