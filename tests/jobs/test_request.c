#include <criterion/criterion.h>
#include <math.h>

#include "jobs/option_value.h"
#include "tests/support/fixtures.h"

#define STREET \
    "{'links':[{'from':1,'to':2,'cost':3,'demand':1}],'depots':[{'node':1}],'vehicles':[{}]}"
#define WITH(options) "{'instance':" STREET "," options "}"

Test(request, has_defaults) {
    Request request;
    cr_assert(try_request(&request, STREET, NULL, &(Faults){0}));
    cr_expect_str_eq(request.solver->name, "auto");
    cr_expect(request.options.time_limit == 10 && !request.options.time_limit_given);
    cr_expect(request.options.seed == 1 && request.options.threads == 1);
    cr_expect_eq(request.options.max_iterations, INT64_MAX);
    request_free(&request);
}

Test(request, lets_iterations_alone_lift_the_time_limit) {
    Request request;
    cr_assert(try_request(&request, WITH("'options':{'max_iterations':5.0}"), NULL, &(Faults){0}));
    cr_expect(isinf(request.options.time_limit) && request.options.max_iterations == 5);
    request_free(&request);
}

Test(request, prefers_flags_to_the_body_and_spends_the_depots) {
    json_t *settings = json_object();
    Faults faults = {0};
    cr_assert(settings_add(settings, "seed", "9", &faults));
    Request request;
    cr_assert(
        try_request(&request, WITH("'seed':2,'depots':[1,'2'],'threads':null"), settings, &faults));
    cr_expect_eq(request.options.seed, 9);
    cr_expect_eq(request.instance->depot_count, 2);
    cr_expect(json_equal(request.settings, settings));
    request_free(&request);
    json_decref(settings);
}

Test(request, reports_every_fault_at_once) {
    Request request;
    Faults faults = {0};
    cr_assert_not(try_request(&request,
                              WITH("'time_limt':1,'threads':0,'seed':1.5,'params':{'a/b':1},"
                                   "'depot_at':'1,2','objective':'vehicle','start_from':{}"),
                              NULL, &faults));
    cr_expect_eq(faults.status, STATUS_INVALID);
    cr_expect(has_fault(&faults, "/time_limt", "did you mean \"time_limit\""));
    cr_expect(has_fault(&faults, "/threads", "from 1 to 256"));
    cr_expect(has_fault(&faults, "/seed", "whole number"));
    cr_expect(has_fault(&faults, "/params/a~1b", "no parameter"));
    cr_expect(has_fault(&faults, "/depot_at", "map files"));
    cr_expect(has_fault(&faults, "/objective", "did you mean \"vehicles\""));
    cr_expect(has_fault(&faults, "/start_from/routes", "list of routes"));
}

Test(request, refuses_a_rule_that_the_solver_lacks) {
    Request request;
    Faults faults = {0};
    cr_assert_not(
        try_request(&request,
                    "{'instance':{'links':[{'from':1,'to':2,'cost':3,'demand':1,"
                    "'time_window':[1,2]}],'depots':[{'node':1}],'vehicles':[{}]},'solver':'haco'}",
                    NULL, &faults));
    cr_expect(has_fault(&faults, "/instance/links/0/time_window", "\"time_windows\""));
}

Test(request, takes_balance_and_change_cost) {
    Request request;
    Faults faults = {0};
    cr_assert(try_request(&request, WITH("'balance':0.5,'change_cost':7,'start_from':'a job'"),
                          NULL, &faults));
    cr_expect(request.options.balance == 0.5 && request.options.change_cost == 7);
    request_free(&request);
    cr_assert_not(
        try_request(&request, WITH("'balance':1,'change_cost':7,'solver':'haco'"), NULL, &faults));
    cr_expect(has_fault(&faults, "/change_cost", "needs start_from"));
    cr_expect(has_fault(&faults, "/change_cost", "rule \"change_cost\""));
    cr_expect(has_fault(&faults, "/balance", "rule \"balance\""));
}

Test(request, adds_up_repeated_lists_of_times) {
    json_t *settings = json_object();
    json_t *expected = json_loads(
        "{\"facility_hours\": [[25200.0, 43200.0], [46800.0, 50000.0], [1.5, 90015.0]]}", 0, NULL);
    cr_assert(settings_add(settings, "facility_hours", "7:00 - 12:00; 13:00,5e4", &(Faults){0}));
    cr_assert(settings_add(settings, "facility_hours", "1.5 25:00:15", &(Faults){0}));
    cr_expect(json_equal(settings, expected));
    json_decref(expected);
    json_decref(settings);
}

Test(request, refuses_times_that_make_no_row) {
    static const char *const values[] = {"",      "1",      "1,2,3", "1,2,3,4",   "1,2,",
                                         "1,,2",  "-1,2",   "1,-2",  "7:60,9:00", "7h,9h",
                                         "1,inf", "1,1e16", "0x1,2"};
    json_t *settings = json_object();
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        Faults faults = {0};
        cr_expect_not(settings_add(settings, "shift", values[i], &faults), "%s", values[i]);
        cr_expect(has_fault(&faults, "/shift", "START,END"), "%s", values[i]);
    }
    json_decref(settings);
}

Test(request, refuses_text_that_is_no_plain_number) {
    static const char *const values[] = {"", "nan", "inf", "1e999", "5s", "0x10", "-1", "\xff"};
    json_t *settings = json_object();
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        Faults faults = {0};
        cr_expect_not(settings_add(settings, "time_limit", values[i], &faults));
        cr_expect_eq(faults.status, STATUS_INVALID, "%s", values[i]);
    }
    json_decref(settings);
}

static double parse(Param param, const char *text) {
    Option option = option_from_param(&param);
    json_t *given = json_string(text);
    json_t *value = option_parse(&option, given, "", &(Faults){0});
    double number = value ? option_number(&option, value) : -1;
    json_decref(value);
    json_decref(given);
    return number;
}

Test(request, reads_parameters_of_every_kind) {
    static const char *const choices[] = {"near", "far", NULL};
    cr_expect_eq(parse((Param){.name = "p", .kind = PARAM_REAL, .max = 1}, "0.25"), 0.25);
    cr_expect_eq(parse((Param){.name = "p", .kind = PARAM_REAL, .max = 1}, "2"), -1);
    cr_expect_eq(parse((Param){.name = "p", .kind = PARAM_INTEGER, .max = 9}, "2.5"), -1);
    cr_expect_eq(parse((Param){.name = "p", .kind = PARAM_SWITCH}, "on"), 1);
    cr_expect_eq(parse((Param){.name = "p", .kind = PARAM_SWITCH}, "2"), -1);
    cr_expect_eq(parse((Param){.name = "p", .kind = PARAM_CHOICE, .choices = choices}, "far"), 1);
}
