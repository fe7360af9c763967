/* Small instances on which the obvious search gives a wrong answer or a needlessly poor one. */
#include <criterion/criterion.h>

#include "base/buffer.h"
#include "tests/support/compiled.h"
#include "tests/support/fixtures.h"

TestSuite(claims, .timeout = 240);

static json_t *plan_for(const char *text, int iterations, int seed) {
    return answer_for(text, json_pack("{si si}", "max_iterations", iterations, "seed", seed));
}

static size_t route_count(const json_t *solution) {
    return json_array_size(json_object_get(solution, "routes"));
}

Test(claims, a_dearer_path_is_taken_where_only_it_is_quick_enough) {
    json_t *solution = plan_for(
        "{'links':[{'from':1,'to':2,'cost':10,'time':100},{'from':1,'to':2,'cost':30,'time':5},"
        "{'from':2,'to':3,'cost':1,'demand':1}],'depots':[{'node':1}],'vehicles':[{'max_duration':"
        "110}]}",
        200, 1);
    cr_assert(json_is_true(json_object_get(solution, "complete")));
    cr_assert_eq(number_in(solution, "cost"), 30 + 1 + 1 + 10);
    json_decref(solution);
}

Test(claims, a_fixed_cost_does_not_outrank_the_longest_route) {
    json_t *solution = answer_for(
        "{'links':[{'from':1,'to':2,'cost':7,'demand':1},{'from':1,'to':3,'cost':7,'demand':1}],"
        "'depots':[{'node':1}],'vehicles':[{'count':2,'fixed_cost':100000}]}",
        json_pack("{si ss}", "max_iterations", 2000, "objective", "longest_route"));
    cr_assert_eq(number_in(solution, "longest_duration"), 14);
    json_decref(solution);
}

/* No street of the ring pays for the way out to it, and all thirty together do. */
Test(claims, optional_streets_that_pay_only_together_are_served) {
    Buffer text = {0};
    buffer_format(&text,
                  "{'depots':[{'node':99}],'vehicles':[{}],'links':[{'from':99,'to':0,'cost':200}");
    for (int i = 0; i < 30; i++)
        buffer_format(&text, ",{'from':%d,'to':%d,'cost':10,'demand':1,'penalty':25}", i,
                      (i + 1) % 30);
    buffer_format(&text, "]}");
    json_t *solution = plan_for(text.bytes, 5000, 1);
    cr_assert_eq(number_in(solution, "cost"), 2 * 200 + 30 * 10);
    json_decref(solution);
    buffer_free(&text);
}

Test(claims, of_plans_that_cost_the_same_the_one_with_fewer_routes_wins) {
    for (int seed = 1; seed <= 10; seed++) {
        json_t *solution = plan_for(
            "{'links':[{'from':0,'to':1,'cost':3,'demand':1},{'from':0,'to':2,'cost':4,'demand':1},"
            "{'from':0,'to':3,'cost':5,'demand':1}],'depots':[{'node':0}],'vehicles':[{'capacity':"
            "3}]}",
            2000, seed);
        cr_assert_eq(route_count(solution), 1, "seed %d", seed);
        json_decref(solution);
    }
}

/* Both routes pass node 1, so its stops cost nothing in either. */
Test(claims, stops_at_one_node_share_a_route) {
    for (int seed = 1; seed <= 10; seed++) {
        json_t *solution =
            plan_for("{'links':[{'from':0,'to':1,'cost':3},{'from':1,'to':2,'cost':4},{'from':1,'"
                     "to':3,'cost':5}],"
                     "'stops':[{'node':2,'demand':6},{'node':3,'demand':6},{'node':1,'demand':1},"
                     "{'node':1,'demand':1},{'node':1,'demand':1}],'depots':[{'node':0}],'vehicles'"
                     ":[{'capacity':10}]}",
                     2000, seed);
        const json_t *route = json_array_get(json_object_get(solution, "routes"), 0);
        double load = number_in(route, "load");
        cr_assert(load == 6 || load == 9, "seed %d: %g", seed, load);
        json_decref(solution);
    }
}

static double cost_with_no_way_as(const char *no_way) {
    enum { NODES = 30 };
    Random random = {4};
    Buffer text = {0};
    buffer_format(&text, "{'depots':[{'node':0}],'vehicles':[{'capacity':8}],'nodes':[{'id':0}");
    for (int node = 1; node < NODES; node++)
        buffer_format(&text, ",{'id':%d}", node);
    buffer_format(&text, "],'stops':[");
    for (int node = 1; node < NODES; node++)
        buffer_format(&text, "%s{'node':%d,'demand':1}", node > 1 ? "," : "", node);
    buffer_format(&text, "],'travel':{'costs':[");
    for (int cell = 0; cell < NODES * NODES; cell++) {
        buffer_format(&text, cell % NODES ? "," : cell ? "],[" : "[");
        if (cell % (NODES + 1) && random_below(&random, 10) == 0)
            buffer_format(&text, "%s", no_way);
        else
            buffer_format(&text, "%d", cell % (NODES + 1) ? 1 + random_below(&random, 99) : 0);
    }
    buffer_format(&text, "]]}}");
    json_t *solution = plan_for(text.bytes, 20000, 1);
    double cost = number_in(solution, "cost");
    json_decref(solution);
    buffer_free(&text);
    return cost;
}

Test(claims, a_huge_entry_in_a_matrix_does_no_more_harm_than_null) {
    cr_assert_leq(cost_with_no_way_as("1e15"), cost_with_no_way_as("null"));
}
