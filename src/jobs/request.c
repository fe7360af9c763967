#include "jobs/request.h"

#include <math.h>
#include <string.h>

#include "bound/bound.h"
#include "formats/field.h"
#include "formats/solution_json.h"
#include "jobs/locked.h"
#include "jobs/option_value.h"

#define PARAM_PREFIX "param."

/* Takes over `value`. Parameters are merged one by one; any other option is replaced. */
static bool store(json_t *settings, const Option *option, json_t *value, Faults *faults) {
    json_t *earlier = json_object_get(settings, option->name);
    int error = earlier && option->kind == KIND_PARAMS
                    ? json_object_update_new(earlier, value)
                    : json_object_set_new(settings, option->name, value);
    return !error || fail_memory(faults);
}

static bool add_option(json_t *settings, const char *root, const char *name, const json_t *given,
                       Faults *faults) {
    Pointer pointer = pointer_to(root, name);
    const Option *option = option_find(name, pointer.text, faults);
    if (!option)
        return false;
    if (json_is_null(given))
        return true;
    json_t *value = option_parse(option, given, pointer.text, faults);
    return value && store(settings, option, value, faults);
}

bool settings_add(json_t *settings, const char *name, const char *value, Faults *faults) {
    bool is_param = strncmp(name, PARAM_PREFIX, strlen(PARAM_PREFIX)) == 0;
    const char *key = is_param ? name + strlen(PARAM_PREFIX) : name;
    const char *text = value ? value : "";
    /* A parameter stays text until the solver, and with it the parameter's kind, is known. */
    json_error_t error;
    json_t *given =
        is_param ? json_pack_ex(&error, 0, "{ss}", key, text) : json_pack_ex(&error, 0, "s", text);
    if (!given && json_error_code(&error) == json_error_invalid_utf8)
        return fail_at(faults, STATUS_INVALID, pointer_to(is_param ? "/params" : "", key).text, 0,
                       "%s is not given in UTF-8", name);
    if (!given)
        return fail_memory(faults);
    json_t *earlier = json_incref(json_object_get(settings, name));
    bool added = add_option(settings, "", is_param ? "params" : name, given, faults);
    if (added && earlier && option_find(name, NULL, faults)->repeatable)
        added = (json_array_extend(earlier, json_object_get(settings, name)) == 0 &&
                 json_object_set(settings, name, earlier) == 0) ||
                fail_memory(faults);
    json_decref(earlier);
    json_decref(given);
    return added;
}

static bool is_listed(const char *name, const char *const *names) {
    for (; names && *names; names++)
        if (strcmp(name, *names) == 0)
            return true;
    return false;
}

static void add_options(json_t *settings, const char *root, const json_t *object,
                        const char *const *other_keys, Faults *faults) {
    const char *name = NULL;
    json_t *given = NULL;
    json_object_foreach((json_t *)object, name, given) {
        if (!is_listed(name, other_keys))
            add_option(settings, root, name, given, faults);
    }
}

static bool is_wrapped(const Document *document) {
    return json_object_get(document->json, "instance") != NULL;
}

/* The body's options, then those from outside, which win. `other_keys` are the body's keys that
 * are no options. NULL only when memory runs out. */
static json_t *merge_settings(const Document *document, const json_t *outside,
                              const char *const *other_keys, Faults *faults) {
    json_t *settings = json_object();
    if (!settings) {
        fail_memory(faults);
        return NULL;
    }
    if (is_wrapped(document)) {
        const json_t *grouped = json_object_get(document->json, "options");
        if (grouped && !json_is_object(grouped) && !json_is_null(grouped))
            fail_at(faults, STATUS_INVALID, "/options", 0, "options must be an object");
        add_options(settings, "/options", grouped, NULL, faults);
        add_options(settings, "", document->json, other_keys, faults);
    }
    add_options(settings, "", outside, NULL, faults);
    return settings;
}

static const json_t *setting(const json_t *settings, OptionId id) {
    return json_object_get(settings, OPTIONS[id].name);
}

static double number(const json_t *settings, OptionId id) {
    return option_number(&OPTIONS[id], setting(settings, id));
}

