/* Writes only what differs from its default, and always a link's cost. */
#include <math.h>

#include "formats/efforts.h"
#include "formats/formats.h"
#include "formats/json_addresses.h"
#include "formats/json_guard.h"
#include "formats/json_out.h"
#include "model/days.h"

static void put_name_and_meta(json_t **object, const char *name, const char *meta) {
    if (name)
        json_put(object, "name", json_string(name));
    if (meta)
        json_put(object, "meta", json_parse(meta, JSON_DECODE_ANY, NULL));
}

static void put_id(json_t **object, const char *key, const Label *label) {
    json_put(object, key, json_string(label->id));
}

json_t *labelled(const Label *label) {
    json_t *object = json_object();
    put_id(&object, "id", label);
    put_name_and_meta(&object, label->name, label->meta);
    return object;
}

static json_t *placed(const Instance *instance, const Label *label, int node) {
    json_t *object = labelled(label);
    put_id(&object, "node", &instance->nodes[node].label);
    return object;
}

static void put_unless(json_t **object, const char *key, double value, double preset) {
    if (value != preset)
        json_put(object, key, json_amount(value));
}

static void put_effort(json_t **object, const char *cost, const char *time, Effort effort) {
    put_unless(object, cost, effort.cost, 0);
    put_unless(object, time, effort.time, effort.cost);
}

static bool all_equal(const double *amounts, double preset) {
    bool all = true;
    for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++)
        all &= amounts[dimension] == preset;
    return all;
}

/* With several dimensions even a demand of zero is written, so that the number of dimensions
 * survives reading the file back. */
static void put_amounts(json_t **object, const char *key, const Instance *instance,
                        const double *amounts, double preset) {
    if (!all_equal(amounts, preset) || (instance->dimensions > 1 && preset == 0))
        json_put(object, key, json_amounts(amounts, instance->dimensions));
}

static void put_flag(json_t **object, const char *key, bool flag) {
    if (flag)
        json_put(object, key, json_true());
}

static json_t *window_json(Window window) {
    return json_amounts((double[]){window.open, window.close}, 2);
}

static void put_windows(json_t **object, Windows windows) {
    if (windows.count == 0)
        return;
    json_t *json = windows.count == 1 ? window_json(windows.items[0]) : json_array();
    for (int i = 0; windows.count > 1 && i < windows.count; i++)
        json_push(&json, window_json(windows.items[i]));
    json_put(object, "time_window", json);
}

/* The names whose bits are set. */
static json_t *names_json(const char *const *names, uint64_t set) {
    json_t *list = json_array();
    for (; set; set &= set - 1)
        json_push(&list, json_string(names[__builtin_ctzll(set)]));
    return list;
}

static void put_skills(json_t **object, const Instance *instance, uint64_t skills) {
    if (skills)
        json_put(object, "skills", names_json(instance->skills, skills));
}

static void put_task_days(json_t **object, const Instance *instance, const Need *need) {
    if (need->patterns.count == 0) {
        put_unless(object, "frequency", need_most_days(need), 1);
        return;
    }
    json_t *patterns = json_array();
    for (int i = 0; i < need->patterns.count; i++)
        json_push(&patterns, names_json(instance->days, need->patterns.items[i]));
    json_put(object, "day_patterns", patterns);
}

static void put_need(json_t **object, const Instance *instance, const Need *need) {
    put_amounts(object, "demand", instance, need->demand, 0);
    put_windows(object, need->windows);
    put_skills(object, instance, need->skills);
    if (need->optional)
        json_put(object, "penalty", json_amount(need->penalty));
    put_unless(object, "priority", need->priority, 0);
    if (need->route)
        json_put(object, "route", json_string(need->route));
    put_task_days(object, instance, need);
}

static json_t *node_json(const Instance *instance, int index) {
    const Node *node = &instance->nodes[index];
    bool is_lon_lat = instance->coordinates == COORDINATES_LON_LAT;
    json_t *object = labelled(&node->label);
    if (node->located) {
        json_put(&object, is_lon_lat ? "lon" : "x", json_amount(node->position.x));
        json_put(&object, is_lon_lat ? "lat" : "y", json_amount(node->position.y));
    }
    return object;
}

static void put_link_efforts(json_t **object, const Link *link) {
    GivenEfforts given = efforts_from_cost(NAN);
    for (EffortField field = 0; field < EFFORT_FIELDS; field++) {
        Link so_far = {0};
        link_set_efforts(&so_far, &given);
        if (field == EFFORT_COST || link_effort(&so_far, field) != link_effort(link, field)) {
            given.of[field] = link_effort(link, field);
            json_put(object, EFFORT_NAMES[field], json_amount(given.of[field]));
        }
    }
}

