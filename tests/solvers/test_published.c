/* What every solver promises, on the rules that it says it honours. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>

#include "formats/solution_json.h"
#include "solvers/sharp/allocation.h"
#include "tests/support/brute_force.h"
#include "tests/support/compiled.h"
#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

TestSuite(published, .timeout = 240);

/* NULL if the solver refuses the instance. */
static Solution *solve_with(Request *request, const char *text, const char *solver,
                            const char *param, const char *value) {
    json_t *settings = json_pack("{ss si}", "solver", solver, "max_iterations", 12);
    Faults faults = {0};
    cr_assert(!param || settings_add(settings, param, value, &faults));
    Solution *solution = try_request(request, text, settings, &faults)
                             ? solve(request, &(SolveControl){0}, &faults)
                             : NULL;
    cr_assert(solution || faults.status == STATUS_INVALID, "%s: %s in %s", solver,
              faults.items[0].message, text);
    json_decref(settings);
    return solution;
}

Test(published, serves_all_it_can_and_never_beats_the_optimum) {
    for (const Solver *const *solver = SOLVERS + 1; *solver; solver++) {
        int solved = 0;
        for (uint64_t seed = 0; seed < 120; seed++) {
            char *text = random_instance(seed, (*solver)->rules & ~RULE(VEHICLE_COUNT));
            Request request;
            Solution *solution = solve_with(&request, text, (*solver)->name, NULL, NULL);
            if (solution) {
                Outcome best = brute_force(request.instance);
                cr_assert_str_eq(solution->solver, (*solver)->name);
                /* They leave out what only quicker paths or other tasks on the way can reach. */
                int left_out = solution->unserved_count;
                for (int i = 0; i < solution->unserved_count; i++)
                    left_out -= brute_force_serves(request.instance, &solution->unserved[i]) &&
                                strstr(solution->unserved[i].detail, "least-cost paths");
                cr_assert(left_out == best.left_out && (left_out < solution->unserved_count ||
                                                        solution->cost > best.cost - 1e-3),
                          "%s: %s", (*solver)->name, text);
                solved++;
            }
            solution_free(solution);
            request_free(&request);
            free(text);
        }
        cr_assert_gt(solved, 80, "%s", (*solver)->name);
    }
}

static json_t *routes_of(const char *text, const char *solver, const char *param,
                         const char *value) {
    Request request;
    Solution *solution = solve_with(&request, text, solver, param, value);
    cr_assert(solution && solution->complete, "%s", solver);
    json_t *json = solution_to_json(request.instance, solution);
    json_t *routes = json_incref(json_object_get(json, "routes"));
    json_decref(json);
    solution_free(solution);
    request_free(&request);
    return routes;
}

static bool same_routes(json_t *a, json_t *b) {
    bool same = json_equal(a, b);
    json_decref(a);
    json_decref(b);
    return same;
}

Test(published, a_seed_decides_the_routes) {
    static const char *const seeded[] = {"haco", "dacos", "tabu1", "sharp"};
    char *text = grid_instance(3, 5, 0, "'vehicles':[{'capacity':20}]");
    for (const Solver *const *solver = SOLVERS + 1; *solver; solver++)
        if ((*solver)->rules & RULE(STREETS))
            cr_assert(same_routes(routes_of(text, (*solver)->name, NULL, NULL),
                                  routes_of(text, (*solver)->name, NULL, NULL)));
    for (size_t i = 0; i < sizeof seeded / sizeof *seeded; i++)
        cr_assert_not(same_routes(routes_of(text, seeded[i], "seed", "1"),
                                  routes_of(text, seeded[i], "seed", "2")),
                      "%s", seeded[i]);
    free(text);
}

Test(published, every_allocation_keeps_to_depots_in_reach) {
    const char *islands =
        "{'links':[{'from':1,'to':2,'cost':3,'demand':1},{'from':2,'to':3,'cost':1,'demand':1},"
        "{'from':3,'to':1,'cost':2,'demand':1},{'from':7,'to':8,'cost':1,'demand':1}],"
        "'depots':[{'node':1},{'node':3},{'node':8}],'vehicles':[{'capacity':2}]}";
    for (int i = 0; i < ALLOCATION_COUNT; i++)
        json_decref(routes_of(islands, "sharp", "param.allocation", ALLOCATIONS[i]));
}