static MapOptions read_map_options(const json_t *settings) {
    MapOptions options = {
        .depot_at = setting(settings, OPTION_DEPOT_AT),
        .facility_at = setting(settings, OPTION_FACILITY_AT),
        .area = setting(settings, OPTION_AREA),
        .serve = json_string_value(setting(settings, OPTION_SERVE)),
        .profile = (Profile)number(settings, OPTION_PROFILE),
        .capacity = number(settings, OPTION_CAPACITY),
        .vehicles = number(settings, OPTION_VEHICLES),
        .max_duration = number(settings, OPTION_MAX_DURATION),
        .demand_per_km = number(settings, OPTION_DEMAND_PER_KM),
        .service_speed = number(settings, OPTION_SERVICE_SPEED),
        .facility_time = number(settings, OPTION_FACILITY_TIME),
        .u_turn_cost = number(settings, OPTION_U_TURN_COST),
        .snap_tolerance = number(settings, OPTION_SNAP_TOLERANCE),
        .fixed_cost = number(settings, OPTION_FIXED_COST),
        .rates = {number(settings, OPTION_COST_FACTOR), number(settings, OPTION_TIME_COST),
                  number(settings, OPTION_SPEED_FACTOR)},
        .overtime = setting(settings, OPTION_OVERTIME),
        .shift = setting(settings, OPTION_SHIFT),
        .breaks = setting(settings, OPTION_BREAK),
        .facility_hours = setting(settings, OPTION_FACILITY_HOURS),
        .open_end = number(settings, OPTION_OPEN_END) != 0,
        .both_sides = json_string_value(setting(settings, OPTION_BOTH_SIDES)),
        .driving_side = (Side)number(settings, OPTION_DRIVING_SIDE),
        .columns = setting(settings, OPTION_COLUMN),
        .layers = setting(settings, OPTION_LAYER),
        .crs = json_string_value(setting(settings, OPTION_CRS)),
    };
    for (SizeKind kind = 0; kind < SIZE_KINDS; kind++)
        options.size[kind] = number(settings, (OptionId)(OPTION_HEIGHT + kind));
    for (OptionId id = OPTION_DEPOT_AT; id < OPTION_COUNT && !options.given; id++)
        if (setting(settings, id))
            options.given = OPTIONS[id].name;
    return options;
}

static Instance *read_instance(const Document *document, json_t *settings, bool adds_default_depot,
                               Faults *faults) {
    ReadOptions options = {json_string_value(setting(settings, OPTION_DEPOTS)),
                           read_map_options(settings)};
    /* After an earlier fault, such as an invalid depot_at, a missing depot is not reported as
     * well. */
    options.map.adds_default_depot = adds_default_depot || faults->count > 0;
    Instance *instance = instance_read(document, &options, faults);
    for (int i = 0; i < OPTION_COUNT; i++)
        if (OPTIONS[i].for_reading)
            json_object_del(settings, OPTIONS[i].name);
    return instance;
}

static Options read_options(const json_t *settings, int default_threads) {
    bool timed = setting(settings, OPTION_TIME_LIMIT) != NULL;
    bool counted = setting(settings, OPTION_MAX_ITERATIONS) != NULL;
    bool threaded = setting(settings, OPTION_THREADS) != NULL;
    return (Options){
        .time_limit = counted && !timed ? INFINITY : number(settings, OPTION_TIME_LIMIT),
        .time_limit_given = timed,
        .max_iterations = counted ? (int64_t)number(settings, OPTION_MAX_ITERATIONS) : INT64_MAX,
        .seed = (uint64_t)number(settings, OPTION_SEED),
        .threads = threaded ? (int)number(settings, OPTION_THREADS) : default_threads,
        .objective = (Objective)number(settings, OPTION_OBJECTIVE),
        .compactness = number(settings, OPTION_COMPACTNESS),
        .balance = number(settings, OPTION_BALANCE),
        .change_cost = number(settings, OPTION_CHANGE_COST),
        .bounds = number(settings, OPTION_BOUND) != 0,
        .gap_limit = number(settings, OPTION_GAP_LIMIT),
    };
}

static void read_params(Request *request, Faults *faults) {
    const Solver *solver = request->solver;
    for (int i = 0; i < solver->param_count; i++)
        request->options.params[i] = solver->params[i].preset;
    json_t *params = json_object_get(request->settings, OPTIONS[OPTION_PARAMS].name);
    const char *name = NULL;
    json_t *given = NULL;
    json_object_foreach(params, name, given) {
        Pointer pointer = pointer_to("/params", name);
        const Param *param = param_find(solver, name, pointer.text, faults);
        if (!param || json_is_null(given))
            continue;
        Option option = option_from_param(param);
        json_t *value = option_parse(&option, given, pointer.text, faults);
        if (!value)
            continue;
        request->options.params[param - solver->params] = option_number(&option, value);
        json_object_iter_set_new(params, json_object_key_to_iter(name), value);
    }
}

static bool uses_rule(const Request *request, Rule rule, char *pointer, size_t size) {
    if (rule != RULE_START_FROM)
        return rule_is_used(rule, request->instance, &request->options, pointer, size);
    snprintf(pointer, size, "/%s", OPTIONS[OPTION_START_FROM].name);
    return setting(request->settings, OPTION_START_FROM) != NULL;
}

