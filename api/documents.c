/* A job's solution, instance and options. */
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <zlib.h>

#include "api/handlers.h"
#include "api/reply.h"
#include "base/version.h"
#include "jobs/download.h"

static Download download_of(Exchange *exchange, const Job *job, Faults *faults) {
    return (Download){exchange->backend->store, exchange->backend->instances, &exchange->memory,
                      job, faults};
}

void reply_download_faults(Exchange *exchange, const Faults *faults) {
    if (exchange->memory.timed_out)
        reply_busy(exchange, "too many large results are being fetched; try again later");
    else
        reply_faults(exchange, faults);
}

static void reply_download(Exchange *exchange, const Download *download, Format format) {
    if (!download->file) {
        reply_download_faults(exchange, download->faults);
        return;
    }
    reply_bytes(exchange, MHD_HTTP_OK, FORMAT_TYPES[format], download->file,
                delivered_size(download->file, format));
    /* A GIS knows a GeoPackage by the ending of its name. */
    if (format == FORMAT_GPKG)
        reply_header(exchange, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                     "attachment; filename=\"plan.gpkg\"");
}

static void reply_part(Exchange *exchange, JobPart part) {
    Job job;
    Faults faults = {0};
    Download download = download_of(exchange, &job, &faults);
    if (find_job(exchange, &job) &&
        check_store_result(exchange, download_document(&download, part)))
        reply_download(exchange, &download, FORMAT_JSON);
}

void get_instance(Exchange *exchange) {
    reply_part(exchange, PART_INSTANCE);
}

void get_options(Exchange *exchange) {
    reply_part(exchange, PART_SETTINGS);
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

static void reply_delivered(Exchange *exchange, const Job *job, const Delivery *delivery) {
    Faults faults = {0};
    Download download = download_of(exchange, job, &faults);
    StoreResult result = download_solution(&download, delivery);
    if (result == STORE_MISSING)
        reply_problem(exchange, MHD_HTTP_CONFLICT, "no_solution",
                      job_has_ended(job->status) ? "the job ended before it had a plan"
                                                 : "the job has no plan yet");
    else if (check_store_result(exchange, result))
        reply_download(exchange, &download, delivery->format);
}

/* A user's text cannot go into a header as it is. It may be NULL. */
static unsigned long checksum_of(const char *text) {
    return text ? crc32_z(1, (const Bytef *)text, strlen(text)) : 0;
}

/* A driver's link fixes the route, so a query that asks for another part of the plan is refused. */
static void confine_to_route(Delivery *delivery, int route, Faults *faults) {
    if (delivery->route || delivery->day)
        fail_at(faults, STATUS_INVALID, delivery->route ? "/route" : "/day", 0,
                "a driver's link reads its own route, and takes neither route nor day");
    delivery->route = route;
    delivery->for_driver = true;
}

void reply_solution(Exchange *exchange, const Job *job, int driver_route) {
    Faults faults = {0};
    Delivery delivery = read_delivery(exchange, &faults);
    if (driver_route)
        confine_to_route(&delivery, driver_route, &faults);
    if (faults.status != STATUS_OK) {
        reply_faults(exchange, &faults);
        return;
    }
    /* The ETag is weak because the gzipped and the uncompressed reply share it. */
    char tag[160];
    snprintf(tag, sizeof tag, "W/\"%.8s-%" PRId64 "-%d-%d.%d.%d.%.0f.%lx-" ARCROUTE_VERSION "\"",
             job->id, job->revision, job_has_ended(job->status), delivery.format, delivery.route,
             delivery.split_tracks, delivery.start_clock, checksum_of(delivery.day));
    const char *known = exchange_header(exchange, MHD_HTTP_HEADER_IF_NONE_MATCH);
    if (known && (strstr(known, tag + 2) || (strcmp(known, "*") == 0 && !isnan(job->best_cost))))
        reply_not_modified(exchange);
    else
        reply_delivered(exchange, job, &delivery);
    if (exchange->status < MHD_HTTP_BAD_REQUEST)
        reply_header(exchange, MHD_HTTP_HEADER_ETAG, tag);
}

void get_solution(Exchange *exchange) {
    Job job;
    if (find_job(exchange, &job))
        reply_solution(exchange, &job, 0);
}