Test(published, a_refusal_names_the_rule_and_a_solver_that_can) {
    char *text = grid_instance(1, 2, 0, "'facilities':[{'node':0}]");
    json_t *settings = json_pack("{ss}", "solver", "haco");
    Request request;
    Faults faults = {0};
    cr_assert_not(try_request(&request, text, settings, &faults));
    cr_assert(has_fault(&faults, "/facilities", "\"facilities\"; auto can"), "%s",
              faults.items[0].pointer);
    json_decref(settings);
    free(text);
}

#define ROUND(link, vehicle, more) \
    "{'links':[{'from':1,'to':2,'cost':1},{'from':2,'to':3,'cost':1,'demand':1" link "}," \
    "{'from':3,'to':1,'cost':1}],'depots':[{'node':1}],'vehicles':[{" vehicle "}]" more "}"

static void expect_refusal(const char *solver, const char *rule, const char *pointer,
                           const char *text) {
    json_t *settings = json_pack("{ss}", "solver", solver);
    Request request;
    Faults faults = {0};
    char words[80];
    snprintf(words, sizeof words, "%s cannot honour the rule \"%s\"; auto can", solver, rule);
    cr_assert_not(try_request(&request, text, settings, &faults), "%s takes %s", solver, rule);
    cr_expect(has_fault(&faults, pointer, words), "%s: %s: %s", rule, faults.items[0].pointer,
              faults.items[0].message);
    json_decref(settings);
}

Test(published, each_refuses_the_rules_of_a_real_operation) {
    static const char *const cases[][3] = {
        {"closed_links", "/links/1/closed", ROUND(",'closed':true", "", "")},
        {"size_limits", "/links/1/max_width", ROUND(",'max_width':2", "'width':3", "")},
        {"via_links", "/turns/0/via_links",
         ROUND("", "", ",'turns':[{'from_link':1,'via_links':[2],'to_link':3,'cost':1}]")},
        {"cost_factor", "/vehicles/0/cost_factor", ROUND("", "'cost_factor':2", "")},
        {"time_cost", "/vehicles/0/time_cost", ROUND("", "'time_cost':1", "")},
        {"overtime", "/vehicles/0/overtime", ROUND("", "'overtime':{'after':1,'cost':1}", "")},
        {"speed_factor", "/vehicles/0/speed_factor", ROUND("", "'speed_factor':2", "")},
        {"breaks", "/vehicles/0/breaks", ROUND("", "'breaks':[{'duration':1,'after':[1,2]}]", "")},
        {"open_end", "/vehicles/0/open_end", ROUND("", "'open_end':true", "")},
        {"several_windows", "/links/1/time_window", ROUND(",'time_window':[[0,1],[5,6]]", "", "")},
        {"facility_hours", "/facilities/0/time_window",
         ROUND("", "", ",'facilities':[{'node':1,'time_window':[0,9]}]")},
        {"priorities", "/links/1/priority", ROUND(",'priority':1", "", "")},
        {"passes", "/links/1/passes", ROUND(",'passes':2", "", "")},
        {"reverse_demand", "/links/1/reverse_demand",
         ROUND(",'service':'both','reverse_demand':2", "", "")},
        {"pinned_tasks", "/links/1/route", ROUND(",'route':'north'", "", "")},
        {"days", "/days", ROUND("", "", ",'days':['mon']")},
        {"balance", "/balance", "{'balance':0.5,'instance':" ROUND("", "", "") "}"},
        {"change_cost", "/change_cost",
         "{'change_cost':1,'start_from':{'routes':[]},'instance':" ROUND("", "", "") "}"},
    };
    for (const Solver *const *solver = SOLVERS + 1; *solver; solver++)
        for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
            expect_refusal((*solver)->name, cases[i][0], cases[i][1], cases[i][2]);
}

Test(published, without_time_for_a_plan_auto_stands_in_and_says_so) {
    char *text = grid_instance(1, 12, 0, "'vehicles':[{'capacity':20}]");
    json_t *settings = json_pack("{ss}", "solver", "haco");
    Request request;
    Faults faults = {0};
    cr_assert(try_request(&request, text, settings, &faults));
    Solution *solution =
        solve(&request, &(SolveControl){.started = clock_seconds() - 100}, &faults);
    cr_assert(solution && solution->complete && solution->warning_count == 1);
    cr_assert_str_eq(solution->solver, "auto");
    solution_free(solution);
    request_free(&request);
    json_decref(settings);
    free(text);
}
