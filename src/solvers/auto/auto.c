/* The default solver. */
#include <math.h>

#include "search/repair.h"
#include "solvers/auto/districts.h"
#include "solvers/auto/evolve.h"
#include "solvers/auto/goals.h"
#include "solvers/auto/recombine.h"
#include "solvers/auto/rounds.h"
#include "solvers/auto/ties.h"
#include "solvers/registry.h"

typedef struct {
    const Plan *plan;
    Cooling cooling;
    int64_t iterations;
} WholeCooling;

static void cool_whole(void *context, Worker *worker, int index) {
    (void)index;
    const WholeCooling *whole = context;
    annealer_load(&worker->annealer, whole->plan);
    worker_anneal(worker, &worker->annealer, whole->cooling, whole->iterations);
}

/* Runs a few iterations to measure their speed, from which the rest of the search is paced. */
static void warm_up(ThreadPool *pool) {
    double share = WARM_UP_SHARE * threads_budget(pool, 1) / pool->size;
    WholeCooling brief = {&pool->run->best, {COLD, COLD}, (int64_t)fmin(share, LONGEST_WARM_UP)};
    threads_round(pool, cool_whole, &brief);
    threads_offer_bests(pool);
}

/* Without districts each thread cools the whole plan by itself. The speed of those iterations is
 * hard to predict, so the cooling goes in stages, each sized by the speed so far. */
static void cool_in_stages(ThreadPool *pool, double hot) {
    enum { STAGES = 20 };
    Run *run = pool->run;
    double from = run_progress(run);
    while (!threads_is_done(pool)) {
        double share = (run_progress(run) - from) / (1 - from);
        double iterations = threads_budget(pool, 1) / pool->size / fmax(STAGES * (1 - share), 1);
        WholeCooling stage = {
            &run->best, {cooling_at((Cooling){hot, COLD}, share), COLD}, 1 + (int64_t)iterations};
        threads_round(pool, cool_whole, &stage);
        threads_offer_bests(pool);
    }
}

static bool search_whole(ThreadPool *pool) {
    const Problem *problem = pool->run->problem;
    Annealer *annealer = &pool->workers[0]->annealer;
    annealer_load(annealer, &pool->run->best);
    if (!annealer_build(annealer, &pool->run->deadline))
        return true;
    /* A draft's timetables are not always exact, so its plan may need mending. */
    if (!run_offer(pool->run, &annealer->best) && pool->run->improvements == 0 &&
        !repair_plan(pool->run, &annealer->best))
        return false;
    warm_up(pool);
    pursue_goals(pool);
    if (!recombine_prepare(pool))
        return false;
    double per_task = threads_budget(pool, 1) / problem->task_count;
    double per_pair = per_task / problem->task_count;
    /* A hot start would forget an earlier plan, and would seldom find its way back to the balance
     * of a large one. */
    bool gently = pool->run->replans || (problem->objective == OBJECTIVE_LONGEST_ROUTE &&
                                         problem->task_count > BALANCED_TASKS);
    if (per_pair >= EVOLVE_FROM && !gently)
        return evolve(pool, (int)fmin(POPULATION_GROWTH * sqrt(per_pair), LARGEST_POPULATION), 1);
    if (rounds_are_possible(problem))
        return districts_cool(pool, gently);
    cool_in_stages(pool, hot_for(per_task, gently));
    return true;
}

static bool solve_auto(Run *run) {
    const Problem *problem = run->problem;
    bool searches_whole =
        problem->task_count <= MOST_TASKS_SEARCHED_WHOLE || !rounds_are_possible(problem);
    ThreadPool pool;
    if (!threads_init(&pool, run, searches_whole))
        return false;
    bool improved = searches_whole ? search_whole(&pool) : districts_cool(&pool, run->replans);
    /* An earlier plan's routes stay as they are unless a change gains something. */
    return improved && (run->replans || run->improvements == 0 || break_ties(run));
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
