#include "bench/trials.h"

#include <limits.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/minmax.h"
#include "base/parallel.h"
#include "jobs/solve.h"

enum { MAX_TRIALS = 10 * 1000 * 1000, MAX_CURVE = 1024 };

#define SAMPLING_INTERVAL 0.001
#define DRAWING_INTERVAL 0.1

typedef struct {
    Comparison *comparison;
    atomic_int next, finished;
    atomic_bool failed;
    Faults *faults; /* of the first trial to fail */
} Schedule;

typedef struct {
    Schedule *schedule;
    bool draws;
    double next_drawing;
    Improvement curve[MAX_CURVE];
    int curve_count;
} Runner;

static bool is_cancelled(void *context) {
    const Runner *runner = context;
    return runner->schedule->failed || runner->schedule->comparison->cancelled(NULL);
}

/* The curve is drawn on a logarithmic time axis, so later points can lie further apart. */
static void add_point(Runner *runner, double elapsed, double cost) {
    int count = runner->curve_count;
    if (isnan(cost) || (count && cost == runner->curve[count - 1].cost))
        return;
    bool crowded =
        count == MAX_CURVE || (count > 1 && elapsed < 1.05 * runner->curve[count - 2].elapsed);
    runner->curve_count += !crowded;
    runner->curve[runner->curve_count - 1] = (Improvement){elapsed, cost};
}

static void draw(Runner *runner) {
    const Comparison *comparison = runner->schedule->comparison;
    if (!runner->draws || clock_seconds() < runner->next_drawing)
        return;
    runner->next_drawing = clock_seconds() + DRAWING_INTERVAL;
    comparison->progress(runner->schedule->finished, comparison->trial_count);
}

static void on_progress(void *context, const Progress *progress) {
    add_point(context, progress->elapsed, progress->best_cost);
    draw(context);
}

static bool record(Runner *runner, Trial *trial, const Instance *instance, const Solution *solution,
                   double seconds) {
    add_point(runner, seconds, solution->cost);
    *trial = (Trial){!is_cancelled(runner),
                     solution->cost,
                     seconds,
                     .curve_count = runner->curve_count,
                     solution->lower_bound,
                     solution_gap(solution),
                     solution_is_optimal(solution)};
    for (const Unserved *entry = solution->unserved;
         entry < solution->unserved + solution->unserved_count; entry++)
        trial->unserved += !unserved_need(instance, entry)->optional;
    trial->curve = calloc((size_t)max_int(trial->curve_count, 1), sizeof *trial->curve);
    for (int i = 0; trial->curve && i < trial->curve_count; i++)
        trial->curve[i] = runner->curve[i];
    return trial->curve != NULL;
}

/* The plan that `auto` supplies when a published method has none is not that method's result. */
static Trial without_result(Runner *runner, double seconds) {
    return (Trial){!is_cancelled(runner), NAN, seconds, INT_MAX, .lower_bound = NAN, NAN};
}

static void run_trial(Runner *runner, int index, Faults *faults) {
    const Comparison *comparison = runner->schedule->comparison;
    int pair = index / comparison->seed_count;
    Request request;
    if (!request_read(&request, &comparison->documents[pair / comparison->contender_count],
                      comparison->contenders[pair % comparison->contender_count].settings, 1,
                      faults))
        return;
    request.options.seed += (uint64_t)(index % comparison->seed_count);
    runner->curve_count = 0;
    SolveControl control = {runner, is_cancelled, on_progress, .started = clock_seconds(),
                            .progress_interval = SAMPLING_INTERVAL};
    Solution *solution = solve(&request, &control, faults);
    double seconds = clock_seconds() - control.started;
    if (solution && strcmp(solution->solver, request.solver->name) != 0)
        comparison->trials[index] = without_result(runner, seconds);
    else if (solution &&
             !record(runner, &comparison->trials[index], request.instance, solution, seconds))
        fail_memory(faults);
    solution_free(solution);
    request_free(&request);
}

static void run_trials(void *context, int job) {
    Schedule *schedule = context;
    Runner runner = {schedule, .draws = job == 0 && schedule->comparison->progress};
    for (int index = schedule->next++;
         index < schedule->comparison->trial_count && !is_cancelled(&runner);
         index = schedule->next++) {
        Faults faults = {0};
        run_trial(&runner, index, &faults);
        schedule->finished++;
        if (faults.status != STATUS_OK && faults.status != STATUS_CANCELLED &&
            !atomic_exchange(&schedule->failed, true))
            *schedule->faults = faults;
    }
}

bool comparison_run(Comparison *comparison, int jobs, Faults *faults) {
    int64_t per_file = (int64_t)comparison->contender_count * comparison->seed_count;
    if (per_file * comparison->file_count > MAX_TRIALS)
        return fail(faults, STATUS_TOO_LARGE, "a comparison can have %d runs at most", MAX_TRIALS);
    comparison->trials = calloc((size_t)(per_file * comparison->file_count), sizeof(Trial));
    if (!comparison->trials)
        return fail_memory(faults);
    comparison->trial_count = (int)(per_file * comparison->file_count);
    Schedule schedule = {comparison, .faults = faults};
    parallel_run(jobs, jobs, run_trials, &schedule);
    int finished = 0;
    while (finished < comparison->trial_count && comparison->trials[finished].finished)
        finished++;
    comparison->file_count = (int)(finished / per_file);
    return !schedule.failed &&
           (comparison->file_count > 0 ||
            fail(faults, STATUS_CANCELLED, "stopped before any file was complete"));
}

void comparison_free_trials(Comparison *comparison) {
    for (int i = 0; i < comparison->trial_count; i++)
        free(comparison->trials[i].curve);
    free(comparison->trials);
}

const Trial *comparison_best(const Comparison *comparison, int file) {
    const Trial *best = comparison_trials(comparison, file, 0);
    for (const Trial *trial = best; trial < comparison_trials(comparison, file + 1, 0); trial++)
        if (trial->unserved < best->unserved ||
            (trial->unserved == best->unserved && trial->cost < best->cost))
            best = trial;
    return best;
}
