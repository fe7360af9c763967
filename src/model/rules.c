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

static bool is_bounded(Window window) {
    return window.open > 0 || isfinite(window.close);
}

static bool has_limit(const Instance *instance, const double *capacity, int from_dimension) {
    for (int k = from_dimension; k < instance->dimensions; k++)
        if (isfinite(capacity[k]))
            return true;
    return false;
}

static bool has_several_dimensions(const double *demand) {
    for (int k = 1; k < MAX_DIMENSIONS; k++)
        if (demand[k] > 0)
            return true;
    return false;
}

static const char *field_if(bool used, const char *field) {
    return used ? field : NULL;
}

/* The functions that end in _field give the item's field that uses the rule, or NULL. */

static const char *need_field(Rule rule, const Need *need) {
    switch (rule) {
    case RULE_SEVERAL_CAPACITIES:
        return field_if(has_several_dimensions(need->demand), "demand");
    case RULE_SKILLS:
        return field_if(need->skills, "skills");
    case RULE_TIME_WINDOWS:
        return field_if(need->windows.count > 0, "time_window");
    case RULE_SEVERAL_WINDOWS:
        return field_if(need->windows.count > 1, "time_window");
    case RULE_OPTIONAL_TASKS:
        return field_if(need->optional, "penalty");
    case RULE_PRIORITIES:
        return field_if(need->priority > 0, "priority");
    case RULE_PINNED_TASKS:
        return field_if(need->route, "route");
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

static const char *required_link_field(Rule rule, const Link *link) {
    switch (rule) {
    case RULE_STREETS:
        return "";
    case RULE_KERBS:
        return field_if(link->service != SERVICE_EITHER, "service");
    case RULE_PASSES:
        return field_if(link->passes > 1, "passes");
    case RULE_REVERSE_DEMAND:
        return field_if(link->has_reverse_demand, "reverse_demand");
    case RULE_SEVERAL_CAPACITIES:
        return has_several_dimensions(link->reverse_demand) ? "reverse_demand"
                                                            : need_field(rule, &link->need);
    default:
        return need_field(rule, &link->need);
    }
}

static const char *link_field(Rule rule, const Link *link) {
    switch (rule) {
    case RULE_ONE_WAY:
        return field_if(link->oneway, "oneway");
    case RULE_WINDY:
        return link->oneway ? NULL : windy_field(link);
    case RULE_CLOSED_LINKS:
        return field_if(link->closed, "closed");
    default:
        return link->required ? required_link_field(rule, link) : NULL;
    }
}

static const char *facility_field(Rule rule, const Facility *facility) {
    return field_if((rule == RULE_FACILITY_HOURS && facility->windows.count > 0) ||
                        (rule == RULE_SEVERAL_WINDOWS && facility->windows.count > 1),
                    "time_window");
}

static const char *vehicle_field(Rule rule, const Instance *instance, const Vehicle *vehicle) {
    switch (rule) {
    case RULE_VEHICLE_COUNT:
        return field_if(vehicle->count != UNLIMITED, "count");
    case RULE_FIXED_COST:
        return field_if(vehicle->fixed_cost > 0, "fixed_cost");
    case RULE_MAX_DURATION:
        return field_if(isfinite(vehicle->max_duration), "max_duration");
    case RULE_SEVERAL_CAPACITIES:
        return field_if(has_limit(instance, vehicle->capacity, 1), "capacity");
    case RULE_END_DEPOT:
        return field_if(vehicle->end_depot != NONE, "end_depot");
    case RULE_SHIFT:
        return field_if(is_bounded(vehicle->shift), "shift");
    case RULE_COST_FACTOR:
        return field_if(vehicle->rates.cost_factor != 1, "cost_factor");
    case RULE_TIME_COST:
        return field_if(vehicle->rates.time_cost > 0, "time_cost");
    case RULE_OVERTIME:
        return field_if(vehicle->overtime.cost > 0, "overtime");
    case RULE_SPEED_FACTOR:
        return field_if(vehicle->rates.speed_factor != 1, "speed_factor");
    case RULE_BREAKS:
        return field_if(vehicle->break_count > 0, "breaks");
    case RULE_OPEN_END:
        return field_if(vehicle->open_end, "open_end");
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
    for (int i = 0; i < instance->facility_count; i++) {
        const char *field = facility_field(rule, &instance->facilities[i]);
        if (field)
            return (Use){"facilities", i, field};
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

static Use mixed_fleet_use(const Instance *instance) {
    const Vehicle *vehicles = instance->vehicles;
    for (int i = 1; i < instance->vehicle_count; i++) {
        bool mixed = !vehicles_are_alike(&vehicles[0], &vehicles[i]);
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

/* A limit that every vehicle keeps changes no route, so any solver honours it. */
static Use size_limits_use(const Instance *instance) {
    double largest[SIZE_KINDS] = {0};
    for (int i = 0; i < instance->vehicle_count; i++)
        for (int kind = 0; kind < SIZE_KINDS; kind++)
            largest[kind] = fmax(largest[kind], instance->vehicles[i].size[kind]);
    for (int i = 0; i < instance->link_count; i++)
        for (int kind = 0; kind < SIZE_KINDS; kind++)
            if (largest[kind] > instance->links[i].max_size[kind])
                return (Use){"links", i, MAX_SIZE_NAMES[kind]};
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
    case RULE_SIZE_LIMITS:
        return size_limits_use(instance);
    case RULE_VIA_LINKS:
        return instance->manoeuvre_count
                   ? (Use){"turns", instance->manoeuvres[0].position, "via_links"}
                   : UNUSED;
    case RULE_DAYS:
        return top_level(instance->day_count > 0, "days");
    case RULE_OBJECTIVE:
        return top_level(options->objective != OBJECTIVE_COST, "objective");
    case RULE_COMPACTNESS:
        return top_level(options->compactness > 0, "compactness");
    case RULE_BALANCE:
        return top_level(options->balance > 0, "balance");
    case RULE_CHANGE_COST:
        return top_level(options->change_cost > 0, "change_cost");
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
