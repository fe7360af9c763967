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

/* One route from words like "s1 d2 f1": serve link 1, drive link 2, visit facility 1. */
static Solution *walk(const Instance *instance, const char *words) {
    Solution *solution = solution_new();
    int count = (int)(strlen(words) + 1) / 3;
    Step *steps = ARENA_NEW(&solution->arena, Step, count);
    solution->routes = ARENA_NEW(&solution->arena, Route, 1);
    solution->routes[0] = (Route){.start_time = NAN, .steps = steps, .step_count = count};
    solution->route_count = 1;
    for (int i = 0, node = 0; i < count; node = steps[i++].to, words += 3) {
        steps[i] = (Step){.type = STEP_FACILITY, .item = words[1] - '1', .from = node, .to = node};
        if (words[0] == 'f')
            continue;
        const Link *link = &instance->links[steps[i].item];
        steps[i].type = words[0] == 's' ? STEP_SERVE : STEP_DRIVE;
        steps[i].direction = link->from == node ? FORWARD : BACKWARD;
        steps[i].to = link_head(link, steps[i].direction);
    }
    return solution;
}

#define TIP ",'facilities':[{'node':'c','cost':1,'time':6}]"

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

Test(verify, charges_the_penalty_of_an_optional_task) {
    Instance *instance = triangle(",'penalty':30", "", "");
    Solution *solution = walk(instance, "d1 s2 d3");
    solution->unserved = &(Unserved){.item = 0, .reason = REASON_SKIPPED};
    solution->unserved_count = 1;
    cr_expect(verify_and_measure(instance, solution, &(Faults){0}));
    cr_expect(solution->complete);
    cr_expect_eq(solution->cost, 42);
    solution_free(solution);
    instance_free(instance);
}
