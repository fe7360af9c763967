/* The pool of routes, and set partitioning over it against a dynamic program over sets of tasks. */
#include <criterion/criterion.h>

#include "base/buffer.h"
#include "solvers/auto/partitioning.h"
#include "tests/support/compiled.h"

enum { STOPS = 10, PLANS = 60 };

static const Deadline NEVER = {INFINITY};

typedef struct {
    Compiled compiled;
    RoutePool pool;
    Plan plan;
    Random random;
} Trial;

/* Stops of demand 1 in the plane, with two depots that have so many vehicles each. */
static void begin(Trial *trial, uint64_t seed, int stops, int capacity, int vehicles) {
    Buffer text = {0};
    trial->random = (Random){seed};
    buffer_add_text(&text, "{'travel':{'metric':'euclidean_rounded'},'nodes':[");
    for (int i = 0; i < stops + 2; i++) {
        int x = random_below(&trial->random, 100);
        buffer_format(&text, "%s{'id':%d,'x':%d,'y':%d}", i ? "," : "", i, x,
                      random_below(&trial->random, 100));
    }
    buffer_add_text(&text, "],'depots':[{'node':0},{'node':1}],'stops':[");
    for (int i = 0; i < stops; i++)
        buffer_format(&text, "%s{'node':%d,'demand':1}", i ? "," : "", i + 2);
    buffer_format(&text, "],'vehicles':[{'capacity':%d,'count':%d}]}", capacity, vehicles);
    compile_text(&trial->compiled, text.bytes);
    buffer_free(&text);
    Run *run = &trial->compiled.run;
    cr_assert(route_pool_init(&trial->pool, &run->arena, run->problem) &&
              plan_init(&trial->plan, &run->arena, run->problem));
}

/* Routes of `least` to `most` tasks, from the two depots in turn. */
static void draw_plan(Trial *trial, int least, int most) {
    const Problem *problem = trial->compiled.problem;
    int modes[64];
    random_modes(problem, &trial->random, modes);
    plan_clear(&trial->plan);
    for (int first = 0; first < problem->task_count;) {
        int count = least + random_below(&trial->random, most - least + 1);
        count = min_int(count, problem->task_count - first);
        plan_add_route(&trial->plan, trial->plan.route_count % 2, &modes[first], count);
        first += count;
    }
}

static void add_plan(Trial *trial, double cost) {
    route_pool_add(&trial->pool, &trial->compiled.run.oracle, &trial->plan, cost);
}

/* With any number of vehicles. */
static Cost cheapest_partition(const RoutePool *pool) {
    Cost least[1 << STOPS] = {0};
    for (int tasks = 1; tasks < 1 << STOPS; tasks++)
        least[tasks] = BOUNDLESS;
    for (int i = 0; i < pool->count; i++) {
        int own = 0;
        for (int at = 0; at < pool->routes[i].route.count; at++)
            own |= 1 << pool->problem->modes[route_pool_visits(pool, i)[at]].task;
        for (int tasks = 0; tasks < 1 << STOPS; tasks++)
            if ((tasks & own) == own)
                least[tasks] = min_i64(least[tasks], least[tasks ^ own] + pool->routes[i].cost);
    }
    return least[(1 << STOPS) - 1];
}

/* Returns whether the result is the cheapest partition. */
static bool partition(uint64_t seed, int vehicles) {
    Trial trial;
    begin(&trial, seed, STOPS, 4, vehicles);
    for (int i = 0; i <= PLANS; i++) {
        draw_plan(&trial, i < PLANS ? 1 : 3, i < PLANS ? 5 : 4);
        add_plan(&trial, 0);
    }
    Run *run = &trial.compiled.run;
    Score before = run_judge(run, &trial.plan);
    cr_assert_eq(before.missing, 0);
    cr_assert(partition_routes(&trial.pool, &trial.plan, INT32_MAX, &NEVER));
    Score after = run_judge(run, &trial.plan);
    Cost cheapest = cheapest_partition(&trial.pool);
    cr_assert(after.missing == 0 && cheapest <= after.cost && after.cost <= before.cost, "seed %d",
              (int)seed);
    compiled_free(&trial.compiled);
    return after.cost == cheapest;
}

Test(partitioning, nearly_always_finds_the_cheapest_partition_of_a_small_pool) {
    int found = 0;
    for (uint64_t seed = 0; seed < 50; seed++)
        found += partition(seed, STOPS);
    cr_expect_geq(found, 45);
}

Test(partitioning, keeps_the_counts_of_vehicles) {
    int found = 0;
    for (uint64_t seed = 0; seed < 50; seed++)
        found += partition(seed, 2);
    cr_expect(found > 0 && found < 45, "the counts should bar some cheapest partitions: %d", found);
}

Test(partitioning, leaves_a_plan_alone_whose_routes_are_not_in_the_pool) {
    Trial trial;
    begin(&trial, 1, STOPS, 5, STOPS);
    draw_plan(&trial, 5, 5);
    add_plan(&trial, 0);
    draw_plan(&trial, 1, 1);
    cr_assert(partition_routes(&trial.pool, &trial.plan, INT32_MAX, &NEVER));
    cr_expect_eq(trial.plan.route_count, STOPS);
    compiled_free(&trial.compiled);
}

Test(route_pool, keeps_the_cheapest_order_and_no_overloaded_route) {
    Trial trial;
    begin(&trial, 1, 5, 5, 1);
    Cost least = BOUNDLESS;
    for (int i = 0; i < 30; i++) {
        draw_plan(&trial, 5, 5);
        add_plan(&trial, 0);
        least = min_i64(least, run_judge(&trial.compiled.run, &trial.plan).cost);
    }
    cr_assert_eq(trial.pool.count, 1);
    cr_expect_eq(trial.pool.routes[0].cost, least);
    cr_expect_eq(route_measure(trial.compiled.problem, &trial.compiled.run.oracle, 0,
                               route_pool_visits(&trial.pool, 0), 5)
                     .cost,
                 least);
    compiled_free(&trial.compiled);

    begin(&trial, 1, 5, 4, 1);
    draw_plan(&trial, 5, 5);
    add_plan(&trial, 0);
    cr_expect_eq(trial.pool.count, 0);
    compiled_free(&trial.compiled);
}

Test(route_pool, when_full_keeps_the_routes_of_the_cheapest_plan) {
    Trial trial;
    Plan first;
    begin(&trial, 1, 60, 6, 60);
    cr_assert(plan_init(&first, &trial.compiled.run.arena, trial.compiled.problem));
    for (int i = 0; i < POOL_ROUTES / 4; i++) {
        draw_plan(&trial, 6, 6);
        add_plan(&trial, i);
        if (i == 0)
            plan_copy(&first, &trial.plan);
    }
    for (int route = 0; route < first.route_count; route++) {
        int known = route_pool_find(&trial.pool, &first, route);
        cr_assert_neq(known, NONE);
        cr_expect_arr_eq(route_pool_visits(&trial.pool, known), plan_visits(&first, route),
                         6 * sizeof(int));
    }
    compiled_free(&trial.compiled);
}
