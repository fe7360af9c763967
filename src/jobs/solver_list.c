/* The solvers and options, described for clients. */
#include <math.h>

#include "formats/json_out.h"
#include "jobs/option_value.h"
#include "jobs/request.h"

static void put_bound(json_t **json, const char *key, double bound) {
    if (isfinite(bound))
        json_put(json, key, json_amount(bound));
}

static json_t *option_to_json(const Option *option) {
    static const char *const kinds[] = {[KIND_REAL] = "real",
                                        [KIND_INTEGER] = "integer",
                                        [KIND_SWITCH] = "switch",
                                        [KIND_CHOICE] = "choice",
                                        [KIND_SOLVER] = "solver",
                                        [KIND_PARAMS] = "params",
                                        [KIND_NODES] = "nodes",
                                        [KIND_SOLUTION] = "solution",
                                        [KIND_POSITIONS] = "positions",
                                        [KIND_CLASSES] = "classes",
                                        [KIND_AREA] = "area",
                                        [KIND_ENCODING] = "encoding",
                                        [KIND_TIMES] = "times",
                                        [KIND_TEXT] = "text",
                                        [KIND_TEXTS] = "texts",
                                        [KIND_DAYS] = "days",
                                        [KIND_FREQUENCIES] = "frequencies",
                                        [KIND_ADDRESSES] = "addresses"};
    json_t *json = json_pack("{ss ss ss?}", "name", option->name, "kind", kinds[option->kind],
                             "help", option->help);
    json_put(&json, "default", option_default(option));
    if (option->kind == KIND_REAL || option->kind == KIND_INTEGER) {
        put_bound(&json, "min", option->min);
        put_bound(&json, "max", option->max);
    }
    if (option->kind == KIND_CHOICE) {
        json_t *choices = json_array();
        for (int i = 0; option->choices[i]; i++)
            json_push(&choices, json_string(option->choices[i]));
        json_put(&json, "choices", choices);
    }
    return json;
}

static json_t *solver_to_json(const Solver *solver) {
    json_t *rules = json_array();
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (solver->rules >> rule & 1)
            json_push(&rules, json_string(rule_name(rule)));
    json_t *params = json_array();
    for (int i = 0; i < solver->param_count; i++) {
        Option option = option_from_param(&solver->params[i]);
        json_push(&params, option_to_json(&option));
    }
    json_t *json = json_pack("{ss ss}", "name", solver->name, "summary", solver->summary);
    json_put(&json, "supports", rules);
    json_put(&json, "params", params);
    return json;
}

json_t *solvers_to_json(void) {
    json_t *solvers = json_array();
    for (const Solver *const *solver = SOLVERS; *solver; solver++)
        json_push(&solvers, solver_to_json(*solver));
    json_t *options = json_array();
    for (int i = 0; i < OPTION_COUNT; i++)
        json_push(&options, option_to_json(&OPTIONS[i]));
    json_t *json = json_object();
    json_put(&json, "solvers", solvers);
    json_put(&json, "options", options);
    return json;
}
