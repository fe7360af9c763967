/* A draft's running totals against a fresh measurement, through random edits and undoing. */
#include <criterion/criterion.h>
#include <string.h>

#include "graph/territory.h"
#include "search/draft.h"
#include "tests/support/compiled.h"

TestSuite(draft, .timeout = 120);

static void check_totals(Compiled *compiled, Draft *draft, Plan *plan) {
    draft_settle(draft);
    const char *fault = draft_find_fault(draft);
    cr_assert_null(fault, "%s", fault);
    draft_export(draft, plan);
    plan_locate_tasks(plan, compiled->problem, compiled->run.route_of);
    plan_find_days(plan, compiled->problem, compiled->run.route_of, compiled->run.task_days);
    cr_assert_eq(
        problem_overlap_cost(compiled->problem, draft->totals.split_pairs),
        territory_overlap_cost(compiled->problem, compiled->run.route_of, compiled->run.task_days));

    if (run_judge(&compiled->run, plan).missing != NO_SCORE.missing)
        cr_assert(draft_is_feasible(draft));
}

static void edit_at_random(Draft *draft, Random *random) {
    const Problem *problem = draft->problem;
    int fleet = random_below(random, problem->fleet_count);
    int task = random_below(random, problem->task_count);
    if (draft_can_open(draft, fleet) && draft->open_routes.count < 2)
        draft_open_route(draft, fleet);
    if (draft_has(draft, task)) {
        draft_remove(draft, task);
        return;
    }
    if (draft->open_routes.count == 0)
        return;
    int after =
        draft_opener(draft, draft_trip_at(draft, random_below(random, draft_trip_count(draft))));
    if (draft_is_facility(draft, after) && random_below(random, 2)) {
        draft_remove(draft, after);
        return;
    }
    after = draft_insert(draft, after,
                         problem->tasks[task].first_mode +
                             random_below(random, problem->tasks[task].mode_count));
    if (problem->facility_count && draft->open_trips.count < problem->task_count)
        draft_insert(draft, after, problem->first_facility_mode);
}

static void edit_and_undo(Compiled *compiled, Random *random) {
    Draft draft;
    Plan plan;
    cr_assert(draft_init(&draft, &compiled->run.arena, compiled->problem, &compiled->run.oracle));
    cr_assert(plan_init(&plan, &compiled->run.arena, compiled->problem));
    for (int round = 0; round < 30; round++) {
        Totals before = draft.totals;
        for (int edit = 0; edit < 3; edit++) {
            edit_at_random(&draft, random);
            check_totals(compiled, &draft, &plan);
        }
        if (random_below(random, 2)) {
            draft_undo(&draft);
            check_totals(compiled, &draft, &plan);
            cr_assert_arr_eq(draft.totals.excess, before.excess, sizeof before.excess);
            cr_assert(draft.totals.cost == before.cost && draft.totals.broken == before.broken);
        }
        draft_commit(&draft);
    }
}

Test(draft, totals_follow_every_edit_and_undo) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        Compiled compiled;
        compile_random(&compiled, seed, ALL_RULES);
        cr_assert(territory_compile(compiled.problem, 40.0 * (double)(seed % 2)));
        if (compiled.problem->task_count > 0)
            edit_and_undo(&compiled, &(Random){seed});
        compiled_free(&compiled);
    }
}

Test(draft, the_check_finds_a_total_that_has_gone_wrong) {
    Compiled compiled;
    compile_text(&compiled,
                 "{'links':[{'from':1,'to':2,'cost':3,'demand':2}],'depots':[{'node':1}],"
                 "'vehicles':[{'capacity':1e3,'max_duration':50}]}");
    Draft draft;
    cr_assert(draft_init(&draft, &compiled.run.arena, compiled.problem, &compiled.run.oracle));
    int route = draft_open_route(&draft, 0);
    draft_insert(&draft, draft_start(&draft, route), compiled.problem->tasks[0].first_mode);
    int64_t *held[] = {&draft.totals.cost, &draft.totals.excess[0], &draft.trips[route].room[0],
                       &draft.routes[route].duration, &draft.visits[0].deadhead};
    for (size_t i = 0; i < sizeof held / sizeof *held; i++) {
        cr_assert_null(draft_find_fault(&draft));
        ++*held[i];
        cr_assert_not_null(draft_find_fault(&draft), "number %zu", i);
        --*held[i];
    }
    compiled_free(&compiled);
}
