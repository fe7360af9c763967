/* The small instances beside this file. Each one's `meta` holds its optimum and what is left out.
 */
#include <criterion/criterion.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"

TestSuite(cases, .timeout = 120);

typedef void CaseCheck(const char *path, const char *text, const json_t *meta);

static void for_each_case(CaseCheck *check) {
    glob_t paths;
    cr_assert_eq(glob("tests/cases/*.json", 0, NULL, &paths), 0, "run from the project's root");
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        json_t *json = json_load_file(paths.gl_pathv[i], 0, NULL);
        json_t *meta = json_incref(json_object_get(json, "meta"));
        cr_assert_not_null(meta, "%s", paths.gl_pathv[i]);
        json_object_del(json, "meta");
        char *text = json_dumps(json, 0);
        check(paths.gl_pathv[i], text, meta);
        free(text);
        json_decref(meta);
        json_decref(json);
    }
    globfree(&paths);
}

static void check_solver(const char *path, const char *text, const json_t *meta) {
    Request request;
    Solution *solution = solve_text(&request, text, 2000, 1);
    const json_t *reasons = json_object_get(meta, "unserved");
    cr_expect_float_eq(solution->cost, json_number_value(json_object_get(meta, "cost")), 1e-6,
                       "%s costs %.15g", path, solution->cost);
    cr_expect_eq((size_t)solution->unserved_count, json_object_size(reasons), "%s", path);
    for (int i = 0; i < solution->unserved_count; i++) {
        const Unserved *entry = &solution->unserved[i];
        const char *id = entry->is_stop ? request.instance->stops[entry->item].label.id
                                        : request.instance->links[entry->item].label.id;
        const char *reason = json_string_value(json_object_get(reasons, id));
        cr_expect(reason && strcmp(reason, reason_name(entry->reason)) == 0, "%s: %s is %s", path,
                  id, reason_name(entry->reason));
    }
    solution_free(solution);
    request_free(&request);
}

static void check_brute_force(const char *path, const char *text, const json_t *meta) {
    Instance *instance = instance_from_text(text);
    Outcome best = brute_force(instance);
    cr_expect_float_eq(best.cost, json_number_value(json_object_get(meta, "cost")), 1e-6,
                       "%s costs %.15g", path, best.cost);
    cr_expect_eq((size_t)best.left_out, json_object_size(json_object_get(meta, "unserved")), "%s",
                 path);
    instance_free(instance);
}

Test(cases, auto_gives_the_cost_and_reasons_of_every_case) {
    for_each_case(check_solver);
}

Test(cases, the_brute_force_finds_every_known_optimum) {
    for_each_case(check_brute_force);
}
