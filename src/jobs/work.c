#include "jobs/work.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/budget.h"
#include "base/clock.h"
#include "base/log.h"
#include "formats/json_guard.h"
#include "formats/solution_json.h"
#include "jobs/progress_writer.h"
#include "jobs/rank.h"
#include "jobs/solve.h"
#include "jobs/submit.h"

/* The seconds between writes. After SLOWING_AFTER seconds the intervals grow in proportion to the
 * elapsed time, up to tenfold. */
#define SAVE_INTERVAL 0.5
#define PROGRESS_INTERVAL 0.25
#define SLOWING_AFTER 10.0
#define RETRY_PAUSE 0.25
#define LONGEST_RETRY_PAUSE 2.0

/* With fewer links and stops, an instance is quick enough to read again for an export. */
enum { LEAST_CACHED_ITEMS = 5000 };

/* An attempt that lasts this long, or a tenth of the time limit if that is less, resets the
 * ticket's count of crashes. */
#define STABLE_AFTER_SECONDS 60.0

typedef struct {
    Work *work;
    Job job;
    Request request;
    ProgressWriter writer;
    SolveControl control;
    Report report;
    double next_progress;
    char error[400];
} Attempt;

static bool is_interrupted(void *context) {
    const Attempt *attempt = context;
    return attempt->work->interrupted || *attempt->work->stopping;
}

static void publish(Attempt *attempt, const Progress *progress, char *solution) {
    Work *work = attempt->work;
    Report *report = &attempt->report;
    report->elapsed = progress->elapsed;
    report->iterations = progress->iterations;
    report->best_cost = progress->best_cost;
    report->lower_bound = progress->lower_bound;
    work->is_stable = report->is_stable = progress->elapsed - work->ticket.elapsed >=
                                          fmin(STABLE_AFTER_SECONDS, attempt->job.time_limit / 10);
    progress_writer_post(&attempt->writer, report, solution);
    double slowing = fmin(fmax(progress->elapsed / SLOWING_AFTER, 1), 10);
    attempt->next_progress = clock_seconds() + PROGRESS_INTERVAL * slowing;
    attempt->control.save_interval = SAVE_INTERVAL * slowing;
}

static void on_progress(void *context, const Progress *progress) {
    Attempt *attempt = context;
    if (clock_seconds() >= attempt->next_progress)
        publish(attempt, progress, NULL);
}

static void on_improved(void *context, const Solution *solution, const Progress *progress) {
    Attempt *attempt = context;
    char *text = solution_to_text(attempt->request.instance, solution);
    if (!text)
        return;
    attempt->report.rank = solution_rank(&attempt->request, solution);
    publish(attempt, progress, text);
}

static Solution *take_immigrant(void *context) {
    Attempt *attempt = context;
    char *text = progress_writer_take_immigrant(&attempt->writer);
    json_t *json = text ? json_parse(text, 0, NULL) : NULL;
    Solution *solution =
        json ? solution_from_json(attempt->request.instance, json, "", &(Faults){0}) : NULL;
    json_decref(json);
    free(text);
    return solution;
}

/* Replicas that are limited only by iterations exchange no plans, so that their result is
 * reproducible. */
static bool exchanges_plans(const Job *job) {
    return job->replicas > 1 && !isnan(job->time_limit);
}

/* Sets *saved, which stays NULL if there is no solution to go on from. */
static StoreResult load_saved(const Attempt *attempt, Solution **saved, Faults *faults) {
    const Work *work = attempt->work;
    if (isnan(attempt->job.best_cost) ||
        (work->ticket.starts == 1 && !exchanges_plans(&attempt->job)))
        return STORE_OK;
    Document document;
    StoreResult result = load_json(work->store, &attempt->job, PART_SOLUTION, &document, faults);
    if (document.json &&
        (*saved = solution_from_json(attempt->request.instance, document.json, "", faults)))
        (*saved)->iterations = work->ticket.iterations;
    document_free(&document);
    return result == STORE_MISSING ? STORE_OK : result;
}

