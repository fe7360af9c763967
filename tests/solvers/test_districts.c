/* The default solver on problems that are too large to search whole, under every kind of rule. The
 * verifier has passed each solution that these tests see. */
#include <criterion/criterion.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "tests/support/compiled.h"
#include "tests/support/fixtures.h"

TestSuite(districts, .timeout = 600);

/* A grid of this side has 1,104 streets. */
enum { SIDE = 24, NODES = SIDE * SIDE };

static json_t *plan_grid(const char *more, json_t *settings) {
    char *text = grid_instance(11, SIDE, 9, more);
    json_t *solution = answer_for(text, settings);
    free(text);
    return solution;
}

static json_t *counted(int iterations, const char *objective) {
    return json_pack("{si ss sb}", "max_iterations", iterations, "objective", objective, "bound",
                     0);
}

static size_t size_of(const json_t *solution, const char *key) {
    return json_array_size(json_object_get(solution, key));
}

static bool is_complete(const json_t *solution) {
    return json_is_true(json_object_get(solution, "complete"));
}

static void add_stops(Buffer *more, Random *random) {
    static const char *const kinds[] = {"", ",'time_window':[300,900]", ",'penalty':15",
                                        ",'skills':['crane']"};
    buffer_format(more, "'stops':[");
    for (int i = 0; i < 40; i++)
        buffer_format(more, "%s{'node':%d,'demand':2%s}", i ? "," : "", random_below(random, NODES),
                      kinds[random_below(random, 4)]);
    buffer_format(more, "],");
}

Test(districts, random_rules_give_complete_plans_that_improve) {
    static const char *const objectives[] = {"cost", "vehicles", "longest_route"};
    for (int seed = 0; seed < 12; seed++) {
        Random random = {(uint64_t)seed};
        Buffer more = {0};
        if (seed % 2)
            add_stops(&more, &random);
        if (random_below(&random, 2))
            buffer_format(&more, "'facilities':[{'node':0,'time':9},{'node':300}],'flow':'%s',",
                          random_below(&random, 2) ? "collect" : "deliver");
        if (random_below(&random, 2))
            buffer_format(&more, "'turn_costs':{'left':2,'u_turn':9},");
        buffer_format(&more,
                      "'vehicles':[{'capacity':150,'count':60,'max_duration':2500,'fixed_cost':%d},"
                      "{'capacity':90,'count':9,'skills':['crane']}]",
                      50 * random_below(&random, 2));
        json_t *plans[2];
        for (int i = 0; i < 2; i++) {
            json_t *settings = counted(i * 8000, objectives[seed % 3]);
            json_object_set_new(settings, "threads", json_integer(1 + seed / 6));
            plans[i] = plan_grid(more.bytes, settings);
        }
        const char *measure = seed % 3 == 2 ? "longest_duration" : "cost";
        cr_assert(is_complete(plans[1]), "seed %d", seed);
        if (seed % 3 == 1)
            cr_assert_leq(size_of(plans[1], "routes"), size_of(plans[0], "routes"), "seed %d",
                          seed);
        else
            cr_assert_lt(number_in(plans[1], measure), number_in(plans[0], measure), "seed %d",
                         seed);
        json_decref(plans[0]);
        json_decref(plans[1]);
        buffer_free(&more);
    }
}

/* The first plan leaves room in its trips, so it needs more vehicles than there are. */
Test(districts, a_tight_fleet_serves_everything) {
    const char *fleet = "'vehicles':[{'capacity':168,'count':20}]";
    json_t *first = plan_grid(fleet, counted(0, "cost"));
    json_t *later = plan_grid(fleet, counted(20000, "cost"));
    cr_assert(!is_complete(first) && is_complete(later), "%zu and %zu unserved",
              size_of(first, "unserved"), size_of(later, "unserved"));
    json_decref(first);
    json_decref(later);
}

Test(districts, a_fleet_that_is_too_small_is_filled) {
    json_t *solution = plan_grid("'vehicles':[{'capacity':300,'count':6}]", counted(5000, "cost"));
    cr_assert_eq(size_of(solution, "routes"), 6);
    cr_assert_lt(size_of(solution, "unserved"), 500, "%zu", size_of(solution, "unserved"));
    json_decref(solution);
}

Test(districts, the_longest_route_is_shared_among_all_vehicles) {
    const char *fleet = "'vehicles':[{'capacity':3000,'count':10}]";
    json_t *solution = plan_grid(fleet, counted(30000, "longest_route"));
    cr_assert_eq(size_of(solution, "routes"), 10, "%zu", size_of(solution, "routes"));
    double mean = 0;
    for (size_t i = 0; i < 10; i++)
        mean += number_in(json_array_get(json_object_get(solution, "routes"), i), "duration") / 10;
    double longest = number_in(solution, "longest_duration");
    cr_assert_lt(longest, 1.1 * mean, "%g against a mean of %g", longest, mean);
    json_decref(solution);
}

Test(districts, replanning_is_never_worse_and_takes_new_tasks) {
    const char *fleet = "'vehicles':[{'capacity':300}]";
    json_t *earlier = plan_grid(fleet, counted(8000, "cost"));
    json_t *again =
        plan_grid(fleet, json_pack("{si sO}", "max_iterations", 500, "start_from", earlier));
    json_t *grown = plan_grid("'vehicles':[{'capacity':300}],'stops':[{'node':7,'demand':3}]",
                              json_pack("{si sO}", "max_iterations", 0, "start_from", earlier));
    cr_assert_leq(number_in(again, "cost"), number_in(earlier, "cost"));
    cr_assert(is_complete(grown) && number_in(grown, "moved_tasks") <= 1);
    json_decref(earlier);
    json_decref(again);
    json_decref(grown);
}
