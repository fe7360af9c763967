/* Reasons, departures, territories and re-planning, by example. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/solution_json.h"
#include "tests/support/compiled.h"
#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

TestSuite(rules, .timeout = 240);

static json_t *plan_for(const char *text, int iterations) {
    return answer_for(text, json_pack("{si}", "max_iterations", iterations));
}

static json_t *replan(const char *text, json_t *earlier, int iterations) {
    return answer_for(text, json_pack("{si si sO}", "max_iterations", iterations, "seed", 9,
                                      "start_from", earlier));
}

#define STREET(more, vehicle) \
    "{'links':[{'from':1,'to':2,'cost':10},{'from':2,'to':3,'cost':5,'demand':[1,7]," more \
    "}],'depots':[{'node':1}],'vehicles':[{" vehicle "}]}"

Test(rules, each_reason_gives_its_numbers) {
    static const char *const cases[][3] = {
        {STREET("'skills':['narrow']", "'skills':['salt']"), "skills", "\"narrow\""},
        {STREET("'id':2", "'capacity':[9,6]"), "over_capacity", "7 is more than the 6"},
        {STREET("'time_window':[0,12]", "'shift':[3,99]"), "time_window",
         "closes at 12, and vehicle 1 gets there at 13"},
        {STREET("'time_window':[90,95]", "'shift':[0,99]"), "time_window",
         "back at 105, and its shift ends at 99"},
        {STREET("'time_window':[0,50]", "'shift':[0,29]"), "over_duration",
         "lasts at least 30, and vehicle 1 may be out for 29"},
        {"{'days':['mon','tue'],'links':[{'from':1,'to':2,'cost':1,'demand':1,'frequency':2}],"
         "'depots':[{'node':1}],'vehicles':[{'days':['mon']}]}",
         "days", "day"},
        {STREET("'penalty':29", ""), "skipped", "penalty of 29; a route for it alone costs 30"},
        {STREET("'id':2", "'count':0"), "fleet_full", "alone for 30"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        json_t *solution = plan_for(cases[i][0], 100);
        const json_t *entry = json_array_get(json_object_get(solution, "unserved"), 0);
        const char *detail = json_string_value(json_object_get(entry, "detail"));
        cr_assert_str_eq(json_string_value(json_object_get(entry, "reason")), cases[i][1]);
        cr_assert(strstr(detail, cases[i][2]), "%s", detail);
        json_decref(solution);
    }
}

Test(rules, a_route_leaves_late_enough_not_to_wait) {
    json_t *solution =
        plan_for(STREET("'time_window':[100,110],'service':'forward'", "'shift':[20,200]"), 100);
    const json_t *route = json_array_get(json_object_get(solution, "routes"), 0);
    cr_assert(number_in(route, "start_time") == 90 && number_in(route, "duration") == 30);
    json_decref(solution);
}

Test(rules, the_measures_of_two_routes_on_a_path) {
    json_t *solution = plan_for(
        "{'links':[{'from':1,'to':2,'cost':1,'demand':1},{'from':2,'to':3,'cost':4},{'from':3,'to':"
        "4,'cost':1,'demand':1},"
        "{'from':4,'to':5,'cost':9,'demand':2}],'depots':[{'node':1}],'vehicles':[{'capacity':2}]}",
        500);
    /* Five nodes, of which one is shared; one route has a pair of tasks, 4 apart. */
    cr_assert_float_eq(number_in(solution, "overlap"), 1 / (pow(sqrt(2) + sqrt(5) - 1, 2) - 5),
                       1e-4);
    cr_assert_eq(number_in(solution, "task_distance"), (4 + 0) / 2.0);
    cr_assert(number_in(solution, "longest_duration") == 30 &&
              number_in(solution, "duration_spread") == 18);
    json_decref(solution);
}

