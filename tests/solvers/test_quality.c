/* Seeded runs of fixed iterations must reach a stated cost, so that no part of the search can stop
 * working unnoticed. They are not timed. A limit lies between the mean that the search reaches and
 * the mean without the part that the test is named after. */
#include <criterion/criterion.h>
#include <stdlib.h>

#include "tests/support/compiled.h"
#include "tests/support/fixtures.h"

TestSuite(quality, .timeout = 600);

static void expect_mean_cost(char *instance, int seeds, int iterations, double at_most) {
    double total = 0;
    for (int seed = 1; seed <= seeds; seed++) {
        Request request;
        Solution *solution = solve_text(&request, instance, iterations, (uint64_t)seed);
        cr_assert(solution->complete);
        total += solution->cost;
        solution_free(solution);
        request_free(&request);
    }
    cr_log_info("%s: mean cost %.1f", criterion_current_test->name, total / seeds);
    cr_expect_leq(total / seeds, at_most, "the mean cost is %.1f", total / seeds);
    free(instance);
}

Test(quality, ruin_and_recreate) {
    expect_mean_cost(grid_instance(1, 12, 0, "'vehicles':[{'capacity':40}]"), 3, 30000, 3590);
}

Test(quality, exchanges_between_long_routes) {
    expect_mean_cost(grid_instance(2, 16, 0, "'vehicles':[{'capacity':370}]"), 3, 20000, 5500);
}

Test(quality, placing_facility_visits) {
    expect_mean_cost(grid_instance(3, 10, 0,
                                   "'vehicles':[{'capacity':30,'max_duration':700}],"
                                   "'facilities':[{'node':0},{'node':99},{'node':9}]"),
                     3, 20000, 2900);
}
