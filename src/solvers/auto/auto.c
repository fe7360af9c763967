/* The default solver. */
#include <math.h>

#include "solvers/auto/districts.h"
#include "solvers/auto/evolve.h"
#include "solvers/registry.h"

/* Of the run, the share that may go into looking for room for every task. */
#define COMPLETION_SHARE 0.3

static void set_strict(Crew *crew, bool strict) {
    for (int i = 0; i < crew->size; i++)
        crew->workers[i]->annealer.strict = strict;
}

static bool make_first_plan(Crew *crew) {
    Run *run = crew->run;
    Annealer *annealer = &crew->workers[0]->annealer;
    annealer_load(annealer, &run->best);
    annealer->strict = true;
    bool made = annealer_insert_left_out(annealer, &run->deadline);
    annealer->strict = false;
    if (made)
        run_offer(run, &annealer->best);
    return made;
}

typedef struct {
    const Plan *plan; /* to load first, or NULL */
    Cooling cooling;
    int64_t iterations;
} Spell;

static void work_spell(void *context, Worker *worker, int index) {
    (void)index;
    const Spell *spell = context;
    if (spell->plan)
        annealer_load(&worker->annealer, spell->plan);
    worker_anneal(worker, spell->cooling, spell->iterations);
}

/* Every worker anneals the whole plan. */
static void anneal_alike(Crew *crew, Spell spell) {
    crew_round(crew, work_spell, &spell);
    for (int i = 0; i < crew->size; i++)
        run_offer(crew->run, &crew->workers[i]->annealer.best);
}

/* Puts every task in, excess or not, and anneals in ever longer spells until the excess is gone.
 * If it never goes, the fleet is too small, and the rest of the search allows none. */
static void complete(Crew *crew) {
    Run *run = crew->run;
    double iterations = 20.0 * run->problem->task_count;
    while (run->score.missing > 0 && run_progress(run) < COMPLETION_SHARE && !crew_is_done(crew)) {
        iterations = fmin(2 * iterations, crew_budget(crew, COMPLETION_SHARE) / crew->size);
        anneal_alike(crew, (Spell){NULL, {CHILD_HOT, CHILD_COLD}, 1 + (int64_t)iterations});
    }
    set_strict(crew, run->score.missing > 0);
}

static bool improve(Crew *crew, double until) {
    double per_task = crew_budget(crew, until) / crew->run->problem->task_count;
    int size = (int)fmin(POPULATION * pow(per_task / 10000, POPULATION_GROWTH), LARGEST_POPULATION);
    if (per_task >= EVOLVE_FROM)
        return evolve(crew, max_int(size, 2), until);
    double hot = HOT * fmin(pow(per_task / HOT_FROM, HOT_GROWTH), 1);
    return districts_cool(crew, (Cooling){fmax(hot, COLD), COLD}, until);
}

static bool solve_auto(Run *run) {
    Crew crew;
    if (!crew_init(&crew, run))
        return false;
    if (!make_first_plan(&crew))
        return true;
    /* A short spell shows how fast iterations are here. */
    anneal_alike(&crew, (Spell){&run->best, {COLD, COLD}, 1000});
    complete(&crew);
    return improve(&crew, 1);
}

const Solver AUTO_SOLVER = {
    .name = "auto",
    .summary = "Ruin and recreate under simulated annealing; the best choice for any instance.",
    .rules = RULE(STREETS) | RULE(STOPS) | RULE(SEVERAL_DEPOTS) | RULE(ONE_WAY) | RULE(WINDY) |
             RULE(VEHICLE_COUNT) | RULE(MIXED_FLEET) | RULE(FIXED_COST) | RULE(MAX_DURATION) |
             RULE(FACILITIES) | RULE(DELIVER),
    .solve = solve_auto,
};
