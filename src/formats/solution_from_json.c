#include <math.h>
#include <stdio.h>
#include <string.h>

#include "formats/field.h"
#include "formats/json_out.h"
#include "formats/solution_json.h"
#include "model/day_names.h"
#include "model/verify.h"

typedef struct {
    const Instance *instance;
    const InstanceIds *ids;
    bool salvages; /* the solution is of an earlier instance */
    Solution *solution;
    Ids routes;
} Reader;

/* The same field, in which salvaging overlooks whatever is wrong. */
static Field dispensable(const Reader *reader, const Field *field) {
    Field copy = *field;
    if (reader->salvages)
        copy.faults = NULL;
    return copy;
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

static int read_node(const Reader *reader, const Field *step, const char *key) {
    Field field = dispensable(reader, step);
    return look_up(&reader->ids->nodes, "node", &field, key);
}

static double stated(const Reader *reader, const Field *object, const char *key) {
    Field whole = dispensable(reader, object);
    Field field = field_member(&whole, key);
    return field_number(&field, -INFINITY, INFINITY, NAN);
}

static bool read_move(const Reader *reader, const Field *field, Step *step) {
    step->from = read_node(reader, field, "from");
    step->to = read_node(reader, field, "to");
    if (reader->instance->link_count == 0 && step->type == STEP_DRIVE)
        return true;
    step->item = look_up(&reader->ids->links, "link", field, "link");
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
    /* Even a locked route may take another way, or unload elsewhere. */
    Field fields = kind == STEP_SERVE || kind == STEP_STOP ? *field : dispensable(reader, field);
    if (kind == STEP_DRIVE || kind == STEP_SERVE)
        return read_move(reader, &fields, step);
    if (kind != STEP_BREAK)
        step->item = look_up(kind == STEP_STOP ? &reader->ids->stops : &reader->ids->facilities,
                             STEP_NAMES[kind], &fields, STEP_NAMES[kind]);
    step->from = step->to = read_node(reader, field, "node");
    return kind == STEP_BREAK || step->item != NONE;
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
    return types == 1 ? only : look_up(&reader->ids->vehicles, "vehicle", route, "vehicle");
}

/* Salvaging leaves NONE even for a locked route, which the verifier then refuses. */
static void read_day(const Reader *reader, const Field *object, Route *route) {
    if (reader->instance->day_count == 0)
        return;
    Field whole = dispensable(reader, object);
    Field field = field_member(&whole, "day");
    IdText room;
    const char *name = field_require(&field) ? field_id(&field, &room) : NULL;
    route->day = name ? day_find(reader->instance, name) : NONE;
    route->lost_day = name && route->day == NONE;
    if (route->lost_day)
        field_fail(&field, "%s", day_unknown(reader->instance, name).text);
}

static void read_walk(const Reader *reader, const Field *field, Route *route) {
    Field steps = field_member(field, "steps");
    int count = field_require(&steps) ? field_length(&steps) : 0;
    route->depot = look_up(&reader->ids->depots, "depot", field, "depot");
    route->vehicle = read_vehicle(reader, field, route->depot);
    read_day(reader, field, route);
    route->cost = stated(reader, field, "cost");
    route->start_time = stated(reader, field, "start_time");
    route->steps = ARENA_NEW(&reader->solution->arena, Step, count);
    for (int i = 0; route->steps && i < count; i++) {
        Field step = field_item(&steps, i);
        route->step_count += read_step(reader, &step, &route->steps[route->step_count]);
    }
}

static const char *read_text(const Reader *reader, const Field *field) {
    IdText room;
    const char *text = field_id(field, &room);
    return text ? arena_text(&reader->solution->arena, text) : NULL;
}

static void read_route(Reader *reader, const Field *field, Route *route) {
    Field id = field_member(field, "id");
    Field name = field_member(field, "name");
    Field locked = field_member(field, "locked");
    route->id = read_text(reader, &id);
    route->name = read_text(reader, &name);
    route->locked = field_boolean(&locked, false);
    if (route->id && ids_find(&reader->routes, route->id) != NONE)
        field_fail(&id, "another route already has the id \"%s\"", route->id);
    else if (route->id)
        ids_add(&reader->routes, route->id, field->index);
    Field walk = route->locked ? *field : dispensable(reader, field);
    read_walk(reader, &walk, route);
}

/* Gives the route this number as its id, and returns false if another route has it. */
static bool take_number(Reader *reader, int route, int number) {
    IdText id;
    snprintf(id.digits, sizeof id.digits, "%d", number);
    if (ids_find(&reader->routes, id.digits) != NONE)
        return false;
    ids_add(&reader->routes, id.digits, route);
    reader->solution->routes[route].id = arena_text(&reader->solution->arena, id.digits);
    return true;
}

/* A route without an id gets its position from 1 or, if that is taken, the lowest free number. */
static void number_routes(Reader *reader) {
    const Solution *solution = reader->solution;
    for (int route = 0; route < solution->route_count; route++)
        if (!solution->routes[route].id)
            take_number(reader, route, route + 1);
    for (int route = 0, number = 1; route < solution->route_count; route++)
        for (bool named = solution->routes[route].id != NULL; !named; number++)
            named = take_number(reader, route, number);
}

static bool read_unserved(const Reader *reader, const Field *field, Unserved *entry) {
    Field direction = field_member(field, "direction");
    if (!field_is_object(field, NULL))
        return false;
    entry->is_stop = field_member(field, "stop").json != NULL;
    const char *kind = entry->is_stop ? "stop" : "link";
    entry->item =
        look_up(entry->is_stop ? &reader->ids->stops : &reader->ids->links, kind, field, kind);
    entry->direction = (Direction)field_choice(&direction, DIRECTION_NAMES, FORWARD);
    const char *reason = json_string_value(field_member(field, "reason").json);
    const char *detail = json_string_value(field_member(field, "detail").json);
    entry->reason = REASON_FLEET_FULL;
    for (Reason known = 0; reason && known < REASON_COUNT; known++)
        if (strcmp(reason, reason_name(known)) == 0)
            entry->reason = known;
    entry->detail = detail ? arena_text(&reader->solution->arena, detail) : NULL;
    return entry->item != NONE;
}

static void read_solution(Reader *reader, const Field *root) {
    Solution *solution = reader->solution;
    Field routes = field_member(root, "routes");
    Field rest = dispensable(reader, root);
    Field unserved = field_member(&rest, "unserved");
    int route_count = field_length(&routes);
    int unserved_count = field_length(&unserved);
    solution->cost = stated(reader, root, "cost");
    solution->service_cost = solution->deadhead_cost = solution->facility_cost = NAN;
    solution->fixed_cost = solution->penalty_cost = solution->time_cost = solution->overtime_cost =
        NAN;
    solution->iterations = json_integer_value(field_member(root, "iterations").json);
    solution->routes = ARENA_NEW(&solution->arena, Route, route_count);
    solution->unserved = ARENA_NEW(&solution->arena, Unserved, unserved_count);
    for (int i = 0; solution->routes && i < route_count; i++) {
        Field route = field_item(&routes, i);
        Field shape = dispensable(reader, &route);
        if (field_is_object(&shape, NULL))
            read_route(reader, &route, &solution->routes[solution->route_count++]);
    }
    if (solution->routes)
        number_routes(reader);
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

static Solution *read_or_refuse(Reader reader, const json_t *json, const char *root,
                                Faults *faults) {
    if (!solution_has_shape(json, root, faults))
        return NULL;
    int earlier = faults->count + faults->dropped;
    Field field = field_root(json, root, faults);
    reader.solution = solution_new();
    bool ready = reader.solution && reader.ids->is_whole;
    if (ready)
        read_solution(&reader, &field);
    if (!ready || reader.routes.failed || reader.solution->arena.failed)
        fail_memory(faults);
    ids_free(&reader.routes);
    if (faults->count + faults->dropped == earlier)
        return reader.solution;
    solution_free(reader.solution);
    return NULL;
}

Solution *solution_from_indexed_json(const Instance *instance, const InstanceIds *ids,
                                     const json_t *json, Faults *faults) {
    return read_or_refuse((Reader){instance, ids}, json, "", faults);
}

static Solution *index_and_read(const Instance *instance, bool salvages, const json_t *json,
                                const char *root, Faults *faults) {
    InstanceIds ids = instance_ids(instance);
    Solution *solution = read_or_refuse((Reader){instance, &ids, salvages}, json, root, faults);
    instance_ids_free(&ids);
    return solution;
}

Solution *solution_from_json(const Instance *instance, const json_t *json, const char *root,
                             Faults *faults) {
    return index_and_read(instance, false, json, root, faults);
}

Solution *solution_salvage(const Instance *instance, const json_t *json, const char *root,
                           Faults *faults) {
    return index_and_read(instance, true, json, root, faults);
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