/* A store that is away may come back, but a damaged or missing document would fail every attempt.
 */
static bool is_loaded(StoreResult result, Faults *faults) {
    if (result == STORE_BROKEN)
        fail(faults, STATUS_INTERNAL, "the store cannot read the job: %s", store_error());
    else if (result == STORE_MISSING)
        fail(faults, STATUS_INTERNAL, "the store has lost the job's instance or options");
    return result == STORE_OK && faults->status == STATUS_OK;
}

/* A NULL result without any fault means that the store is away. */
static Solution *load_and_solve(Attempt *attempt, Faults *faults) {
    Work *work = attempt->work;
    Options *options = &attempt->request.options;
    Solution *saved = NULL;
    bool loaded =
        is_loaded(load_request(work->store, &attempt->job, &attempt->request, faults), faults) &&
        is_loaded(load_saved(attempt, &saved, faults), faults);
    release_freed_memory(work->ticket.memory / 2);
    options->cores = work->cores;
    options->seed += (uint64_t)work->ticket.replica;
    options->time_limit =
        fmin(options->time_limit, fmin(attempt->job.time_limit, work->max_time_limit));
    attempt->control.resume = saved;
    attempt->control.immigrant = attempt->writer.exchanges ? take_immigrant : NULL;
    Solution *solution = loaded ? solve(&attempt->request, &attempt->control, faults) : NULL;
    solution_free(saved);
    return solution;
}

/* Returns the solution's text, if there is one. */
static char *fill_final_report(Attempt *attempt, const Solution *solution, Faults *faults) {
    Report *report = &attempt->report;
    char *text = solution ? solution_to_text(attempt->request.instance, solution) : NULL;
    if (text) {
        report->best_cost = solution->cost;
        report->lower_bound = solution->lower_bound;
        report->iterations = solution->iterations;
        report->rank = solution_rank(&attempt->request, solution);
    } else if (solution) {
        fail_memory(faults);
    }
    report->solution = text;
    report->elapsed = clock_seconds() - attempt->control.started;
    /* The store ends a returned ticket itself if its job is being cancelled. */
    if (is_interrupted(attempt) || (!solution && faults->status == STATUS_OK))
        report->outcome = OUTCOME_RETURNED;
    else
        report->outcome = text ? OUTCOME_DONE : OUTCOME_FAILED;
    report->error =
        report->outcome == OUTCOME_FAILED ? faults->items[faults->count - 1].message : "";
    report->time_is_up = report->outcome == OUTCOME_DONE && exchanges_plans(&attempt->job);
    return text;
}

/* The job keeps the last plan that was saved, and that plan's cost. */
static void drop_solution(Report *report, Outcome outcome) {
    report->solution = NULL;
    report->best_cost = NAN;
    report->outcome = outcome;
    report->time_is_up = false;
}

static void fail_for_store(Attempt *attempt, const char *cause) {
    snprintf(attempt->error, sizeof attempt->error, "the store cannot save the job: %s", cause);
    drop_solution(&attempt->report, OUTCOME_FAILED);
    attempt->report.error = attempt->error;
}

static bool is_unwanted(const Attempt *attempt) {
    const Work *work = attempt->work;
    Job job;
    StoreResult result = write_heartbeat(work->store, &work->ticket, &attempt->report, &job);
    return result == STORE_MISSING || (result == STORE_OK && job.cancelling);
}

/* An error that may pass, such as a full disk or an outage, is waited out so that the plan is not
 * lost, until the job is cancelled or the node stops. One that will last fails the job. */
