/* The default solver against the brute force. OPTIMUM_INSTANCES makes a longer run, and
 * OPTIMUM_SEED is the first seed of every test. */
#include <criterion/criterion.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/minmax.h"
#include "graph/profiles.h"
#include "model/days.h"
#include "tests/support/brute_force.h"
#include "tests/support/compiled.h"
#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

enum { INSTANCES = 60, ITERATIONS = 20000 };

TestSuite(optimum, .timeout = 240);

/* The brute force knows only costs. A fixed cost above all others makes it count routes. */
static bool has_fewest_routes(Instance *instance, const Solution *solution, Outcome *best) {
    for (int i = 0; i < instance->vehicle_count; i++)
        instance->vehicles[i].fixed_cost += 1e6;
    *best = brute_force(instance);
    return fabs(solution->cost + 1e6 * solution->route_count - best->cost) < 1e-3;
}

static Outcome optimum_within(Instance *instance, double duration) {
    for (int i = 0; i < instance->vehicle_count; i++)
        instance->vehicles[i].max_duration = fmin(instance->vehicles[i].max_duration, duration);
    return brute_force(instance);
}

/* Nothing as short is cheaper, and anything shorter serves less. */
static bool has_shortest_longest(Instance *instance, const Solution *solution, Outcome *best) {
    double longest = 0;
    for (int i = 0; i < solution->route_count; i++)
        longest = fmax(longest, solution->routes[i].duration);
    *best = brute_force(instance);
    Outcome as_short = optimum_within(instance, longest);
    Outcome shorter = optimum_within(instance, longest - 1e-3);
    return (compare_left_out(&as_short, best) > 0 || solution->cost < as_short.cost + 1e-3) &&
           (longest == 0 || compare_left_out(&shorter, best) > 0);
}

static bool is_cheapest(Instance *instance, const Solution *solution, Outcome *best) {
    *best = brute_force(instance);
    return fabs(solution->cost - best->cost) < 1e-3;
}

/* Of a task with several passes, one is enough. */
static bool small_vehicles_serve(const Instance *instance, const Unserved *task) {
    Instance small = *instance;
    small.vehicles = calloc((size_t)instance->vehicle_count, sizeof *small.vehicles);
    cr_assert_not_null(small.vehicles);
    for (int i = 0; i < instance->vehicle_count; i++) {
        small.vehicles[i] = instance->vehicles[i];
        memset(small.vehicles[i].size, 0, sizeof small.vehicles[i].size);
    }
    small.links = calloc((size_t)instance->link_count + 1, sizeof *small.links);
    cr_assert_not_null(small.links);
    for (int i = 0; i < instance->link_count; i++) {
        small.links[i] = instance->links[i];
        small.links[i].passes = !task->is_stop && i == task->item ? 1 : small.links[i].passes;
    }
    bool serves = brute_force_serves(&small, task);
    free(small.links);
    free(small.vehicles);
    return serves;
}

static bool has_days_off(const Instance *instance) {
    bool found = false;
    for (int i = 0; i < instance->vehicle_count; i++)
        found |= vehicle_days(instance, &instance->vehicles[i]) != all_days(instance);
    return found;
}

static bool has_true_reason(const Instance *instance, const Unserved *task) {
    bool is_closed = !task->is_stop && instance->links[task->item].closed;
    if (is_closed != (task->reason == REASON_CLOSED))
        return false;
    if (task->reason == REASON_TOO_LARGE && !small_vehicles_serve(instance, task))
        return false;
    if (task->reason == REASON_DAYS && !has_days_off(instance))
        return false;
    return task->reason >= REASON_FLEET_FULL || !brute_force_serves(instance, task);
}

