#include "formats/vroom/vroom.h"

#include <stdio.h>
#include <string.h>

#include "base/words.h"
#include "formats/vroom/travel.h"

#define ROOT_KEYS "jobs vehicles matrices matrix options"
#define JOB_KEYS \
    "id description location location_index setup service amount delivery pickup skills " \
    "priority time_windows"
#define VEHICLE_KEYS \
    "id description profile type start start_index end end_index capacity costs skills " \
    "time_window speed_factor max_tasks"
#define COST_KEYS "fixed per_hour per_km"

/* VROOM's rules that an instance cannot express. */
static const struct {
    const char *key, *why;
} REFUSED[] = {
    {"shipments", "a load is never carried from one task to another"},
    {"breaks", "they go by the clock, and an instance's by the time since the route began; convert "
               "the file without them, and add them to its vehicles"},
    {"steps", "give an earlier solution as start_from instead"},
    {"max_travel_time", "only a route's whole duration can be limited; use time_window, or "
                        "convert the file and give max_duration"},
    {"max_distance", "a route's distance cannot be limited"},
    {"per_task_hour", "convert the file without it, and give each stop a service_cost"},
    {"setup_per_type", "a task takes as long with any vehicle"},
    {"service_per_type", "a task takes as long with any vehicle"},
};

enum { MOST_UNKNOWN_KEYS = 10 };

typedef struct {
    JsonReader json;
    bool delivers[MAX_DIMENSIONS], picks_up[MAX_DIMENSIONS];
    double least_priority, greatest_priority;
    const char *unknown_keys[MOST_UNKNOWN_KEYS];
    int unknown_count;
} Reader;

bool vroom_recognises(const json_t *json) {
    return json_is_array(json_object_get(json, "jobs")) ||
           json_is_array(json_object_get(json, "shipments"));
}

static bool says_nothing(const json_t *json) {
    return !json || (json_is_array(json) && json_array_size(json) == 0) ||
           (json_is_object(json) && json_object_size(json) == 0);
}

static void note_unknown_key(Reader *reader, const char *key) {
    for (int i = 0; i < reader->unknown_count; i++)
        if (strcmp(reader->unknown_keys[i], key) == 0)
            return;
    if (reader->unknown_count < MOST_UNKNOWN_KEYS)
        reader->unknown_keys[reader->unknown_count++] = key;
}

static void check_other_key(Reader *reader, const Field *field) {
    if (says_nothing(field->json) ||
        (strcmp(field->key, "per_task_hour") == 0 && json_number_value(field->json) == 0))
        return;
    for (size_t i = 0; i < sizeof REFUSED / sizeof *REFUSED; i++) {
        if (strcmp(field->key, REFUSED[i].key) == 0) {
            field_fail(field, "VROOM's %s cannot be planned: %s", field->key, REFUSED[i].why);
            return;
        }
    }
    note_unknown_key(reader, field->key);
}

/* VROOM lets callers keep keys of their own, so an unknown one is only a warning. */
static bool check_keys(Reader *reader, const Field *object, const char *known) {
    if (!field_is_object(object, NULL))
        return false;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach((json_t *)object->json, key, value) {
        Field field = field_member(object, key);
        if (!word_in(key, known) || key[strspn(key, "abcdefghijklmnopqrstuvwxyz_")])
            check_other_key(reader, &field);
    }
    return true;
}

/* NULL after a fault. */
static const char *read_id(Reader *reader, const Field *item, List list, IdText *room) {
    Field field = field_member(item, "id");
    const char *id = field_require(&field) ? field_id(&field, room) : NULL;
    if (id && builder_find(reader->json.builder, list, id) != NONE)
        field_fail(&field, "the id %s is used twice", id);
    return id;
}

static const char *read_description(Reader *reader, const Field *item) {
    Field field = field_member(item, "description");
    const char *text = field_string(&field);
    return text && *text ? arena_text(&reader->json.instance->arena, text) : NULL;
}

static uint64_t read_numbered_skills(Reader *reader, const Field *item) {
    Field field = field_member(item, "skills");
    uint64_t skills = 0;
    for (int i = 0, count = field_length(&field); i < count; i++) {
        Field skill = field_item(&field, i);
        IdText room;
        const char *name = field_require(&skill) ? field_id(&skill, &room) : NULL;
        skills |= name ? skill_bit(reader->json.instance, &skill, name) : 0;
    }
    return skills;
}

