/* The default solver. */
#include <math.h>

#include "search/run.h"
#include "solvers/auto/annealer.h"
#include "solvers/registry.h"

/* Iterations between two looks at the clock. */
enum { BATCH = 32 };

/* Of the run, the share that may go into looking for room for every task. */
#define COMPLETION_SHARE 0.3

static void anneal(Run *run, Annealer *annealer, double until) {
    double hot = HOT * run->problem->spacing;
    double cold = COLD * run->problem->spacing;
    double from = run_progress(run);
    Score offered = annealer->score;
    for (double progress = from; progress < until && !run_is_over(run);
         progress = run_progress(run)) {
        int batch = (int)min_i64(BATCH, run->options->max_iterations - run->iterations);
        annealer_iterate(annealer, hot * pow(cold / hot, (progress - from) / (until - from)),
                         batch);
        run->iterations += batch;
        if (run->iterations % 1024 == 0 &&
            score_better(run->problem->objective, annealer->score, offered)) {
            offered = annealer->score;
            run_offer(run, &annealer->best);
        }
    }
    annealer_save(annealer);
    run_offer(run, &annealer->best);
}

static bool solve_auto(Run *run) {
    Annealer annealer;
    if (!annealer_init(&annealer, &run->arena, run->problem, &run->oracle,
                       random_bits(&run->random)))
        return false;
    annealer_load(&annealer, &run->best);
    if (!annealer_complete(&annealer, &run->deadline))
        return true;
    run_offer(run, &annealer.best);
    if (run->problem->task_count == 0)
        return true;
    if (run->score.missing > 0) {
        anneal(run, &annealer, COMPLETION_SHARE);
        annealer.strict = run->score.missing > 0;
        annealer_load(&annealer, &run->best);
    }
    anneal(run, &annealer, 1);
    return true;
}

const Solver AUTO_SOLVER = {
    .name = "auto",
    .summary = "Ruin and recreate under simulated annealing; the best choice for any instance.",
    .rules = RULE(STREETS) | RULE(STOPS) | RULE(SEVERAL_DEPOTS) | RULE(ONE_WAY) | RULE(WINDY) |
             RULE(VEHICLE_COUNT) | RULE(MIXED_FLEET) | RULE(FIXED_COST) | RULE(MAX_DURATION) |
             RULE(FACILITIES) | RULE(DELIVER),
    .solve = solve_auto,
};
