#include "solvers/auto/recombine.h"

#include "solvers/auto/partitioning.h"

static bool routes_are_independent(const Problem *problem) {
    return problem->objective == OBJECTIVE_COST && problem->balance == 0 &&
           !problem->adjacency.first && problem->route_ids.count == 0 &&
           problem->change_price == 0 && !problem->has_depot_capacities &&
           !problem->has_day_groups && !problem->has_optional_tasks;
}

static bool most_tasks_have_windows(const Problem *problem) {
    int count = 0;
    for (int task = 0; task < problem->task_count; task++)
        count += task_has_window(&problem->tasks[task]);
    return 2 * count > problem->task_count;
}

bool recombine_prepare(ThreadPool *pool) {
    Run *run = pool->run;
    const Problem *problem = run->problem;
    int routes = run->best.route_count;
    if (!routes_are_independent(problem) || run->score.missing > 0 || routes < RECOMBINED_ROUTES ||
        problem->task_count > RECOMBINED_ROUTE_TASKS * routes ||
        threads_budget(pool, 1) < RECOMBINED_PER_TASK * problem->task_count)
        return true;
    for (int i = 0; i < pool->size; i++) {
        Worker *worker = pool->workers[i];
        worker->collector = ARENA_NEW(&run->arena, Collector, 1);
        if (!worker->collector || !collector_init(worker->collector, &run->arena, problem))
            return false;
    }
    pool->is_ruled_by_windows = most_tasks_have_windows(problem);
    pool->next_recombination = FIRST_RECOMBINATION;
    return true;
}

static bool recombine(ThreadPool *pool) {
    Run *run = pool->run;
    Collector *first = pool->workers[0]->collector;
    for (int i = 1; i < pool->size; i++)
        route_pool_merge(&first->pool, &pool->workers[i]->collector->pool);
    /* At no cost, so that a full pool keeps these routes. */
    route_pool_add(&first->pool, &run->oracle, &run->best, 0);
    plan_copy(&first->unfolded, &run->best);
    double work = RECOMBINATION_WORK * (double)run->iterations / pool->size;
    if (!partition_routes(&first->pool, &first->unfolded, (int64_t)work, &run->deadline))
        return false;
    run_offer(run, &first->unfolded);
    return true;
}

bool recombine_if_due(ThreadPool *pool, double share) {
    if (!pool->workers[0]->collector)
        return true;
    for (int i = 0; i < pool->size; i++)
        pool->workers[i]->collector->is_on = share >= COLLECTING_FROM;
    if (share < pool->next_recombination)
        return true;
    pool->next_recombination = share + RECOMBINATION_PERIOD;
    return recombine(pool);
}