static void put_service(json_t **object, const Instance *instance, const Link *link) {
    put_need(object, instance, &link->need);
    if (link->has_reverse_demand)
        json_put(object, "reverse_demand",
                 json_amounts(link->reverse_demand, instance->dimensions));
    if (link->required != link_has_demand(link))
        json_put(object, "required", json_boolean(link->required));
    if (link->service != SERVICE_EITHER)
        json_put(object, "service", json_string(SERVICE_NAMES[link->service]));
    put_unless(object, "passes", link->passes, 1);
}

static json_t *link_json(const Instance *instance, int index) {
    const Link *link = &instance->links[index];
    json_t *object = labelled(&link->label);
    put_id(&object, "from", &instance->nodes[link->from].label);
    put_id(&object, "to", &instance->nodes[link->to].label);
    put_flag(&object, "oneway", link->oneway);
    put_flag(&object, "closed", link->closed);
    for (int kind = 0; kind < SIZE_KINDS; kind++)
        put_unless(&object, MAX_SIZE_NAMES[kind], link->max_size[kind], INFINITY);
    put_link_efforts(&object, link);
    put_service(&object, instance, link);
    if (link->geometry_count) {
        json_t *points = json_array();
        for (int i = 0; i < link->geometry_count; i++)
            json_push(&points,
                      json_amounts((double[]){link->geometry[i].x, link->geometry[i].y}, 2));
        json_put(&object, "geometry", points);
    }
    return object;
}

static json_t *stop_json(const Instance *instance, int index) {
    const Stop *stop = &instance->stops[index];
    json_t *object = placed(instance, &stop->label, stop->node);
    put_need(&object, instance, &stop->need);
    put_effort(&object, "service_cost", "service_time", stop->serve);
    return object;
}

static json_t *depot_json(const Instance *instance, int index) {
    const Depot *depot = &instance->depots[index];
    json_t *object = placed(instance, &depot->label, depot->node);
    put_amounts(&object, "capacity", instance, depot->capacity, INFINITY);
    return object;
}

static json_t *facility_json(const Instance *instance, int index) {
    const Facility *facility = &instance->facilities[index];
    json_t *object = placed(instance, &facility->label, facility->node);
    put_effort(&object, "cost", "time", facility->visit);
    put_windows(&object, facility->windows);
    return object;
}

static void put_costs(json_t **object, const Vehicle *vehicle) {
    put_unless(object, "fixed_cost", vehicle->fixed_cost, 0);
    put_unless(object, "cost_factor", vehicle->rates.cost_factor, 1);
    put_unless(object, "time_cost", vehicle->rates.time_cost, 0);
    if (vehicle->overtime.after == 0 && vehicle->overtime.cost == 0)
        return;
    json_t *overtime = json_object();
    json_put(&overtime, "after", json_amount(vehicle->overtime.after));
    json_put(&overtime, "cost", json_amount(vehicle->overtime.cost));
    json_put(object, "overtime", overtime);
}

static void put_hours(json_t **object, const Vehicle *vehicle) {
    put_unless(object, "max_duration", vehicle->max_duration, INFINITY);
    if (vehicle->shift.open > 0 || isfinite(vehicle->shift.close))
        json_put(object, "shift", window_json(vehicle->shift));
    if (vehicle->break_count == 0)
        return;
    json_t *breaks = json_array();
    for (int i = 0; i < vehicle->break_count; i++) {
        json_t *rest = json_object();
        json_put(&rest, "duration", json_amount(vehicle->breaks[i].duration));
        json_put(&rest, "after", window_json(vehicle->breaks[i].after));
        json_push(&breaks, rest);
    }
    json_put(object, "breaks", breaks);
}

static json_t *vehicle_json(const Instance *instance, int index) {
    const Vehicle *vehicle = &instance->vehicles[index];
    json_t *object = labelled(&vehicle->label);
    if (vehicle->depot != NONE)
        put_id(&object, "depot", &instance->depots[vehicle->depot].label);
    if (vehicle->end_depot != NONE)
        put_id(&object, "end_depot", &instance->depots[vehicle->end_depot].label);
    put_flag(&object, "open_end", vehicle->open_end);
    put_unless(&object, "count", vehicle->count, UNLIMITED);
    put_amounts(&object, "capacity", instance, vehicle->capacity, INFINITY);
    for (int kind = 0; kind < SIZE_KINDS; kind++)
        put_unless(&object, SIZE_NAMES[kind], vehicle->size[kind], 0);
    put_unless(&object, "speed_factor", vehicle->rates.speed_factor, 1);
    if (vehicle->days)
        json_put(&object, "days", names_json(instance->days, vehicle->days));
    put_hours(&object, vehicle);
    put_costs(&object, vehicle);
    put_skills(&object, instance, vehicle->skills);
    return object;
}

