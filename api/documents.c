/* A job's solution and instance. */
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <zlib.h>

#include "api/handlers.h"
#include "api/reply.h"
#include "base/version.h"
#include "formats/json_guard.h"
#include "formats/solution_json.h"
#include "jobs/deliver.h"
#include "jobs/submit.h"

/* find and fetch return whether they succeeded. On failure they have already sent the error
 * reply. */
static bool find(Exchange *exchange, Job *job) {
    return check_store_result(exchange, store_find(exchange->backend->store, exchange->key.number,
                                                   exchange->job_id, job));
}

static bool fetch(Exchange *exchange, JobPart part, const Job *job, Buffer *text) {
    Store *store = exchange->backend->store;
    StoreResult result = store_read(store, job, part, text);
    if (result != STORE_MISSING || part != PART_SOLUTION)
        return check_store_result(exchange, result);
    reply_problem(exchange, MHD_HTTP_CONFLICT, "no_solution",
                  job_has_ended(job->status) ? "the job ended before it had a plan"
                                             : "the job has no plan yet");
    return false;
}

void get_instance(Exchange *exchange) {
    Job job;
    Buffer text = {0};
    if (find(exchange, &job) && fetch(exchange, PART_INSTANCE, &job, &text))
        reply_text(exchange, MHD_HTTP_OK, "application/json", buffer_take(&text, NULL));
    buffer_free(&text);
}

static void reply_some_routes(Exchange *exchange, const Buffer *text, const Delivery *delivery) {
    Faults faults = {0};
    json_t *solution = text->failed ? NULL : json_parse(text->bytes, 0, NULL);
    if (!solution || keep_routes(solution, delivery, &faults)) {
        reply_json(exchange, MHD_HTTP_OK, solution);
        return;
    }
    json_decref(solution);
    reply_faults(exchange, &faults);
}

static void reply_exported(Exchange *exchange, const Job *job, const Buffer *stored,
                           const Delivery *delivery) {
    Faults faults = {0};
    Document document;
    if (!check_store_result(
            exchange, load_json(exchange->backend->store, job, PART_INSTANCE, &document, &faults)))
        return;
    Instance *instance = document.json ? request_read_instance(&document, NULL, &faults) : NULL;
    document_free(&document);
    json_t *solution = instance ? json_parse(stored->bytes, 0, NULL) : NULL;
    char *text = solution ? deliver_json(instance, solution, delivery, &faults) : NULL;
    json_decref(solution);
    instance_free(instance);
    if (faults.status != STATUS_OK) {
        reply_faults(exchange, &faults);
        return;
    }
    reply_bytes(exchange, MHD_HTTP_OK, FORMAT_TYPES[delivery->format], text,
                text ? delivered_size(text, delivery->format) : 0);
    /* A GIS knows a GeoPackage by the ending of its name. */
    if (text && delivery->format == FORMAT_GPKG)
        reply_header(exchange, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                     "attachment; filename=\"plan.gpkg\"");
}

static Delivery read_delivery(const Exchange *exchange, Faults *faults) {
    static const char *const switches[] = {"false", "true", "0", "1", NULL};
    Delivery delivery = {(Format)exchange_choice(exchange, "format", FORMAT_NAMES, 0, faults)};
    delivery.route = (int)exchange_integer(exchange, "route", 1, INT_MAX, 0, faults);
    delivery.split_tracks = exchange_choice(exchange, "split_tracks", switches, 0, faults) % 2;
    delivery.start_clock = read_start_clock(exchange_argument(exchange, "start_clock"), faults);
    delivery.day = exchange_argument(exchange, "day");
    return delivery;
}

static void reply_solution(Exchange *exchange, const Job *job, const Delivery *delivery) {
    Buffer text = {0};
    if (fetch(exchange, PART_SOLUTION, job, &text)) {
        /* "final" is set here because the worker that saved the plan could not know whether it
         * would be the job's last. */
        solution_text_set_final(&text, job_has_ended(job->status));
        if (delivery->format != FORMAT_JSON)
            reply_exported(exchange, job, &text, delivery);
        else if (!delivery_is_whole(delivery))
            reply_some_routes(exchange, &text, delivery);
        else
            reply_text(exchange, MHD_HTTP_OK, "application/json", buffer_take(&text, NULL));
    }
    buffer_free(&text);
}

/* A user's text cannot go into a header as it is. It may be NULL. */
static unsigned long checksum_of(const char *text) {
    return text ? crc32_z(1, (const Bytef *)text, strlen(text)) : 0;
}

void get_solution(Exchange *exchange) {
    Faults faults = {0};
    Delivery delivery = read_delivery(exchange, &faults);
    Job job;
    if (faults.status != STATUS_OK)
        reply_faults(exchange, &faults);
    if (faults.status != STATUS_OK || !find(exchange, &job))
        return;
    /* The ETag is weak because the gzipped and the uncompressed reply share it. */
    char tag[160];
    snprintf(tag, sizeof tag, "W/\"%.8s-%" PRId64 "-%d-%d.%d.%d.%.0f.%lx-" ARCROUTE_VERSION "\"",
             job.id, job.revision, job_has_ended(job.status), delivery.format, delivery.route,
             delivery.split_tracks, delivery.start_clock, checksum_of(delivery.day));
    const char *known = exchange_header(exchange, MHD_HTTP_HEADER_IF_NONE_MATCH);
    if (known && (strstr(known, tag + 2) || (strcmp(known, "*") == 0 && !isnan(job.best_cost))))
        reply_constant(exchange, MHD_HTTP_NOT_MODIFIED, NULL, "");
    else
        reply_solution(exchange, &job, &delivery);
    if (exchange->status < MHD_HTTP_BAD_REQUEST)
        reply_header(exchange, MHD_HTTP_HEADER_ETAG, tag);
}
