/* The default solver against the brute force. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

enum { INSTANCES = 100, ITERATIONS = 3000 };

TestSuite(optimum, .timeout = 240);

static int mandatory_left_out(const Instance *instance, const Solution *solution) {
    int count = 0;
    for (int i = 0; i < solution->unserved_count; i++)
        count += !unserved_need(instance, &solution->unserved[i])->optional;
    return count;
}

static void compare(Rules rules, uint64_t first_seed) {
    for (uint64_t seed = first_seed; seed < first_seed + INSTANCES; seed++) {
        char *text = random_instance(seed, rules);
        Request request;
        Solution *solution = solve_text(&request, text, ITERATIONS, 1);
        Optimum best = brute_force(request.instance);
        int left_out = mandatory_left_out(request.instance, solution);
        cr_expect(left_out == best.left_out && fabs(solution->cost - best.cost) < 1e-3,
                  "seed %d: %d left out at cost %g, but the optimum is %d at %g: %s", (int)seed,
                  left_out, solution->cost, best.left_out, best.cost, text);
        solution_free(solution);
        request_free(&request);
        free(text);
    }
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
