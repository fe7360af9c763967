#include <math.h>
#include <string.h>

#include "formats/field.h"
#include "formats/ids.h"
#include "formats/json_out.h"
#include "formats/solution_json.h"
#include "model/verify.h"

typedef struct {
    const Instance *instance;
    Solution *solution;
    Ids nodes, links, stops, depots, facilities, vehicles;
} Reader;

#define INDEX(ids, items, count) \
    for (int i = 0; i < (count); i++) \
    ids_add(&(ids), (items)[i].label.id, i)

static bool index_instance(Reader *reader) {
    const Instance *instance = reader->instance;
    INDEX(reader->nodes, instance->nodes, instance->node_count);
    INDEX(reader->links, instance->links, instance->link_count);
    INDEX(reader->stops, instance->stops, instance->stop_count);
    INDEX(reader->depots, instance->depots, instance->depot_count);
    INDEX(reader->facilities, instance->facilities, instance->facility_count);
    INDEX(reader->vehicles, instance->vehicles, instance->vehicle_count);
    return !(reader->nodes.failed || reader->links.failed || reader->stops.failed ||
             reader->depots.failed || reader->facilities.failed || reader->vehicles.failed);
}

static void free_index(Reader *reader) {
    Ids *all[] = {&reader->nodes,  &reader->links,      &reader->stops,
                  &reader->depots, &reader->facilities, &reader->vehicles};
    for (size_t i = 0; i < sizeof all / sizeof all[0]; i++)
        ids_free(all[i]);
}

/* NONE after a fault. */
static int look_up(const Ids *ids, const char *kind, const Field *object, const char *key) {
    Field field = field_member(object, key);
    IdText room;
    const char *id = field_require(&field) ? field_id(&field, &room) : NULL;
    int position = id ? ids_find(ids, id) : NONE;
    if (id && position == NONE)
        field_fail(&field, "the instance has no %s \"%s\"", kind, id);
    return position;
}

static double stated(const Field *object, const char *key) {
    Field field = field_member(object, key);
    return field_number(&field, -INFINITY, INFINITY, NAN);
}

static bool read_move(const Reader *reader, const Field *field, Step *step) {
    step->from = look_up(&reader->nodes, "node", field, "from");
    step->to = look_up(&reader->nodes, "node", field, "to");
    if (reader->instance->link_count == 0 && step->type == STEP_DRIVE)
        return true;
    step->item = look_up(&reader->links, "link", field, "link");
    if (step->item == NONE)
        return false;
    const Link *link = &reader->instance->links[step->item];
    Field reversed = field_member(field, "reversed");
    bool backward =
        link->from == link->to ? field_boolean(&reversed, false) : step->from == link->to;
    step->direction = backward ? BACKWARD : FORWARD;
    return true;
}

/* False if it is of no known type, or its link, stop or facility is unknown. */
static bool read_step(const Reader *reader, const Field *field, Step *step) {
    Field type = field_member(field, "type");
    int kind = field_is_object(field, NULL) && field_require(&type)
                   ? field_choice(&type, STEP_NAMES, NONE)
                   : NONE;
    if (kind == NONE)
        return false;
    *step = (Step){.type = (StepType)kind, .item = NONE};
    if (kind == STEP_DRIVE || kind == STEP_SERVE)
        return read_move(reader, field, step);
    step->item = look_up(kind == STEP_STOP ? &reader->stops : &reader->facilities, STEP_NAMES[kind],
                         field, STEP_NAMES[kind]);
    step->from = step->to = look_up(&reader->nodes, "node", field, "node");
    return step->item != NONE;
}

/* A route need not name its vehicle where its depot has only one type. */
static int read_vehicle(const Reader *reader, const Field *route, int depot) {
    int types = 0;
    int only = NONE;
    for (int i = 0; !field_member(route, "vehicle").json && i < reader->instance->vehicle_count;
         i++) {
        if (reader->instance->vehicles[i].depot == NONE ||
            reader->instance->vehicles[i].depot == depot) {
            types++;
            only = i;
        }
    }
    return types == 1 ? only : look_up(&reader->vehicles, "vehicle", route, "vehicle");
}

static void read_route(const Reader *reader, const Field *field, Route *route) {
    Field steps = field_member(field, "steps");
    int count = field_require(&steps) ? field_length(&steps) : 0;
    route->depot = look_up(&reader->depots, "depot", field, "depot");
    route->vehicle = read_vehicle(reader, field, route->depot);
    route->cost = stated(field, "cost");
    route->start_time = stated(field, "start_time");
    route->steps = ARENA_NEW(&reader->solution->arena, Step, count);
    for (int i = 0; route->steps && i < count; i++) {
        Field step = field_item(&steps, i);
        route->step_count += read_step(reader, &step, &route->steps[route->step_count]);
    }
}

