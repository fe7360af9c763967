#include "jobs/download.h"

#include <stdlib.h>
#include <string.h>

#include "formats/json_guard.h"
#include "formats/json_out.h"
#include "formats/json_text.h"
#include "formats/solution_json.h"
#include "jobs/stored_plan.h"
#include "jobs/submit.h"
#include "model/day_names.h"
#include "model/verify.h"

/* The peak bytes of memory for each byte of stored text that is sent as it is, read as an instance,
 * or exported; and for each link and stop, for the indexes that an export builds and the streets
 * that a picture shows. */
#define TEXT_FACTOR 2.2
#define INSTANCE_FACTOR 12.0
#define EXPORT_FACTOR 6.0
#define BYTES_PER_ITEM 100.0

/* The routes that are read of a plan, and what they are read with. */
typedef struct {
    Download *download;
    const Delivery *delivery;
    StoredPlan plan;
    json_t *routes; /* items of the outline */
    const CachedInstance *cached;
} Excerpt;

static bool is_going(const Download *download, StoreResult result) {
    return result == STORE_OK && download->faults->status == STATUS_OK;
}

static bool make_room(Download *download, double bytes) {
    return reserve(download->memory, bytes) || fail_memory(download->faults);
}

/* A text that is held already stays covered, since giving up its share would let others in. */
static bool make_room_beside(Excerpt *excerpt, double bytes) {
    Download *download = excerpt->download;
    return download->memory->bytes >= bytes ||
           make_room(download, bytes + (double)excerpt->plan.glance.text.size);
}

static void take_file(Download *download, Buffer *text, StoreResult result) {
    if (is_going(download, result) && !(download->file = buffer_take(text, NULL)))
        fail_memory(download->faults);
    buffer_free(text);
}

static StoreResult read_whole(Download *download, JobPart part, Buffer *text) {
    Glance glance;
    StoreResult result = store_glance(download->store, download->job, part, &glance);
    bool is_read = glance.text.size == glance.size;
    *text = glance.text;
    buffer_free(&glance.outline);
    if (result != STORE_OK || !make_room(download, TEXT_FACTOR * (double)glance.size) || is_read)
        return result;
    buffer_free(text);
    return store_read(download->store, download->job, part, text);
}

/* "final" is set here because the worker that saved the plan could not know whether it would be the
 * job's last. */
StoreResult download_document(Download *download, JobPart part) {
    Buffer text = {0};
    StoreResult result = read_whole(download, part, &text);
    if (is_going(download, result) && part == PART_SOLUTION)
        solution_text_set_final(&text, job_has_ended(download->job->status));
    take_file(download, &text, result);
    return result;
}

static StoreResult excerpt_as_json(Excerpt *excerpt) {
    const StoredPlan *plan = &excerpt->plan;
    Buffer text = {0};
    if (!make_room_beside(excerpt, TEXT_FACTOR * (stored_plan_frame_size(plan) +
                                                  stored_routes_size(excerpt->routes))))
        return STORE_OK;
    StoreResult result = stored_plan_add_head(plan, &text);
    if (result == STORE_OK)
        solution_text_set_final(&text, job_has_ended(excerpt->download->job->status));
    if (result == STORE_OK)
        result = stored_plan_add_routes(plan, excerpt->routes, &text);
    if (result == STORE_OK)
        result = stored_plan_add_tail(plan, &text);
    take_file(excerpt->download, &text, result);
    return result;
}

static const char *text_of(const json_t *item, const char *key) {
    return json_string_value(json_object_get(item, key));
}

static int position_of(const json_t *route) {
    return (int)json_integer_value(json_object_get(route, "position"));
}

/* Adds {"routes": [...]}, with the credit that every result repeats. */
static StoreResult add_bare_routes(const Excerpt *excerpt, const json_t *routes, Buffer *text) {
    const char *attribution = text_of(excerpt->plan.outline, "attribution");
    buffer_add_text(text, "{\n  \"routes\": [");
    StoreResult result = stored_plan_add_routes(&excerpt->plan, routes, text);
    buffer_add_text(text, "\n  ]");
    if (attribution) {
        buffer_add_text(text, ",\n  \"attribution\": ");
        json_write_string(text, attribution);
    }
    buffer_add_text(text, "\n}\n");
    return result;
}

static StoreResult route_for_driver(Excerpt *excerpt) {
    Buffer text = {0};
    if (!make_room_beside(excerpt, TEXT_FACTOR * stored_routes_size(excerpt->routes)))
        return STORE_OK;
    StoreResult result = add_bare_routes(excerpt, excerpt->routes, &text);
    take_file(excerpt->download, &text, result);
    return result;
}

