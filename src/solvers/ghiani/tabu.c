#include "solvers/ghiani/tabu.h"

#include <math.h>

bool tabu_init(Tabu *tabu, Run *run) {
    const Units *units = &run->problem->paths.units;
    *tabu = (Tabu){
        run, .load = {run_param(run, TABU_ALPHA) * units->cost.factor / units->load[0].factor},
        .time = {run_param(run, TABU_BETA) * units->cost.factor / units->time.factor},
        .best_value = INFINITY, .string = ARENA_NEW(&run->arena, int, plan_capacity(run->problem))};
    tabu->order = ARENA_NEW(&run->arena, int, run->problem->task_count);
    for (int task = 0; tabu->order && task < run->problem->task_count; task++)
        tabu->order[task] = task;
    return tabu->order && plan_init(&tabu->plan, &run->arena, run->problem) &&
           draft_init(&tabu->draft, &run->arena, run->problem, &run->oracle);
}

void tabu_load(Tabu *tabu, const Plan *plan) {
    draft_clear(&tabu->draft);
    draft_load(&tabu->draft, plan);
}

double tabu_value(const Tabu *tabu) {
    const Totals *totals = &tabu->draft.totals;
    return (double)totals->cost + tabu->load.weight * (double)totals->excess[0] +
           tabu->time.weight * (double)totals->excess[EXCESS_TIME];
}

bool tabu_aspires(const Tabu *tabu) {
    return draft_is_feasible(&tabu->draft) ? tabu->draft.totals.cost < tabu->run->score.cost
                                           : tabu_value(tabu) < tabu->best_value;
}

int64_t tabu_expiry(Tabu *tabu) {
    int shortest = (int)run_param(tabu->run, TABU_THETA1);
    int spread = max_int((int)run_param(tabu->run, TABU_THETA2) - shortest, 0);
    return tabu->iteration + 1 + shortest + random_below(&tabu->run->random, spread + 1);
}

bool tabu_record(Tabu *tabu) {
    Run *run = tabu->run;
    bool improved = tabu_value(tabu) < tabu->best_value;
    draft_commit(&tabu->draft);
    tabu->best_value = fmin(tabu->best_value, tabu_value(tabu));
    if (!draft_is_feasible(&tabu->draft) ||
        !score_better(OBJECTIVE_COST, draft_score(&tabu->draft), run->score))
        return improved;
    draft_export(&tabu->draft, &tabu->plan);
    return run_offer(run, &tabu->plan) || improved;
}

static void adjust_penalty(Penalty *penalty, bool applies, int eta) {
    penalty->streak = applies == penalty->applied ? min_int(penalty->streak + 1, eta) : 1;
    penalty->applied = applies;
    if (penalty->streak == eta)
        penalty->weight =
            applies ? fmin(penalty->weight * 2, 1e30) : fmax(penalty->weight / 2, 1e-30);
}

void tabu_advance(Tabu *tabu) {
    int eta = (int)run_param(tabu->run, TABU_ETA);
    tabu->run->iterations++;
    tabu->iteration++;
    random_shuffle(&tabu->run->random, tabu->order, tabu->draft.task_count);
    adjust_penalty(&tabu->load, tabu->draft.totals.excess[0] > 0, eta);
    adjust_penalty(&tabu->time, tabu->draft.totals.excess[EXCESS_TIME] > 0, eta);
}