static json_t *turn_json(const Instance *instance, const Turn *turn) {
    json_t *object = labelled(&turn->label);
    put_id(&object, "from_link", &instance->links[turn->from_link].label);
    put_id(&object, "via", &instance->nodes[turn->via].label);
    put_id(&object, "to_link", &instance->links[turn->to_link].label);
    put_flag(&object, "forbidden", turn->forbidden);
    put_effort(&object, "cost", "time", turn->effort);
    return object;
}

static json_t *manoeuvre_json(const Instance *instance, const Manoeuvre *manoeuvre) {
    int last = manoeuvre->link_count - 1;
    json_t *via_links = json_array();
    for (int i = 1; i < last; i++)
        json_push(&via_links, json_string(instance->links[manoeuvre->links[i]].label.id));
    json_t *object = labelled(&manoeuvre->label);
    put_id(&object, "from_link", &instance->links[manoeuvre->links[0]].label);
    json_put(&object, "via_links", via_links);
    put_id(&object, "to_link", &instance->links[manoeuvre->links[last]].label);
    put_flag(&object, "forbidden", manoeuvre->forbidden);
    put_effort(&object, "cost", "time", manoeuvre->effort);
    return object;
}

/* Both kinds of turn, in the order in which they were given. */
static void put_turns(json_t **object, const Instance *instance) {
    int count = instance->turn_count + instance->manoeuvre_count;
    if (count == 0)
        return;
    json_t *list = json_array();
    for (int position = 0, turn = 0, manoeuvre = 0; list && position < count; position++) {
        if (turn == instance->turn_count || (manoeuvre < instance->manoeuvre_count &&
                                             instance->manoeuvres[manoeuvre].position <= position))
            json_push(&list, manoeuvre_json(instance, &instance->manoeuvres[manoeuvre++]));
        else
            json_push(&list, turn_json(instance, &instance->turns[turn++]));
    }
    json_put(object, "turns", list);
}

static json_t *matrix_json(const double *cells, int nodes) {
    json_t *rows = json_array();
    for (int from = 0; from < nodes; from++) {
        json_t *row = json_array();
        for (int to = 0; to < nodes; to++)
            json_push(&row, json_amount(*cells++));
        json_push(&rows, row);
    }
    return rows;
}

static json_t *travel_json(const Instance *instance) {
    const Travel *travel = &instance->travel;
    json_t *object = json_object();
    if (travel->kind == TRAVEL_MATRIX)
        json_put(&object, "costs", matrix_json(travel->costs, instance->node_count));
    else
        json_put(&object, "metric", json_string(METRIC_NAMES[travel->kind - TRAVEL_EUCLIDEAN]));
    if (travel->times)
        json_put(&object, "times", matrix_json(travel->times, instance->node_count));
    put_unless(&object, "speed", travel->speed, 1);
    return object;
}

static void put_turn_rules(json_t **object, const Instance *instance) {
    json_t *costs = json_object();
    for (int kind = 0; kind < TURN_KINDS; kind++)
        put_unless(&costs, TURN_NAMES[kind], instance->turn_costs[kind], 0);
    if (!costs || json_object_size(costs))
        json_put(object, "turn_costs", costs);
    else
        json_decref(costs);
    if (instance->u_turns_at_dead_ends_only)
        json_put(object, "u_turns", json_string("dead_ends"));
}

static void put_list(json_t **object, const char *key, const Instance *instance, int count,
                     json_t *(*item_json)(const Instance *instance, int index)) {
    if (count == 0)
        return;
    json_t *list = json_array();
    for (int i = 0; list && i < count; i++)
        json_push(&list, item_json(instance, i));
    json_put(object, key, list);
}

json_t *instance_to_json(const Instance *instance) {
    json_t *object = json_object();
    put_name_and_meta(&object, instance->name, instance->meta);
    if (instance->attribution)
        json_put(&object, "attribution", json_string(instance->attribution));
    if (instance->day_count)
        json_put(&object, "days", json_texts(instance->days, instance->day_count));
    put_list(&object, "nodes", instance, instance->node_count, node_json);
    put_list(&object, "links", instance, instance->link_count, link_json);
    put_list(&object, "stops", instance, instance->stop_count, stop_json);
    put_list(&object, "depots", instance, instance->depot_count, depot_json);
    put_list(&object, "facilities", instance, instance->facility_count, facility_json);
    put_list(&object, "vehicles", instance, instance->vehicle_count, vehicle_json);
    put_turns(&object, instance);
    put_turn_rules(&object, instance);
    if (instance->flow == FLOW_DELIVER)
        json_put(&object, "flow", json_string("deliver"));
    if (instance->travel.kind != TRAVEL_LINKS)
        json_put(&object, "travel", travel_json(instance));
    put_addresses(&object, instance);
    return object;
}
