#include <criterion/criterion.h>
#include <stdlib.h>

#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

#define STREET "{'id':'ab','from':'a','to':'b','cost':1,'demand':1}"
#define YARD "'depots':[{'node':'a'}]"

static void expect_fault(const char *text, const char *pointer, const char *words) {
    Request request;
    Faults faults = {0};
    cr_assert_not(try_request(&request, text, NULL, &faults), "%s", text);
    cr_assert(has_fault(&faults, pointer, words), "%s: %s in %s", faults.items[0].pointer,
              faults.items[0].message, text);
}

Test(instance_json, faults_name_their_place_and_cause) {
    static const char *const cases[][3] = {
        {"{'links':[{'from':'a','to':'b','cots':1}]," YARD "}", "/links/0/cots", "\"cost\""},
        {"{'links':[{'from':'a','to':'b'}]," YARD "}", "/links/0/cost", "no coordinates"},
        {"{'links':[{'from':'a','cost':'1'}]," YARD "}", "/links/0/to", "missing"},
        {"{'links':[" STREET "," STREET "]," YARD "}", "/links/1/id", "already"},
        {"{'links':[" STREET "],'depots':[{'node':'c'}]}", "/depots/0/node", "no node \"c\""},
        {"{'links':[" STREET "]}", "/depots", "at least one"},
        {"{'links':[" STREET "]," YARD ",'a/b':1}", "/a~1b", "unknown"},
        {"{'links':[" STREET "]," YARD ",'flow':'tip'}", "/flow", "\"deliver\""},
        {"{'links':[" STREET "]," YARD ",'vehicles':[{'count':1.5}]}", "/vehicles/0/count",
         "whole"},
        {"{'links':[" STREET "]," YARD ",'vehicles':[{'capacity':[1,2]}]}", "/vehicles/0/capacity",
         "/links/0/demand"},
        {"{'links':[" STREET "]," YARD ",'vehicles':[{'shift':[9,8]}]}", "/vehicles/0/shift",
         "before it opens"},
        {"{'links':[" STREET "]," YARD ",'turn_costs':{'left':1}}", "/turn_costs", "coordinates"},
        {"{'links':[" STREET ",{'id':'bc','from':'b','to':'c','cost':1}]," YARD
         ",'turns':[{'from_link':'ab','via':'c','to_link':'bc'}]}",
         "/turns/0/from_link", "does not meet"},
        {"{'links':[{'from':'a','to':'b','cost':1,'oneway':true,'service':'both'}]," YARD "}",
         "/links/0/service", "one-way"},
        {"{'nodes':[{'id':'a'},{}],'travel':{'costs':[[0,1],[1]]}," YARD "}", "/travel/costs/1",
         "2 numbers"},
        {"{'nodes':[{'id':'a'}],'travel':{'metric':'euclidean'}," YARD "}", "/nodes/0",
         "no coordinates"},
        {"{'nodes':[{'id':'a','lon':15,'lat':95}],'travel':{'metric':'haversine'}," YARD "}",
         "/nodes/0/lat", "90"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        expect_fault(cases[i][0], cases[i][1], cases[i][2]);
}

Test(instance_json, reverse_numbers_fall_back_on_their_twins_first) {
    Instance *instance = instance_from_text("{'links':[{'from':'a','to':'b','cost':2,'reverse_cost'"
                                            ":9,'service_cost':5,'time':null}]," YARD "}");
    const Link *link = instance->links;
    cr_assert(link->drive[BACKWARD].time == 9 && link->serve[BACKWARD].cost == 5 &&
              link->serve[BACKWARD].time == 5);
    instance_free(instance);
}

Test(instance_json, a_position_snaps_past_an_island_and_a_trap) {
    Instance *instance = instance_from_text("{'nodes':[{'lon':0,'lat':0},{'lon':0,'lat':0.01},{'"
                                            "lon':0,'lat':0.02},{'lon':0,'lat':0.03},"
                                            "{'lon':0.001,'lat':0.03},{'lon':0.002,'lat':0.03}],"
                                            "'links':[{'from':1,'to':2},{'from':2,'to':3},{'from':"
                                            "3,'to':4,'oneway':true},{'from':5,'to':6}],"
                                            "'depots':[{'lon':0.001,'lat':0.03}]}");
    cr_assert_eq(instance->depots[0].node, 2);
    cr_assert_eq(instance->warning_count, 1);
    cr_assert_float_eq(instance->links[0].drive[FORWARD].cost, 1111.95, 0.01);
    instance_free(instance);
}

static char *rewritten(const Instance *instance) {
    json_t *json = instance_to_json(instance);
    char *text = json_to_text(json, NULL);
    json_decref(json);
    return text;
}

Test(instance_json, what_is_written_reads_back_the_same) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        char *text = random_instance(seed, ALL_RULES);
        Instance *first = instance_from_text(text);
        char *once = rewritten(first);
        Instance *second = instance_from_text(once);
        char *twice = rewritten(second);
        cr_assert_str_eq(once, twice);
        for (int i = 0; i < first->link_count; i++) {
            cr_assert_arr_eq(first->links[i].drive, second->links[i].drive, sizeof(Effort[2]));
            cr_assert_arr_eq(first->links[i].serve, second->links[i].serve, sizeof(Effort[2]));
            cr_assert_eq(first->links[i].required, second->links[i].required);
        }
        instance_free(first);
        instance_free(second);
        free(text);
        free(once);
        free(twice);
    }
}

Test(instance_json, text_and_numbers_survive_writing) {
    json_t *json = json_pack("{s[sfI{s[[i]]}]}", "a\"\n", "\\\x01é", 0.1 + 0.2, (json_int_t)1 << 60,
                             "deep", 1);
    char *text = json_to_text(json, NULL);
    json_t *back = json_loads(text, 0, NULL);
    cr_assert(json_equal(json, back), "%s", text);
    json_decref(json);
    json_decref(back);
    free(text);
}
