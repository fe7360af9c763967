/* The table, the searches on demand and plain Dijkstra must agree on every path. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

#include "tests/support/compiled.h"

TestSuite(oracle, .timeout = 120);

static void expect_same(Leg leg, Leg expected, const char *source) {
    cr_assert(leg.cost == expected.cost && leg.time == expected.time, "%s: %ld/%ld, not %ld/%ld",
              source, leg.cost, leg.time, expected.cost, expected.time);
}

static void compare_paths(uint64_t seed, int one_way_period, const char *more) {
    char *text = grid_instance(seed, 11, one_way_period, more);
    Compiled compiled;
    compile_text(&compiled, text);
    const Paths *paths = &compiled.problem->paths;
    Arena *arena = &compiled.run.arena;
    cr_assert_not_null(paths->table.costs);

    Paths tableless = *paths;
    tableless.table = (Table){0};
    tableless.table_limit = 0;
    tableless.units.narrow = seed % 3 != 0;
    Oracle searching;
    Dijkstra plain;
    cr_assert(paths_prepare(&tableless, arena, 2, &(Deadline){.at = INFINITY}));
    cr_assert(oracle_init(&searching, arena, &tableless));
    cr_assert(dijkstra_init(&plain, arena, &paths->network.forward));
    cr_assert_null(searching.table.costs);

    for (int from = 0; from < paths->point_count; from++) {
        dijkstra_all(&plain, &paths->network.forward, paths->points[from].leaving);
        for (int to = from % 3; to < paths->point_count; to += 3) {
            Leg expected = dijkstra_leg(&plain, paths->points[to].reaching, paths->units.no_way);
            expect_same(oracle_leg(&compiled.run.oracle, from, to), expected, "table");
            cr_assert_leq(oracle_estimate(&searching, from, to), expected.cost);
            expect_same(oracle_leg(&searching, from, to), expected, "search");
            expect_same(oracle_leg(&searching, from, to), expected, "memory");
            cr_assert_eq(paths->table.costs_into[(size_t)to * paths->table.stride + (size_t)from],
                         expected.cost);
        }
    }
    compiled_free(&compiled);
    free(text);
}

Test(oracle, two_way_streets) {
    for (uint64_t seed = 0; seed < 3; seed++)
        compare_paths(seed, 0, "'vehicles':[{'max_duration':500}]");
}

Test(oracle, one_way_streets_with_traps) {
    for (uint64_t seed = 0; seed < 5; seed++)
        compare_paths(seed, 2, "'vehicles':[{'max_duration':500}]");
}

Test(oracle, turn_rules) {
    for (uint64_t seed = 0; seed < 3; seed++)
        compare_paths(seed, 3,
                      "'vehicles':[{'max_duration':500}],'stops':[{'node':3},{'node':24}],"
                      "'turn_costs':{'left':7,'right':1},'u_turns':'dead_ends'");
}
