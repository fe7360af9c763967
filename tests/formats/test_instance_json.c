#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>

#include "formats/clock_time.h"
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

/* Three streets in a row and a spur at b, with fields added to the first and to the instance. */
static const char *row(const char *link, const char *more) {
    static char text[4000];
    snprintf(
        text, sizeof text,
        "{'links':[{'id':'ab','from':'a','to':'b','cost':1%s},{'id':'bc','from':'b','to':'c','cost'"
        ":1},"
        "{'id':'cd','from':'c','to':'d','cost':1},{'id':'be','from':'b','to':'e','cost':1}]," YARD
        "%s}",
        link, more);
    return text;
}

#define FOUR(item) item "," item "," item "," item

Test(instance_json, bad_fields_of_a_link_are_refused) {
    static const char *const cases[][3] = {
        {",'closed':1", "/links/0/closed", "true or false"},
        {",'max_weight':-1", "/links/0/max_weight", "negative"},
        {",'passes':0", "/links/0/passes", "whole number from 1 to 20"},
        {",'passes':2.5", "/links/0/passes", "but is 2.5"},
        {",'passes':1e300", "/links/0/passes", "whole number"},
        {",'priority':0", "/links/0/priority", "whole number from 1"},
        {",'priority':'first'", "/links/0/priority", "must be a number"},
        {",'route':[1]", "/links/0/route", "a string or an integer"},
        {",'reverse_demand':1", "/links/0/reverse_demand", "\"both\""},
        {",'service':'both','demand':1,'reverse_demand':[1,2]", "/links/0/reverse_demand",
         "as many"},
        {",'time_window':[]", "/links/0/time_window", "empty"},
        {",'time_window':5", "/links/0/time_window", "two numbers"},
        {",'time_window':[[1,2],3]", "/links/0/time_window/1", "two numbers"},
        {",'time_window':[[1,2],[9,8]]", "/links/0/time_window/1", "before it opens"},
        {",'time_window':[1,[2,3]]", "/links/0/time_window/1", "not a list"},
        {",'time_window':['7.30',null]", "/links/0/time_window/0", "not \"7.30\""},
        {",'time_window':['22:00','2:00']", "/links/0/time_window", "26:00"},
        {",'time_window':[[0,1]," FOUR(FOUR("[0,1]")) "]", "/links/0/time_window", "17 windows"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        expect_fault(row(cases[i][0], ""), cases[i][1], cases[i][2]);
}

#define VEHICLE(fields) ",'vehicles':[{" fields "}]"
#define REST "{'duration':0,'after':[0,1]}"

Test(instance_json, bad_fields_of_a_vehicle_are_refused) {
    static const char *const cases[][3] = {
        {VEHICLE("'open_end':true,'end_depot':1"), "/vehicles/0/open_end", "not both"},
        {VEHICLE("'speed_factor':0"), "/vehicles/0/speed_factor", "from 1e-06"},
        {VEHICLE("'cost_factor':1e7"), "/vehicles/0/cost_factor", "to 1e+06"},
        {VEHICLE("'time_cost':1e-9"), "/vehicles/0/time_cost", "must be 0, or"},
        {VEHICLE("'height':'tall'"), "/vehicles/0/height", "a number"},
        {VEHICLE("'max_duration':'8h'"), "/vehicles/0/max_duration", "7:30"},
        {VEHICLE("'overtime':5"), "/vehicles/0/overtime", "an object"},
        {VEHICLE("'overtime':{'after':5}"), "/vehicles/0/overtime/cost", "missing"},
        {VEHICLE("'breaks':" REST), "/vehicles/0/breaks", "a list"},
        {VEHICLE("'breaks':[{'duration':5}]"), "/vehicles/0/breaks/0/after", "missing"},
        {VEHICLE("'breaks':[{'duratio':5}]"), "/vehicles/0/breaks/0/duratio", "\"duration\""},
        {VEHICLE("'breaks':[{'duration':5,'after':[1,null]}]"), "/vehicles/0/breaks/0/after/1",
         "latest"},
        {VEHICLE("'breaks':[{'duration':5,'after':[1,9]},{'duration':1,'after':[0,5]}]"),
         "/vehicles/0/breaks/1/after", "by 5, but those before it last until 6"},
        {VEHICLE("'breaks':[" REST "," FOUR(REST "," REST) "]"), "/vehicles/0/breaks",
         "limit is 8"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        expect_fault(row("", cases[i][0]), cases[i][1], cases[i][2]);
}

#define SECOND_TURN(fields) \
    ",'turns':[{'from_link':'ab','via':'b','to_link':'be'},{'from_link':'ab'," fields "}]"

Test(instance_json, bad_turns_by_way_of_links_are_refused) {
    static const char *const cases[][3] = {
        {SECOND_TURN("'via':'b','via_links':['bc'],'to_link':'cd'"), "/turns/1/via_links",
         "not both"},
        {SECOND_TURN("'via_links':[],'to_link':'bc'"), "/turns/1/via_links", "empty"},
        {SECOND_TURN("'via_links':'bc','to_link':'cd'"), "/turns/1/via_links", "a list"},
        {SECOND_TURN("'via_links':['bc','x'],'to_link':'cd'"), "/turns/1/via_links/1", "no link"},
        {SECOND_TURN("'via_links':['cd'],'to_link':'bc'"), "/turns/1/via_links/0",
         "\"cd\" does not begin"},
        {SECOND_TURN("'via_links':['bc'],'to_link':'be'"), "/turns/1/to_link", "\"bc\" ends"},
        {SECOND_TURN("'via_links':['bc'],'to_link':'cd','forbidden':true,'cost':1"), "/turns/1",
         "not both"},
        {SECOND_TURN("'id':1,'via_links':['bc'],'to_link':'cd'"), "/turns/1/id", "already"},
        {SECOND_TURN("'via_links':['ab'," FOUR(FOUR(FOUR("'ab'"))) "],'to_link':'ab'"),
         "/turns/1/via_links", "limit is 64"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        expect_fault(row("", cases[i][0]), cases[i][1], cases[i][2]);
}

Test(instance_json, both_kinds_of_turn_count_their_positions_together) {
    Instance *instance =
        instance_from_text(row("", ",'turns':[{'from_link':'ab','via':'b','to_link':'be'},"
                                   "{'from_link':'cd','via_links':['bc'],'to_link':'ab','cost':4},{"
                                   "'from_link':'ab','via':'b','to_link':'bc'}]"));
    char pointer[80];
    cr_expect_str_eq(instance->manoeuvres[0].label.id, "2");
    cr_expect_str_eq(instance->turns[1].label.id, "3");
    cr_expect_eq(instance->manoeuvres[0].effort.time, 4);
    cr_assert(rule_is_used(RULE_VIA_LINKS, instance, &(Options){0}, pointer, sizeof pointer));
    cr_expect_str_eq(pointer, "/turns/1/via_links");
    instance_free(instance);
}

Test(instance_json, windows_are_sorted_and_merged) {
    Instance *instance =
        instance_from_text(row(",'demand':1,'time_window':[[50,60],[5,20],[0,30],[30,40]]",
                               ",'facilities':[{'node':'a','time_window':[[9,null],[0,9]]}]"));
    const Windows *windows = &instance->links[0].need.windows;
    cr_assert_eq(windows->count, 2);
    cr_expect_arr_eq(windows->items, ((Window[]){{0, 40}, {50, 60}}), sizeof(Window[2]));
    cr_expect_eq(instance->facilities[0].windows.count, 0);
    instance_free(instance);
}

Test(instance_json, clock_times_are_seconds) {
    Instance *instance = instance_from_text(row(
        ",'demand':1,'time_window':['7:00','07:30:15']",
        VEHICLE(
            "'shift':['22:00','30:00'],'max_duration':'8:00','overtime':{'after':'7:30','cost':1},"
            "'breaks':[{'duration':'0:45','after':['3:00',18000]}]")));
    const Vehicle *vehicle = instance->vehicles;
    cr_expect_arr_eq(instance->links[0].need.windows.items, (&(Window){25200, 27015}),
                     sizeof(Window));
    cr_expect_arr_eq(&vehicle->shift, (&(Window){79200, 108000}), sizeof(Window));
    cr_expect_arr_eq(vehicle->breaks, (&(Break){2700, {10800, 18000}}), sizeof(Break));
    cr_expect(vehicle->max_duration == 28800 && vehicle->overtime.after == 27000);
    instance_free(instance);

    static const char *const others[] = {
        "",      "7",       "7:",         ":30",   "7:3",   "7:300",   "7:60",
        "7:30:", "7:30:60", "7:30:00:00", "-7:30", " 7:30", "7:30 pm", "99999999999999999999:00"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        cr_expect_not(clock_time_parse(others[i], &(double){0}), "%s", others[i]);
}

Test(instance_json, a_link_is_required_by_its_demand_in_either_direction) {
    Instance *instance =
        instance_from_text(row(",'service':'both','reverse_demand':2,'passes':3", ""));
    cr_expect_eq(instance_task_count(instance), 6);
    instance_free(instance);
}

Test(instance_json, rules_for_a_link_that_is_not_served_give_a_warning) {
    static const char *const rules[] = {",'passes':2", ",'priority':1", ",'route':7",
                                        ",'penalty':1"};
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        Instance *instance = instance_from_text(row(rules[i], ""));
        cr_expect_eq(instance->warning_count, 1, "%s", rules[i]);
        instance_free(instance);
    }
}

Test(instance_json, other_depots_do_not_merge_vehicles_that_differ) {
    json_t *settings = json_pack("{ss}", "depots", "a,b");
    Request request;
    cr_assert(try_request(&request,
                          "{'links':[" STREET "],'depots':[{'node':'a'},{'node':'b'}],'vehicles':[{"
                          "'depot':1},{'depot':2,'time_cost':1}]}",
                          settings, &(Faults){0}));
    cr_expect_eq(request.instance->vehicle_count, 2);
    request_free(&request);
    json_decref(settings);
}

Test(instance_json, a_position_snaps_past_a_closed_street) {
    Instance *instance =
        instance_from_text("{'nodes':[{'lon':0,'lat':0},{'lon':0,'lat':0.01},{'lon':0,'lat':0.02}],"
                           "'links':[{'from':1,'to':2,'closed':true},{'from':2,'to':3}],'depots':[{"
                           "'lon':0,'lat':0}]}");
    cr_assert_eq(instance->depots[0].node, 1);
    instance_free(instance);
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
