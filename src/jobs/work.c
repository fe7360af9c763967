#include "jobs/work.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "formats/solution_json.h"
#include "jobs/solve.h"
#include "jobs/submit.h"

#define SAVE_INTERVAL 0.5
#define PROGRESS_INTERVAL 0.25

enum { RETRY_MICROSECONDS = 250 * 1000 };

typedef struct {
    Work *work;
    Job *job;
    Request request;
    double started; /* as if it had never been interrupted */
    double next_progress;
} Attempt;

static bool is_interrupted(void *context) {
    const Attempt *attempt = context;
    return attempt->work->cancelled || *attempt->work->stopping;
}

/* A write that fails here is made up for by the next. */
static void publish(Attempt *attempt, const Progress *progress, const char *solution) {
    Work *work = attempt->work;
    attempt->job->elapsed = progress->elapsed;
    attempt->job->iterations = progress->iterations;
    if (!isnan(progress->best_cost))
        attempt->job->best_cost = progress->best_cost;
    if (store_update(work->store, attempt->job, solution) == STORE_MISSING)
        work->cancelled = true;
    work->progressed(work->context);
    attempt->next_progress = clock_seconds() + PROGRESS_INTERVAL;
}

static void on_progress(void *context, const Progress *progress) {
    Attempt *attempt = context;
    if (clock_seconds() >= attempt->next_progress)
        publish(attempt, progress, NULL);
}

static void on_improved(void *context, const Solution *solution, const Progress *progress) {
    const Attempt *attempt = context;
    char *text = solution_to_text(attempt->request.instance, solution);
    if (text)
        publish(context, progress, text);
    free(text);
}

/* Sets *saved, which stays NULL if there is no solution yet. */
static StoreResult load_saved(const Attempt *attempt, Solution **saved, Faults *faults) {
    Document document;
    StoreResult result =
        load_json(attempt->work->store, attempt->job, PART_SOLUTION, &document, faults);
    if (document.json)
        *saved = solution_from_json(attempt->request.instance, document.json, "", faults);
    document_free(&document);
    return result == STORE_MISSING ? STORE_OK : result;
}

/* Without a solution and without faults, the store failed. */
static Solution *load_and_solve(Attempt *attempt, Faults *faults) {
    Solution *saved = NULL;
    bool loaded =
        load_request(attempt->work->store, attempt->job, &attempt->request, faults) == STORE_OK &&
        faults->status == STATUS_OK && load_saved(attempt, &saved, faults) == STORE_OK &&
        faults->status == STATUS_OK;
    SolveControl control = {attempt,       is_interrupted,   on_progress, on_improved,
                            SAVE_INTERVAL, attempt->started, saved};
    attempt->request.options.cores = attempt->work->cores;
    Solution *solution = loaded ? solve(&attempt->request, &control, faults) : NULL;
    solution_free(saved);
    return solution;
}

/* Returns the solution's text, if there is one. */
static char *conclude(Attempt *attempt, Solution *solution, Faults *faults) {
    Job *job = attempt->job;
    bool goes_on = !attempt->work->cancelled &&
                   (*attempt->work->stopping || (!solution && faults->status == STATUS_OK));
    char *text = NULL;
    if (solution) {
        solution->final = !goes_on;
        job->best_cost = solution->cost;
        job->iterations = solution->iterations;
        if (!(text = solution_to_text(attempt->request.instance, solution)))
            fail_memory(faults);
    }
    job->elapsed = clock_seconds() - attempt->started;
    if (attempt->work->cancelled || goes_on) {
        job->status = goes_on ? JOB_QUEUED : JOB_CANCELLED;
    } else {
        job->status = text ? JOB_DONE : JOB_FAILED;
        snprintf(job->error, sizeof job->error, "%s",
                 text ? "" : faults->items[faults->count - 1].message);
    }
    return text;
}

void work_on(Work *work, Job *job) {
    Attempt attempt = {work, job, .started = clock_seconds() - job->elapsed};
    Faults faults = {0};
    log_line("job %s %s", job->id, job->claims > 1 ? "resumed" : "started");
    Solution *solution = load_and_solve(&attempt, &faults);
    char *text = conclude(&attempt, solution, &faults);
    solution_free(solution);
    request_free(&attempt.request);
    if (job->status == JOB_QUEUED && !*work->stopping)
        usleep(RETRY_MICROSECONDS);
    /* The result outlasts a full disk or a locked database, for as long as the service runs. */
    while (store_update(work->store, job, text) == STORE_FAILED && !*work->stopping)
        usleep(RETRY_MICROSECONDS);
    log_line("job %s %s after %.3f s %s", job->id, JOB_STATUS_NAMES[job->status], job->elapsed,
             job->error);
    free(text);
}