static bool report_with_retries(Attempt *attempt) {
    Work *work = attempt->work;
    Report *report = &attempt->report;
    Job job;
    StoreResult result = STORE_FAILED;
    for (int failures = 0;; failures++) {
        result = write_report(work->store, &work->ticket, report, &job);
        if (result == STORE_BROKEN && !attempt->error[0])
            fail_for_store(attempt, store_error());
        else if (result != STORE_FAILED || *work->stopping)
            break;
        else if (report->solution && failures > 0 && is_unwanted(attempt))
            drop_solution(report, OUTCOME_RETURNED);
        else
            sleep_seconds(fmin(RETRY_PAUSE * (1 + failures / 4.0), LONGEST_RETRY_PAUSE));
    }
    if (result == STORE_OK) {
        attempt->job = job;
        work->wrote(work->context, &job);
    }
    return result == STORE_OK;
}

/* Drivers ask for their routes as soon as the job has ended. */
static void keep_instance(Attempt *attempt) {
    Instance *instance = attempt->request.instance;
    if (!attempt->work->instances || !attempt->report.solution || *attempt->work->stopping ||
        instance->link_count + instance->stop_count < LEAST_CACHED_ITEMS)
        return;
    attempt->request.instance = NULL;
    instance_cache_offer(attempt->work->instances, &attempt->job, instance);
}

static void log_ending(const Attempt *attempt, bool kept) {
    static const char *const words[] = {"", "was interrupted", "finished", "failed: "};
    const Report *report = &attempt->report;
    LogTopic topic = {kept && report->outcome == OUTCOME_FAILED, .job = attempt->job.id};
    if (kept)
        log_about(&topic, "replica %d %s%s; the job is %s after %.3f s",
                  attempt->work->ticket.replica, words[report->outcome], report->error,
                  JOB_STATUS_NAMES[attempt->job.status], attempt->job.elapsed);
    else
        log_about(&topic,
                  "replica %d was dropped: the job is deleted, no longer this worker's, or cannot "
                  "be written",
                  attempt->work->ticket.replica);
}

Outcome work_on(Work *work) {
    const Ticket *ticket = &work->ticket;
    double began = clock_seconds();
    Attempt attempt = {work, .report = {OUTCOME_GOING, ticket->elapsed, NAN, ticket->iterations,
                                        .rank = {NAN, NAN, NAN}, .lower_bound = NAN}};
    if (!report_with_retries(&attempt))
        return OUTCOME_GOING;
    if (attempt.report.outcome == OUTCOME_FAILED) {
        log_ending(&attempt, true);
        return OUTCOME_FAILED;
    }
    const Job *job = &attempt.job;
    log_about(&(LogTopic){.job = job->id}, "replica %d %s", ticket->replica,
              ticket->starts > 1 ? "resumed" : "started");
    if (job->cancelling)
        work->interrupted = true;
    /* The time limit is the job's, so a replica that joins late gets what is left. */
    attempt.report.elapsed = work->ticket.elapsed =
        exchanges_plans(job) ? job->elapsed : ticket->elapsed;
    attempt.control = (SolveControl){
        &attempt,    is_interrupted, on_progress,
        on_improved, SAVE_INTERVAL,  fmax(began, clock_seconds() - RETRY_PAUSE) - ticket->elapsed};
    attempt.writer = (ProgressWriter){work->store,        ticket,      exchanges_plans(job),
                                      &work->interrupted, work->wrote, work->context};
    Faults faults = {0};
    bool writer_started = progress_writer_start(&attempt.writer, &attempt.report);
    Solution *solution = writer_started ? load_and_solve(&attempt, &faults) : NULL;
    char *text = fill_final_report(&attempt, solution, &faults);
    solution_free(solution);
    keep_instance(&attempt);
    request_free(&attempt.request);
    if (writer_started)
        progress_writer_stop(&attempt.writer);
    if (attempt.writer.error[0])
        fail_for_store(&attempt, attempt.writer.error);
    if (attempt.report.outcome == OUTCOME_RETURNED && !is_interrupted(&attempt))
        sleep_seconds(RETRY_PAUSE);
    bool kept = report_with_retries(&attempt);
    log_ending(&attempt, kept);
    free(text);
    release_freed_memory(ticket->memory);
    return kept ? attempt.report.outcome : OUTCOME_GOING;
}
