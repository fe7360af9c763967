#include <math.h>

#include "formats/json_out.h"
#include "formats/solution_json.h"

static json_t *load_json(const Instance *instance, const double *load) {
    double tidied[MAX_DIMENSIONS];
    for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++)
        tidied[dimension] = tidy_sum(load[dimension]);
    return json_amounts(tidied, instance->dimensions);
}

static void put_text(json_t **object, const char *key, const char *text) {
    json_put(object, key, json_string(text));
}

static json_t *step_json(const Instance *instance, const Step *step) {
    json_t *object = json_object();
    put_text(&object, "type", STEP_NAMES[step->type]);
    if (step->type == STEP_STOP)
        put_text(&object, "stop", instance->stops[step->item].label.id);
    else if (step->type == STEP_FACILITY)
        put_text(&object, "facility", instance->facilities[step->item].label.id);
    else if (step->item != NONE)
        put_text(&object, "link", instance->links[step->item].label.id);
    bool moves = step->type == STEP_DRIVE || step->type == STEP_SERVE;
    put_text(&object, moves ? "from" : "node", instance->nodes[step->from].label.id);
    if (moves)
        put_text(&object, "to", instance->nodes[step->to].label.id);
    if (moves && step->from == step->to && step->direction == BACKWARD)
        json_put(&object, "reversed", json_true());
    json_put(&object, "time", json_sum(step->time));
    json_put(&object, "load", load_json(instance, step->load));
    return object;
}

static json_t *route_json(const Instance *instance, const Route *route) {
    json_t *object = json_object();
    json_t *steps = json_array();
    put_text(&object, "vehicle", instance->vehicles[route->vehicle].label.id);
    put_text(&object, "depot", instance->depots[route->depot].label.id);
    json_put(&object, "cost", json_sum(route->cost));
    json_put(&object, "start_time", json_sum(route->start_time));
    json_put(&object, "duration", json_sum(route->duration));
    json_put(&object, "load", load_json(instance, route->load));
    for (int i = 0; steps && i < route->step_count; i++)
        json_push(&steps, step_json(instance, &route->steps[i]));
    json_put(&object, "steps", steps);
    return object;
}

static json_t *unserved_json(const Instance *instance, const Unserved *entry) {
    json_t *object = json_object();
    if (entry->is_stop)
        put_text(&object, "stop", instance->stops[entry->item].label.id);
    else
        put_text(&object, "link", instance->links[entry->item].label.id);
    if (!entry->is_stop && instance->links[entry->item].service == SERVICE_BOTH)
        put_text(&object, "direction", entry->direction == FORWARD ? "forward" : "backward");
    put_text(&object, "reason", reason_name(entry->reason));
    put_text(&object, "detail", entry->detail ? entry->detail : "");
    return object;
}

static void put_totals(json_t **object, const Solution *solution) {
    json_put(object, "cost", json_sum(solution->cost));
    json_put(object, "service_cost", json_sum(solution->service_cost));
    json_put(object, "deadhead_cost", json_sum(solution->deadhead_cost));
    json_put(object, "facility_cost", json_sum(solution->facility_cost));
    json_put(object, "fixed_cost", json_sum(solution->fixed_cost));
    json_put(object, "penalty_cost", json_sum(solution->penalty_cost));
    json_put(object, "duration", json_sum(solution->duration));
}

/* Four digits are all that these mean. */
static json_t *measure_json(double value) {
    double unit = value > 0 ? pow(10, floor(log10(value)) - 3) : 1;
    return json_sum(round(value / unit) * unit);
}

static void put_measures(json_t **object, const Solution *solution) {
    double longest = 0;
    double shortest = solution->route_count ? INFINITY : 0;
    for (int i = 0; i < solution->route_count; i++) {
        longest = fmax(longest, solution->routes[i].duration);
        shortest = fmin(shortest, solution->routes[i].duration);
    }
    json_put(object, "longest_duration", json_sum(longest));
    json_put(object, "duration_spread", json_sum(tidy_sum(longest) - tidy_sum(shortest)));
    json_put(object, "overlap", measure_json(solution->overlap));
    json_put(object, "task_distance", measure_json(solution->task_distance));
    if (solution->replanned)
        json_put(object, "moved_tasks", json_integer(solution->moved_tasks));
}

json_t *solution_to_json(const Instance *instance, const Solution *solution) {
    json_t *object = json_object();
    json_t *routes = json_array();
    json_t *unserved = json_array();

    for (int i = 0; i < solution->route_count; i++)
        json_push(&routes, route_json(instance, &solution->routes[i]));
    for (int i = 0; i < solution->unserved_count; i++)
        json_push(&unserved, unserved_json(instance, &solution->unserved[i]));
    put_totals(&object, solution);
    put_measures(&object, solution);
    json_put(&object, "complete", json_boolean(solution->complete));
    json_put(&object, "final", json_boolean(solution->final));
    put_text(&object, "solver", solution->solver ? solution->solver : "");
    json_put(&object, "seed", json_integer((json_int_t)solution->seed));
    json_put(&object, "iterations", json_integer(solution->iterations));
    json_put(&object, "routes", routes);
    json_put(&object, "unserved", unserved);
    json_put(&object, "warnings", json_texts(solution->warnings, solution->warning_count));
    return object;
}

json_t *faults_to_json(const Faults *faults) {
    json_t *list = json_array();
    for (const Fault *fault = faults->items; fault < faults->items + faults->count; fault++) {
        json_t *object = json_object();
        if (fault->line > 0)
            json_put(&object, "line", json_integer(fault->line));
        else
            put_text(&object, "pointer", fault->pointer);
        put_text(&object, "message", fault->message);
        json_push(&list, object);
    }
    return list;
}
