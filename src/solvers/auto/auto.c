/* The default solver. */
#include <math.h>

#include "solvers/auto/districts.h"
#include "solvers/auto/evolve.h"
#include "solvers/registry.h"

/* Of the run, the share that may go into looking for room for every task. */
#define COMPLETION_SHARE 0.3

static void set_strict(Crew *crew, bool strict) {
    for (int i = 0; i < crew->size; i++)
        crew->workers[i]->annealer.strict = strict;
}

static bool make_first_plan(Crew *crew) {
    Run *run = crew->run;
    Annealer *annealer = &crew->workers[0]->annealer;
    annealer_load(annealer, &run->best);
    annealer->strict = true;
    bool made = annealer_insert_left_out(annealer, &run->deadline);
    annealer->strict = false;
    if (made)
        run_offer(run, &annealer->best);
    return made;
}

static void warm_up(void *context, Worker *worker, int index) {
    (void)index;
    annealer_load(&worker->annealer, context);
    worker_anneal(worker, (Cooling){COLD, COLD}, 1000);
}

static bool improve(Crew *crew, double until) {
    double per_task = crew_budget(crew, until) / crew->run->problem->task_count;
    int size = (int)fmin(POPULATION * pow(per_task / 10000, POPULATION_GROWTH), LARGEST_POPULATION);
    if (per_task >= EVOLVE_FROM)
        return evolve(crew, size, until);
    double hot = HOT * fmin(pow(per_task / HOT_FROM, HOT_GROWTH), 1);
    return districts_cool(crew, (Cooling){fmax(hot, COLD), COLD}, until);
}

static bool solve_auto(Run *run) {
    Crew crew;
    if (!crew_init(&crew, run))
        return false;
    if (!make_first_plan(&crew) || run->problem->task_count == 0)
        return true;
    crew_round(&crew, warm_up, &run->best);
    for (int i = 0; i < crew.size; i++)
        run_offer(run, &crew.workers[i]->annealer.best);
    if (run->score.missing > 0) {
        if (!improve(&crew, COMPLETION_SHARE))
            return false;
        set_strict(&crew, run->score.missing > 0);
    }
    return improve(&crew, 1);
}

const Solver AUTO_SOLVER = {
    .name = "auto",
    .summary = "Ruin and recreate under simulated annealing; the best choice for any instance.",
    .rules = RULE(STREETS) | RULE(STOPS) | RULE(SEVERAL_DEPOTS) | RULE(ONE_WAY) | RULE(WINDY) |
             RULE(VEHICLE_COUNT) | RULE(MIXED_FLEET) | RULE(FIXED_COST) | RULE(MAX_DURATION) |
             RULE(FACILITIES) | RULE(DELIVER),
    .solve = solve_auto,
};
