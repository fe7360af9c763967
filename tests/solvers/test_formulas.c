/* Parts of the published methods against values worked out from their formulas. */
#include <criterion/criterion.h>

#include "solvers/ghiani/postman.h"
#include "solvers/ghiani/tabu.h"
#include "solvers/kansou/colony.h"
#include "solvers/kansou/tours.h"
#include "solvers/macs/colonies.h"
#include "solvers/sharp/savings.h"
#include "tests/support/compiled.h"

#define expect_near(value, expected) cr_assert_float_eq(value, expected, 1e-9)

/* A path 1-2-3-4 of lengths 2, 3 and 4, whose last two streets are served, and a shortcut home. */
#define PATH \
    "{'links':[{'from':1,'to':2,'cost':2},{'from':2,'to':3,'cost':3,'demand':1}," \
    "{'from':3,'to':4,'cost':4,'demand':1},{'from':4,'to':1,'cost':6}],'depots':[{'node':1}],"

Test(formulas, only_elite_ants_lay_pheromone) {
    Arena arena = {0};
    Trails trails;
    const int sequences[] = {0, 1, 2, 2, 1, 0, 0, 1, 3};
    Ranked ants[] = {{50, 0}, {80, 1}, {40, 2}};
    cr_assert(trails_init(&trails, &arena, 4, 4));
    trails_reset(&trails, 0.01);
    update_trails(&trails, 0.9, ants, 3, 2, sequences, 3);
    expect_near(trails_at(&trails, 0, 1), 0.009 + 1.0 / 50 + 1.0 / 40);
    expect_near(trails_at(&trails, 1, 3), 0.009 + 1.0 / 40);
    expect_near(trails_at(&trails, 2, 1), 0.009);
    for (int i = 0; i < 2000; i++)
        update_trails(&trails, 0.5, ants, 3, 1, sequences, 3);
    expect_near(trails_at(&trails, 1, 3), 2.0 / 40);
    expect_near(trail_appeal(0.5, 4, 1, 2, 0.5), 0.25 * 0.5);
    arena_free(&arena);
}

Test(formulas, the_colonies_trails) {
    Compiled compiled;
    compile_text(&compiled, "{'nodes':[{'x':0,'y':0},{'x':3,'y':0},{'x':20,'y':0},{'x':15,'y':0}],'"
                            "travel':{'metric':'euclidean_rounded'},"
                            "'stops':[{'node':2},{'node':4}],'depots':[{'node':1},{'node':3}]}");
    double *params = compiled.options.params;
    params[MACS_ANTS] = 1;
    params[MACS_RHO] = 0.25;
    Colonies colonies;
    cr_assert(colonies_init(&colonies, &compiled.run));
    colonies_assign_nearest(&colonies);
    cr_assert(colonies_route(&colonies));
    colonies_begin_trails(&colonies);
    expect_near(trails_at(&colonies.assigning, 1, 1), 5.0 / 10);
    colonies_update_trails(&colonies, 12);
    expect_near(trails_at(&colonies.assigning, 1, 1), 0.75 * 5 / 10 + 1.0 / 10);
    expect_near(trails_at(&colonies.routing, 0, compiled.problem->tasks[0].first_mode),
                0.75 * 0.5 + 12.0 / 16);
    expect_near(trails_at(&colonies.routing, 0, compiled.problem->tasks[1].first_mode), 0.75 * 0.5);
    compiled_free(&compiled);
}

Test(formulas, savings) {
    /* From the depot: 2 to node 2, 5 to node 3, 6 to node 4. */
    static const Cost amounts[] = {6 + 6, 5 + 5, 5 + 6 - 4, 2 + 2, 2 + 5 - 3, 2 + 6 - 7};
    Compiled compiled;
    Savings savings;
    Plan plan;
    compile_text(&compiled, PATH "'vehicles':[{'capacity':2}]}");
    cr_assert(savings_init(&savings, &compiled.run) &&
              plan_init(&plan, &compiled.run.arena, compiled.problem));
    cr_assert(savings_prepare(&savings, (int[]){0, 1}, 2, (int[]){0, 0}, 0));
    cr_assert_eq(savings.saving_count, 6);
    for (int i = 0; i < 6; i++)
        cr_assert_eq(savings.savings[i].amount, amounts[i]);
    savings_build(&savings, 1, &plan);
    cr_assert_eq(run_judge(&compiled.run, &plan).cost, (2 + 3 + 5) + (5 + 4 + 6) - 10);
    compiled_free(&compiled);
}

Test(formulas, the_biased_draw_is_geometric) {
    Random random = {1};
    int counts[3] = {0};
    for (int i = 0; i < 20000; i++)
        counts[min_int(geometric_position(&random, 0.25, 1000), 2)]++;
    cr_assert_float_eq(counts[0] / 20000.0, 0.25, 0.01);
    cr_assert_float_eq(counts[1] / 20000.0, 0.1875, 0.01);
}

Test(formulas, best_insertion_then_a_split) {
    Compiled compiled;
    Tours tours;
    Plan plan;
    compile_text(&compiled, PATH "'vehicles':[{'capacity':1}]}");
    cr_assert(tours_init(&tours, &compiled.run) &&
              plan_init(&plan, &compiled.run.arena, compiled.problem));
    cr_assert(tours_construct(&tours, &plan));
    cr_assert(plan.route_count == 2 && run_judge(&compiled.run, &plan).cost == 10 + 15);
    compiled_free(&compiled);
}

Test(formulas, a_postman_tour_of_connected_streets_is_optimal) {
    Compiled compiled;
    int tour[5];
    /* A square of side 5 with a diagonal of 12: its two odd corners are 10 apart. */
    compile_text(&compiled, "{'links':[{'from':1,'to':2,'cost':5,'demand':1},{'from':2,'to':3,'"
                            "cost':5,'demand':1},{'from':3,'to':4,'cost':5,'demand':1},"
                            "{'from':4,'to':1,'cost':5,'demand':1},{'from':2,'to':4,'cost':12,'"
                            "demand':1}],'depots':[{'node':1}]}");
    cr_assert(postman_tour(&compiled.run, tour));
    cr_assert_eq(route_measure(compiled.problem, &compiled.run.oracle, 0, tour, 5).cost,
                 20 + 12 + 10);
    compiled_free(&compiled);
}

Test(formulas, a_penalty_doubles_while_it_applies_and_halves_when_not) {
    Compiled compiled;
    Tabu tabu;
    compile_text(&compiled, PATH "'vehicles':[{'capacity':1,'max_duration':99}]}");
    compiled.options.params[TABU_ETA] = 2;
    compiled.options.params[TABU_ALPHA] = compiled.options.params[TABU_BETA] = 4;
    cr_assert(tabu_init(&tabu, &compiled.run));
    plan_add_route(
        &tabu.plan, 0,
        (int[]){compiled.problem->tasks[0].first_mode, compiled.problem->tasks[1].first_mode}, 2);
    tabu_load(&tabu, &tabu.plan);
    expect_near(tabu_value(&tabu), 15 + 4);
    tabu_advance(&tabu);
    tabu_advance(&tabu);
    expect_near(tabu_value(&tabu), 15 + 8);
    expect_near(tabu.time.weight, 2);
    compiled_free(&compiled);
}
