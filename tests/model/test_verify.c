#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "model/verify.h"
#include "tests/support/fixtures.h"

/* A triangle a-b-c with a depot at a, and fields added to link 1, the vehicle and the instance. */
static Instance *triangle(const char *link, const char *vehicle, const char *more) {
    char text[1000];
    snprintf(text, sizeof text,
             "{'nodes':[{'id':'a','x':0,'y':0},{'id':'b','x':4,'y':0},{'id':'c','x':4,'y':3}],"
             "'links':[{'from':'a','to':'b','cost':4,'demand':3%s},"
             "{'from':'b','to':'c','cost':3,'demand':2},{'from':'c','to':'a','cost':5}],"
             "'depots':[{'node':'a'}],'vehicles':[{'id':'van'%s}]%s}",
             link, vehicle, more);
    return instance_from_text(text);
}

/* One route from words like "s1 d2 f1": serve link 1, drive link 2, visit facility 1. "p1" serves
 * stop 1, and "b-" is a break. */
static Solution *walk(const Instance *instance, const char *words) {
    Solution *solution = solution_new();
    int count = (int)(strlen(words) + 1) / 3;
    Step *steps = ARENA_NEW(&solution->arena, Step, count);
    solution->routes = ARENA_NEW(&solution->arena, Route, 1);
    solution->routes[0] =
        (Route){.id = "east", .start_time = NAN, .steps = steps, .step_count = count};
    solution->route_count = 1;
    for (int i = 0, node = 0; i < count; node = steps[i++].to, words += 3) {
        static const char letters[] = "dspfb";
        StepType type = (StepType)(strchr(letters, words[0]) - letters);
        steps[i] = (Step){type, type == STEP_BREAK ? NONE : words[1] - '1', node, node};
        if (type != STEP_DRIVE && type != STEP_SERVE)
            continue;
        const Link *link = &instance->links[steps[i].item];
        steps[i].direction = link->from == node ? FORWARD : BACKWARD;
        steps[i].to = link_head(link, steps[i].direction);
    }
    return solution;
}

#define TIP ",'facilities':[{'node':'c','cost':1,'time':6}]"
#define TIP_OPEN(hours) ",'facilities':[{'node':'c','time_window':" hours "}]"
#define STOP(fields) ",'stops':[{'node':'c'" fields "}]"
#define ROUND_BY_C(rule) ",'turns':[{'from_link':1,'via_links':[2],'to_link':3," rule "}]"
#define BREAK(after) ",'breaks':[{'duration':2,'after':" after "}]"
#define SIDES ",'service':'both','reverse_demand':1"

