/* The moves that cut and join trips, from random plans on grids of streets. */
#include <criterion/criterion.h>
#include <stdlib.h>

#include "solvers/auto/cross.h"
#include "solvers/auto/reconnect.h"
#include "tests/support/compiled.h"

TestSuite(reshape, .timeout = 120);

enum { SIDE = 5, STREETS = 2 * SIDE * (SIDE - 1), SEEDS = 24, MOVES = 100 };

typedef struct {
    Compiled compiled;
    Annealer annealer;
} Trial;

/* The seed chooses one to three routes, and whether some streets are one-way. */
static void begin(Trial *trial, uint64_t seed) {
    char *text = grid_instance(seed, SIDE, seed % 2 ? 4 : 0, "'vehicles':[{}]");
    compile_text(&trial->compiled, text);
    free(text);
    Run *run = &trial->compiled.run;
    const Problem *problem = run->problem;
    Prices prices = prices_for(problem, &run->oracle);
    Plan plan;
    int modes[STREETS];
    cr_assert(annealer_init(&trial->annealer, &run->arena, problem, &run->oracle, &prices, seed));
    cr_assert(plan_init(&plan, &run->arena, problem));
    random_modes(problem, &(Random){seed}, modes);
    int routes = 1 + (int)(seed % 3);
    for (int route = 0; route < routes; route++) {
        int first = problem->task_count * route / routes;
        plan_add_route(&plan, 0, &modes[first], problem->task_count * (route + 1) / routes - first);
    }
    annealer_load(&trial->annealer, &plan);
}

static void expect_a_whole_plan(const Draft *draft) {
    const char *fault = draft_find_fault(draft);
    cr_assert_null(fault, "%s", fault);
    for (int task = 0; task < draft->task_count; task++)
        cr_assert(draft_has(draft, task));
    for (int i = 0; i < draft->open_routes.count; i++)
        cr_assert_gt(draft->routes[draft->open_routes.items[i]].size, 0);
}

static bool is_beside_a_partner(const Draft *draft, int task) {
    const int *neighbours = problem_neighbours(draft->problem, task);
    for (int i = 0; i < min_int(PARTNERS, draft->problem->neighbour_counts[task]); i++)
        if (draft->visits[task].next == neighbours[i] ||
            draft->visits[task].previous == neighbours[i])
            return true;
    return false;
}

Test(reshape, a_reconnection_joins_the_seed_to_a_near_task) {
    int made = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Trial trial;
        begin(&trial, seed);
        Draft *draft = &trial.annealer.draft;
        for (int move = 0; move < MOVES && draft->task_count > 0; move++) {
            int task = move % draft->task_count;
            reconnect(&trial.annealer, task);
            made += draft->edit_count > 0;
            cr_assert(draft->edit_count == 0 || is_beside_a_partner(draft, task));
            expect_a_whole_plan(draft);
            draft_commit(draft);
        }
        compiled_free(&trial.compiled);
    }
    cr_assert_gt(made, SEEDS * MOVES / 2);
}

/* Nothing is overloaded, so the move's estimate must be its true cost, whichever way it walks and
 * whether or not both strings are in one trip. */
Test(reshape, a_cross_exchange_is_made_only_at_an_allowed_price) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Trial trial;
        begin(&trial, seed);
        Draft *draft = &trial.annealer.draft;
        Cost first = draft->totals.cost;
        double only_gains = -1 - CROSS_SLACK * draft->problem->spacing;
        for (int move = 0; move < MOVES && draft->task_count > 0; move++) {
            Cost before = draft->totals.cost;
            cross_exchange(&trial.annealer, move % draft->task_count, only_gains);
            cr_assert(draft->edit_count == 0 || draft->totals.cost < before, "seed %d", (int)seed);
            expect_a_whole_plan(draft);
            draft_commit(draft);
        }
        cr_assert(draft->task_count < 4 || draft->totals.cost < first, "seed %d", (int)seed);
        compiled_free(&trial.compiled);
    }
}
