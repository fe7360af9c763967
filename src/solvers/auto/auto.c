/* The default solver. */
#include <math.h>

#include "solvers/auto/districts.h"
#include "solvers/auto/evolve.h"
#include "solvers/auto/goals.h"
#include "solvers/registry.h"

static bool make_first_plan(ThreadPool *pool) {
    Run *run = pool->run;
    Annealer *annealer = &pool->workers[0]->annealer;
    annealer_load(annealer, &run->best);
    annealer->strict = annealer->building = true;
    bool made = annealer_insert_left_out(annealer, &run->deadline);
    annealer->strict = annealer->building = false;
    if (made)
        run_offer(run, &annealer->best);
    return made;
}

/* A short spell shows how fast iterations are here. */
static void warm_up(void *context, Worker *worker, int index) {
    (void)index;
    annealer_load(&worker->annealer, context);
    worker_anneal(worker, (Cooling){COLD, COLD},
                  (int64_t)fmin(1000, (double)worker->allowance / 16));
}

static bool improve(ThreadPool *pool, double until) {
    double tasks = pool->run->problem->task_count;
    double per_task = threads_budget(pool, until) / tasks;
    double plenty = per_task / tasks / EVOLVE_FROM;
    /* A hot start would forget an earlier plan, and would seldom find its way back to the balance
     * of a large one. */
    const Problem *problem = pool->run->problem;
    if (pool->run->replans ||
        (problem->objective == OBJECTIVE_LONGEST_ROUTE && problem->task_count > BALANCED_TASKS))
        return districts_cool(pool, (Cooling){CHILD_HOT, COLD}, until);
    if (plenty >= 1)
        return evolve(pool, (int)fmin(SMALLEST_POPULATION * sqrt(plenty), LARGEST_POPULATION),
                      until);
    double hot = HOT * fmin(pow(per_task / HOT_FROM, HOT_GROWTH), 1);
    return districts_cool(pool, (Cooling){fmax(hot, COLD), COLD}, until);
}

static bool solve_auto(Run *run) {
    ThreadPool pool;
    if (!threads_init(&pool, run))
        return false;
    if (!make_first_plan(&pool))
        return true;
    threads_round(&pool, warm_up, &run->best);
    threads_offer_bests(&pool);
    pursue_goals(&pool);
    return improve(&pool, 1);
}

static const Param PARAMS[AUTO_PARAM_COUNT] = {
    [AUTO_AVX2] = {"avx2", PARAM_SWITCH, 1, 0, 1,
                   "Use AVX2 where the processor has it; the routes are the same."},
};

const Solver AUTO_SOLVER = {
    .name = "auto",
    .summary = "Ruin and recreate under simulated annealing; the best choice for any instance.",
    .rules = ALL_RULES,
    .params = PARAMS,
    .param_count = AUTO_PARAM_COUNT,
    .solve = solve_auto,
};
