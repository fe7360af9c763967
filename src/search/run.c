#include "search/run.h"

#include <math.h>
#include <string.h>

#include "graph/territory.h"

bool run_init(Run *run, const Problem *problem, const Options *options, Deadline deadline) {
    *run = (Run){.problem = problem,
                 .options = options,
                 .random = {options->seed},
                 .deadline = deadline,
                 .began = clock_seconds(),
                 .score = NO_SCORE,
                 .good_enough = -1};
    run->route_of = ARENA_NEW(&run->arena, int, problem->task_count);
    run->task_days = ARENA_NEW(&run->arena, Day, problem->task_count);
    run->fleet_use = ARENA_NEW(&run->arena, int, problem->fleet_count);
    run->id_use = ARENA_NEW(&run->arena, bool, problem->route_ids.count);
    run->durations = ARENA_NEW(&run->arena, Time, problem->task_count + 1);
    run->depot_loads = ARENA_NEW(&run->arena, Loads, problem->depot_day_count);
    return problem_init_oracle(problem, &run->oracle, &run->arena) &&
           plan_init(&run->best, &run->arena, problem) && !run->arena.failed;
}

void run_free(Run *run) {
    arena_free(&run->arena);
}

static bool takes_id(Run *run, const PlanRoute *route, int pin) {
    if (route->id == NONE)
        return pin == NONE;
    bool was_free = !run->id_use[route->id];
    run->id_use[route->id] = true;
    return was_free && (pin == NONE || pin == route->id);
}

static bool judge_routes(Run *run, const Plan *plan, Score *score) {
    const Problem *problem = run->problem;
    memset(run->fleet_use, 0, (size_t)problem->fleet_count * sizeof *run->fleet_use);
    memset(run->depot_loads, 0, (size_t)problem->depot_day_count * sizeof *run->depot_loads);
    memset(run->id_use, 0, (size_t)problem->route_ids.count * sizeof *run->id_use);
    Time day_durations[MAX_DAYS] = {0};
    bool feasible = true;
    for (int i = 0; i < plan->route_count; i++) {
        const PlanRoute *route = &plan->routes[i];
        const Fleet *fleet = &problem->fleets[route->fleet];
        RouteMeasure measure =
            route_measure(problem, &run->oracle, route->fleet, plan_visits(plan, i), route->count);
        feasible &= measure.feasible && ++run->fleet_use[fleet->owner] <= fleet->count &&
                    takes_id(run, route, measure.pin);
        for (int dimension = 0; dimension < problem->dimensions; dimension++) {
            Load *load = &run->depot_loads[fleet->depot_day].of[dimension];
            *load += measure.load.of[dimension];
            feasible &= *load <= problem->depot_capacities[fleet->depot_day].of[dimension];
        }
        score->cost += measure.cost;
        score->longest = max_i64(score->longest, measure.schedule.duration);
        run->durations[i] = measure.schedule.duration;
        day_durations[fleet->day] += measure.schedule.duration;
    }
    score->preferences =
        price_of_imbalance(problem, score->cost, run->durations, plan->route_count, day_durations);
    return feasible;
}

static bool judge_service(Run *run, const Plan *plan, Score *score) {
    const Problem *problem = run->problem;
    int services = 0;
    for (int i = 0; i < plan->visit_count; i++)
        services += problem_is_task(problem, plan->visits[i]);
    plan_locate_tasks(plan, problem, run->route_of);
    plan_find_days(plan, problem, run->route_of, run->task_days);
    bool is_whole = true;
    int64_t changes = 0;
    for (int index = 0; index < problem->task_count; index++) {
        const Task *task = &problem->tasks[index];
        int route = run->route_of[index];
        services -= route != NONE;
        is_whole &= (route == NONE) == (run->route_of[index - task->pass] == NONE);
        is_whole &= task->group.size == 0 || task->group.place > 0 ||
                    day_group_is_consistent(problem, index, run->task_days);
        score->missing += route == NONE && task->pass == 0 ? task->importance : 0;
        score->cost += route == NONE ? task->penalty : 0;
        changes += task_changes(task, route == NONE ? NONE : plan->routes[route].id) +
                   task_day_changes(task, run->task_days[index]);
    }
    score->preferences += territory_overlap_cost(problem, run->route_of, run->task_days) +
                          price_of_changes(problem, changes);
    return is_whole && services == 0; /* else a task is served in part, twice, or on wrong days */
}

Score run_judge(Run *run, const Plan *plan) {
    Score score = {.routes = plan->route_count};
    return judge_routes(run, plan, &score) && judge_service(run, plan, &score) ? score : NO_SCORE;
}

static void keep(Run *run, const Plan *plan, Score score) {
    plan_copy(&run->best, plan);
    run->score = score;
    if (run->improvements++ == 0 && run->first_plan)
        run->first_plan(run->context, run);
}

bool run_offer(Run *run, const Plan *plan) {
    Score score = run_judge(run, plan);
    bool is_better = score_better(run->problem->objective, score, run->score);
    if (is_better)
        keep(run, plan, score);
    return is_better;
}

bool run_prefer(Run *run, const Plan *plan) {
    Score score = run_judge(run, plan);
    bool is_worse = score.missing == NO_SCORE.missing ||
                    score_better(run->problem->objective, run->score, score);
    if (!is_worse)
        keep(run, plan, score);
    return !is_worse;
}

bool run_takes_immigrant(Run *run) {
    int64_t before = run->improvements;
    if (run->immigrate)
        run->immigrate(run->context, run);
    return run->improvements > before;
}

void run_report(Run *run) {
    if (run->report)
        run->report(run->context, run);
}

bool run_is_cut_short(Run *run) {
    run_report(run);
    return deadline_passed(&run->deadline);
}

bool run_is_over(Run *run) {
    return run_is_cut_short(run) || run->iterations >= run->options->max_iterations ||
           (run->score.missing == 0 && run->score.cost <= run->good_enough);
}

double run_progress(const Run *run) {
    double time = (clock_seconds() - run->began) / fmax(run->deadline.at - run->began, 1e-9);
    if (run->options->max_iterations == INT64_MAX)
        return fmin(time, 1);
    double counted = (double)run->iterations / fmax((double)run->options->max_iterations, 1);
    return fmin(fmax(counted, 2 * time - 1), 1);
}