static void read_load(Reader *reader, const Field *item, const char *key, double *load) {
    if (!says_nothing(field_member(item, key).json))
        read_amounts(&reader->json, item, key, load);
}

/* A route's demands add up. That is its greatest load only if they all go one way. */
static void read_demand(Reader *reader, const Field *job, double *demand) {
    double pickup[MAX_DIMENSIONS] = {0};
    Field field = field_member(job, "pickup");
    read_load(reader, job, field.json || field_member(job, "delivery").json ? "delivery" : "amount",
              demand);
    read_load(reader, job, "pickup", pickup);
    for (int k = 0; k < MAX_DIMENSIONS; k++) {
        bool was_mixed = reader->delivers[k] && reader->picks_up[k];
        reader->delivers[k] |= demand[k] > 0;
        reader->picks_up[k] |= pickup[k] > 0;
        if (!was_mixed && reader->delivers[k] && reader->picks_up[k])
            field_fail(job, "VROOM's mix of pickup and delivery cannot be planned: the jobs must "
                            "all deliver or all pick up");
        demand[k] += pickup[k];
    }
}

static void read_job(Reader *reader, const Field *job) {
    IdText room;
    const char *id =
        check_keys(reader, job, JOB_KEYS) ? read_id(reader, job, LIST_STOPS, &room) : NULL;
    Stop *stop = id ? builder_add_stop(reader->json.builder, id) : NULL;
    if (!stop)
        return;
    stop->label.name = read_description(reader, job);
    stop->node = vroom_read_place(&reader->json, job, "location", "location_index");
    stop->serve.time =
        fmin(read_amount(job, "setup", 0) + read_amount(job, "service", 0), MAX_NUMBER);
    stop->need.skills = read_numbered_skills(reader, job);
    stop->need.windows = read_windows(&reader->json, job, "time_windows");
    read_demand(reader, job, stop->need.demand);
    double priority = read_amount(job, "priority", 0);
    reader->least_priority = fmin(reader->least_priority, priority);
    reader->greatest_priority = fmax(reader->greatest_priority, priority);
}

static bool has_place(const Field *item, const char *key, const char *index_key) {
    return field_member(item, key).json || field_member(item, index_key).json;
}

/* Vehicles that start or end at one place share a depot there, which has the node's id. */
static int read_depot(Reader *reader, const Field *item, const char *key, const char *index_key) {
    Builder *builder = reader->json.builder;
    int node = vroom_read_place(&reader->json, item, key, index_key);
    const char *id = node == NONE ? NULL : builder->instance->nodes[node].label.id;
    Depot *depot = id && builder_find(builder, LIST_DEPOTS, id) == NONE
                       ? builder_add_depot(builder, id)
                       : NULL;
    if (depot)
        depot->node = node;
    return id ? builder_find(builder, LIST_DEPOTS, id) : NONE;
}

static void read_ends(Reader *reader, const Field *item, Vehicle *vehicle) {
    if (has_place(item, "start", "start_index"))
        vehicle->depot = read_depot(reader, item, "start", "start_index");
    else
        field_fail(item, "a vehicle without a start cannot be planned: routes begin at a depot");
    vehicle->open_end = !has_place(item, "end", "end_index");
    int end = vehicle->open_end ? NONE : read_depot(reader, item, "end", "end_index");
    vehicle->end_depot = end == vehicle->depot ? NONE : end;
}

static void read_vehicle(Reader *reader, const Field *item) {
    IdText room;
    const char *id =
        check_keys(reader, item, VEHICLE_KEYS) ? read_id(reader, item, LIST_VEHICLES, &room) : NULL;
    Vehicle *vehicle = id ? builder_add_vehicle(reader->json.builder, id) : NULL;
    if (!vehicle)
        return;
    Field costs = field_member(item, "costs");
    Field speed_factor = field_member(item, "speed_factor");
    vehicle->label.name = read_description(reader, item);
    vehicle->count = 1;
    vehicle->shift = read_window(item, "time_window");
    vehicle->skills = read_numbered_skills(reader, item);
    vehicle->rates.speed_factor = field_number(&speed_factor, 0.01, 5, 1);
    if (costs.json && check_keys(reader, &costs, COST_KEYS))
        vehicle->fixed_cost = read_amount(&costs, "fixed", 0);
    read_load(reader, item, "capacity", vehicle->capacity);
    read_ends(reader, item, vehicle);
}

