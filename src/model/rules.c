#include "model/rules.h"

#include <math.h>
#include <stdio.h>

/* Where a rule is first used: /field, /list/index or /list/index/field. */
typedef struct {
    const char *list;
    int index;
    const char *field;
} Use;

static const Use UNUSED = {0};

static Use top_level(bool used, const char *field) {
    return used ? (Use){.field = field} : UNUSED;
}

const char *rule_name(Rule rule) {
    static const char *const names[RULE_COUNT] = {
        [RULE_STREETS] = "streets",
        [RULE_STOPS] = "stops",
        [RULE_SEVERAL_DEPOTS] = "several_depots",
        [RULE_ONE_WAY] = "one_way",
        [RULE_WINDY] = "windy",
        [RULE_VEHICLE_COUNT] = "vehicle_count",
        [RULE_MIXED_FLEET] = "mixed_fleet",
        [RULE_FIXED_COST] = "fixed_cost",
        [RULE_MAX_DURATION] = "max_duration",
        [RULE_FACILITIES] = "facilities",
        [RULE_DELIVER] = "deliver",
        [RULE_TURNS] = "turns",
        [RULE_KERBS] = "kerbs",
        [RULE_SEVERAL_CAPACITIES] = "several_capacities",
        [RULE_SKILLS] = "skills",
        [RULE_END_DEPOT] = "end_depot",
        [RULE_SHIFT] = "shift",
        [RULE_DEPOT_CAPACITY] = "depot_capacity",
        [RULE_TIME_WINDOWS] = "time_windows",
        [RULE_OPTIONAL_TASKS] = "optional_tasks",
        [RULE_OBJECTIVE] = "objective",
        [RULE_COMPACTNESS] = "compactness",
        [RULE_START_FROM] = "start_from",
    };
    return names[rule];
}

static bool is_bounded(Window window) {
    return window.open > 0 || isfinite(window.close);
}

static bool has_limit(const Instance *instance, const double *capacity, int from_dimension) {
    for (int k = from_dimension; k < instance->dimensions; k++)
        if (isfinite(capacity[k]))
            return true;
    return false;
}

/* These four give the item's field that uses the rule, or NULL. */

static const char *need_field(Rule rule, const Need *need) {
    switch (rule) {
    case RULE_SEVERAL_CAPACITIES:
        for (int k = 1; k < MAX_DIMENSIONS; k++)
            if (need->demand[k] > 0)
                return "demand";
        return NULL;
    case RULE_SKILLS:
        return need->skills ? "skills" : NULL;
    case RULE_TIME_WINDOWS:
        return is_bounded(need->window) ? "time_window" : NULL;
    case RULE_OPTIONAL_TASKS:
        return need->optional ? "penalty" : NULL;
    default:
        return NULL;
    }
}

static const char *windy_field(const Link *link) {
    if (link->drive[FORWARD].cost != link->drive[BACKWARD].cost)
        return "reverse_cost";
    if (link->drive[FORWARD].time != link->drive[BACKWARD].time)
        return "reverse_time";
    if (link->required && link->serve[FORWARD].cost != link->serve[BACKWARD].cost)
        return "reverse_service_cost";
    if (link->required && link->serve[FORWARD].time != link->serve[BACKWARD].time)
        return "reverse_service_time";
    return NULL;
}

static const char *link_field(Rule rule, const Link *link) {
    switch (rule) {
    case RULE_STREETS:
        return link->required ? "" : NULL;
    case RULE_ONE_WAY:
        return link->oneway ? "oneway" : NULL;
    case RULE_WINDY:
        return link->oneway ? NULL : windy_field(link);
    case RULE_KERBS:
        return link->required && link->service != SERVICE_EITHER ? "service" : NULL;
    default:
        return link->required ? need_field(rule, &link->need) : NULL;
    }
}

static const char *vehicle_field(Rule rule, const Instance *instance, const Vehicle *vehicle) {
    switch (rule) {
    case RULE_VEHICLE_COUNT:
        return vehicle->count != UNLIMITED ? "count" : NULL;
    case RULE_FIXED_COST:
        return vehicle->fixed_cost > 0 ? "fixed_cost" : NULL;
    case RULE_MAX_DURATION:
        return isfinite(vehicle->max_duration) ? "max_duration" : NULL;
    case RULE_SEVERAL_CAPACITIES:
        return has_limit(instance, vehicle->capacity, 1) ? "capacity" : NULL;
    case RULE_END_DEPOT:
        return vehicle->end_depot != NONE ? "end_depot" : NULL;
    case RULE_SHIFT:
        return is_bounded(vehicle->shift) ? "shift" : NULL;
    default:
        return NULL;
    }
}

