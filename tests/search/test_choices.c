/* The shortest-path choices of modes and facility visits, against trying them all. */
#include <criterion/criterion.h>

#include "search/facilities.h"
#include "search/orient.h"
#include "tests/support/compiled.h"

enum { MOST_VISITS = 16 };

TestSuite(choices, .timeout = 120);

static RouteMeasure measure(Compiled *compiled, const int *visits, int count) {
    return route_measure(compiled->problem, &compiled->run.oracle, 0, visits, count);
}

static Cost cheapest_modes(Compiled *compiled, int *modes, int count, int fixed) {
    if (fixed == count)
        return measure(compiled, modes, count).cost;
    const Task *task = &compiled->problem->tasks[compiled->problem->modes[modes[fixed]].task];
    Cost least = INT64_MAX;
    for (int i = 0; i < task->mode_count; i++) {
        modes[fixed] = task->first_mode + i;
        least = min_i64(least, cheapest_modes(compiled, modes, count, fixed + 1));
    }
    return least;
}

Test(choices, orient_finds_the_cheapest_modes) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        Compiled compiled;
        compile_random(&compiled, seed,
                       RULE(STREETS) | RULE(STOPS) | RULE(WINDY) | RULE(ONE_WAY) | RULE(TURNS));
        const Problem *problem = compiled.problem;
        int modes[MOST_VISITS];
        Orienter orienter;
        random_modes(problem, &(Random){seed}, modes);
        cr_assert(orienter_init(&orienter, &compiled.run.arena, problem));
        Cost cost =
            orient(&orienter, problem, &compiled.run.oracle, 0, modes, problem->task_count, 0);
        cr_assert_eq(cost, measure(&compiled, modes, problem->task_count).cost);
        cr_assert_eq(cost, cheapest_modes(&compiled, modes, problem->task_count, 0));
        compiled_free(&compiled);
    }
}

Test(choices, facility_visits_are_the_cheapest_for_the_order) {
    int compared = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        Compiled compiled;
        compile_random(&compiled, seed,
                       RULE(STREETS) | RULE(STOPS) | RULE(WINDY) | RULE(FACILITIES) |
                           RULE(DELIVER) | RULE(SEVERAL_CAPACITIES));
        const Problem *problem = compiled.problem;
        int modes[MOST_VISITS];
        int visits[MOST_VISITS];
        Placer placer;
        random_modes(problem, &(Random){seed}, modes);
        Cost least = problem->facility_count && problem->task_count
                         ? cheapest_facility_visits(&compiled, modes, problem->task_count)
                         : BOUNDLESS;
        if (least < BOUNDLESS) {
            cr_assert(placer_init(&placer, &compiled.run.arena, problem));
            int count = facilities_place(&placer, problem, &compiled.run.oracle, 0, modes,
                                         problem->task_count, visits);
            RouteMeasure route = measure(&compiled, visits, count);
            cr_assert(route.feasible && route.cost == least, "seed %d", (int)seed);
            compared++;
        }
        compiled_free(&compiled);
    }
    cr_assert_gt(compared, 50);
}