/* Parses one route at a time, since the tree of a whole plan is ten times as large as its text. */
static StoreResult read_route(const Excerpt *excerpt, json_t *item, Solution *solution) {
    Faults *faults = excerpt->download->faults;
    Buffer text = {0};
    json_t *alone = json_pack("[O]", item);
    StoreResult result = add_bare_routes(excerpt, alone, &text);
    json_t *json =
        alone && result == STORE_OK && !text.failed ? json_parse(text.bytes, 0, NULL) : NULL;
    Solution *read = json ? solution_from_indexed_json(excerpt->cached->instance,
                                                       &excerpt->cached->ids, json, faults)
                          : NULL;
    Route *copy =
        read && read->route_count == 1 ? solution_copy_routes(read, &solution->arena) : NULL;
    /* Plans of the first release have no ids, and such a route is known by its position. */
    if (copy && !json_object_get(json_array_get(json_object_get(json, "routes"), 0), "id"))
        copy->id = arena_format(&solution->arena, "%d", position_of(item) + 1);
    if (copy && copy->id)
        solution->routes[solution->route_count++] = *copy;
    else if (is_going(excerpt->download, result))
        fail_memory(faults);
    solution_free(read);
    json_decref(json);
    json_decref(alone);
    buffer_free(&text);
    return result;
}

static StoreResult read_routes(const Excerpt *excerpt, Solution **solution) {
    size_t count = json_array_size(excerpt->routes);
    StoreResult result = STORE_OK;
    solution_free(*solution);
    *solution = solution_new();
    if (!*solution || !((*solution)->routes = ARENA_NEW(&(*solution)->arena, Route, count)))
        fail_memory(excerpt->download->faults);
    for (size_t i = 0; *solution && is_going(excerpt->download, result) && i < count; i++)
        result = read_route(excerpt, json_array_get(excerpt->routes, i), *solution);
    return result;
}

static bool makes_one_of_several_passes(const Instance *instance, const Route *route) {
    for (int at = 0; at < route->step_count; at++)
        if (route->steps[at].type == STEP_SERVE &&
            instance->links[route->steps[at].item].passes > 1)
            return true;
    return false;
}

/* A task's passes are numbered through the day's routes, so the earlier ones are needed too. */
static bool add_earlier_routes_of_day(Excerpt *excerpt) {
    const json_t *all = json_object_get(excerpt->plan.outline, "routes");
    const char *day = text_of(json_array_get(excerpt->routes, 0), "day");
    json_t *routes = json_array();
    for (int i = 0; i < excerpt->delivery->route; i++) {
        json_t *route = json_array_get(all, (size_t)i);
        if (!day || (text_of(route, "day") && strcmp(text_of(route, "day"), day) == 0))
            json_push(&routes, json_incref(route));
    }
    json_decref(excerpt->routes);
    excerpt->routes = routes;
    return routes || fail_memory(excerpt->download->faults);
}

/* Puts the routes that were read at their positions, among others that have only a name and a day.
 * Numbers, colours and columns are then as in an export of the whole plan. */
static bool restore_positions(const Excerpt *excerpt, Solution *solution) {
    const json_t *all = json_object_get(excerpt->plan.outline, "routes");
    Route *routes = ARENA_NEW(&solution->arena, Route, json_array_size(all));
    if (!routes)
        return fail_memory(excerpt->download->faults);
    for (size_t i = 0; i < json_array_size(all); i++) {
        const char *day = text_of(json_array_get(all, i), "day");
        int index = day ? day_find(excerpt->cached->instance, day) : 0;
        routes[i] = (Route){.name = text_of(json_array_get(all, i), "name"),
                            .day = index == NONE ? 0 : index};
    }
    for (int i = 0; i < solution->route_count; i++)
        routes[position_of(json_array_get(excerpt->routes, (size_t)i))] = solution->routes[i];
    solution->routes = routes;
    solution->route_count = (int)json_array_size(all);
    return true;
}

/* Reads the head and the tail, which hold the cost and the unserved tasks, into `frame`. */
static StoreResult read_frame(const Excerpt *excerpt, Solution **frame) {
    Buffer text = {0};
    StoreResult result = stored_plan_add_head(&excerpt->plan, &text);
    if (result == STORE_OK)
        result = stored_plan_add_tail(&excerpt->plan, &text);
    json_t *json = result == STORE_OK && !text.failed ? json_parse(text.bytes, 0, NULL) : NULL;
    *frame = json ? solution_from_indexed_json(excerpt->cached->instance, &excerpt->cached->ids,
                                               json, excerpt->download->faults)
                  : NULL;
    if (!*frame && is_going(excerpt->download, result))
        fail_memory(excerpt->download->faults);
    json_decref(json);
    buffer_free(&text);
    return result;
}

