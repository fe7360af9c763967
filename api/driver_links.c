/* Links that let a driver read one route without a key. */
#include "store/driver_links.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "api/gate.h"
#include "api/handlers.h"
#include "api/reply.h"
#include "formats/field.h"
#include "formats/json_guard.h"
#include "formats/json_out.h"
#include "jobs/job_json.h"
#include "jobs/stored_plan.h"

enum {
    DAY = 24 * 3600,
    DEFAULT_LIFETIME = 7 * DAY,
    LONGEST_LIFETIME = 366 * DAY,
    LARGEST_BODY = 1000
};

typedef struct {
    int route;
    double seconds;
} Wanted;

static int read_whole(const Field *field) {
    double value = field_number(field, 1, INT_MAX, 0);
    return value == floor(value) ? (int)value : field_fail(field, "it must be a whole number");
}

/* The query wins over the body, as it does for a job. */
static Wanted read_wanted(const Exchange *exchange, Faults *faults) {
    static const char *const keys[] = {"route", "expires_in", NULL};
    const Buffer *body = &exchange->body;
    json_t *json =
        body->size > 0 && body->size <= LARGEST_BODY ? json_parse(body->bytes, 0, NULL) : NULL;
    Field root = field_root(json, "", faults);
    if (body->size > 0 && !json)
        fail(faults, STATUS_UNREADABLE, "the body must be JSON such as {\"route\": 1}");
    else if (json)
        field_is_object(&root, keys);
    Field route = field_member(&root, "route");
    Field seconds = field_member(&root, "expires_in");
    Wanted wanted = {
        (int)exchange_integer(exchange, "route", 1, INT_MAX, read_whole(&route), faults),
        exchange_number(exchange, "expires_in", 1, LONGEST_LIFETIME,
                        field_number(&seconds, 1, LONGEST_LIFETIME, DEFAULT_LIFETIME), faults)};
    if (!wanted.route && faults->status == STATUS_OK)
        fail_at(faults, STATUS_INVALID, "/route", 0, "a link needs a route, counted from 1");
    json_decref(json);
    return wanted;
}

/* While a job runs, its routes change places. If it returns false, it has made the error reply. */
static bool has_route(Exchange *exchange, const Job *job, int route) {
    StoredPlan plan = {0};
    Faults faults = {0};
    StoreResult result = job_has_ended(job->status)
                             ? stored_plan_open(&plan, exchange->backend->store, job, false,
                                                &exchange->memory, &faults)
                             : STORE_MISSING;
    size_t count = json_array_size(json_object_get(plan.outline, "routes"));
    stored_plan_close(&plan);
    if (faults.status == STATUS_OK && (size_t)route > count)
        fail_at(&faults, STATUS_INVALID, "/route", 0,
                "the plan has no route %d; it has %zu, counted from 1", route, count);
    if (result == STORE_MISSING)
        reply_problem(exchange, MHD_HTTP_CONFLICT, "no_solution",
                      "a link needs a job that has ended with a plan");
    else if (check_store_result(exchange, result) && faults.status != STATUS_OK)
        reply_download_faults(exchange, &faults);
    return !exchange->status;
}

static json_t *link_json(const DriverLink *link) {
    json_t *json = json_pack("{ss si}", "id", link->id, "route", link->route);
    json_put(&json, "created_at", time_json(link->created_at));
    json_put(&json, "expires_at", time_json(link->expires_at));
    return json;
}

void post_driver_link(Exchange *exchange) {
    Faults faults = {0};
    Wanted wanted = read_wanted(exchange, &faults);
    Job job;
    if (faults.status != STATUS_OK)
        reply_faults(exchange, &faults);
    if (exchange->status || !find_job(exchange, &job) || !has_route(exchange, &job, wanted.route))
        return;
    DriverLink link;
    Secret token;
    StoreResult result = store_add_driver_link(exchange->backend->store, &job, wanted.route,
                                               wanted.seconds, &link, &token);
    if (result == STORE_QUEUE_FULL) {
        fail(&faults, STATUS_INVALID, "a job may have %d links; revoke some", MAX_DRIVER_LINKS);
        reply_faults(exchange, &faults);
    } else if (check_store_result(exchange, result)) {
        json_t *json = link_json(&link);
        json_put(&json, "token", json_string(token.text));
        json_put(&json, "url", json_sprintf("/v1/driver/%s", token.text));
        reply_json(exchange, MHD_HTTP_CREATED, json);
    }
}

void list_driver_links(Exchange *exchange) {
    Job job;
    Buffer links = {0};
    if (find_job(exchange, &job) &&
        check_store_result(exchange,
                           store_list_driver_links(exchange->backend->store, &job, &links))) {
        json_t *list = json_array();
        for (size_t i = 0; i < links.size / sizeof(DriverLink); i++)
            json_push(&list, link_json((const DriverLink *)links.bytes + i));
        reply_json(exchange, MHD_HTTP_OK, json_pack("{so}", "links", list));
    }
    buffer_free(&links);
}

static bool check_link_result(Exchange *exchange, StoreResult result) {
    if (result != STORE_MISSING)
        return check_store_result(exchange, result);
    reply_problem(exchange, MHD_HTTP_NOT_FOUND, "not_found",
                  "there is no such link, or it has expired or been revoked");
    return false;
}

void delete_driver_link(Exchange *exchange) {
    Job job;
    if (find_job(exchange, &job) &&
        check_link_result(
            exchange, store_revoke_driver_link(exchange->backend->store, &job, exchange->item_id)))
        reply_constant(exchange, MHD_HTTP_NO_CONTENT, NULL, "");
}

void get_driver_route(Exchange *exchange) {
    DriverLink link;
    Job job;
    if (!check_link_result(exchange, store_follow_driver_link(exchange->backend->store,
                                                              exchange->item_id, &link, &job)))
        return;
    memcpy(exchange->job_id, job.id, sizeof job.id);
    if (gate_admit_driver(exchange, job.owner))
        reply_solution(exchange, &job, link.route);
    reply_header(exchange, "Referrer-Policy", "no-referrer");
    reply_header(exchange, "X-Robots-Tag", "noindex");
}
