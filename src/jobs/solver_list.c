/* The solvers and options, described for clients. */
#include <math.h>

#include "jobs/option_value.h"
#include "jobs/request.h"

/* These two take over both arguments and give NULL on failure, so that calls can be chained. */

static json_t *appended(json_t *list, json_t *item) {
    if (json_array_append_new(list, item) == 0)
        return list;
    json_decref(list);
    return NULL;
}

static json_t *with(json_t *object, const char *key, json_t *value) {
    if (json_object_set_new(object, key, value) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *with_bound(json_t *json, const Option *option, const char *key, double bound) {
    if (!isfinite(bound))
        return json;
    return with(json, key,
                option->kind == KIND_INTEGER ? json_integer((json_int_t)bound) : json_real(bound));
}

static json_t *option_to_json(const Option *option) {
    static const char *const kinds[] = {
        [KIND_REAL] = "real",     [KIND_INTEGER] = "integer",  [KIND_SWITCH] = "switch",
        [KIND_CHOICE] = "choice", [KIND_SOLVER] = "solver",    [KIND_PARAMS] = "params",
        [KIND_NODES] = "nodes",   [KIND_SOLUTION] = "solution"};
    json_t *json = json_pack("{ss ss ss?}", "name", option->name, "kind", kinds[option->kind],
                             "help", option->help);
    json = with(json, "default", option_default(option));
    if (option->kind == KIND_REAL || option->kind == KIND_INTEGER) {
        json = with_bound(json, option, "min", option->min);
        json = with_bound(json, option, "max", option->max);
    }
    if (option->kind == KIND_CHOICE) {
        json_t *choices = json_array();
        for (int i = 0; option->choices[i]; i++)
            choices = appended(choices, json_string(option->choices[i]));
        json = with(json, "choices", choices);
    }
    return json;
}

static json_t *solver_to_json(const Solver *solver) {
    json_t *rules = json_array();
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (solver->rules >> rule & 1)
            rules = appended(rules, json_string(rule_name(rule)));
    json_t *params = json_array();
    for (int i = 0; i < solver->param_count; i++) {
        Option option = option_from_param(&solver->params[i]);
        params = appended(params, option_to_json(&option));
    }
    json_t *json = json_pack("{ss ss}", "name", solver->name, "summary", solver->summary);
    return with(with(json, "supports", rules), "params", params);
}

json_t *solvers_to_json(void) {
    json_t *solvers = json_array();
    for (const Solver *const *solver = SOLVERS; *solver; solver++)
        solvers = appended(solvers, solver_to_json(*solver));
    json_t *options = json_array();
    for (int i = 0; i < OPTION_COUNT; i++)
        options = appended(options, option_to_json(&OPTIONS[i]));
    return with(with(json_object(), "solvers", solvers), "options", options);
}