Test(verify, names_each_broken_rule) {
    static const struct {
        const char *link, *vehicle, *more, *walk, *pointer, *words;
    } examples[] = {
        {"", ",'capacity':4", "", "s1 s2 d3", "/routes/0/steps/1", "5, over the capacity 4"},
        {"", ",'max_duration':11", "", "s1 s2 d3", "/routes/0", "lasts 12"},
        {"", ",'shift':[5,16]", "", "s1 s2 d3", "/routes/0", "ends at 17"},
        {"", "", "", "s1 s2", "/routes/0", "ends at node c"},
        {"", "", "", "s1 s2 s3", "/routes/0/steps/2", "needs no service"},
        {"", "", "", "s1 s2 d2 s1", "/routes/0/steps/3", "twice"},
        {"", "", "", "s1 d1", "/unserved", "link 2"},
        {",'oneway':true", "", "", "d3 s2 s1", "/routes/0/steps/2", "one-way"},
        {",'service':'backward'", "", "", "s1 s2 d3", "/routes/0/steps/0", "other way"},
        {",'service':'both'", "", "", "s1 s2 d3", "/unserved", "link 1"},
        {",'skills':['grit']", "", "", "s1 s2 d3", "/routes/0/steps/0", "grit"},
        {",'time_window':[0,7]", "", "", "d3 s2 s1", "/routes/0/steps/2", "starts at 8"},
        {"", "", TIP, "s1 s2 d3", "/routes/0", "loaded"},
        {"", "", TIP ",'flow':'deliver'", "s1 s2 f1 d3", "/routes/0", "before loading"},
        {"", "", TIP, "s1 s2 d3 f1", "/routes/0/steps/3/node", "at node c"},
        {"", "", ",'u_turns':'dead_ends'", "s1 s2 d2 d1", "/routes/0/steps/2", "no dead end"},
        {"", "", ",'turns':[{'from_link':1,'via':'b','to_link':2,'forbidden':true}]", "s1 s2 d3",
         "/routes/0/steps/1", "forbidden"},
        {",'closed':true", "", "", "s1 s2 d3", "/routes/0/steps/0", "link 1 is closed"},
        {",'max_height':3", ",'height':3.5", "", "s1 s2 d3", "/routes/0/steps/0",
         "height of 3.5, over the max_height 3"},
        {",'max_weight':7,'required':false", ",'weight':26", "", "d3 s2 d1", "/routes/0/steps/2",
         "weight of 26"},
        {"", "", ROUND_BY_C("'forbidden':true"), "s1 s2 d3", "/routes/0/steps/2",
         "by way of link 2"},
        {"", BREAK("[0,9]"), ROUND_BY_C("'forbidden':true") STOP(""), "s1 s2 p1 b- d3",
         "/routes/0/steps/4", "forbidden"},
        {"", BREAK("[0,11]"), "", "s1 s2 d3", "/routes/0", "lasts 12 without break 1"},
        {"", BREAK("[0,6]") ",'shift':[100,200]", "", "s1 s2 b- d3", "/routes/0/steps/2",
         "begins 7 after"},
        {"", BREAK("[0,6]"), "", "s1 b- b- s2 d3", "/routes/0/steps/2", "no break is due"},
        {"", BREAK("[0,6]") ",'max_duration':13", "", "s1 b- s2 d3", "/routes/0", "lasts 14"},
        {"", BREAK("[0,6]"), ",'u_turns':'dead_ends'", "s1 b- d1 d3 s2 d1", "/routes/0/steps/2",
         "no dead end"},
        {"", ",'open_end':true", TIP, "s1 s2", "/routes/0", "loaded"},
        {",'time_window':[[0,1],[5,7]]", "", "", "d3 s2 s1", "/routes/0/steps/2",
         "last time window closes at 7"},
        {"", "", TIP_OPEN("[0,6]"), "s1 s2 f1 d3", "/routes/0/steps/2", "facility 1 starts at 7"},
        {",'priority':2", "", STOP(",'priority':1"), "s1 s2 p1 d3", "/routes/0/steps/2",
         "priority 1, but comes after a task of priority 2"},
        {",'priority':2", "", STOP(",'priority':1") TIP, "s1 s2 f1 p1 f1 d3", "/routes/0/steps/3",
         "priority"},
        {",'passes':2", "", "", "s1 s2 d3", "/routes", "1 of its 2 passes"},
        {",'passes':2", "", "", "s1 s1 s1 s2 d3", "/routes/0/steps/2", "served 3 times"},
        {",'passes':2" SIDES, "", "", "s1 s1 s1 s2 d3", "/routes", "passes backward"},
        {SIDES, ",'capacity':5", "", "s1 s2 d2 s1", "/routes/0/steps/3", "reaches 6"},
        {",'route':'west'", "", "", "s1 s2 d3", "/routes/0/steps/0", "only by route \"west\""},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        Instance *instance = triangle(examples[i].link, examples[i].vehicle, examples[i].more);
        Solution *solution = walk(instance, examples[i].walk);
        Faults faults = {0};
        cr_expect_not(verify_and_measure(instance, solution, &faults));
        cr_expect(faults.count == 1 && has_fault(&faults, examples[i].pointer, examples[i].words),
                  "example %zu gave %s: %s", i, faults.items[0].pointer, faults.items[0].message);
        solution_free(solution);
        instance_free(instance);
    }
}