static StoreResult export_all(const Excerpt *excerpt, const Solution *routes) {
    Download *download = excerpt->download;
    Solution *whole = NULL;
    StoreResult result = read_frame(excerpt, &whole);
    if (whole) {
        whole->routes = routes->routes;
        whole->route_count = routes->route_count;
    }
    if (whole && verify_claims(excerpt->cached->instance, whole, download->faults))
        download->file =
            deliver(excerpt->cached->instance, whole, excerpt->delivery, download->faults);
    solution_free(whole);
    return result;
}

static StoreResult export_routes(Excerpt *excerpt) {
    Download *download = excerpt->download;
    const Delivery *delivery = excerpt->delivery;
    const Instance *instance = excerpt->cached->instance;
    bool is_all = !delivery->for_driver &&
                  json_array_size(excerpt->routes) ==
                      json_array_size(json_object_get(excerpt->plan.outline, "routes"));
    Solution *solution = NULL;
    StoreResult result = read_routes(excerpt, &solution);
    if (is_going(download, result) && delivery->route > 1 &&
        makes_one_of_several_passes(instance, &solution->routes[0]) &&
        add_earlier_routes_of_day(excerpt))
        result = read_routes(excerpt, &solution);
    if (is_going(download, result) && is_all)
        result = export_all(excerpt, solution);
    else if (is_going(download, result) && verify_routes(instance, solution, download->faults) &&
             restore_positions(excerpt, solution))
        download->file = deliver(instance, solution, delivery, download->faults);
    solution_free(solution);
    return result;
}

static StoreResult fill_cache(Excerpt *excerpt, CachedInstance *cached, double export_bytes) {
    Download *download = excerpt->download;
    Glance glance;
    StoreResult result = store_glance(download->store, download->job, PART_INSTANCE, &glance);
    glance_free(&glance);
    if (result != STORE_OK ||
        !make_room_beside(excerpt, export_bytes + INSTANCE_FACTOR * (double)glance.size))
        return result;
    Document document;
    result = load_json(download->store, download->job, PART_INSTANCE, &document, download->faults);
    Instance *instance =
        document.json ? request_read_instance(&document, NULL, download->faults) : NULL;
    document_free(&document);
    if (!instance_cache_fill(download->instances, cached, instance) && is_going(download, result))
        fail_memory(download->faults);
    return result;
}

static StoreResult export_excerpt(Excerpt *excerpt) {
    Download *download = excerpt->download;
    double bytes = EXPORT_FACTOR * stored_routes_size(excerpt->routes);
    /* Waiting for the instance with a share in hand could keep its reader from getting one. */
    reserve(download->memory, 0);
    CachedInstance *cached = instance_cache_borrow(download->instances, download->job);
    if (!cached) {
        fail_memory(download->faults);
        return STORE_OK;
    }
    excerpt->cached = cached;
    StoreResult result = cached->instance ? STORE_OK : fill_cache(excerpt, cached, bytes);
    const Instance *instance = cached->instance;
    if (instance && can_deliver(instance, excerpt->delivery, download->faults) &&
        make_room_beside(excerpt,
                         bytes + BYTES_PER_ITEM * (instance->link_count + instance->stop_count)))
        result = export_routes(excerpt);
    instance_cache_return(download->instances, cached);
    return result;
}

static bool choose_routes(Excerpt *excerpt) {
    Faults *faults = excerpt->download->faults;
    json_t *chosen = json_copy(excerpt->plan.outline);
    bool is_chosen = chosen ? keep_routes(chosen, excerpt->delivery, faults) : fail_memory(faults);
    excerpt->routes = json_incref(json_object_get(chosen, "routes"));
    json_decref(chosen);
    return is_chosen;
}

static StoreResult download_excerpt(Download *download, const Delivery *delivery,
                                    bool all_at_once) {
    Excerpt excerpt = {download, delivery};
    StoreResult result = stored_plan_open(&excerpt.plan, download->store, download->job,
                                          all_at_once, download->memory, download->faults);
    if (is_going(download, result) && choose_routes(&excerpt)) {
        if (delivery->format != FORMAT_JSON)
            result = export_excerpt(&excerpt);
        else
            result = delivery->for_driver ? route_for_driver(&excerpt) : excerpt_as_json(&excerpt);
    }
    json_decref(excerpt.routes);
    stored_plan_close(&excerpt.plan);
    return result;
}

StoreResult download_solution(Download *download, const Delivery *delivery) {
    if (delivery->format == FORMAT_JSON && delivery_is_whole(delivery))
        return download_document(download, PART_SOLUTION);
    StoreResult result = download_excerpt(download, delivery, false);
    /* A running job may replace its plan between two parts, but not during a single read. */
    return result == STORE_MISSING ? download_excerpt(download, delivery, true) : result;
}