static const Solver *solver_for(Rules rules) {
    for (const Solver *const *solver = SOLVERS; *solver; solver++)
        if (((*solver)->rules & rules) == rules)
            return *solver;
    return NULL;
}

static void check_rules(const Request *request, bool wrapped, Faults *faults) {
    const Rules of_options =
        RULE(OBJECTIVE) | RULE(COMPACTNESS) | RULE(BALANCE) | RULE(CHANGE_COST) | RULE(START_FROM);
    char places[RULE_COUNT][80];
    Rules used = 0;
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (uses_rule(request, rule, places[rule], sizeof places[rule]))
            used |= (Rules)1 << rule;
    for (Rule rule = 0; rule < RULE_COUNT; rule++) {
        Rules bit = (Rules)1 << rule;
        if (!(used & bit) || (request->solver->rules & bit))
            continue;
        Pointer pointer = pointer_to(wrapped && !(of_options & bit) ? "/instance" : "", "");
        strncat(pointer.text, places[rule] + 1, sizeof places[rule]);
        const Solver *able = solver_for(used) ? solver_for(used) : solver_for(bit);
        fail_at(faults, STATUS_INVALID, pointer.text, 0,
                "the solver %s cannot honour the rule \"%s\"; %s can", request->solver->name,
                rule_name(rule), able ? able->name : "no solver in this version");
    }
}

static int fault_count(const Faults *faults) {
    return faults->count + faults->dropped;
}

const char *request_start_name(const Request *request) {
    return json_string_value(setting(request->settings, OPTION_START_FROM));
}

bool request_start_from(Request *request, json_t *solution, Faults *faults) {
    request->start = solution_salvage(request->instance, solution, "/start_from", faults);
    request->options.earlier = request->start;
    if (request->options.gap_limit > 0 && solution_has_locked_routes(request->start))
        return fail_at(faults, STATUS_INVALID, "/gap_limit", 0,
                       "gap_limit needs a lower bound, and a plan with locked routes has none");
    return request->start && locked_routes_prepare(request->instance, request->start, faults) &&
           (json_object_set(request->settings, OPTIONS[OPTION_START_FROM].name, solution) == 0 ||
            fail_memory(faults));
}

bool request_read(Request *request, const Document *document, const json_t *settings,
                  int default_threads, Faults *faults) {
    static const char *const other_keys[] = {"instance", "options", NULL};
    int earlier_faults = fault_count(faults);
    *request = (Request){.settings = merge_settings(document, settings, other_keys, faults)};
    if (!request->settings)
        return false;
    request->solver = SOLVERS[(int)number(request->settings, OPTION_SOLVER)];
    request->options = read_options(request->settings, default_threads);
    request->replicas = (int)number(request->settings, OPTION_REPLICAS);
    /* If the solver's name is misspelt, checking parameters and rules against the default solver
     * would give misleading faults. */
    bool solver_known = setting(request->settings, OPTION_SOLVER) || !is_wrapped(document) ||
                        !json_is_string(setting(document->json, OPTION_SOLVER));
    if (solver_known)
        read_params(request, faults);
    request->instance = read_instance(document, request->settings, false, faults);
    if (request->instance && solver_known)
        check_rules(request, is_wrapped(document), faults);
    if (request->instance && request->options.gap_limit > 0 &&
        !(request->options.bounds && has_bound(request->instance, request->options.objective)))
        fail_at(faults, STATUS_INVALID, "/gap_limit", 0,
                "gap_limit needs a lower bound: an instance with links, the objective cost, and "
                "bound on");
    json_t *start = json_object_get(request->settings, OPTIONS[OPTION_START_FROM].name);
    if (request->options.change_cost > 0 && !start)
        fail_at(faults, STATUS_INVALID, "/change_cost", 0,
                "change_cost needs start_from, the plan whose routes are to be kept");
    if (request->instance && json_is_object(start))
        request_start_from(request, start, faults);
    if (request->instance && fault_count(faults) == earlier_faults)
        return true;
    request_free(request);
    return false;
}

void request_free(Request *request) {
    instance_free(request->instance);
    solution_free(request->start);
    json_decref(request->settings);
    *request = (Request){0};
}

Instance *request_read_instance(const Document *document, const json_t *settings, Faults *faults) {
    static const char *const other_keys[] = {"instance", "options", "solution", NULL};
    int earlier_faults = fault_count(faults);
    json_t *merged = merge_settings(document, settings, other_keys, faults);
    Instance *instance = merged ? read_instance(document, merged, true, faults) : NULL;
    json_decref(merged);
    if (fault_count(faults) == earlier_faults)
        return instance;
    instance_free(instance);
    return NULL;
}
