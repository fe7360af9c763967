#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "model/verify.h"
#include "tests/support/fixtures.h"

static Instance *instance;

static void set_up(void) {
    instance = instance_from_text(
        "{'links':[{'id':'ab','from':'a','to':'b','cost':10,'demand':1}],'depots':[{'node':'a'}],"
        "'vehicles':[{'id':'van','time_cost':2,'overtime':{'after':30,'cost':3},'breaks':[{'"
        "duration':5,'after':[12,20]},{'duration':7,'after':[0,40]}]}]}");
}

static void tear_down(void) {
    instance_free(instance);
}

TestSuite(solution_json, .init = set_up, .fini = tear_down);

static json_t *parse(const char *text) {
    char quoted[1000];
    snprintf(quoted, sizeof quoted, "%s", text);
    for (char *quote = strchr(quoted, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    json_t *json = json_loads(quoted, 0, NULL);
    cr_assert(json, "%s", text);
    return json;
}

static Solution *salvage(const char *routes, Faults *faults) {
    json_t *json = json_pack("{so}", "routes", parse(routes));
    Solution *solution = solution_salvage(instance, json, "/start_from", faults);
    json_decref(json);
    return solution;
}

Test(solution_json, a_route_is_written_with_its_identity_breaks_and_totals) {
    json_t *given =
        parse("{'routes':[{'id':7,'name':'<Old\\nTown>','locked':true,'depot':1,'steps':["
              "{'type':'serve','link':'ab','from':'a','to':'b'},{'type':'break','node':'b'},"
              "{'type':'drive','link':'ab','from':'b','to':'a'},{'type':'break','node':'a'}]},{'"
              "depot':1,'steps':[]}]}");
    json_t *expected =
        parse("[{'id':'7','name':'<Old\\nTown>','locked':true,'vehicle':'van','depot':'1','cost':"
              "100,'distance':20,"
              "'start_time':0,'duration':34,'waiting':2,'break_time':12,'breaks':2,'trips':1,'load'"
              ":1,'steps':["
              "{'type':'serve','link':'ab','from':'a','to':'b','time':0,'load':1},{'type':'break','"
              "node':'b','time':12,'duration':5,'load':1},"
              "{'type':'drive','link':'ab','from':'b','to':'a','time':17,'load':1},{'type':'break',"
              "'node':'a','time':27,'duration':7,'load':1}]},"
              "{'id':'2','vehicle':'van','depot':'1','cost':0,'distance':0,'start_time':0,'"
              "duration':0,'waiting':0,'break_time':0,'breaks':0,'trips':0,'load':0,'steps':[]}]");
    Faults faults = {0};
    Solution *solution = solution_from_json(instance, given, "", &faults);
    json_decref(given);
    cr_assert(solution && verify_claims(instance, solution, &faults), "%s",
              faults.items[0].message);
    json_t *written = solution_to_json(instance, solution);
    cr_expect(json_equal(json_object_get(written, "routes"), expected));
    cr_expect(number_in(written, "time_cost") == 68 && number_in(written, "overtime_cost") == 12);
    json_decref(written);
    json_decref(expected);
    solution_free(solution);
}

Test(solution_json, a_route_without_an_id_gets_its_position_or_a_free_number) {
    static const char *const ids[] = {"3", "2", "1", "5", "4"};
    Solution *solution = salvage("[{},{},{'id':1},{'id':'5'},{}]", &(Faults){0});
    for (int i = 0; i < 5; i++)
        cr_expect_str_eq(solution->routes[i].id, ids[i]);
    solution_free(solution);
}

#define LOCKED(step) "[{'locked':true,'depot':1,'steps':[" step "]}]"

Test(solution_json, a_start_is_refused_for_a_bad_id_or_a_broken_lock) {
    static const char *const cases[][3] = {
        {"[{'id':7},{'id':'7'}]", "/start_from/routes/1/id", "already has the id \"7\""},
        {"[{'id':1.5}]", "/start_from/routes/0/id", "a string or an integer"},
        {"[{'name':[]}]", "/start_from/routes/0/name", "a string"},
        {"[{'locked':'yes'}]", "/start_from/routes/0/locked", "true or false"},
        {"[{'locked':true,'depot':1}]", "/start_from/routes/0/steps", "missing"},
        {"[{'locked':true,'depot':2,'steps':[]}]", "/start_from/routes/0/depot", "no depot \"2\""},
        {"[{'locked':true,'depot':1,'vehicle':'bus','steps':[]}]", "/start_from/routes/0/vehicle",
         "no vehicle \"bus\""},
        {LOCKED("{'type':'serve','link':'bc','from':'b','to':'c'}"),
         "/start_from/routes/0/steps/0/link", "no link \"bc\""},
        {LOCKED("{'type':'stop','stop':'inn','node':'b'}"), "/start_from/routes/0/steps/0/stop",
         "no stop \"inn\""},
        {LOCKED("{'type':'serv','link':'ab'}"), "/start_from/routes/0/steps/0/type", "\"serve\""},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Faults faults = {0};
        cr_expect_null(salvage(cases[i][0], &faults));
        cr_expect(faults.count == 1 && has_fault(&faults, cases[i][1], cases[i][2]),
                  "%s gave %s: %s", cases[i][0], faults.items[0].pointer, faults.items[0].message);
    }
}

Test(solution_json, a_start_loses_what_is_gone_and_was_not_promised) {
    static const char *const cases[] = {
        LOCKED("{'type':'drive','link':'bc','from':'b','to':'c'},{'type':'facility','facility':'"
               "tip','node':'c'},{'type':'serve','link':'ab','from':'b','to':'a'}"),
        "[{'locked':false,'depot':2,'vehicle':'bus','steps':[{'type':'stop','stop':'inn','node':'b'"
        "},{'type':'serve','link':'ab','from':'b','to':'a'}]}]",
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Solution *solution = salvage(cases[i], &(Faults){0});
        cr_assert(solution && solution->routes[0].step_count == 1);
        cr_expect_eq(solution->routes[0].steps[0].type, STEP_SERVE);
        solution_free(solution);
    }
}
