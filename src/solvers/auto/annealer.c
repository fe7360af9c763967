#include "solvers/auto/annealer.h"

#include <math.h>

#include "solvers/auto/insert.h"
#include "solvers/auto/recreate.h"
#include "solvers/auto/reshape.h"
#include "solvers/auto/ruin.h"

/* Copying the best plan may take this many visits an iteration, on average. */
enum { SAVING_ALLOWANCE = 24, SAVINGS_IN_A_ROW = 64 };

enum { TRAVEL_SAMPLES = 1000 };

static double size_of(const Problem *problem, const Task *task) {
    double size = 0;
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        size = fmax(size, (double)task->demand[dimension] /
                              (double)(problem->fleets[0].capacity[dimension] + 1));
    return size;
}

static TaskFacts study_task(const Problem *problem, Oracle *oracle, const Task *task) {
    TaskFacts facts = {size_of(problem, task), INT64_MAX, INT64_MAX};
    for (int index = task->first_mode; index < task->first_mode + task->mode_count; index++) {
        const Mode *mode = &problem->modes[index];
        for (const Fleet *fleet = problem->fleets; fleet < problem->fleets + problem->fleet_count;
             fleet++)
            facts.alone = min_i64(
                facts.alone, oracle_cost(oracle, problem->modes[fleet->start].exit, mode->entry) +
                                 mode->cost +
                                 oracle_cost(oracle, mode->exit, problem->modes[fleet->end].entry));
        /* At best the route drives along the link already. */
        Effort drive =
            task->is_stop
                ? (Effort){0}
                : problem->instance->links[task->item].drive[mode_direction(problem, index)];
        facts.at_least =
            min_i64(facts.at_least, mode->cost - scale_effort(&problem->paths.units, drive).cost);
    }
    if (task->optional)
        facts.at_least = min_i64(facts.at_least, task->penalty);
    return facts;
}

/* The first prices make an average task's excess cost a few detours. */
static void study_tasks(Annealer *annealer) {
    const Problem *problem = annealer->problem;
    double amounts[EXCESS_KINDS] = {0};
    double dearest_route = 3 * (double)problem_no_way(problem) + (double)problem->dearest_facility;
    double fixed_cost = 0;
    double costs = 0;
    int stride = 1 + problem->task_count / TRAVEL_SAMPLES;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        fixed_cost = fmax(fixed_cost, (double)problem->fleets[fleet].fixed_cost);
    for (int i = 0; i < problem->task_count; i++) {
        const Task *task = &problem->tasks[i];
        const Mode *mode = &problem->modes[task->first_mode];
        annealer->facts[i] = study_task(problem, annealer->oracle, task);
        annealer->one_way_share +=
            (double)(!task->is_stop && task->mode_count == 1) / problem->task_count;
        annealer->missing_price += dearest_route + fixed_cost + (double)task->penalty +
                                   (double)mode->cost + (double)problem->modes[mode->reverse].cost;
        for (int dimension = 0; dimension < problem->dimensions; dimension++)
            amounts[dimension] += (double)task->demand[dimension];
        /* A task brings some travel with it, which is all that many stops have. */
        int near = problem->neighbour_counts[i] ? problem_neighbours(problem, i)[0] : NONE;
        Leg travel =
            i % stride
                ? (Leg){0}
                : oracle_leg(annealer->oracle,
                             near == NONE ? 0
                                          : problem->modes[problem->tasks[near].first_mode].exit,
                             mode->entry);
        amounts[EXCESS_TIME] += (double)(mode->time + stride * travel.time);
        costs += (double)(mode->cost +
                          (travel.cost < problem_no_way(problem) ? stride * travel.cost : 0));
    }
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        annealer->first_prices[kind] =
            4 * problem->spacing * problem->task_count / fmax(amounts[kind], 1);
    annealer->cost_per_time = fmax(costs, 1) / fmax(amounts[EXCESS_TIME], 1);
    annealer_reset_prices(annealer);
}

void annealer_reset_prices(Annealer *annealer) {
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        annealer->prices[kind] = annealer->first_prices[kind];
}

bool annealer_init(Annealer *annealer, Arena *arena, const Problem *problem, Oracle *oracle,
                   uint64_t seed) {
    *annealer = (Annealer){.problem = problem,
                           .oracle = oracle,
                           .random = {seed},
                           .pricing = STEADY_PRICING,
                           .score = NO_SCORE};
    if (!draft_init(&annealer->draft, arena, problem, oracle))
        return false;
    annealer->facts = ARENA_NEW(arena, TaskFacts, problem->task_count);
    annealer->members = ARENA_NEW(arena, int, problem->task_count);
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
        study_tasks(annealer);
    return !arena->failed;
}

