#include "jobs/lower_bound.h"

#include <math.h>

#include "bound/bound.h"

#define SHARE_OF_TIME 0.05
#define MOST_SECONDS 20.0

/* The bound's units of work for each iteration that the search is allowed, chosen to match
 * SHARE_OF_TIME. */
#define WORK_AN_ITERATION 12.0
#define LEAST_WORK 3e5

enum { PATIENCE = 25 };

double bound_run(Run *run, double cost) {
    const Problem *problem = run->problem;
    const Options *options = run->options;
    if (!options->bounds || !has_bound(problem->instance, options->objective) ||
        solution_has_locked_routes(options->earlier))
        return NAN;
    double now = clock_seconds();
    BoundBudget budget = {run->deadline, INFINITY,
                          run->score.missing ? INFINITY : cost / (1 + options->gap_limit),
                          PATIENCE};
    /* A run that is limited only by iterations gives the bound no time limit of its own, so that
     * the bound is reproducible too. */
    if (isfinite(run->deadline.at) &&
        (options->time_limit_given || options->max_iterations == INT64_MAX))
        budget.deadline.at = now + fmin(SHARE_OF_TIME * (run->deadline.at - now), MOST_SECONDS);
    if (options->max_iterations != INT64_MAX)
        budget.work = fmin(LEAST_WORK + WORK_AN_ITERATION * (double)options->max_iterations,
                           WORK_A_SECOND * MOST_SECONDS);
    double bound = find_bound(problem, &budget);
    /* With compactness, balance or a change cost the cheapest plan is not the best, so the run
     * stops early only if a gap limit is given. `unseen` is the difference from the search's own
     * cost, which is rounded up and omits the penalties of unservable tasks. */
    double unseen = cost - run_user_cost(run, run->score.cost);
    if (!isnan(bound) && (options->compactness + options->balance + options->change_cost == 0 ||
                          options->gap_limit > 0))
        run->good_enough = (Cost)fmin((bound * (1 + options->gap_limit) - unseen) *
                                          problem->paths.units.cost.factor * (1 + 1e-12),
                                      (double)BOUNDLESS);
    return bound;
}

/* The bound assumes that every mandatory task is served, so it does not hold for a plan that had no
 * room for one. */
void solution_set_bound(Solution *solution, const Instance *instance, double bound) {
    for (int i = 0; i < solution->unserved_count; i++)
        if (solution->unserved[i].reason == REASON_FLEET_FULL &&
            !unserved_need(instance, &solution->unserved[i])->optional)
            bound = NAN;
    solution->lower_bound = bound;
}
