/* The default solver against the brute force. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "graph/quickest.h"
#include "tests/support/brute_force.h"
#include "tests/support/compiled.h"
#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

enum { INSTANCES = 60, ITERATIONS = 20000 };

TestSuite(optimum, .timeout = 240);

static int mandatory_left_out(const Instance *instance, const Solution *solution) {
    int count = 0;
    for (int i = 0; i < solution->unserved_count; i++)
        count += !unserved_need(instance, &solution->unserved[i])->optional;
    return count;
}

/* The brute force knows only costs. A fixed cost above all others makes it count routes. */
static bool has_fewest_routes(Instance *instance, const Solution *solution, Optimum *best) {
    for (int i = 0; i < instance->vehicle_count; i++)
        instance->vehicles[i].fixed_cost += 1e6;
    *best = brute_force(instance);
    return fabs(solution->cost + 1e6 * solution->route_count - best->cost) < 1e-3;
}

static Optimum optimum_within(Instance *instance, double duration) {
    for (int i = 0; i < instance->vehicle_count; i++)
        instance->vehicles[i].max_duration = fmin(instance->vehicles[i].max_duration, duration);
    return brute_force(instance);
}

/* Nothing as short is cheaper, and anything shorter serves less. */
static bool has_shortest_longest(Instance *instance, const Solution *solution, Optimum *best) {
    double longest = 0;
    for (int i = 0; i < solution->route_count; i++)
        longest = fmax(longest, solution->routes[i].duration);
    *best = brute_force(instance);
    Optimum as_short = optimum_within(instance, longest);
    return (as_short.left_out > best->left_out || solution->cost < as_short.cost + 1e-3) &&
           (longest == 0 || optimum_within(instance, longest - 1e-3).left_out > best->left_out);
}

static bool is_cheapest(Instance *instance, const Solution *solution, Optimum *best) {
    *best = brute_force(instance);
    return fabs(solution->cost - best->cost) < 1e-3;
}

/* A reason, a bound and `optimal` are claims about every valid plan. */
static void expect_true_claims(const Instance *instance, const Solution *solution,
                               const char *text) {
    for (const Unserved *task = solution->unserved;
         task < solution->unserved + solution->unserved_count; task++)
        cr_expect(task->reason >= REASON_FLEET_FULL || !brute_force_serves(instance, task),
                  "%s in %s", task->detail, text);
    if (!isnan(solution->lower_bound))
        cr_expect_leq(solution->lower_bound, brute_force(instance).cost + 1e-6, "%s", text);
}

/* The search prices a whole route on the cheapest paths or on the quickest, and mixes them only
 * afterwards. Where they differ, it can therefore miss the best order of the tasks. */
static bool has_choice_of_paths(const char *instance) {
    Compiled compiled;
    compile_text(&compiled, instance);
    bool differ = quickest_paths_differ(compiled.problem);
    compiled_free(&compiled);
    return differ;
}

static void compare_for(const char *objective,
                        bool (*is_optimal)(Instance *, const Solution *, Optimum *), Rules rules,
                        uint64_t first_seed) {
    int misses = 0;
    for (uint64_t seed = first_seed; seed < first_seed + INSTANCES; seed++) {
        char *instance = random_instance(seed, rules);
        char *text = NULL;
        cr_assert_gt(asprintf(&text, "{'objective':'%s','instance':%s}", objective, instance), 0);
        Request request;
        Solution *solution = solve_text(&request, text, ITERATIONS, 1);
        expect_true_claims(request.instance, solution, text);
        Optimum best;
        int left_out = mandatory_left_out(request.instance, solution);
        bool is_best = is_optimal(request.instance, solution, &best);
        bool may_miss =
            request.options.objective == OBJECTIVE_LONGEST_ROUTE || has_choice_of_paths(instance);
        misses += !is_best;
        cr_expect((is_best || (may_miss && !solution_is_optimal(solution))) &&
                      left_out == best.left_out,
                  "seed %d: %d left out at cost %g, but the optimum is %d at %g: %s", (int)seed,
                  left_out, solution->cost, best.left_out, best.cost, text);
        solution_free(solution);
        request_free(&request);
        free(instance);
        free(text);
    }
    cr_expect_leq(misses, INSTANCES / 50);
}

static void compare(Rules rules, uint64_t first_seed) {
    compare_for("cost", is_cheapest, rules, first_seed);
}

Test(optimum, street_networks) {
    compare(RULE(STREETS) | RULE(ONE_WAY) | RULE(WINDY) | RULE(SEVERAL_DEPOTS), 1000);
}

Test(optimum, stops_matrices_and_metrics) {
    compare(RULE(STOPS) | RULE(WINDY) | RULE(SEVERAL_DEPOTS) | RULE(MAX_DURATION), 2000);
}

Test(optimum, fleets) {
    compare(BASIC_RULES & ~RULE(FACILITIES), 3000);
}

Test(optimum, all_basic_rules) {
    compare(BASIC_RULES, 4000);
}

Test(optimum, turns_and_kerbs) {
    compare(BASIC_RULES | RULE(TURNS) | RULE(KERBS), 5000);
}

Test(optimum, windows_and_shifts) {
    compare(BASIC_RULES | RULE(TIME_WINDOWS) | RULE(SHIFT) | RULE(END_DEPOT), 6000);
}

Test(optimum, any_mix_of_rules) {
    compare(ALL_RULES, 7000);
    compare(ALL_RULES, 18000);
}

Test(optimum, fewest_routes) {
    compare_for("vehicles", has_fewest_routes, ALL_RULES, 9000);
}

Test(optimum, shortest_longest_route) {
    compare_for("longest_route", has_shortest_longest, ALL_RULES, 10000);
}