static Use use_in_items(Rule rule, const Instance *instance) {
    for (int i = 0; i < instance->link_count; i++) {
        const char *field = link_field(rule, &instance->links[i]);
        if (field)
            return (Use){"links", i, field};
    }
    for (int i = 0; i < instance->stop_count; i++) {
        const char *field = rule == RULE_STOPS ? "" : need_field(rule, &instance->stops[i].need);
        if (field)
            return (Use){"stops", i, field};
    }
    for (int i = 0; i < instance->vehicle_count; i++) {
        const char *field = vehicle_field(rule, instance, &instance->vehicles[i]);
        if (field)
            return (Use){"vehicles", i, field};
    }
    return UNUSED;
}

static bool is_asymmetric(const double *matrix, size_t size) {
    for (size_t row = 0; matrix && row < size; row++)
        for (size_t column = 0; column < row; column++)
            if (matrix[row * size + column] != matrix[column * size + row])
                return true;
    return false;
}

static Use windy_use(const Instance *instance) {
    if (instance->travel.kind != TRAVEL_MATRIX)
        return use_in_items(RULE_WINDY, instance);
    size_t size = (size_t)instance->node_count;
    if (is_asymmetric(instance->travel.costs, size))
        return top_level(true, "travel/costs");
    return top_level(is_asymmetric(instance->travel.times, size), "travel/times");
}

/* Types may differ in their depot and their count and still be one kind of vehicle. */
static bool same_kind(const Instance *instance, const Vehicle *a, const Vehicle *b) {
    for (int k = 0; k < instance->dimensions; k++)
        if (a->capacity[k] != b->capacity[k])
            return false;
    return a->max_duration == b->max_duration && a->fixed_cost == b->fixed_cost &&
           a->shift.open == b->shift.open && a->shift.close == b->shift.close &&
           a->skills == b->skills && a->end_depot == b->end_depot;
}

static Use mixed_fleet_use(const Instance *instance) {
    const Vehicle *vehicles = instance->vehicles;
    for (int i = 1; i < instance->vehicle_count; i++) {
        bool mixed = !same_kind(instance, &vehicles[0], &vehicles[i]);
        for (int j = 0; j < i && !mixed; j++)
            mixed = vehicles[i].depot == vehicles[j].depot || vehicles[i].depot == NONE ||
                    vehicles[j].depot == NONE;
        if (mixed)
            return (Use){"vehicles", i, ""};
    }
    return UNUSED;
}

static Use turns_use(const Instance *instance) {
    if (instance->turn_count > 0)
        return top_level(true, "turns");
    for (int kind = 0; kind < TURN_KINDS; kind++)
        if (instance->turn_costs[kind] > 0)
            return top_level(true, "turn_costs");
    return top_level(instance->u_turns_at_dead_ends_only, "u_turns");
}

static Use depot_capacity_use(const Instance *instance) {
    for (int i = 0; i < instance->depot_count; i++)
        if (has_limit(instance, instance->depots[i].capacity, 0))
            return (Use){"depots", i, "capacity"};
    return UNUSED;
}

static Use first_use(Rule rule, const Instance *instance, const Options *options) {
    switch (rule) {
    case RULE_SEVERAL_DEPOTS:
        return instance->depot_count > 1 ? (Use){"depots", 1, ""} : UNUSED;
    case RULE_WINDY:
        return windy_use(instance);
    case RULE_MIXED_FLEET:
        return mixed_fleet_use(instance);
    case RULE_FACILITIES:
        return top_level(instance->facility_count > 0, "facilities");
    case RULE_DELIVER:
        return top_level(instance->facility_count > 0 && instance->flow == FLOW_DELIVER, "flow");
    case RULE_TURNS:
        return turns_use(instance);
    case RULE_DEPOT_CAPACITY:
        return depot_capacity_use(instance);
    case RULE_OBJECTIVE:
        return top_level(options->objective != OBJECTIVE_COST, "objective");
    case RULE_COMPACTNESS:
        return top_level(options->compactness > 0, "compactness");
    default:
        return use_in_items(rule, instance);
    }
}

bool rule_is_used(Rule rule, const Instance *instance, const Options *options, char *pointer,
                  size_t pointer_size) {
    Use use = first_use(rule, instance, options);
    if (!use.field)
        return false;
    if (use.list)
        snprintf(pointer, pointer_size, "/%s/%d%s%s", use.list, use.index, *use.field ? "/" : "",
                 use.field);
    else
        snprintf(pointer, pointer_size, "/%s", use.field);
    return true;
}
