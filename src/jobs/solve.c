#include "jobs/solve.h"

#include <math.h>

#include "jobs/locked.h"
#include "jobs/lower_bound.h"
#include "jobs/rank.h"
#include "model/changes.h"
#include "model/verify.h"
#include "search/adopt.h"
#include "search/first_pass.h"
#include "search/repair.h"
#include "search/run.h"
#include "search/walk.h"

#define USUAL_PROGRESS_INTERVAL 0.1

/* Walking, verifying and writing a solution take about this many seconds for each task, and count
 * towards the time limit. A published method reserves twice as much, in case auto has to supply the
 * plan. A plan for crews reserves a third more, since it may be walked twice. */
#define WRITING_TIME 12e-6

/* Each link on the way to or from a depot or facility adds this many seconds. With thousands of
 * short routes, those links are nearly all of the solution. */
#define APPROACH_WRITING_TIME 1e-6

typedef struct {
    const Request *request;
    const SolveControl *control;
    double started;
    double next_progress, next_save;
    double lower_bound;
    int64_t saved; /* the run's improvements at the last save */
} Reporter;

static bool describe(Solution *solution, const Request *request, const Run *run) {
    const Instance *instance = request->instance;
    solution->solver = request->solver->name;
    solution->seed = request->options.seed;
    solution->iterations = run->iterations;

    solution->warnings = ARENA_NEW(&solution->arena, const char *, instance->warning_count + 1);
    for (int i = 0; solution->warnings && i < instance->warning_count; i++)
        solution->warnings[solution->warning_count++] =
            arena_text(&solution->arena, instance->warnings[i]);
    solution->replanned = request->start != NULL;
    solution->moved_tasks =
        request->start ? count_moved_tasks(instance, request->start, solution) : 0;
    return !solution->arena.failed && solution->moved_tasks != NONE;
}

/* Makes the walk of a plan, which is NULL if memory ran out, a whole and verified solution. Frees
 * it on failure. */
static Solution *complete_walk(const Request *request, const Run *run, Solution *solution,
                               Faults *faults) {
    const Instance *instance = request->instance;
    if (!solution) {
        fail_memory(faults);
        return NULL;
    }
    bool ready =
        locked_routes_add(instance, request->start, solution, faults) &&
        ((name_routes(instance, request->start, solution) && describe(solution, request, run)) ||
         fail_memory(faults));
    if (ready && verify_and_measure(instance, solution, faults))
        return solution;
    if (ready && faults->status != STATUS_NO_MEMORY)
        fail(faults, STATUS_INTERNAL,
             "the plan of solver %s breaks a rule; this is a fault in arcroute",
             request->solver->name);
    solution_free(solution);
    return NULL;
}

static Solution *walk_best(Run *run) {
    return walk_plan(run->problem, &run->oracle, &run->best);
}

/* The best plan's cost in the user's numbers, with the locked routes and the penalties of the
 * unservable tasks, which the search never saw. */
static double best_cost(const Run *run) {
    const Problem *problem = run->problem;
    if (run->improvements == 0)
        return NAN;
    double cost = run_user_cost(run, run->score.cost) + locked_routes_cost(run->options->earlier);
    for (int i = 0; problem->has_optional_tasks && i < problem->unservable_count; i++)
        cost += unserved_need(problem->instance, &problem->unservable[i])->penalty;
    return cost;
}

static void save(Reporter *reporter, Run *run, Progress progress) {
    const SolveControl *control = reporter->control;
    double began = clock_seconds();
    Faults faults = {0}; /* whatever goes wrong here will show in the final solution */
    Solution *solution = complete_walk(reporter->request, run, walk_best(run), &faults);
    if (solution) {
        solution_set_bound(solution, reporter->request->instance, reporter->lower_bound);
        progress.best_cost = solution->cost;
        control->improved(control->context, solution, &progress);
    }
    solution_free(solution);
    reporter->saved = run->improvements;
    /* However large the plan, saving gets a twentieth of the time at most. */
    double now = clock_seconds();
    reporter->next_save = now + fmax(control->save_interval, 20 * (now - began));
}

static void report(void *context, Run *run) {
    Reporter *reporter = context;
    const SolveControl *control = reporter->control;
    double now = clock_seconds();
    bool save_due = control->improved && run->improvements > reporter->saved &&
                    now >= reporter->next_save && !deadline_passed(&run->deadline);
    if (!save_due && now < reporter->next_progress)
        return;
    Progress progress = {now - reporter->started, best_cost(run), run->iterations,
                         run->score.missing ? NAN : reporter->lower_bound};
    reporter->next_progress = now + (control->progress_interval > 0 ? control->progress_interval
                                                                    : USUAL_PROGRESS_INTERVAL);
    if (save_due)
        save(reporter, run, progress);
    if (control->progress)
        control->progress(control->context, &progress);
}

/* The first plan is reported before the lower bound is computed, so that nobody waits for the
 * bound. */
static void on_first_plan(void *context, Run *run) {
    Reporter *reporter = context;
    report(reporter, run);
    run->deadline.at -= APPROACH_WRITING_TIME *
                        (double)walk_count_approaches(run->problem, &run->oracle, &run->best);
    reporter->lower_bound = bound_run(run, best_cost(run));
    reporter->saved = isnan(reporter->lower_bound) ? reporter->saved : 0;
}