Test(verify, measures_costs_times_and_loads) {
    static const struct {
        const char *link, *vehicle, *more, *walk;
        double cost, duration, loads[4];
    } examples[] = {
        {"", ",'capacity':5,'fixed_cost':7", "", "s1 s2 d3", 19, 12, {3, 5, 5}},
        {"", "", ",'flow':'deliver'", "s1 s2 d3", 12, 12, {2, 0, 0}},
        {"", "", TIP, "s1 s2 f1 d3", 13, 18, {3, 5, 0, 0}},
        {"", "", TIP ",'flow':'deliver'", "d3 f1 s2 s1", 13, 18, {0, 5, 3, 0}},
        {",'time_window':[10,20]", "", "", "s1 s2 d3", 12, 22, {3, 5, 5}},
        {",'reverse_service_cost':9", "", "", "d3 s2 s1", 17, 17, {0, 2, 5}},
        {"", "", ",'turn_costs':{'left':2,'right':1}", "s1 s2 d3", 16, 16, {3, 5, 5}},
        {"", "", TIP ",'u_turns':'dead_ends'", "s1 s2 f1 d2 d1", 15, 20, {3, 5, 0, 0}},
        {",'closed':true,'required':false",
         "",
         ",'u_turns':'dead_ends'",
         "d3 s2 d2 d3",
         16,
         16,
         {0, 2, 2, 2}},
        {",'max_width':2.5,'route':'east'",
         ",'width':2.5,'height':4",
         "",
         "s1 s2 d3",
         12,
         12,
         {3, 5, 5}},
        {"",
         "",
         ROUND_BY_C("'cost':2,'time':7") ",'turn_costs':{'left':1}",
         "s1 s2 d3",
         16,
         21,
         {3, 5, 5}},
        {"", "", ROUND_BY_C("'forbidden':true"), "d3 s2 s1", 12, 12, {0, 2, 5}},
        {"", "", ROUND_BY_C("'forbidden':true") TIP, "s1 s2 f1 d3", 13, 18, {3, 5, 0, 0}},
        {"", ",'speed_factor':2", ",'turn_costs':{'left':1}", "s1 s2 d3", 14, 11.5, {3, 5, 5}},
        {"", ",'overtime':{'after':20,'cost':3}", "", "s1 s2 d3", 12, 12, {3, 5, 5}},
        {"", BREAK("[0,12]"), "", "s1 s2 d3", 12, 12, {3, 5, 5}},
        {"", BREAK("[6,9]") ",'shift':[100,200]", "", "s1 b- s2 d3", 12, 16, {3, 3, 5, 5}},
        {"", BREAK("[0,20]"), TIP, "s1 s2 f1 b- d3", 13, 20, {3, 5, 0, 0}},
        {"", ",'open_end':true", "", "s1 s2", 7, 7, {3, 5}},
        {",'time_window':[[0,7],[10,11],[30,40]]", "", "", "d3 s2 s1", 12, 14, {0, 2, 5}},
        {"", "", TIP_OPEN("[[0,6],[20,30]]"), "s1 s2 f1 d3", 12, 25, {3, 5, 0, 0}},
        {",'priority':1", "", STOP(",'priority':1"), "s1 s2 p1 d3", 12, 12, {3, 5, 5, 5}},
        {",'passes':2", "", "", "s1 s2 d2 s1", 14, 14, {3, 5, 5, 8}},
        {SIDES, "", "", "s1 s2 d2 s1", 14, 14, {3, 5, 5, 6}},
        {SIDES, "", ",'flow':'deliver'", "s1 s2 d2 s1", 14, 14, {3, 1, 1, 0}},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        Instance *instance = triangle(examples[i].link, examples[i].vehicle, examples[i].more);
        Solution *solution = walk(instance, examples[i].walk);
        Faults faults = {0};
        cr_assert(verify_and_measure(instance, solution, &faults), "%s", faults.items[0].message);
        cr_expect(solution->complete);
        cr_expect_eq(solution->cost, examples[i].cost, "example %zu", i);
        cr_expect_eq(solution->duration, examples[i].duration, "example %zu", i);
        for (int k = 0; k < 4 && k < solution->routes[0].step_count; k++)
            cr_expect_eq(solution->routes[0].steps[k].load[0], examples[i].loads[k], "%zu", i);
        solution_free(solution);
        instance_free(instance);
    }
}

