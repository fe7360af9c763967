#include "tests/support/compiled.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

static void compile(Compiled *compiled, const char *text, bool published) {
    Faults faults = {0};
    Deadline never = {.at = INFINITY};
    compiled->instance = instance_from_text(text);
    compiled->options = (Options){.time_limit = INFINITY,
                                  .max_iterations = INT64_MAX,
                                  .seed = 1,
                                  .threads = 1,
                                  .published = published};
    compiled->problem = problem_compile(compiled->instance, &compiled->options, &never, &faults);
    cr_assert_not_null(compiled->problem, "%s", faults.items[0].message);
    cr_assert(run_init(&compiled->run, compiled->problem, &compiled->options, never));
}

void compile_text(Compiled *compiled, const char *text) {
    compile(compiled, text, false);
}

void compile_for_published(Compiled *compiled, uint64_t seed, Rules allowed) {
    char *text = random_instance(seed, allowed);
    compile(compiled, text, true);
    free(text);
}

void compile_random(Compiled *compiled, uint64_t seed, Rules allowed) {
    char *text = random_instance(seed, allowed);
    compile_text(compiled, text);
    free(text);
}

void compiled_free(Compiled *compiled) {
    run_free(&compiled->run);
    problem_free(compiled->problem);
    instance_free(compiled->instance);
}

void random_modes(const Problem *problem, Random *random, int *modes) {
    for (int i = 0; i < problem->task_count; i++)
        modes[i] =
            problem->tasks[i].first_mode + random_below(random, problem->tasks[i].mode_count);
    random_shuffle(random, modes, problem->task_count);
}

static void write_street(FILE *out, Random *random, int from, int to, int one_way_period) {
    bool one_way = one_way_period && random_below(random, one_way_period) == 0;
    bool turned = random_below(random, 2);
    int cost = 1 + random_below(random, 20);
    int time = 1 + random_below(random, 9);
    fprintf(out, "%s{'from':%d,'to':%d,'cost':%d,'time':%d,'demand':%d,'oneway':%s}",
            from == 0 && to == 1 ? "" : ",", turned ? to : from, turned ? from : to, cost, time,
            1 + random_below(random, 5), one_way ? "true" : "false");
}

char *grid_instance(uint64_t seed, int side, int one_way_period, const char *more) {
    Random random = {seed};
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    cr_assert_not_null(out);
    fputs("{'nodes':[", out);
    for (int node = 0; node < side * side; node++)
        fprintf(out, "%s{'id':%d,'x':%d,'y':%d}", node ? "," : "", node, node % side, node / side);
    fputs("],'links':[", out);
    for (int node = 0; node < side * side; node++) {
        if (node % side + 1 < side)
            write_street(out, &random, node, node + 1, one_way_period);
        if (node / side + 1 < side)
            write_street(out, &random, node, node + side, one_way_period);
    }
    fprintf(out, "],'depots':[{'id':'yard','node':%d}],%s}", side / 2 * (side + 1), more);
    cr_assert_eq(fclose(out), 0);
    return text;
}

/* Each slot gets no visit or one to any facility: a number in base facilities + 1. */
Cost cheapest_facility_visits(Compiled *compiled, const int *modes, int count) {
    const Problem *problem = compiled->problem;
    int base = problem->facility_count + 1;
    int combinations = 1;
    for (int slot = 0; slot < count; slot++)
        combinations *= base;
    Cost least = BOUNDLESS;
    for (int combination = 0; combination < combinations; combination++) {
        int visits[16];
        int length = 0;
        for (int i = 0, digits = combination; i < count; i++, digits /= base) {
            if (!problem->delivers)
                visits[length++] = modes[i];
            if (digits % base)
                visits[length++] = problem->first_facility_mode + digits % base - 1;
            if (problem->delivers)
                visits[length++] = modes[i];
        }
        RouteMeasure route = route_measure(problem, &compiled->run.oracle, 0, visits, length);
        least = route.feasible ? min_i64(least, route.cost) : least;
    }
    return least;
}