static bool read_unserved(const Reader *reader, const Field *field, Unserved *entry) {
    static const char *const directions[] = {"forward", "backward", NULL};
    Field direction = field_member(field, "direction");
    if (!field_is_object(field, NULL))
        return false;
    entry->is_stop = field_member(field, "stop").json != NULL;
    const char *kind = entry->is_stop ? "stop" : "link";
    entry->item = look_up(entry->is_stop ? &reader->stops : &reader->links, kind, field, kind);
    entry->direction = (Direction)field_choice(&direction, directions, FORWARD);
    const char *reason = json_string_value(field_member(field, "reason").json);
    const char *detail = json_string_value(field_member(field, "detail").json);
    entry->reason = REASON_FLEET_FULL;
    for (Reason known = 0; reason && known < REASON_COUNT; known++)
        if (strcmp(reason, reason_name(known)) == 0)
            entry->reason = known;
    entry->detail = detail ? arena_text(&reader->solution->arena, detail) : NULL;
    return entry->item != NONE;
}

static void read_solution(const Reader *reader, const Field *root) {
    Solution *solution = reader->solution;
    Field routes = field_member(root, "routes");
    Field unserved = field_member(root, "unserved");
    int route_count = field_length(&routes);
    int unserved_count = field_length(&unserved);
    solution->cost = stated(root, "cost");
    solution->service_cost = solution->deadhead_cost = solution->facility_cost = NAN;
    solution->fixed_cost = solution->penalty_cost = NAN;
    solution->iterations = json_integer_value(field_member(root, "iterations").json);
    solution->routes = ARENA_NEW(&solution->arena, Route, route_count);
    solution->unserved = ARENA_NEW(&solution->arena, Unserved, unserved_count);
    for (int i = 0; solution->routes && i < route_count; i++) {
        Field route = field_item(&routes, i);
        if (field_is_object(&route, NULL))
            read_route(reader, &route, &solution->routes[solution->route_count++]);
    }
    for (int i = 0; solution->unserved && i < unserved_count; i++) {
        Field entry = field_item(&unserved, i);
        solution->unserved_count +=
            read_unserved(reader, &entry, &solution->unserved[solution->unserved_count]);
    }
}

static bool solution_has_shape(const json_t *json, const char *root, Faults *faults) {
    Field field = field_root(json, root, faults);
    Field routes = field_member(&field, "routes");
    return field_is_object(&field, NULL) &&
           (json_is_array(routes.json) || field_fail(&routes, "a solution needs a list of routes"));
}

/* What is wrong is recorded in root->faults and left out. NULL when memory runs out. */
static Solution *read_leniently(const Instance *instance, const Field *root) {
    Reader reader = {.instance = instance, .solution = solution_new()};
    bool ready = reader.solution && index_instance(&reader);
    if (ready)
        read_solution(&reader, root);
    free_index(&reader);
    if (ready && !reader.solution->arena.failed)
        return reader.solution;
    solution_free(reader.solution);
    return NULL;
}

Solution *solution_from_json(const Instance *instance, const json_t *json, const char *root,
                             Faults *faults) {
    if (!solution_has_shape(json, root, faults))
        return NULL;
    int earlier = faults->count + faults->dropped;
    Field field = field_root(json, root, faults);
    Solution *solution = read_leniently(instance, &field);
    if (!solution)
        fail_memory(faults);
    if (faults->count + faults->dropped == earlier)
        return solution;
    solution_free(solution);
    return NULL;
}

Solution *solution_salvage(const Instance *instance, const json_t *json, const char *root,
                           Faults *faults) {
    if (!solution_has_shape(json, root, faults))
        return NULL;
    Field field = field_root(json, root, NULL);
    Solution *solution = read_leniently(instance, &field);
    if (!solution)
        fail_memory(faults);
    return solution;
}

json_t *solution_check(const Instance *instance, const json_t *json, const char *root,
                       Faults *faults) {
    if (!solution_has_shape(json, root, faults))
        return NULL;
    Faults broken = {0};
    Solution *solution = solution_from_json(instance, json, "", &broken);
    bool valid = solution && verify_claims(instance, solution, &broken);
    for (int i = 0; i < broken.count; i++) {
        Pointer whole = {0};
        snprintf(whole.text, sizeof whole.text, "%.40s%.150s", root, broken.items[i].pointer);
        snprintf(broken.items[i].pointer, sizeof broken.items[i].pointer, "%s", whole.text);
    }
    json_t *verdict = broken.status == STATUS_NO_MEMORY ? NULL : json_object();
    json_put(&verdict, "valid", json_boolean(valid));
    json_put(&verdict, "cost", solution ? json_sum(solution->cost) : json_null());
    json_put(&verdict, "complete", json_boolean(solution && solution->complete));
    json_put(&verdict, "unserved",
             json_integer((json_int_t)json_array_size(json_object_get(json, "unserved"))));
    json_put(&verdict, "errors", faults_to_json(&broken));
    solution_free(solution);
    if (!verdict)
        fail_memory(faults);
    return verdict;
}
