#include "jobs/request.h"

#include <math.h>
#include <string.h>

#include "bound/bound.h"
#include "formats/field.h"
#include "formats/inspect.h"
#include "formats/json_out.h"
#include "formats/maps/area.h"
#include "formats/solution_json.h"
#include "jobs/locked.h"
#include "jobs/option_value.h"

static const json_t *setting(const json_t *settings, OptionId id) {
    return json_object_get(settings, OPTIONS[id].name);
}

static double number(const json_t *settings, OptionId id) {
    return option_number(&OPTIONS[id], setting(settings, id));
}

/* NAN for each that is not given. */
static void read_amounts(const json_t *settings, OptionId id, double amounts[MAX_DIMENSIONS]) {
    const json_t *given = setting(settings, id);
    for (size_t k = 0; k < MAX_DIMENSIONS; k++) {
        const json_t *amount = k == 0 && !json_is_array(given) ? given : json_array_get(given, k);
        amounts[k] = amount ? json_number_value(amount) : NAN;
    }
}

static MapOptions read_map_options(const json_t *settings) {
    MapOptions options = {
        .depot_at = setting(settings, OPTION_DEPOT_AT),
        .facility_at = setting(settings, OPTION_FACILITY_AT),

        .serve = json_string_value(setting(settings, OPTION_SERVE)),
        .profile = (Profile)number(settings, OPTION_PROFILE),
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
        .depots = json_string_value(setting(settings, OPTION_DEPOTS)),
        .both_sides = json_string_value(setting(settings, OPTION_BOTH_SIDES)),
        .driving_side = (Side)number(settings, OPTION_DRIVING_SIDE),
        .columns = setting(settings, OPTION_COLUMN),
        .layers = setting(settings, OPTION_LAYER),
        .crs = json_string_value(setting(settings, OPTION_CRS)),
        .days = setting(settings, OPTION_DAYS),
        .frequencies = setting(settings, OPTION_FREQUENCY),
        .address_columns = setting(settings, OPTION_ADDRESS_COLUMN),
        .address_layers = setting(settings, OPTION_ADDRESS_LAYER),
        .address_crs = json_string_value(setting(settings, OPTION_ADDRESS_CRS)),
        .bin_time = number(settings, OPTION_BIN_TIME),
    };
    read_amounts(settings, OPTION_CAPACITY, options.capacity);
    read_amounts(settings, OPTION_BIN_WEIGHT, options.bin_weight);
    for (SizeKind kind = 0; kind < SIZE_KINDS; kind++)
        options.size[kind] = number(settings, (OptionId)(OPTION_HEIGHT + kind));
    for (OptionId id = OPTION_DEPOT_AT; id < OPTION_COUNT && !options.given; id++)
        if (setting(settings, id))
            options.given = OPTIONS[id].name;
    return options;
}

/* The option holds GeoJSON, the word osm, or the name of a file that came with the document. No
 * file is ever opened by that name here. `inline_file` must outlive the options. */
static void choose_addresses(const Document *document, const json_t *settings,
                             Document *inline_file, MapOptions *options, Faults *faults) {
    json_t *given = json_object_get(settings, OPTIONS[OPTION_ADDRESSES].name);
    *inline_file = (Document){given, .intake = document->intake};
    if (json_is_object(given))
        options->address_file = inline_file;
    else if (means_osm_addresses(given))
        options->addresses_from_osm = true;
    else if (given && !(options->address_file = document->addresses))
        fail_at(faults, STATUS_INVALID, "/addresses", 0,
                "addresses takes GeoJSON or osm; send a file as the part \"addresses\" of a form, "
                "or with --addresses");
    for (OptionId id = OPTION_BIN_WEIGHT; !given && id < OPTION_COUNT; id++)
        if (setting(settings, id))
            fail_at(faults, STATUS_INVALID, pointer_to("", OPTIONS[id].name).text, 0,
                    "%s needs the option addresses", OPTIONS[id].name);
}

static Instance *read_instance(const Document *document, json_t *settings, bool adds_default_depot,
                               json_t *report, Faults *faults) {
    Arena arena = {0};
    ReadOptions options = {json_string_value(setting(settings, OPTION_DEPOTS)),
                           read_map_options(settings), report};
    Document inline_file;
    choose_addresses(document, settings, &inline_file, &options.map, faults);
    options.map.area = area_index(&arena, setting(settings, OPTION_AREA));
    /* After an earlier fault, such as an invalid depot_at, a missing depot is not reported as
     * well. */
    options.map.adds_default_depot = adds_default_depot || faults->count > 0;
    Instance *instance = arena.failed ? NULL : instance_read(document, &options, faults);
    if (arena.failed)
        fail_memory(faults);
    arena_free(&arena);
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
        fault_set_code(faults, "unsupported_rule");
    }
}

static int fault_count(const Faults *faults) {
    return faults->count + faults->dropped;
}

const char *request_callback(const Request *request) {
    return json_string_value(setting(request->settings, OPTION_CALLBACK));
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
    request->instance = read_instance(document, request->settings, false, NULL, faults);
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

static Instance *read_alone(const Document *document, const json_t *settings, json_t *report,
                            Faults *faults) {
    static const char *const other_keys[] = {"instance", "options", "solution", NULL};
    int earlier_faults = fault_count(faults);
    json_t *merged = merge_settings(document, settings, other_keys, faults);
    Instance *instance = merged ? read_instance(document, merged, true, report, faults) : NULL;
    json_decref(merged);
    if (fault_count(faults) == earlier_faults)
        return instance;
    instance_free(instance);
    return NULL;
}

Instance *request_read_instance(const Document *document, const json_t *settings, Faults *faults) {
    return read_alone(document, settings, NULL, faults);
}

json_t *request_inspect(const Document *document, const json_t *settings, Faults *faults) {
    json_t *report = json_object();
    Instance *instance = report ? read_alone(document, settings, report, faults) : NULL;
    if (report && !instance && (faults->status > STATUS_INVALID || json_object_size(report) == 0)) {
        json_decref(report);
        return NULL;
    }
    json_put(&report, "network", instance ? inspect_network(instance) : json_null());
    json_put(&report, "warnings",
             instance ? json_texts(instance->warnings, instance->warning_count) : json_array());
    json_put(&report, "errors", faults_to_json(faults));
    instance_free(instance);
    if (!report)
        fail_memory(faults);
    return report;
}
