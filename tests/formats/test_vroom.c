/* VROOM's JSON and Solomon's files. */
#include <criterion/criterion.h>
#include <string.h>

#include "base/embed.h"
#include "tests/support/fixtures.h"

EMBED_TEXT(VROOM, "tests/formats/samples/vroom.json");
EMBED_TEXT(SOLOMON, "tests/formats/samples/solomon.txt");

#define MATRICES "'matrices':{'car':{'durations':[[0,60],[60,0]],'distances':[[0,500],[500,0]]}}"
#define PROBLEM(vehicle, job, more) \
    "{'vehicles':[{'id':1,'start_index':0,'end_index':0" vehicle "}]," \
    "'jobs':[{'id':1,'location_index':1" job "}]," MATRICES more "}"

static void expect_same(const char *file, const char *meaning) {
    Instance *read = instance_from_text(file);
    Instance *meant = instance_from_text(meaning);
    json_t *both[] = {instance_to_json(read), instance_to_json(meant)};
    cr_assert(json_equal(both[0], both[1]), "%s", file);
    json_decref(both[0]);
    json_decref(both[1]);
    instance_free(read);
    instance_free(meant);
}

static void expect_refused(const char *text, const char *pointer, const char *words) {
    Request request;
    Faults faults = {0};
    cr_assert_not(try_request(&request, text, NULL, &faults), "%s", text);
    cr_assert(has_fault(&faults, pointer, words), "%s: %s", faults.items[0].pointer,
              faults.items[0].message);
}

static void expect_warned(const char *text, const char *words) {
    Instance *instance = instance_from_text(text);
    cr_assert_eq(instance->warning_count, 1, "%s", text);
    cr_assert(strstr(instance->warnings[0], words), "%s", instance->warnings[0]);
    instance_free(instance);
}

static double cost_of(const char *text) {
    json_t *answer = answer_for(text, json_pack("{si}", "max_iterations", 100));
    double cost = number_in(answer, "cost");
    json_decref(answer);
    return cost;
}

Test(vroom, every_rule_keeps_its_meaning) {
    expect_same(
        VROOM,
        "{'nodes':[{'id':0},{'id':1},{'id':2}],'flow':'deliver','depots':[{'id':0,'node':0}],"
        "'travel':{'costs':[[0,20,30],[25,0,15],[30,15,0]]},"
        "'stops':[{'id':1,'node':1,'demand':[3,1],'skills':['1'],'service_time':70},"
        "{'id':2,'name':'Bakery','node':2,'demand':[2,1],'time_window':[[0,100],[900,1000]]}],"
        "'vehicles':[{'id':7,'name':'Van','depot':0,'count':1,'capacity':[4,null],"
        "'shift':[0,3600],'fixed_cost':50,'skills':['1']},{'id':8,'depot':0,'open_end':true,"
        "'count':1,'capacity':[2,1],'speed_factor':0.5,'cost_factor':2}]}");
    cr_assert_eq(cost_of(VROOM), 50 + 20 + 25 + 2 * 30);
}

Test(vroom, travel_is_priced_by_the_hour_and_the_kilometre) {
    cr_assert_eq(cost_of(PROBLEM("", "", "")), 120);
    cr_assert_float_eq(cost_of(PROBLEM(",'costs':{'per_hour':90,'per_km':4}", "", "")), 3 + 4,
                       1e-9);
    cr_assert_float_eq(cost_of(PROBLEM(",'speed_factor':2,'costs':{'per_km':4}", "", "")), 60 + 4,
                       1e-9);
    cr_assert_eq(
        cost_of("{'vehicles':[{'id':1,'start_index':0}],'jobs':[{'id':1,'location_index':1}],"
                "'matrices':{'car':{'durations':[[0,9],[9,0]],'costs':[[0,2],[2,0]]}}}"),
        2);
    cr_assert_float_eq(
        cost_of("{'vehicles':[{'id':1,'start':[0,0]}],'jobs':[{'id':1,'location':[0,1]}]}"),
        111195.08 / 8, 0.01);
}

Test(vroom, what_has_no_meaning_here_is_refused_by_name) {
    expect_refused(PROBLEM("", "", ",'shipments':[{}]"), "/shipments", "shipments");
    expect_refused(PROBLEM(",'breaks':[{'id':1}]", "", ""), "/vehicles/0/breaks", "breaks");
    expect_refused(PROBLEM(",'max_distance':9", "", ""), "/vehicles/0/max_distance", "distance");
    expect_refused(PROBLEM(",'costs':{'per_task_hour':1}", "", ""),
                   "/vehicles/0/costs/per_task_hour", "service_cost");
    expect_refused(PROBLEM("", ",'pickup':[1],'delivery':[1]", ""), "/jobs/0",
                   "pickup and delivery");
    expect_refused(PROBLEM("},{'id':2,'end_index':0", "", ""), "/vehicles/1", "without a start");
    expect_refused(PROBLEM("},{'id':2,'start_index':0,'profile':'bike'", "", ""), "/vehicles/1",
                   "bike");
    expect_refused(PROBLEM("},{'id':2,'start_index':0,'costs':{'per_km':1}", "", ""), "/vehicles/0",
                   "proportion");
    expect_refused(PROBLEM("", "},{'id':2,'location_index':2", ""), "/jobs/1/location_index",
                   "0 to 1");
    expect_refused(PROBLEM("", "},{'id':1,'location_index':1", ""), "/jobs/1/id", "twice");
}

Test(vroom, what_is_read_differently_is_warned_of) {
    expect_warned(PROBLEM("", ",'priority':9},{'id':2,'location_index':1", ""), "priority");
    expect_warned(PROBLEM("", ",'setup':9},{'id':2,'location_index':1", ""), "setup");
    expect_warned(PROBLEM(",'breaks':[]", ",'phone':'1'", ",'shipments':[]"), "\"phone\".");
}

#define SQUARE \
    "{'name':'SQUARE','nodes':[{'id':0,'x':0,'y':0},{'id':1,'x':3,'y':0},{'id':2,'x':3,'y':4}]," \
    "'travel':{'metric':'euclidean'},'depots':[{'id':0,'node':0}]," \
    "'stops':[{'node':1,'demand':10,'time_window':[20,40],'service_time':5}," \
    "{'node':2,'demand':20,'time_window':[0,90],'service_time':6}]," \
    "'vehicles':[{'id':'vehicle','count':2,'capacity':30,'shift':[0,200]}]}"
#define HEADING "SQUARE\nVEHICLE NUMBER 2\nCAPACITY 30\nCUST NO. XCOORD. YCOORD.\n0 0 0 0 0 200 0\n"

Test(solomon, both_headings_give_the_same_instance) {
    expect_same(SOLOMON, SQUARE);
    expect_same(HEADING "1 3.0 0 10 20 40 5\r\n2 3 4 20 0 90 6\nEOF", SQUARE);
    cr_assert_eq(cost_of(SOLOMON), 12);
}

Test(solomon, a_wrong_or_cut_row_is_refused) {
    expect_refused(HEADING, "", "cut off");
    expect_refused(HEADING "1 3 0 10 20", "", "cut off");
    expect_refused(HEADING "1 3 0 10 20 40 5 0 2\n", "", "7 numbers, not 9");
    expect_refused(HEADING "1 3 0 10 50 40 5\n", "", "before the ready time");
}
