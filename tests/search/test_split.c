/* The splits against trying every way to cut the tour. */
#include <criterion/criterion.h>

#include "search/split.h"
#include "search/strings.h"
#include "tests/support/compiled.h"

enum { MOST_TASKS = 5 };

TestSuite(split, .timeout = 120);

typedef Cost RouteCost(Compiled *compiled, const int *modes, int count);

static Cost feasible_cost(Compiled *compiled, int fleet, const int *visits, int count) {
    RouteMeasure measure =
        route_measure(compiled->problem, &compiled->run.oracle, fleet, visits, count);
    return measure.feasible ? measure.cost : BOUNDLESS;
}

/* A task alone may be served either way. */
static Cost at_any_depot(Compiled *compiled, const int *modes, int count) {
    Cost least = BOUNDLESS;
    for (int fleet = 0; fleet < compiled->problem->fleet_count; fleet++) {
        least = min_i64(least, feasible_cost(compiled, fleet, modes, count));
        if (count == 1)
            least = min_i64(least, feasible_cost(compiled, fleet,
                                                 &compiled->problem->modes[*modes].reverse, 1));
    }
    return least;
}

static Cost cheapest_cuts(Compiled *compiled, const int *tour, int count, RouteCost *route_cost) {
    Cost least = count ? BOUNDLESS : 0;
    for (int length = 1; length <= count; length++)
        least =
            min_i64(least, route_cost(compiled, tour, length) +
                               cheapest_cuts(compiled, tour + length, count - length, route_cost));
    return least;
}

/* The paper's route: the cheapest facility visits either way round, if that is not too long. */
static Cost with_facilities(Compiled *compiled, const int *modes, int count) {
    Problem *problem = compiled->problem;
    int turned[MOST_TASKS];
    for (int i = 0; i < count; i++)
        turned[i] = modes[i];
    string_reverse(problem, (String){turned, count});
    return min_i64(cheapest_facility_visits(compiled, modes, count),
                   cheapest_facility_visits(compiled, turned, count));
}

static void compare(Rules rules, int fleet, RouteCost *route_cost) {
    int compared = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        Compiled compiled;
        compile_for_published(&compiled, seed, rules);
        const Problem *problem = compiled.problem;
        bool has_facilities = route_cost == with_facilities;
        int tour[MOST_TASKS];
        Splitter splitter;
        Plan plan;
        random_modes(problem, &(Random){seed}, tour);
        cr_assert(plan_init(&plan, &compiled.run.arena, problem) &&
                  splitter_init(&splitter, &compiled.run));
        if (problem->task_count && has_facilities == (problem->facility_count > 0)) {
            cr_assert(has_facilities
                          ? split_with_facilities(&splitter, tour, problem->task_count, &plan)
                          : split_tour(&splitter, tour, problem->task_count, fleet, &plan));
            Score score = run_judge(&compiled.run, &plan);
            Cost least = cheapest_cuts(&compiled, tour, problem->task_count, route_cost);
            /* Where times are not costs, a dearer facility visit may be the one that fits. */
            bool exact = !has_facilities || !problem->paths.units.timed;
            cr_assert(score.missing == 0 && (exact ? score.cost == least : score.cost >= least),
                      "seed %d", (int)seed);
            compared += score.cost == least;
        }
        compiled_free(&compiled);
    }
    cr_assert_gt(compared, 100);
}

#define ROAD_RULES \
    (RULE(STREETS) | RULE(STOPS) | RULE(ONE_WAY) | RULE(WINDY) | RULE(FIXED_COST) | \
     RULE(MAX_DURATION))

Test(split, ulusoy) {
    compare(ROAD_RULES, 0, at_any_depot);
}

Test(split, several_depots) {
    compare(ROAD_RULES | RULE(SEVERAL_DEPOTS), NONE, at_any_depot);
}

Test(split, facilities) {
    compare(RULE(STREETS) | RULE(FACILITIES) | RULE(FIXED_COST) | RULE(MAX_DURATION), 0,
            with_facilities);
}