static bool start_from(Run *run, const Solution *solution) {
    Arena scratch = {0};
    Plan plan;
    bool ready =
        !solution || (plan_init(&plan, &scratch, run->problem) &&
                      plan_from_solution(&plan, run->problem, solution) && repair_plan(run, &plan));
    arena_free(&scratch);
    return ready;
}

static void immigrate(void *context, Run *run) {
    const Reporter *reporter = context;
    Solution *immigrant = reporter->control->immigrant(reporter->control->context);
    start_from(run, immigrant);
    solution_free(immigrant);
}

/* The search compares rounded costs, and does not try every path. So an earlier solution that is
 * still valid can be better than its best, and then takes its place. False when memory runs out. */
static bool keep_earlier_if_better(const Request *request, Run *run, const Solution *earlier,
                                   Solution **solution) {
    if (!earlier)
        return true;
    Arena scratch = {0};
    Plan plan;
    Faults broken = {0};
    Solution *copy =
        plan_init(&plan, &scratch, run->problem) && plan_from_solution(&plan, run->problem, earlier)
            ? walk_as_before(run->problem, &run->oracle, &plan, earlier)
            : NULL;
    arena_free(&scratch);
    bool is_valid = copy && verify_and_measure(request->instance, copy, &broken);
    bool ready = copy && (!is_valid || describe(copy, request, run));
    if (ready && is_valid && solution_is_better(request, copy, *solution)) {
        solution_free(*solution);
        *solution = copy;
    } else {
        solution_free(copy);
    }
    return ready && broken.status != STATUS_NO_MEMORY;
}

/* A published method may need longer for its first plan than a large instance is given. The user
 * then gets the default solver's first plan, and is told. */
static bool run_solver(const Request *request, Run *run, bool *stood_in) {
    if (run->problem->task_count == 0) {
        run_offer(run, &run->best);
        return true;
    }
    if (!request->solver->solve(run))
        return false;
    *stood_in = run->improvements == 0 && request->solver != SOLVERS[0];
    if (*stood_in)
        run->deadline.at = run->began;
    return !*stood_in || SOLVERS[0]->solve(run);
}

/* Whether the plan is for real streets, where crews expect a street to be served on the first pass.
 * A published method's plan is excluded, since it must stay exactly as the method made it. */
static bool is_for_crews(const Request *request) {
    const Instance *instance = request->instance;
    return request->solver == SOLVERS[0] && instance->link_count > 0 &&
           instance->coordinates == COORDINATES_LON_LAT;
}

static Solution *search(Reporter *reporter, Run *run, Faults *faults) {
    const Request *request = reporter->request;
    const Solution *saved = reporter->control->resume;
    bool stood_in = false;
    run->report = report;
    run->first_plan = on_first_plan;
    run->immigrate = reporter->control->immigrant ? immigrate : NULL;
    run->context = reporter;
    run->replans = request->start != NULL;
    run->iterations = saved ? saved->iterations : 0;
    if (!start_from(run, request->start) || !start_from(run, saved) ||
        !run_solver(request, run, &stood_in)) {
        fail_memory(faults);
        return NULL;
    }
    if (run->improvements == 0 && deadline_cancelled(&run->deadline)) {
        fail(faults, STATUS_CANCELLED, "stopped before the first plan");
        return NULL;
    }
    Solution *solution = walk_best(run);
    if (solution && is_for_crews(request) && serve_on_first_pass(run, solution)) {
        solution_free(solution);
        solution = walk_best(run);
    }
    solution = complete_walk(request, run, solution, faults);
    if (solution &&
        (run->arena.failed || !keep_earlier_if_better(request, run, request->start, &solution) ||
         !keep_earlier_if_better(request, run, saved, &solution))) {
        solution_free(solution);
        fail_memory(faults);
        return NULL;
    }
    if (solution) {
        solution->final = true;
        solution_set_bound(solution, request->instance, reporter->lower_bound);
    }
    if (solution && stood_in) {
        solution->solver = SOLVERS[0]->name;
        solution->warnings[solution->warning_count++] =
            "The chosen solver had no plan within the limits; this is the first plan of auto.";
    }
    return solution;
}

Solution *solve(const Request *request, const SolveControl *control, Faults *faults) {
    Reporter reporter = {request, control,
                         .started = control->started ? control->started : clock_seconds(),
                         .lower_bound = NAN};
    Deadline deadline = {reporter.started + request->options.time_limit, control->cancelled,
                         control->context};
    Options options = request->options;
    options.published = request->solver != SOLVERS[0];
    Problem *problem = problem_compile(request->instance, &options, &deadline, faults);
    if (!problem)
        return NULL;
    deadline.at -= WRITING_TIME * problem->task_count *
                   (options.published ? 2 : 1 + is_for_crews(request) / 3.0);
    Run run;
    Solution *solution = NULL;
    if (run_init(&run, problem, &request->options, deadline))
        solution = search(&reporter, &run, faults);
    else
        fail_memory(faults);
    run_free(&run);
    problem_free(problem);
    return solution;
}
