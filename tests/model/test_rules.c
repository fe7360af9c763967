#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

static Rules rules_in_random_instances(Rules allowed) {
    Rules found = 0;
    for (uint64_t seed = 1; seed <= 60; seed++) {
        char *text = random_instance(seed, allowed);
        Instance *instance = instance_from_text(text);
        char pointer[80];
        for (Rule rule = 0; rule < RULE_COUNT; rule++)
            if (rule_is_used(rule, instance, &(Options){0}, pointer, sizeof pointer))
                found |= (Rules)1 << rule;
        instance_free(instance);
        free(text);
    }
    return found;
}

Test(rules, are_found_where_they_are_used_and_nowhere_else) {
    for (Rule rule = 0; rule < RULE_OBJECTIVE; rule++) {
        Rules allowed = RULE(STREETS) | (Rules)1 << rule;
        if (rule == RULE_DELIVER)
            allowed |= RULE(FACILITIES);
        if (rule == RULE_FACILITY_HOURS)
            allowed |= RULE(FACILITIES);
        if (rule == RULE_SEVERAL_WINDOWS)
            allowed |= RULE(TIME_WINDOWS);
        if (rule == RULE_REVERSE_DEMAND)
            allowed |= RULE(KERBS);
        cr_expect_eq(rules_in_random_instances(allowed), allowed, "%s", rule_name(rule));
    }
}

Test(rules, are_named_with_the_place_of_their_first_use) {
    static const char *const places[][2] = {
        {"closed_links", "/links/0/closed"},
        {"size_limits", "/links/1/max_weight"},
        {"several_capacities", "/links/1/reverse_demand"},
        {"reverse_demand", "/links/1/reverse_demand"},
        {"passes", "/links/1/passes"},
        {"priorities", "/stops/0/priority"},
        {"pinned_tasks", "/stops/0/route"},
        {"facility_hours", "/facilities/0/time_window"},
        {"several_windows", "/facilities/1/time_window"},
        {"cost_factor", "/vehicles/1/cost_factor"},
        {"time_cost", "/vehicles/1/time_cost"},
        {"overtime", "/vehicles/1/overtime"},
        {"speed_factor", "/vehicles/1/speed_factor"},
        {"breaks", "/vehicles/1/breaks"},
        {"open_end", "/vehicles/1/open_end"},
        {"mixed_fleet", "/vehicles/1"},
        {"balance", "/balance"},
        {"change_cost", "/change_cost"},
    };
    Instance *instance = instance_from_text(
        "{'links':[{'from':1,'to':2,'cost':1,'closed':true,'max_weight':26,'passes':2,'priority':1}"
        ","
        "{'from':1,'to':2,'cost':1,'max_weight':7,'service':'both','reverse_demand':[0,1],'passes':"
        "2}],"
        "'stops':[{'node':1,'priority':1,'route':1}],'depots':[{'node':1},{'node':2}],"
        "'facilities':[{'node':1,'time_window':[1,2]},{'node':1,'time_window':[[1,2],[3,4]]}],"
        "'vehicles':[{'depot':1},{'depot':2,'weight':26,'cost_factor':0,'time_cost':1,'speed_"
        "factor':2,'open_end':true,"
        "'overtime':{'after':0,'cost':1},'breaks':[{'duration':1,'after':[1,2]}]}]}");
    Options options = {.balance = 0.5, .change_cost = 1};
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        Rule rule = 0;
        while (rule < RULE_COUNT && strcmp(rule_name(rule), places[i][0]) != 0)
            rule++;
        char pointer[80];
        cr_assert(rule < RULE_COUNT &&
                      rule_is_used(rule, instance, &options, pointer, sizeof pointer),
                  "%s", places[i][0]);
        cr_expect_str_eq(pointer, places[i][1]);
    }
    instance_free(instance);
}
