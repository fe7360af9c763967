/* Days in the JSON of instances and of solutions. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/verify.h"
#include "tests/support/fixtures.h"
#include "tests/support/loops.h"

#define WEEK ",'days':['mon','tue','wed']"

static void expect_one_fault(const char *days, const char *stop, const char *vehicle,
                             const char *pointer, const char *words) {
    char text[4000];
    snprintf(text, sizeof text,
             "{'links':[{'from':1,'to':2,'cost':1}],'depots':[{'node':1}],"
             "'stops':[{'node':2%s}],'vehicles':[{'id':'van'%s}]%s}",
             stop, vehicle, days);
    Request request;
    Faults faults = {0};
    cr_assert_not(try_request(&request, text, NULL, &faults), "%s", text);
    cr_expect(faults.count == 1 && has_fault(&faults, pointer, words), "%d, first %s: %s in %s",
              faults.count, faults.items[0].pointer, faults.items[0].message, text);
}

Test(days_json, each_fault_is_reported_once_with_its_place_and_cause) {
    static const char *const cases[][5] = {
        {",'days':[]", ",'frequency':2", "", "/days", "empty"},
        {",'days':5", ",'frequency':2", "", "/days", "must be a list"},
        {",'days':['mon','']", ",'frequency':2", "", "/days/1", "empty"},
        {",'days':['mon',null]", "", "", "/days/1", "missing"},
        {",'days':['mon','mon']", "", ",'days':['tue']", "/days/1", "already has the name"},
        {"", ",'frequency':2", "", "/stops/0/frequency", "needs \"days\""},
        {"", ",'day_patterns':[['mon']]", "", "/stops/0/day_patterns", "needs \"days\""},
        {"", "", ",'days':['mon']", "/vehicles/0/days", "needs \"days\""},
        {WEEK, ",'frequency':4", "", "/stops/0/frequency", "only 3 days"},
        {WEEK, ",'frequency':0", "", "/stops/0/frequency", "from 1 to 3"},
        {WEEK, ",'frequency':1.5", "", "/stops/0/frequency", "whole number"},
        {WEEK, ",'frequency':'daily'", "", "/stops/0/frequency", "a number"},
        {WEEK, ",'frequency':1,'day_patterns':[['mon']]", "", "/stops/0/day_patterns", "not both"},
        {WEEK, ",'day_patterns':[]", "", "/stops/0/day_patterns", "empty"},
        {WEEK, ",'day_patterns':[['mon'],[]]", "", "/stops/0/day_patterns/1", "at least one day"},
        {WEEK, ",'day_patterns':['tue']", "", "/stops/0/day_patterns/0", "[[\"tue\"]]"},
        {WEEK, ",'day_patterns':[['Tuesday']]", "", "/stops/0/day_patterns/0/0",
         "among mon, tue and wed; did you mean \"tue\"?"},
        {WEEK, ",'day_patterns':[['mon','mon']]", "", "/stops/0/day_patterns/0/1", "twice"},
        {WEEK, ",'day_patterns':[['mon','wed'],['wed','mon']]", "", "/stops/0/day_patterns/1",
         "mon and wed is given twice"},
        {WEEK, ",'route':'x','frequency':2", "", "/stops/0/route", "give a skill"},
        {WEEK, ",'route':'x','day_patterns':[['mon'],['tue','wed']]", "", "/stops/0/route",
         "runs on one day"},
        {WEEK, "", ",'days':[]", "/vehicles/0/days", "empty"},
        {WEEK, "", ",'days':['mon','wde']", "/vehicles/0/days/1", "did you mean \"wed\"?"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        expect_one_fault(cases[i][0], cases[i][1], cases[i][2], cases[i][3], cases[i][4]);
}

static char *long_list(const char *key, int count) {
    Buffer text = {0};
    buffer_format(&text, ",'%s':[", key);
    for (int i = 1; i <= count; i++)
        buffer_format(&text, "%d%s", i, i < count ? "," : "]");
    return buffer_take(&text, NULL);
}

Test(days_json, the_lists_have_limits) {
    char *days = long_list("days", MAX_DAYS + 1);
    char *patterns = long_list("day_patterns", MAX_DAY_PATTERNS + 1);
    expect_one_fault(days, "", "", "/days", "the limit is 62");
    expect_one_fault(WEEK, patterns, "", "/stops/0/day_patterns", "the limit is 256");
    free(days);
    free(patterns);
}

#define UNEVEN "{'node':1,'day_patterns':[['mon'],['tue','wed']]}"

Test(days_json, patterns_of_different_sizes_get_one_warning) {
    Instance *instance = instance_from_text(
        "{'links':[{'from':1,'to':2,'cost':1}],'depots':[{'node':1}],"
        "'stops':[{'node':1,'day_patterns':[['mon'],['tue']]}," UNEVEN "," UNEVEN "]" WEEK "}");
    cr_assert_eq(instance->warning_count, 1);
    cr_expect(strstr(instance->warnings[0], "/stops/1/day_patterns") &&
              strstr(instance->warnings[0], "fewest days"));
    instance_free(instance);
}

Test(days_json, a_solution_has_the_day_of_each_route_and_the_totals_of_each_day) {
    Instance *instance = loops_in_four_days(",'frequency':2", "", ",'days':['mon','tue','wed']");
    Solution *solution = plan_over_loops("3a 1a 2b 1c");
    cr_assert(verify_and_measure(instance, solution, &(Faults){0}));
    json_t *json = solution_to_json(instance, solution);
    const json_t *days = json_object_get(json, "days");
    json_t *monday = json_pack("{ss si si si si si}", "name", "mon", "routes", 2, "cost", 2,
                               "duration", 2, "distance", 2, "load", 2);
    cr_expect(json_array_size(days) == 4 && json_equal(json_array_get(days, 0), monday));
    cr_expect_eq(number_in(json, "day_spread"), 1, "nobody works on thu, so it does not count");
    Solution *read = solution_from_json(instance, json, "", &(Faults){0});
    cr_assert(read && read->routes[0].day == 2 && read->routes[2].day == 1);
    solution_free(read);
    json_decref(monday);
    json_decref(json);
    solution_free(solution);
    instance_free(instance);
}

static json_t *route_on(const char *day) {
    return json_pack("{ss* si s[]}", "day", day, "depot", 1, "steps");
}

Test(days_json, a_day_that_is_gone_is_a_fault_unless_the_plan_is_salvaged) {
    Instance *instance = loops_in_four_days("", "", "");
    json_t *json =
        json_pack("{s[ooo]}", "routes", route_on("thu"), route_on("sat"), route_on(NULL));
    Faults faults = {0};
    cr_expect_null(solution_from_json(instance, json, "", &faults));
    cr_expect(has_fault(&faults, "/routes/1/day", "no day \"sat\"") &&
              has_fault(&faults, "/routes/2/day", "missing"));
    Solution *salvaged = solution_salvage(instance, json, "", &(Faults){0});
    const Route *routes = salvaged->routes;
    cr_expect(routes[0].day == 3 && routes[1].day == NONE && routes[2].day == NONE);
    cr_expect(routes[1].lost_day && !routes[2].lost_day);
    solution_free(salvaged);
    instance->day_count = 0;
    salvaged = solution_salvage(instance, json, "", &(Faults){0});
    cr_expect_eq(salvaged->routes[0].day, 0);
    solution_free(salvaged);
    json_decref(json);
    instance_free(instance);
}