Test(rules, compactness_and_balance_do_what_they_say) {
    char *text = grid_instance(5, 10, 0, "'vehicles':[{'capacity':100,'count':7}]");
    json_t *plain = plan_for(text, 30000);
    json_t *compact =
        answer_for(text, json_pack("{si sf}", "max_iterations", 30000, "compactness", 1.0));
    json_t *even = answer_for(
        text, json_pack("{si ss}", "max_iterations", 30000, "objective", "longest_route"));
    cr_assert_lt(number_in(compact, "overlap"), 0.7 * number_in(plain, "overlap"));
    cr_assert_lt(number_in(even, "longest_duration"), 0.95 * number_in(plain, "longest_duration"));
    json_decref(plain);
    json_decref(compact);
    json_decref(even);
    free(text);
}

Test(rules, replanning_an_unchanged_instance_keeps_its_plan) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        char *text = random_instance(seed, ALL_RULES);
        json_t *first = plan_for(text, 300);
        json_t *again = replan(text, first, 0);
        bool same = number_in(again, "cost") == number_in(first, "cost") &&
                    number_in(again, "moved_tasks") == 0;
        bool serves_more = json_array_size(json_object_get(again, "unserved")) <
                           json_array_size(json_object_get(first, "unserved"));
        cr_assert(same || serves_more, "seed %d", (int)seed);
        json_decref(first);
        json_decref(again);
        free(text);
    }
}

/* Random instances share their ids and nothing else, so this breaks every rule in turn. */
Test(rules, any_solution_is_a_usable_start) {
    for (uint64_t seed = 0; seed < 500; seed++) {
        char *texts[] = {random_instance(seed, ALL_RULES), random_instance(seed + 1000, ALL_RULES)};
        json_t *earlier = plan_for(texts[0], 50);
        json_t *later = replan(texts[1], earlier, 50);
        cr_assert(number_in(later, "moved_tasks") >= 0 && number_in(later, "moved_tasks") <= 5 * 4);
        json_decref(earlier);
        json_decref(later);
        free(texts[0]);
        free(texts[1]);
    }
}

Test(rules, a_small_change_moves_few_tasks) {
    char *before = grid_instance(5, 10, 0, "'vehicles':[{'id':'old','capacity':100}]");
    char *after = grid_instance(
        5, 10, 0, "'vehicles':[{'id':'new','capacity':95}],'stops':[{'node':7,'demand':3}]");
    json_t *earlier = plan_for(before, 10000);
    json_t *later = replan(after, earlier, 0);
    cr_assert(json_is_true(json_object_get(later, "complete")));
    cr_assert(number_in(later, "moved_tasks") > 0 && number_in(later, "moved_tasks") < 20);
    json_decref(earlier);
    json_decref(later);
    free(before);
    free(after);
}

Test(rules, a_valid_plan_that_the_search_cannot_make_is_kept) {
    /* Only the toll road is quick enough for one truck to do both stops. */
    const char *text = "{'links':[{'from':1,'to':2,'cost':5},{'from':1,'to':3,'cost':5},{'from':2,'"
                       "to':3,'cost':11,'time':1}],"
                       "'stops':[{'node':2},{'node':3}],'depots':[{'node':1}],'vehicles':[{'max_"
                       "duration':12,'fixed_cost':50}]}";
    json_t *earlier = json_pack(
        "{s[{si s[{ss si si si}{ss si si}{ss si si si}{ss si si}{ss si si si}]}]}", "routes",
        "depot", 1, "steps", "type", "drive", "link", 1, "from", 1, "to", 2, "type", "stop", "stop",
        1, "node", 2, "type", "drive", "link", 3, "from", 2, "to", 3, "type", "stop", "stop", 2,
        "node", 3, "type", "drive", "link", 2, "from", 3, "to", 1);
    json_t *later = replan(text, earlier, 100);
    cr_assert_eq(number_in(later, "cost"), 71);
    json_decref(earlier);
    json_decref(later);
}