static bool is_best(const Annealer *annealer) {
    const Draft *draft = &annealer->draft;
    return draft_is_feasible(draft) &&
           score_better(annealer->objective, draft_score(draft), annealer->score);
}

void annealer_save(Annealer *annealer) {
    if (!is_best(annealer))
        return;
    annealer->score = draft_score(&annealer->draft);
    draft_export(&annealer->draft, &annealer->best);
    annealer->saving_credit -= annealer->member_count;
}

void annealer_begin(Annealer *annealer) {
    Draft *draft = &annealer->draft;
    draft_commit(draft);
    draft_settle(draft);
    annealer->member_count = 0;
    for (int task = 0; task < draft->task_count; task++)
        if (draft_has(draft, task) || subset_has(&draft->left_out, task))
            annealer->members[annealer->member_count++] = task;
    annealer->seed_count = annealer->member_count;
    annealer->score = NO_SCORE;
    annealer_save(annealer);
    annealer->saving_credit = (int64_t)SAVINGS_IN_A_ROW * annealer->member_count;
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

bool annealer_insert_left_out(Annealer *annealer, const Deadline *deadline) {
    Draft *draft = &annealer->draft;
    /* Mandatory tasks have the first claim on room. */
    for (int optional = 0; optional < 2; optional++) {
        for (int task = 0; task < draft->task_count; task++) {
            if (!subset_has(&draft->left_out, task) ||
                annealer->problem->tasks[task].optional != optional)
                continue;
            if (deadline && deadline_cancelled(deadline))
                return false;
            draft_recall(draft, task);
            insert_task(annealer, task, INSERT_CHEAPEST);
            draft_commit(draft);
        }
    }
    draft_settle(draft);
    annealer_save(annealer);
    return true;
}

/* Each price follows its excess, so that the search stays near the edge of what is feasible. Prices
 * fall only while there is no excess at all, or two kinds could take turns for ever. */
static void adjust_prices(Annealer *annealer) {
    const Pricing *pricing = &annealer->pricing;
    annealer->feasible += draft_is_feasible(&annealer->draft);
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        annealer->exceeded[kind] += annealer->draft.totals.excess[kind] > 0;
    if (++annealer->since_pricing < pricing->period)
        return;
    for (int kind = 0; kind < EXCESS_KINDS; kind++) {
        double pressure = pricing->feasible_share * annealer->exceeded[kind] -
                          (1 - pricing->feasible_share) * annealer->feasible;
        double price =
            annealer->prices[kind] * (1 + pricing->step * pressure / annealer->since_pricing);
        annealer->prices[kind] =
            fmin(fmax(price, annealer->first_prices[kind] / 256), annealer->missing_price / 4);
        annealer->exceeded[kind] = 0;
    }
    annealer->since_pricing = annealer->feasible = 0;
}

/* Seeds come from a window that slides along the members, and so across the map: what one iteration
 * reads of the table is still in the cache for the next. */
static int next_seed(Annealer *annealer) {
    int64_t place = annealer->iteration / SEED_PACE +
                    random_below(&annealer->random, min_int(SEED_WINDOW, annealer->seed_count));
    return annealer->members[place % annealer->seed_count];
}

static void iterate(Annealer *annealer, double temperature) {
    Draft *draft = &annealer->draft;
    Totals before = draft->totals;
    double allowed = -temperature * log(1 - random_unit(&annealer->random));
    int seed = next_seed(annealer);
    annealer->iteration++;
    reshape(annealer, seed);
    /* A reshaping that can stand as it is would only be put at risk by a ruin. */
    bool stands = draft->edit_count > 0 && annealer_accepts(annealer, &before, allowed);
    if (!stands)
        ruin(annealer, seed);
    if (stands || recreate(annealer, &before, allowed)) {
        draft_commit(draft);
        if (annealer->saving_credit > 0)
            annealer_save(annealer);
    } else {
        draft_undo(draft);
    }
}

void annealer_iterate(Annealer *annealer, double temperature, int iterations) {
    /* Mates that cling together while it is hot would keep routes from finding their areas. */
    annealer->overlap_price =
        annealer->problem->overlap_price *
        fmin(OVERLAP_TEMPERATURE * annealer->problem->spacing / temperature, 1);
    int64_t most_credit = (int64_t)SAVINGS_IN_A_ROW * annealer->member_count;
    for (int i = 0; i < iterations && annealer->member_count > 0; i++) {
        annealer->saving_credit = min_i64(annealer->saving_credit + SAVING_ALLOWANCE, most_credit);
        iterate(annealer, temperature);
        draft_settle(&annealer->draft);
        if (!annealer->strict)
            adjust_prices(annealer);
    }
}
