#include "solvers/auto/crew.h"

#include <math.h>

#include "base/parallel.h"

/* Iterations between two looks at the clock; without a table they can be slow. */
enum { BATCH = 64, SLOW_BATCH = 4 };

/* Keeps the workers' hot data on cache lines of their own. */
enum { PADDING = 128 };

static Worker *new_worker(Run *run, bool leads) {
    Arena *arena = &run->arena;
    Worker *worker = arena_array(arena, 1, sizeof *worker + PADDING);
    if (!worker)
        return NULL;
    *worker = (Worker){.run = run, .leads = leads};
    Oracle *oracle = leads ? &run->oracle : &worker->oracle;
    bool ready =
        (leads || oracle_init(oracle, arena, &run->problem->paths)) &&
        plan_init(&worker->plan, arena, run->problem) &&
        annealer_init(&worker->annealer, arena, run->problem, oracle, random_bits(&run->random)) &&
        arena_array(arena, 1, PADDING);
    worker->annealer.uses_avx2 &= run_param(run, AUTO_AVX2) != 0;
    return ready ? worker : NULL;
}

bool crew_init(Crew *crew, Run *run) {
    *crew = (Crew){.run = run, .size = run->options->threads};
    crew->workers = ARENA_NEW(&run->arena, Worker *, crew->size);
    for (int i = 0; !run->arena.failed && i < crew->size; i++)
        crew->workers[i] = new_worker(run, i == 0);
    return !run->arena.failed;
}

typedef struct {
    Crew *crew;
    void (*work)(void *context, Worker *worker, int index);
    void *context;
} Round;

static void work_in_round(void *context, int index) {
    Round *round = context;
    round->work(round->context, round->crew->workers[index], index);
}

void crew_round(Crew *crew, void (*work)(void *context, Worker *worker, int index), void *context) {
    Run *run = crew->run;
    int64_t before = run->iterations;
    int64_t left = max_i64(run->options->max_iterations - before, 0);
    for (int i = 0; i < crew->size; i++) {
        crew->workers[i]->iterations = 0;
        crew->workers[i]->allowance = left / crew->size + (i < left % crew->size);
    }
    double began = clock_seconds();
    parallel_run(crew->size, options_cores(run->options), work_in_round,
                 &(Round){crew, work, context});
    run->iterations = before;
    for (int i = 0; i < crew->size; i++)
        run->iterations += crew->workers[i]->iterations;
    double rate = (double)(run->iterations - before) / fmax(clock_seconds() - began, 1e-6);
    crew->rate = crew->rate > 0 ? (crew->rate + rate) / 2 : rate;
}

double crew_patience(const Crew *crew) {
    const Options *options = crew->run->options;
    double tasks = crew->run->problem->task_count;
    return options->time_limit_given || options->max_iterations != INT64_MAX
               ? INFINITY
               : PATIENCE * tasks * tasks + LEAST_PATIENCE;
}

void crew_renew_patience(Crew *crew) {
    crew->improvements = crew->run->improvements;
    crew->last_gain = crew->run->iterations;
}

bool crew_is_done(Crew *crew) {
    if (crew->run->improvements != crew->improvements)
        crew_renew_patience(crew);
    return run_is_over(crew->run) ||
           (double)(crew->run->iterations - crew->last_gain) > crew_patience(crew);
}

void crew_offer_bests(Crew *crew) {
    for (int i = 0; i < crew->size; i++)
        if (crew->workers[i]->annealer.score.missing != NO_SCORE.missing)
            run_offer(crew->run, &crew->workers[i]->annealer.best);
}

double crew_budget(const Crew *crew, double until) {
    const Run *run = crew->run;
    double whole = run->options->max_iterations != INT64_MAX
                       ? (double)run->options->max_iterations
                       : crew->rate * (run->deadline.at - run->began);
    return fmax(whole * (until - run_progress(run)), 0);
}

double cooling_at(Cooling cooling, double share) {
    return cooling.hot * pow(cooling.cold / cooling.hot, fmin(share, 1));
}

bool worker_anneal(Worker *worker, Cooling cooling, int64_t iterations) {
    Run *run = worker->run;
    int size = worker->annealer.oracle->table.costs ? BATCH : SLOW_BATCH;
    bool over = false;
    for (int64_t done = 0; done < iterations && !over;) {
        int batch =
            (int)min_i64(min_i64(size, iterations - done), worker->allowance - worker->iterations);
        double temperature = cooling_at(cooling, (double)done / (double)iterations);
        annealer_iterate(&worker->annealer, temperature * run->problem->spacing, batch);
        done += batch;
        worker->iterations += batch;
        if (worker->leads) {
            run->iterations += batch;
            run_report(run);
        }
        over = worker->iterations == worker->allowance || deadline_passed(&run->deadline);
    }
    annealer_save(&worker->annealer);
    return !over;
}