/* max_tasks becomes one more capacity, of which each job takes 1. */
static void limit_tasks(Reader *reader, const Field *vehicles) {
    Instance *instance = reader->json.instance;
    int dimension = reader->json.first_amounts.text[0] ? instance->dimensions : 0;
    bool is_limited = false;
    for (int i = 0; i < instance->vehicle_count; i++) {
        Field item = field_item(vehicles, i);
        Field most = field_member(&item, "max_tasks");
        if (!most.json)
            continue;
        if (dimension == MAX_DIMENSIONS) {
            field_fail(&most, "max_tasks counts as a capacity, and there can be only %d",
                       MAX_DIMENSIONS);
            return;
        }
        instance->vehicles[i].capacity[dimension] = amount_from(&most, INFINITY);
        is_limited = true;
    }
    for (int i = 0; is_limited && i < instance->stop_count; i++)
        instance->stops[i].need.demand[dimension] = 1;
    if (is_limited)
        instance->dimensions = dimension + 1;
}

/* VROOM skips the setup of a job that follows another at the same place. */
static bool may_share_setup(Reader *reader, const Field *jobs) {
    const Instance *instance = reader->json.instance;
    int *visitors = ARENA_NEW(&reader->json.builder->scratch, int, instance->node_count);
    for (int i = 0; visitors && i < instance->depot_count; i++)
        visitors[instance->depots[i].node]++;
    for (int i = 0; visitors && i < instance->stop_count; i++)
        visitors[instance->stops[i].node]++;
    for (int i = 0; visitors && i < instance->stop_count; i++) {
        Field job = field_item(jobs, i);
        if (visitors[instance->stops[i].node] > 1 && read_amount(&job, "setup", 0) > 0)
            return true;
    }
    return false;
}

static void warn_of_differences(Reader *reader, const Field *jobs) {
    Builder *builder = reader->json.builder;
    if (reader->least_priority < reader->greatest_priority)
        builder_warn(builder, "VROOM's priority is not used. If not all jobs fit, as many as "
                              "possible are served; to choose, convert the file and give the "
                              "lesser stops a penalty.");
    if (may_share_setup(reader, jobs))
        builder_warn(builder,
                     "Each job takes its setup time, even after another at the same place.");
    const char *keys = "";
    for (int i = 0; keys && i < reader->unknown_count; i++)
        keys = arena_format(&builder->scratch, "%s%s\"%.40s\"", keys, i ? ", " : "",
                            reader->unknown_keys[i]);
    if (keys && *keys)
        builder_warn(builder,
                     arena_format(&builder->instance->arena,
                                  "These keys are not VROOM's, and are not read: %s.", keys));
}

static void read_each(Reader *reader, const Field *list, void (*read)(Reader *, const Field *)) {
    for (int i = 0, count = field_length(list); i < count; i++) {
        Field item = field_item(list, i);
        read(reader, &item);
    }
}

void vroom_read(Builder *builder, const Field *root) {
    Reader reader = {{builder, builder->instance}, .least_priority = INFINITY};
    Field jobs = field_member(root, "jobs");
    Field vehicles = field_member(root, "vehicles");
    check_keys(&reader, root, ROOT_KEYS);
    if (says_nothing(vehicles.json))
        field_fail(&vehicles, "a VROOM problem needs at least one vehicle");
    vroom_read_travel(&reader.json, root);
    read_each(&reader, &vehicles, read_vehicle);
    read_each(&reader, &jobs, read_job);
    /* From here on, each item of the file is the item at the same position in the instance. */
    if (!builder_is_sound(builder))
        return;
    vroom_read_costs(&reader.json, root);
    limit_tasks(&reader, &vehicles);
    for (int k = 0; k < MAX_DIMENSIONS; k++)
        if (reader.delivers[k])
            builder->instance->flow = FLOW_DELIVER;
    warn_of_differences(&reader, &jobs);
}