Test(verify, holds_the_fleet_and_the_depot_to_their_limits) {
    Instance *instance = triangle("", ",'count':1", "");
    instance->depots[0].capacity[0] = 4;
    Solution *first = walk(instance, "s1 d1");
    Solution *second = walk(instance, "d1 s2 d3");
    Solution both = {.routes = (Route[]){first->routes[0], second->routes[0]}, .route_count = 2};
    Faults faults = {0};
    cr_expect_not(verify_and_measure(instance, &both, &faults));
    cr_expect(has_fault(&faults, "/routes", "its count is 1"));
    cr_expect(has_fault(&faults, "/routes", "carry 5, over its capacity 4"));
    solution_free(first);
    solution_free(second);
    instance_free(instance);
}

Test(verify, charges_the_penalty_of_an_optional_task_once) {
    Instance *instance = triangle(",'penalty':30,'passes':3", "", "");
    Solution *solution = walk(instance, "d1 s2 d3");
    solution->unserved = &(Unserved){.item = 0, .reason = REASON_SKIPPED};
    solution->unserved_count = 1;
    cr_expect(verify_and_measure(instance, solution, &(Faults){0}));
    cr_expect(solution->complete);
    cr_expect_eq(solution->cost, 42);
    solution_free(solution);
    instance_free(instance);
}

Test(verify, breaks_the_cost_and_the_duration_down) {
    Instance *instance = triangle(
        ",'time_window':[3,9],'service_cost':6,'service_time':4",
        ",'cost_factor':2,'time_cost':0.5,'overtime':{'after':30,'cost':10},'fixed_cost':7" BREAK(
            "[8,9]"),
        TIP STOP(",'service_cost':1") ",'turn_costs':{'left':1}");
    Solution *solution = walk(instance, "s1 b- s2 f1 f1 p1 f1 d3");
    const Route *route = solution->routes;
    /* A second run must not add to the totals of the first. */
    for (int run = 0; run < 2; run++)
        cr_assert(verify_and_measure(instance, solution, &(Faults){0}));
    cr_expect(solution->service_cost == 2 * (6 + 3) + 1 && solution->deadhead_cost == 2 * (1 + 5));
    cr_expect(solution->facility_cost == 3 && solution->fixed_cost == 7);
    cr_expect(route->duration == 38 && solution->time_cost == 19 && solution->overtime_cost == 80);
    cr_expect(solution->cost == 140 && route->cost == 140);
    cr_expect(route->distance == 12 && route->trips == 2);
    cr_expect(route->waiting == 3 + 1 && route->break_time == 2 && route->steps[1].time == 8);
    solution_free(solution);
    instance_free(instance);
}

Test(verify, lets_routes_share_passes_but_not_an_id) {
    Instance *instance = triangle(",'passes':2", "", "");
    Solution *first = walk(instance, "s1 d1");
    Solution *second = walk(instance, "s1 s2 d3");
    Solution both = {.routes = (Route[]){first->routes[0], second->routes[0]}, .route_count = 2};
    Faults faults = {0};
    cr_expect_not(verify_and_measure(instance, &both, &faults));
    cr_expect(faults.count == 1 && has_fault(&faults, "/routes/1/id", "/routes/0 already has"));
    both.routes[1].id = "west";
    cr_expect(verify_and_measure(instance, &both, &(Faults){0}));
    solution_free(first);
    solution_free(second);
    instance_free(instance);
}

Test(verify, holds_part_of_a_plan_to_every_rule_but_serving_all) {
    Instance *instance = triangle(",'passes':2", "", "");
    Solution *solution = walk(instance, "s1 d1");
    cr_expect(verify_routes(instance, solution, &(Faults){0}));
    cr_expect_eq(solution->cost, 8);
    instance->vehicles[0].max_duration = 7;
    cr_expect_not(verify_routes(instance, solution, &(Faults){0}));
    solution_free(solution);
    instance_free(instance);
}