/* A reason, a bound and `optimal` are claims about every valid plan. */
static bool expect_true_claims(const Instance *instance, const Solution *solution, uint64_t seed) {
    bool all_true = true;
    for (int i = 0; i < solution->unserved_count; i++) {
        const Unserved *task = &solution->unserved[i];
        bool is_true = has_true_reason(instance, task);
        cr_expect(is_true, "seed %" PRIu64 ": %s %d is not %s: %s", seed,
                  task->is_stop ? "stop" : "link", task->item + 1, reason_name(task->reason),
                  task->detail);
        all_true &= is_true;
    }
    if (isnan(solution->lower_bound))
        return all_true;
    double optimum = brute_force(instance).cost;
    bool holds = solution->lower_bound <= optimum + 1e-6 &&
                 (!solution_is_optimal(solution) || solution->cost < optimum + 1e-3);
    cr_expect(holds, "seed %" PRIu64 ": the bound is %g and the cost %g, but the optimum is %g",
              seed, solution->lower_bound, solution->cost, optimum);
    return all_true && holds;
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

static bool uses(const Request *request, Rule rule) {
    char pointer[80];
    return rule_is_used(rule, request->instance, &request->options, pointer, sizeof pointer);
}

/* A path that is neither the cheapest nor the quickest can be the best if it passes a node just
 * when a break is due, or fills time that would be paid for anyway. */
static bool detours_may_pay(const Request *request) {
    return uses(request, RULE_BREAKS) ||
           ((uses(request, RULE_TIME_COST) || uses(request, RULE_OVERTIME)) &&
            (uses(request, RULE_TIME_WINDOWS) || uses(request, RULE_FACILITY_HOURS)));
}

static void keep_smallest(Instance *instance, DayPatterns *patterns, Days working) {
    int fewest = MAX_DAYS;
    for (int i = 0; i < patterns->count; i++)
        if (!(patterns->items[i] & ~working))
            fewest = min_int(fewest, days_count(patterns->items[i]));
    Days *kept = ARENA_NEW(&instance->arena, Days, patterns->count);
    cr_assert_not_null(kept);
    int count = 0;
    for (int i = 0; i < patterns->count; i++)
        if (days_count(patterns->items[i]) <= fewest)
            kept[count++] = patterns->items[i];
    *patterns = (DayPatterns){kept, count};
}

/* Of the patterns on which vehicles work, the search tries only those with the fewest days, and a
 * warning says so. Its claims must hold for the others too. */
static void drop_untried_patterns(Instance *instance) {
    Days working = 0;
    for (int i = 0; i < instance->vehicle_count; i++)
        working |= vehicle_days(instance, &instance->vehicles[i]);
    for (int i = 0; i < instance->link_count; i++)
        keep_smallest(instance, &instance->links[i].need.patterns, working);
    for (int i = 0; i < instance->stop_count; i++)
        keep_smallest(instance, &instance->stops[i].need.patterns, working);
}

/* It may change the instance. */
typedef bool IsBest(Instance *instance, const Solution *solution, Outcome *best);

/* A request that fails is printed on a line of its own, as `arcroute solve` takes it. One that
 * misses the optimum where that is allowed is added to `misses`, and makes the result false. */
static bool compare_one(const char *objective, IsBest *judge, Rules rules, uint64_t seed,
                        Buffer *misses) {
    char *instance = random_instance(seed, rules);
    char *text = NULL;
    cr_assert_gt(asprintf(&text, "{\"objective\":\"%s\",\"instance\":%s}", objective, instance), 0);
    Request request;
    Solution *solution = solve_text(&request, text, ITERATIONS, 1);
    bool is_honest = expect_true_claims(request.instance, solution, seed);
    Outcome found = outcome_of(request.instance, solution);
    Outcome best;
    drop_untried_patterns(request.instance);
    bool is_best = judge(request.instance, solution, &best);
    bool is_good_enough = compare_left_out(&found, &best) == 0 &&
                          (is_best || request.options.objective == OBJECTIVE_LONGEST_ROUTE ||
                           detours_may_pay(&request) || has_choice_of_paths(instance));
    cr_expect(is_good_enough,
              "seed %" PRIu64 ": %d left out at cost %g, but the optimum is %d at %g%s", seed,
              found.left_out, found.cost, best.left_out, best.cost,
              found.left_out == best.left_out && compare_left_out(&found, &best) != 0
                  ? ", of other priorities"
                  : "");
    if (!is_best && is_good_enough)
        buffer_format(misses, "%s\n", text);
    if (!is_honest || !is_good_enough)
        fprintf(stderr, "%s\n", text);
    solution_free(solution);
    request_free(&request);
    free(instance);
    free(text);
    return is_best || !is_good_enough;
}

/* One instance in `rarity` may miss the optimum, of those where a miss is allowed at all. */
static void compare_for(const char *objective, IsBest *judge, Rules rules, uint64_t first_seed,
                        uint64_t rarity) {
    uint64_t instances = number_from_environment("OPTIMUM_INSTANCES", INSTANCES);
    first_seed = number_from_environment("OPTIMUM_SEED", first_seed);
    uint64_t miss_count = 0;
    Buffer misses = {0};
    for (uint64_t seed = first_seed; seed < first_seed + instances; seed++)
        miss_count += !compare_one(objective, judge, rules, seed, &misses);
    if (miss_count > instances / rarity) {
        cr_expect_fail("%" PRIu64 " of %" PRIu64 " miss the optimum", miss_count, instances);
        fputs(misses.bytes, stderr);
    }
    buffer_free(&misses);
}

static void compare(Rules rules, uint64_t first_seed) {
    compare_for("cost", is_cheapest, rules, first_seed, 50);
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

/* Few of the instances with all rules lack every rule of a real operation. */
Test(optimum, any_mix_of_the_simpler_rules) {
    compare(RULE(CLOSED_LINKS) - 1, 7000);
}

Test(optimum, roads) {
    compare(BASIC_RULES | ROAD_RULES, 11000);
}

Test(optimum, money) {
    compare(BASIC_RULES | MONEY_RULES, 12000);
}

Test(optimum, breaks_and_windows) {
    compare(BASIC_RULES | CLOCK_RULES, 13000);
}

Test(optimum, paid_breaks_and_waiting) {
    compare(BASIC_RULES | CLOCK_RULES | MONEY_RULES, 14000);
}

Test(optimum, order_passes_and_pins) {
    compare(BASIC_RULES | ORDER_RULES, 15000);
}

Test(optimum, days_and_fleets) {
    compare(BASIC_RULES | DAY_RULES, 16000);
}

Test(optimum, days_passes_and_pins) {
    Rules with_days = BASIC_RULES | DAY_RULES;
    compare(with_days | ORDER_RULES, 17000);
}

Test(optimum, any_mix_of_rules_on_one_day) {
    compare(ALL_RULES & ~RULE(DAYS), 18000);
}

Test(optimum, days_breaks_and_windows) {
    compare(BASIC_RULES | DAY_RULES | CLOCK_RULES, 19000);
}

/* Among all rules, about 1 instance in 200 has a task that can be served only by a detour: to let a
 * break begin in its short window, or to turn round at a facility that has hours. The search misses
 * those with or without days. */
Test(optimum, days_with_any_rules_but_breaks_and_hours) {
    compare(ALL_RULES & ~(RULE(BREAKS) | RULE(FACILITY_HOURS)), 20000);
}

Test(optimum, fewest_routes) {
    compare_for("vehicles", has_fewest_routes, ALL_RULES, 9000, 50);
}

Test(optimum, shortest_longest_route) {
    compare_for("longest_route", has_shortest_longest, RULE(CLOSED_LINKS) - 1, 10000, 50);
}

/* The least saving of time counts here, and the search does not find all that a break at an exact
 * moment offers, or turning round at a facility that has opening hours. About 3 in 100 miss. */
Test(optimum, shortest_longest_route_under_all_rules) {
    compare_for("longest_route", has_shortest_longest, ALL_RULES & ~RULE(DAYS), 10000, 15);
}

/* A smaller vehicle would pass the bounds on time in these, but has no real route. */
Test(optimum, size_is_the_reason_only_if_a_smaller_vehicle_would_do) {
    static const uint64_t seeds[] = {10224, 10268};
    Buffer misses = {0};
    for (size_t i = 0; i < sizeof seeds / sizeof *seeds; i++)
        cr_expect(compare_one("cost", is_cheapest, ALL_RULES & ~RULE(DAYS), seeds[i], &misses));
    buffer_free(&misses);
}
