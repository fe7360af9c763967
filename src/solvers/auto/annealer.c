#include "solvers/auto/annealer.h"

#include <math.h>

#include "solvers/auto/insert.h"
#include "solvers/auto/optional.h"
#include "solvers/auto/recreate.h"
#include "solvers/auto/reshape.h"
#include "solvers/auto/ruin.h"

/* Copying the best plan is slow, so it is rationed. Each iteration earns credit for copying
 * SAVING_ALLOWANCE visits, and the credit is capped at SAVINGS_IN_A_ROW whole plans. */
enum { SAVING_ALLOWANCE = 24, SAVINGS_IN_A_ROW = 64 };

/* The latest draft is kept once in so many iterations. */
enum { LATEST_PERIOD = 256 };

static double size_of(const Problem *problem, const Task *task) {
    double size = 0;
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        size = fmax(size, (double)task->demand[dimension] /
                              (double)(problem->fleets[0].capacity[dimension] + 1));
    return size;
}

static Cost round_trip_of(const Problem *problem, Oracle *oracle, const Task *task) {
    Cost least = INT64_MAX;
    for (const Fleet *fleet = problem->fleets; fleet < problem->fleets + problem->fleet_count;
         fleet++) {
        Oracle *paths = oracle_for(oracle, fleet->profile);
        const Mode *modes = paths->modes;
        for (const Mode *mode = &modes[task->first_mode];
             mode < &modes[task->first_mode + task->mode_count]; mode++)
            least = min_i64(least, oracle_cost(paths, modes[fleet->start].exit, mode->entry) +
                                       mode->cost +
                                       oracle_cost(paths, mode->exit, modes[fleet->end].entry));
    }
    return least;
}

static void compute_task_facts(Annealer *annealer) {
    const Problem *problem = annealer->problem;
    for (int i = 0; i < problem->task_count; i++) {
        const Task *task = &problem->tasks[i];
        annealer->facts[i] =
            (TaskFacts){size_of(problem, task), round_trip_of(problem, annealer->oracle, task),
                        pow(fmax(task->sparseness, LEAST_SPARSENESS), LOCAL_HEAT)};
        annealer->one_way_share +=
            (double)(!task->is_stop && task->mode_count == 1) / problem->task_count;
    }
}

bool annealer_init(Annealer *annealer, Arena *arena, const Problem *problem, Oracle *oracle,
                   const Prices *prices, uint64_t seed) {
    *annealer = (Annealer){.problem = problem,
                           .oracle = oracle,
                           .random = {seed},
                           .prices = *prices,
                           .score = NO_SCORE};
    if (!draft_init(&annealer->draft, arena, problem, oracle))
        return false;
    annealer->facts = ARENA_NEW(arena, TaskFacts, problem->task_count);
    annealer->seeds = ARENA_NEW(arena, int, problem->task_count);
    annealer->removed = ARENA_NEW(arena, Ranked, problem->task_count);
    annealer->slots = ARENA_NEW(arena, int, MAX_SLOTS + SCAN_LANES);
    annealer->listed = ARENA_NEW(arena, uint32_t, draft_end(&annealer->draft, 0));
    annealer->uses_avx2 = scan_suits_avx2(&annealer->draft);
    annealer->ruined = ARENA_NEW(arena, int64_t, annealer->draft.trip_capacity);
    for (int i = 0; i < 3; i++)
        annealer->strings[i] = ARENA_NEW(arena, int, plan_capacity(problem));
    plan_init(&annealer->best, arena, problem);
    placer_init(&annealer->placer, arena, problem);
    orienter_init(&annealer->orienter, arena, problem);
    if (!arena->failed)
        compute_task_facts(annealer);
    return !arena->failed;
}

static bool is_best(const Annealer *annealer) {
    const Draft *draft = &annealer->draft;
    return draft_is_feasible(draft) &&
           (annealer->keeps_latest ||
            score_better(annealer->objective, draft_score(draft), annealer->score));
}

void annealer_save(Annealer *annealer) {
    if (!is_best(annealer))
        return;
    annealer->score = draft_score(&annealer->draft);
    draft_export(&annealer->draft, &annealer->best);
    annealer->saving_credit -= annealer->problem->task_count;
}

void annealer_begin(Annealer *annealer) {
    Draft *draft = &annealer->draft;
    draft_commit(draft);
    draft_settle(draft);
    annealer->seed_count = draft->task_count;
    for (int task = 0; task < draft->task_count; task++)
        annealer->seeds[task] = task;
    annealer->score = NO_SCORE;
    annealer_save(annealer);
    annealer->saving_credit = (int64_t)SAVINGS_IN_A_ROW * annealer->problem->task_count;
}

