/* Ejection chains, on stops of one demand along a line. */
#include <criterion/criterion.h>

#include "solvers/auto/eject.h"
#include "tests/support/compiled.h"

/* The stops lie 100 to 103 from the depot. A vehicle takes two. */
#define LINE \
    "{'travel':{'metric':'euclidean_rounded'},'depots':[{'node':9}],'nodes':[" \
    "{'id':9,'x':0,'y':0},{'id':0,'x':100,'y':0},{'id':1,'x':101,'y':0},{'id':2,'x':102,'y':0}," \
    "{'id':3,'x':103,'y':0}],'stops':[{'node':0,'demand':1},{'node':1,'demand':1}," \
    "{'node':2,'demand':1},{'node':3,'demand':1}],'vehicles':[{'capacity':2}]}"

typedef struct {
    Compiled compiled;
    Annealer annealer;
} Trial;

static int mode_of_stop(const Problem *problem, int stop) {
    int task = 0;
    while (problem->tasks[task].item != stop)
        task++;
    return problem->tasks[task].first_mode;
}

/* Loads two routes, of which the first has the first `split` stops, as if all had just gone in. */
static void load(Trial *trial, int split) {
    const Problem *problem = trial->compiled.problem;
    Plan plan;
    int modes[4];
    cr_assert(plan_init(&plan, &trial->compiled.run.arena, problem));
    for (int stop = 0; stop < 4; stop++) {
        modes[stop] = mode_of_stop(problem, stop);
        trial->annealer.removed[stop].item = stop;
    }
    plan_add_route(&plan, 0, modes, split);
    plan_add_route(&plan, 0, &modes[split], 4 - split);
    annealer_load(&trial->annealer, &plan);
    trial->annealer.removed_count = 4;
}

/* Returns the totals of the cheapest valid plan, and leaves a draft with three stops in a route. */
static Totals begin(Trial *trial, uint64_t seed) {
    compile_text(&trial->compiled, LINE);
    Run *run = &trial->compiled.run;
    Prices prices = prices_for(run->problem, &run->oracle);
    prices_raise(&prices, 10);
    cr_assert(
        annealer_init(&trial->annealer, &run->arena, run->problem, &run->oracle, &prices, seed));
    load(trial, 2);
    Totals cheapest = trial->annealer.draft.totals;
    load(trial, 3);
    cr_assert_gt(trial->annealer.draft.totals.excess[0], 0);
    return cheapest;
}

Test(eject, an_overloaded_trip_hands_on_the_task_that_saves_most) {
    for (uint64_t seed = 1; seed <= 5; seed++) {
        Trial trial;
        Totals cheapest = begin(&trial, seed);
        trial.annealer.prices.strict = seed % 2;
        double allowed = (double)(trial.annealer.draft.totals.cost - cheapest.cost);
        cr_assert(eject_overload(&trial.annealer, &cheapest, allowed), "seed %d", (int)seed);
        cr_assert(draft_is_feasible(&trial.annealer.draft));
        cr_assert_eq(trial.annealer.draft.totals.cost, cheapest.cost);
        cr_assert_null(draft_find_fault(&trial.annealer.draft));
        compiled_free(&trial.compiled);
    }
}

Test(eject, nothing_moves_if_the_change_is_too_dear_even_without_its_overload) {
    Trial trial;
    Totals before = begin(&trial, 1);
    before.cost /= 2;
    cr_assert_not(eject_overload(&trial.annealer, &before, 0));
    cr_assert_eq(trial.annealer.draft.edit_count, 0);
    compiled_free(&trial.compiled);
}

Test(eject, it_is_for_trips_with_few_tasks) {
    static const char *const texts[] = {
        LINE, "{'travel':{'metric':'euclidean_rounded'},'depots':[{'node':0}],'nodes':[{'id':0,"
              "'x':0,'y':0}],'stops':[{'node':0,'demand':1},{'node':0,'demand':1}]}"};
    for (int i = 0; i < 2; i++) {
        Compiled compiled;
        compile_text(&compiled, texts[i]);
        cr_assert_eq(ejections_pay(compiled.problem), i == 0);
        compiled_free(&compiled);
    }
}
