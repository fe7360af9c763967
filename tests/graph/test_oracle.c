/* The table, the searches on demand and plain Dijkstra must agree on every path. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

#include "graph/table.h"
#include "tests/support/compiled.h"

TestSuite(oracle, .timeout = 120);

static void expect_same(Leg leg, Leg expected, const char *source) {
    cr_assert(leg.cost == expected.cost && leg.time == expected.time, "%s: %ld/%ld, not %ld/%ld",
              source, leg.cost, leg.time, expected.cost, expected.time);
}

/* A path's passes must be a walk from the one point to the other. */
static void expect_walk(Oracle *oracle, int from, int to, Leg expected) {
    const Paths *paths = oracle->paths;
    const Instance *instance = paths->network.instance;

    int node = paths->points[from].node;
    Cost cost = 0;
    if (expected.cost >= paths->units.no_way || paths->network.has_turns)
        return;
    int count = oracle_passes(oracle, from, to);
    const int *passes = oracle->passes;
    for (int i = 0; i < count; i++) {
        const Link *link = &instance->links[pass_link(passes[i])];
        cr_assert_eq(link_tail(link, pass_direction(passes[i])), node);
        node = link_head(link, pass_direction(passes[i]));
        cost += scale_effort(&paths->units, link->drive[pass_direction(passes[i])]).cost;
    }
    cr_assert(node == paths->points[to].node && cost == expected.cost);
}

static void compare_part(const Paths *paths, const Paths *tableless, Arena *arena, Random *random) {
    enum { COUNT = 37, TIME_COST = 2 };
    int points[COUNT];
    for (int i = 0; i < COUNT; i++)
        points[i] = random_below(random, paths->point_count);
    Table part;
    int32_t *cells = ARENA_NEW(arena, int32_t, table_part_cells(paths, COUNT));
    cr_assert(table_build_part(&part, cells, tableless, points, COUNT, TIME_COST));
    for (int cell = 0; cell < COUNT * COUNT; cell++) {
        Leg expected = table_leg(&paths->table, points[cell / COUNT], points[cell % COUNT]);
        expected.cost += TIME_COST * expected.time;
        expect_same(table_leg(&part, cell / COUNT, cell % COUNT), expected, "part");
    }
}

static void compare_profile(const Paths *paths, Arena *arena, uint64_t seed) {
    cr_assert(paths->table.costs && paths->hierarchy);
    Paths tableless = *paths;
    tableless.table = (Table){0};
    compare_part(paths, &tableless, arena, &(Random){seed});
    if (seed % 3 == 0)
        tableless.hierarchy = NULL;
    Oracle searching;
    Dijkstra plain;
    cr_assert(oracle_init(&searching, arena, &tableless));
    cr_assert(dijkstra_init(&plain, arena, &paths->network.forward));

    for (int from = 0; from < paths->point_count; from++) {
        dijkstra_all(&plain, &paths->network.forward, paths->points[from].leaving);
        for (int to = from % 3; to < paths->point_count; to += 3) {
            Leg expected = paths_leg_to(paths, &plain, paths->points[to].reaching);
            expect_same(table_leg(&paths->table, from, to), expected, "table");
            expect_same(oracle_leg(&searching, from, to), expected, "search");
            expect_same(oracle_leg(&searching, from, to), expected, "memory");
            expect_walk(&searching, from, to, expected);
            cr_assert_eq(paths->table.costs_into[(size_t)to * paths->table.stride + (size_t)from],
                         expected.cost);
        }
    }
}

static void compare_paths(uint64_t seed, int one_way_period, const char *more) {
    char *text = grid_instance(seed, 11, one_way_period, more);
    Compiled compiled;
    compile_text(&compiled, text);
    cr_assert_eq(compiled.problem->profile_count, 2);
    for (int profile = 0; profile < 2; profile++)
        compare_profile(compiled.problem->profiles[profile], &compiled.run.arena, seed);
    compiled_free(&compiled);
    free(text);
}

Test(oracle, two_way_streets) {
    for (uint64_t seed = 0; seed < 3; seed++)
        compare_paths(seed, 0, "'vehicles':[{'max_duration':500,'count':9}]");
}

Test(oracle, one_way_streets_with_traps) {
    for (uint64_t seed = 0; seed < 5; seed++)
        compare_paths(seed, 2, "'vehicles':[{'max_duration':500,'count':9}]");
}

Test(oracle, turn_rules) {
    for (uint64_t seed = 0; seed < 3; seed++)
        compare_paths(
            seed, 3,
            "'vehicles':[{'max_duration':500,'count':9}],'stops':[{'node':3},{'node':24}],"
            "'turn_costs':{'left':7,'right':1},'u_turns':'dead_ends'");
}
