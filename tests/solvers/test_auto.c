/* The default solver on instances too large for the brute force. */
#include <criterion/criterion.h>
#include <stdlib.h>

#include "formats/solution_json.h"
#include "solvers/auto/threads.h"
#include "tests/support/compiled.h"
#include "tests/support/fixtures.h"

TestSuite(auto_solver, .timeout = 240);

static Request grid_request(int side, const char *more, const char *iterations,
                            const char *threads) {
    char *text = grid_instance(7, side, 0, more);
    json_t *settings = json_object();
    Faults faults = {0};
    Request request;
    cr_assert(settings_add(settings, "max_iterations", iterations, &faults));
    cr_assert(settings_add(settings, "threads", threads, &faults));
    cr_assert(try_request(&request, text, settings, &faults), "%s", faults.items[0].message);
    json_decref(settings);
    free(text);
    return request;
}

static Solution *solved(const Request *request, SolveControl control) {
    Faults faults = {0};
    Solution *solution = solve(request, &control, &faults);
    cr_assert_not_null(solution, "%s", faults.items[0].message);
    return solution;
}

static void expect_repeatable(int side, const char *more, const char *iterations,
                              const char *threads) {
    Request request = grid_request(side, more, iterations, threads);
    request.options.bounds = false; /* or the search may end early */
    json_t *answers[2];
    for (int i = 0; i < 2; i++) {
        Solution *solution = solved(&request, (SolveControl){0});
        cr_assert(solution->complete);
        cr_assert_eq(solution->iterations, request.options.max_iterations);
        answers[i] = solution_to_json(request.instance, solution);
        solution_free(solution);
    }
    cr_assert(json_equal(answers[0], answers[1]));
    json_decref(answers[0]);
    json_decref(answers[1]);
    request_free(&request);
}

Test(auto_solver, districts_repeat_exactly) {
    expect_repeatable(20, "'vehicles':[{'capacity':60}]", "9000", "1");
    expect_repeatable(20, "'vehicles':[{'capacity':60,'count':45}]", "9000", "3");
    expect_repeatable(12,
                      "'vehicles':[{'capacity':60,'max_duration':400}],'facilities':[{'node':0}]",
                      "6000", "2");
}

Test(auto_solver, a_cooling_that_recombines_routes_repeats_exactly) {
    expect_repeatable(7, "'vehicles':[{'capacity':25}]", "180000", "2");
}

Test(auto_solver, a_population_repeats_exactly) {
    expect_repeatable(3, "'vehicles':[{'capacity':10}]", "120000", "2");
}

Test(auto_solver, the_portable_scan_gives_the_same_routes) {
    static const char *const kinds[] = {
        "'vehicles':[{'capacity':40}]",
        "'vehicles':[{'capacity':40,'max_duration':300}],'facilities':[{'node':0}]",
        "'vehicles':[{'capacity':40}],'stops':[{'node':5,'demand':9}],'turn_costs':{'left':3}",
    };
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        Request request = grid_request(9, kinds[i], "8000", "1");
        json_t *answers[2];
        for (int avx2 = 0; avx2 < 2; avx2++) {
            request.options.params[AUTO_AVX2] = avx2;
            Solution *solution = solved(&request, (SolveControl){0});
            answers[avx2] = solution_to_json(request.instance, solution);
            solution_free(solution);
        }
        cr_assert(json_equal(answers[0], answers[1]), "%s", kinds[i]);
        json_decref(answers[0]);
        json_decref(answers[1]);
        request_free(&request);
    }
}

/* 24,000 streets are too many for a table of paths. */
Test(auto_solver, a_city_without_a_table_improves_and_repeats) {
    Request request = grid_request(110, "'vehicles':[{'capacity':300}]", "0", "2");
    Solution *first = solved(&request, (SolveControl){0});
    request.options.max_iterations = 4000;
    Solution *later[] = {solved(&request, (SolveControl){0}), solved(&request, (SolveControl){0})};
    cr_assert(first->complete && later[0]->cost < first->cost && later[0]->cost == later[1]->cost);
    solution_free(first);
    solution_free(later[0]);
    solution_free(later[1]);
    request_free(&request);
}

Test(auto_solver, without_a_limit_a_small_search_ends_by_itself) {
    Request request = grid_request(2, "'vehicles':[{'capacity':9}]", "0", "1");
    request.options.max_iterations = INT64_MAX;
    request.options.time_limit = 1e6;
    Solution *solution = solved(&request, (SolveControl){0});
    cr_assert(solution->complete && solution->iterations > 0);
    solution_free(solution);
    request_free(&request);
}

Test(auto_solver, a_resumed_run_is_never_worse) {
    Request request =
        grid_request(10, "'vehicles':[{'capacity':40}],'facilities':[{'node':0}]", "20000", "1");
    Solution *saved = solved(&request, (SolveControl){0});
    saved->iterations = request.options.max_iterations - 10;
    Solution *resumed = solved(&request, (SolveControl){.resume = saved});
    cr_assert_leq(resumed->cost, saved->cost);
    solution_free(saved);
    solution_free(resumed);
    request_free(&request);
}

typedef struct {
    int plans, stop_after;
    double last_cost;
} Watch;

static bool has_seen_enough(void *context) {
    const Watch *watch = context;
    return watch->plans >= watch->stop_after;
}

static void count_plan(void *context, const Solution *solution, const Progress *progress) {
    Watch *watch = context;
    cr_assert(!solution->final && progress->best_cost == solution->cost);
    cr_assert(watch->plans == 0 || solution->cost <= watch->last_cost);
    watch->last_cost = solution->cost;
    watch->plans++;
}

Test(auto_solver, reports_better_plans_and_keeps_the_best_when_cancelled) {
    Request request = grid_request(10, "'vehicles':[{'capacity':40}]", "1000000000", "1");
    Watch watch = {.stop_after = 2};
    Solution *solution =
        solved(&request, (SolveControl){&watch, has_seen_enough, .improved = count_plan});
    cr_assert(solution->complete && solution->cost <= watch.last_cost);
    solution_free(solution);

    Faults faults = {0};
    cr_assert_null(solve(&request, &(SolveControl){&watch, .cancelled = has_seen_enough}, &faults));
    cr_assert_eq(faults.status, STATUS_CANCELLED);
    request_free(&request);
}