void annealer_load(Annealer *annealer, const Plan *plan) {
    Draft *draft = &annealer->draft;
    draft_clear(draft);
    draft_load(draft, plan);
    for (int task = 0; task < draft->task_count; task++)
        if (!draft_has(draft, task))
            draft_leave_out(draft, task);
    annealer_begin(annealer);
}

/* In the order of their claim on room. */
static int list_left_out(Annealer *annealer) {
    const Problem *problem = annealer->problem;
    int count = 0;
    for (int task = 0; task < problem->task_count; task++)
        if (subset_has(&annealer->draft.left_out, task))
            annealer->removed[count++] = (Ranked){-task_claim(&problem->tasks[task]), task};
    ranking_sort(annealer->removed, count);
    return count;
}

bool annealer_insert_left_out(Annealer *annealer, const Deadline *deadline) {
    Draft *draft = &annealer->draft;
    int count = list_left_out(annealer);
    for (int i = 0; i < count; i++) {
        int task = annealer->removed[i].item;
        if (deadline && deadline_cancelled(deadline))
            return false;
        draft_recall(draft, task);
        insert_task(annealer, task, INSERT_CHEAPEST);
        if (annealer->problem->tasks[task].pass == annealer->problem->tasks[task].passes - 1)
            leave_out_other_passes(draft, task);
        draft_commit(draft);
    }
    for (int i = 0; annealer->problem->has_passes && i < count; i++) {
        leave_out_other_passes(draft, annealer->removed[i].item);
        draft_commit(draft);
    }
    draft_settle(draft);
    annealer_save(annealer);
    return true;
}

bool annealer_build(Annealer *annealer, const Deadline *deadline) {
    bool strict = annealer->prices.strict;
    annealer->prices.strict = annealer->building = true;
    bool built = annealer_insert_left_out(annealer, deadline);
    annealer->prices.strict = strict;
    annealer->building = false;
    return built;
}

/* Seeds come from a window that slides along the tasks, and so across the map: what one iteration
 * reads of the table is still in the cache for the next. */
static int draw_seed(Annealer *annealer) {
    int64_t place = annealer->iteration / SEED_PACE +
                    random_below(&annealer->random, min_int(SEED_WINDOW, annealer->seed_count));
    return annealer->seeds[place % annealer->seed_count];
}

static int next_seed(Annealer *annealer) {
    const Draft *draft = &annealer->draft;
    int seed = draw_seed(annealer);
    for (int i = 1; i < SEED_DRAWS && draft_has(draft, seed); i++) {
        int other = draw_seed(annealer);
        if (draft_has(draft, other) &&
            draft_deadheads_beside(draft, other) > draft_deadheads_beside(draft, seed))
            seed = other;
    }
    return seed;
}

static void iterate(Annealer *annealer, double temperature) {
    Draft *draft = &annealer->draft;
    Totals before = draft->totals;
    double leniency = -log(1 - random_unit(&annealer->random));
    int seed = next_seed(annealer);
    double allowed = leniency * temperature * annealer->facts[seed].heat;
    annealer->iteration++;
    if (annealer->problem->has_optional_tasks)
        switch_optional_tasks(annealer, seed);
    if (draft->edit_count == 0)
        reshape(annealer, seed, allowed);
    /* A reshaping that is already acceptable skips the ruin, which could only put it at risk. */
    bool stands = draft->edit_count > 0 && annealer_accepts(annealer, &before, allowed);
    if (!stands)
        ruin(annealer, seed);
    if (stands || recreate(annealer, &before, allowed)) {
        draft_commit(draft);
        if (annealer->saving_credit > 0 && !annealer->keeps_latest)
            annealer_save(annealer);
    } else {
        draft_undo(draft);
    }
}

void annealer_iterate(Annealer *annealer, double temperature, int iterations) {
    /* Overlap counts for less at a high temperature, or routes could not move to their areas. */
    annealer->prices.overlap =
        annealer->problem->overlap_price *
        fmin(OVERLAP_TEMPERATURE * annealer->problem->spacing / temperature, 1);
    if (annealer->problem->balance > 0)
        draft_balance_around_mean(&annealer->draft);
    int64_t most_credit = (int64_t)SAVINGS_IN_A_ROW * annealer->problem->task_count;
    for (int i = 0; i < iterations && annealer->problem->task_count > 0; i++) {
        annealer->saving_credit = min_i64(annealer->saving_credit + SAVING_ALLOWANCE, most_credit);
        iterate(annealer, temperature);
        draft_settle(&annealer->draft);
        draft_check(&annealer->draft);
        if (!annealer->prices.strict)
            prices_adapt(&annealer->prices, &annealer->draft);
    }
    if (annealer->keeps_latest &&
        annealer->iteration / LATEST_PERIOD != (annealer->iteration - iterations) / LATEST_PERIOD)
        annealer_save(annealer);
}
