#include "solvers/auto/threads.h"

#include <assert.h>
#include <math.h>

#include "base/parallel.h"
#include "solvers/auto/eject.h"

/* Iterations between two looks at the clock; without a table they can be slow. */
enum { BATCH = 64, SLOW_BATCH = 4 };

/* Keeps the workers' hot data on cache lines of their own. */
enum { PADDING = 128 };

#define USUAL_RATE 1.5e5 /* iterations a second on one thread, until a round has been timed */
#define RATE_MEMORY 0.8

bool worker_init_annealer(Worker *worker, Annealer *annealer, Arena *arena, const Problem *problem,
                          Oracle *oracle, const Prices *prices) {
    bool ready =
        annealer_init(annealer, arena, problem, oracle, prices, random_bits(&worker->random));
    annealer->ejects = worker->ejects;
    /* A facility visit can move to mend the overload. In a town that pays less than to try more
     * trips with room. */
    annealer->tries_full_trips = problem->facility_count > 0 &&
                                 worker->run->problem->task_count <= MOST_TASKS_SEARCHED_WHOLE;
    annealer->replans = worker->run->replans;
    annealer->uses_avx2 &= run_param(worker->run, AUTO_AVX2) != 0;
    return ready;
}

static Worker *new_worker(const ThreadPool *pool, bool leads) {
    Run *run = pool->run;
    Arena *arena = &run->arena;
    Worker *worker = arena_array(arena, 1, sizeof *worker + PADDING);
    Oracle *oracle = leads ? &run->oracle : arena_array(arena, 1, sizeof *oracle + PADDING);
    if (!worker || !oracle)
        return NULL;
    *worker = (Worker){
        run, leads, oracle, {random_bits(&run->random)}, .ejects = ejections_pay(run->problem)};
    bool ready =
        (leads || problem_init_oracle(run->problem, oracle, arena)) &&
        (!pool->searches_whole || worker_init_annealer(worker, &worker->annealer, arena,
                                                       run->problem, oracle, &pool->prices)) &&
        arena_array(arena, 1, PADDING);
    return ready ? worker : NULL;
}

bool threads_init(ThreadPool *pool, Run *run, bool searches_whole) {
    *pool = (ThreadPool){.run = run,
                         .size = run->options->threads,
                         .searches_whole = searches_whole,
                         .prices = prices_for(run->problem, &run->oracle),
                         .limits = {UNLIMITED, BOUNDLESS},
                         .rate = USUAL_RATE * options_cores(run->options)};
    pool->workers = ARENA_NEW(&run->arena, Worker *, pool->size);
    for (int i = 0; !run->arena.failed && i < pool->size; i++)
        pool->workers[i] = new_worker(pool, i == 0);
    return !run->arena.failed;
}

typedef struct {
    ThreadPool *pool;
    void (*work)(void *context, Worker *worker, int index);
    void *context;
} Round;

static void work_in_round(void *context, int index) {
    Round *round = context;
    round->work(round->context, round->pool->workers[index], index);
}

void threads_round(ThreadPool *pool, void (*work)(void *context, Worker *worker, int index),
                   void *context) {
    Run *run = pool->run;
    int64_t before = run->iterations;
    int64_t left = max_i64(run->options->max_iterations - before, 0);
    for (int i = 0; i < pool->size; i++) {
        pool->workers[i]->iterations = 0;
        pool->workers[i]->allowance = left / pool->size + (i < left % pool->size);
    }
    double began = clock_seconds();
    pool->is_in_round = true;
    parallel_run(pool->size, options_cores(run->options), work_in_round,
                 &(Round){pool, work, context});
    pool->is_in_round = false;
    run->iterations = before;
    for (int i = 0; i < pool->size; i++)
        run->iterations += pool->workers[i]->iterations;
    /* The rate is a moving average over recent rounds, each weighted by its length. */
    pool->recent_iterations =
        RATE_MEMORY * pool->recent_iterations + (double)(run->iterations - before);
    pool->recent_seconds = RATE_MEMORY * pool->recent_seconds + clock_seconds() - began;
    if (run->iterations > before)
        pool->rate = pool->recent_iterations / fmax(pool->recent_seconds, 1e-6);
    else
        pool->recent_iterations = pool->recent_seconds = 0;
}

double threads_patience(const ThreadPool *pool) {
    const Options *options = pool->run->options;
    double tasks = pool->run->problem->task_count;
    return options->time_limit_given || options->max_iterations != INT64_MAX
               ? INFINITY
               : PATIENCE * tasks * tasks + LEAST_PATIENCE;
}

void threads_renew_patience(ThreadPool *pool) {
    pool->improvements = pool->run->improvements;
    pool->last_gain = pool->run->iterations;
}

bool threads_is_done(ThreadPool *pool) {
    if (pool->run->improvements != pool->improvements)
        threads_renew_patience(pool);
    return run_is_over(pool->run) ||
           (double)(pool->run->iterations - pool->last_gain) > threads_patience(pool);
}

void threads_offer_bests(ThreadPool *pool) {
    for (int i = 0; i < pool->size; i++)
        if (pool->workers[i]->annealer.score.missing != NO_SCORE.missing)
            run_offer(pool->run, &pool->workers[i]->annealer.best);
}

double threads_budget(const ThreadPool *pool, double until) {
    assert(!pool->is_in_round);
    const Run *run = pool->run;
    double whole = run->options->max_iterations != INT64_MAX
                       ? (double)run->options->max_iterations
                       : pool->rate * (run->deadline.at - run->began);
    return fmax(whole * (until - run_progress(run)), 0);
}

double cooling_at(Cooling cooling, double share) {
    return cooling.hot * pow(cooling.cold / cooling.hot, fmin(share, 1));
}

bool worker_anneal(Worker *worker, Annealer *annealer, Cooling cooling, int64_t iterations) {
    Run *run = worker->run;
    int size = annealer->oracle->table.costs ? BATCH : SLOW_BATCH;
    bool over = false;
    for (int64_t done = 0; done < iterations && !over;) {
        int batch =
            (int)min_i64(min_i64(size, iterations - done), worker->allowance - worker->iterations);
        double temperature = cooling_at(cooling, (double)done / (double)iterations);
        annealer_iterate(annealer, temperature * run->problem->spacing, batch);
        if (worker->collector && worker->collector->is_on)
            collector_follow(worker->collector, annealer, worker->oracle, batch);
        done += batch;
        worker->iterations += batch;
        if (worker->leads) {
            run->iterations += batch;
            run_report(run);
        }
        over = worker->iterations == worker->allowance || deadline_passed(&run->deadline);
    }
    annealer_save(annealer);
    return !over;
}
