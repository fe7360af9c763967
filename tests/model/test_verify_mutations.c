/* Sound solutions, each spoilt in one way that the verifier must notice. */
#include <criterion/criterion.h>
#include <limits.h>
#include <stdlib.h>

#include "model/verify.h"
#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

static void expect_rejected(const Instance *instance, Solution *solution, const char *change) {
    Faults faults = {0};
    cr_expect_not(verify_and_measure(instance, solution, &faults), "accepted: %s", change);
    cr_expect_eq(faults.status, STATUS_INVALID);
}

static void try_values(const Instance *instance, Solution *solution, int *field, const char *name) {
    static const int wild[] = {INT_MIN, -2, 1000, INT_MAX};
    int sound = *field;
    for (size_t i = 0; i < sizeof wild / sizeof *wild; i++) {
        *field = wild[i];
        expect_rejected(instance, solution, name);
    }
    *field = sound;
}

static void mutate_step(const Instance *instance, Solution *solution, Step *step) {
    Step sound = *step;
    try_values(instance, solution, &step->from, "from");
    try_values(instance, solution, &step->to, "to");
    if (step->item != NONE)
        try_values(instance, solution, &step->item, "item");
    step->to = (step->to + 1) % instance->node_count;
    expect_rejected(instance, solution, "another end");
    *step = sound;
    if (step->item != NONE && (step->type == STEP_SERVE || step->type == STEP_DRIVE)) {
        step->type = step->type == STEP_SERVE ? STEP_DRIVE : STEP_SERVE;
        expect_rejected(instance, solution, "serving and driving swapped");
    }
    *step = sound;
}

static void mutate(const Instance *instance, Solution *solution) {
    Route *route = &solution->routes[0];
    for (int i = 0; i < route->step_count; i++)
        mutate_step(instance, solution, &route->steps[i]);
    try_values(instance, solution, &route->depot, "depot");
    try_values(instance, solution, &route->vehicle, "vehicle");
    solution->route_count--;
    expect_rejected(instance, solution, "a route dropped");
    solution->route_count++;

    cr_assert(verify_and_measure(instance, solution, &(Faults){0}));
    cr_expect(verify_claims(instance, solution, &(Faults){0}));
    solution->cost += 0.01;
    cr_expect_not(verify_claims(instance, solution, &(Faults){0}));
    route->cost += 0.01;
    cr_expect_not(verify_claims(instance, solution, &(Faults){0}));
}

Test(verify, rejects_mutated_solutions, .timeout = 120) {
    int mutated = 0;
    for (uint64_t seed = 1; seed <= 60; seed++) {
        char *text = random_instance(seed, BASIC_RULES);
        Request request;
        Solution *solution = solve_text(&request, text, 20, seed);
        if (solution->route_count > 0) {
            mutate(request.instance, solution);
            mutated++;
        }
        solution_free(solution);
        request_free(&request);
        free(text);
    }
    cr_expect_gt(mutated, 30);
}
