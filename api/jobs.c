/* Submitting, polling, listing, cancelling and deleting jobs. */
#include <inttypes.h>
#include <math.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/handlers.h"
#include "api/reply.h"
#include "api/upload.h"
#include "base/clock.h"
#include "base/utf8.h"
#include "formats/json_out.h"
#include "jobs/job_json.h"
#include "jobs/submit.h"
#include "store/webhooks.h"

enum {
    LONGEST_KEY = 255,
    LONGEST_WAIT = 300,
    CANCEL_WAIT = 5,
    DEFAULT_PAGE_SIZE = 50,
    MAX_PAGE_SIZE = 1000
};

#define NO_CURSOR ((int64_t)1 << 53)

bool find_job(Exchange *exchange, Job *job) {
    return check_store_result(exchange, store_find(exchange->backend->store, exchange->key.number,
                                                   exchange->job_id, job));
}

/* Fetches the solution of the job that start_from names, if it names one. */
static StoreResult fetch_start(const Exchange *exchange, Request *request, Faults *faults) {
    Store *store = exchange->backend->store;
    const char *id = request_start_name(request);
    Job job;
    Document solution = {0};
    StoreResult result = id ? store_find(store, exchange->key.number, id, &job) : STORE_OK;
    if (id && result == STORE_OK)
        result = load_json(store, &job, PART_SOLUTION, &solution, faults);
    if (result == STORE_MISSING)
        fail_at(faults, STATUS_INVALID, "/start_from", 0,
                "there is no job \"%.40s\" that has a solution", id);
    if (solution.json)
        request_start_from(request, solution.json, faults);
    document_free(&solution);
    return result == STORE_MISSING ? STORE_OK : result;
}

/* The store takes only UTF-8, so an idempotency key that is not printable UTF-8 is stored in
 * hexadecimal. */
static const char *storable(const char *key, char room[2 * LONGEST_KEY + 1]) {
    if (!key)
        return NULL;
    snprintf(room, LONGEST_KEY + 1, "%s", key);
    utf8_make_printable(room);
    return strcmp(room, key) == 0
               ? key
               : sodium_bin2hex(room, 2 * LONGEST_KEY + 1, (const unsigned char *)key, strlen(key));
}

static void accept_job(Exchange *exchange, const Request *request, const char *key) {
    Job job;
    char room[2 * LONGEST_KEY + 1];
    if (!check_store_result(exchange, queue_submit(exchange->backend->queue, exchange->key.number,
                                                   request, storable(key, room), &job)))
        return;
    memcpy(exchange->job_id, job.id, sizeof job.id);
    char location[64];
    snprintf(location, sizeof location, "/v1/jobs/%s", job.id);
    reply_json(exchange, MHD_HTTP_ACCEPTED, job_to_json(&job));
    reply_header(exchange, MHD_HTTP_HEADER_LOCATION, location);
}

void post_job(Exchange *exchange) {
    if (queue_is_draining(exchange->backend->queue)) {
        reply_stopping(exchange);
        return;
    }
    Faults faults = {0};
    Upload upload;
    Request request = {0};
    if (upload_read(&upload, exchange, &faults) &&
        request_read(&request, &upload.document, upload.settings, 1, &faults))
        check_limits(&request, queue_limits(exchange->backend->queue), &faults);
    upload_free(&upload);
    const char *key = exchange_header(exchange, "Idempotency-Key");
    if (key && (!*key || strlen(key) > LONGEST_KEY))
        fail(&faults, STATUS_INVALID, "an Idempotency-Key must have 1 to %d characters",
             LONGEST_KEY);
    StoreResult fetched =
        faults.status == STATUS_OK ? fetch_start(exchange, &request, &faults) : STORE_OK;
    if (faults.status != STATUS_OK)
        reply_faults(exchange, &faults);
    else if (check_store_result(exchange, fetched))
        accept_job(exchange, &request, key);
    request_free(&request);
}

/* Waits a second at a time, so that a client who has given up does not hold a thread for long. */
static void reply_job_once_ended(Exchange *exchange, double seconds) {
    Queue *queue = exchange->backend->queue;
    double deadline = clock_seconds() + seconds;
    Job job = {0};
    StoreResult result = STORE_OK;
    do {
        result = queue_await(queue, exchange->key.number, exchange->job_id, UNTIL_ENDED,
                             fmin(seconds, 1), &job);
        seconds = deadline - clock_seconds();
    } while (seconds > 0 && result == STORE_OK && !job_has_ended(job.status) &&
             !queue_is_stopping(queue) && !exchange_is_abandoned(exchange));
    if (check_store_result(exchange, result))
        reply_json(exchange, MHD_HTTP_OK, job_to_json(&job));
}

void get_job(Exchange *exchange) {
    Faults faults = {0};
    double wait = exchange_number(exchange, "wait", 0, INFINITY, 0, &faults);
    if (faults.status == STATUS_OK)
        reply_job_once_ended(exchange, fmin(wait, LONGEST_WAIT));
    else
        reply_faults(exchange, &faults);
}

void cancel_job(Exchange *exchange) {
    if (check_store_result(exchange, queue_cancel(exchange->backend->queue, exchange->key.number,
                                                  exchange->job_id)))
        reply_job_once_ended(exchange, CANCEL_WAIT);
}

void delete_job(Exchange *exchange) {
    if (check_store_result(exchange, queue_delete(exchange->backend->queue, exchange->key.number,
                                                  exchange->job_id)))
        reply_constant(exchange, MHD_HTTP_NO_CONTENT, NULL, "");
}

static json_t *page_json(const Job *jobs, int count, int limit) {
    json_t *list = json_array();
    for (int i = 0; i < count && i < limit; i++)
        json_push(&list, job_to_json(&jobs[i]));
    json_t *page = json_object();
    json_put(&page, "jobs", list);
    json_put(&page, "next",
             count > limit ? json_sprintf("%" PRId64, jobs[limit - 1].number) : json_null());
    return page;
}

void list_jobs(Exchange *exchange) {
    Faults faults = {0};
    JobStatus status =
        (JobStatus)exchange_choice(exchange, "status", JOB_STATUS_NAMES, JOB_ANY, &faults);
    int limit =
        (int)exchange_integer(exchange, "limit", 1, MAX_PAGE_SIZE, DEFAULT_PAGE_SIZE, &faults);
    int64_t cursor = exchange_integer(exchange, "cursor", 1, NO_CURSOR, NO_CURSOR, &faults);
    int count = limit + 1; /* one more shows whether a page follows */
    Job *jobs = calloc((size_t)count, sizeof *jobs);
    if (!jobs)
        fail_memory(&faults);
    if (!jobs || faults.status != STATUS_OK)
        reply_faults(exchange, &faults);
    else if (check_store_result(exchange, store_list(exchange->backend->store, exchange->key.number,
                                                     status, cursor, jobs, &count)))
        reply_json(exchange, MHD_HTTP_OK, page_json(jobs, count, limit));
    free(jobs);
}

void get_webhook_secret(Exchange *exchange) {
    Secret secret;
    if (check_store_result(exchange, store_webhook_secret(exchange->backend->store,
                                                          exchange->key.number, &secret)))
        reply_json(exchange, MHD_HTTP_OK, json_pack("{ss}", "secret", secret.text));
}
