/* A job's solution and instance. */
#include <limits.h>

#include "api/handlers.h"
#include "api/reply.h"
#include "formats/json_out.h"
#include "jobs/deliver.h"
#include "jobs/submit.h"

/* Whether the job has that part; if not, this has replied. */
static bool fetch(Exchange *exchange, JobPart part, Job *job, Buffer *text) {
    Store *store = exchange->backend->store;
    if (!store_answered(exchange, store_find(store, exchange->job_id, job)))
        return false;
    StoreResult result = store_read(store, job, part, text);
    if (result != STORE_MISSING || part != PART_SOLUTION)
        return store_answered(exchange, result);
    reply_problem(exchange, MHD_HTTP_CONFLICT, "no_solution",
                  job_has_ended(job->status) ? "the job ended before it had a plan"
                                             : "the job has no plan yet");
    return false;
}

void get_instance(Exchange *exchange) {
    Job job;
    Buffer text = {0};
    if (fetch(exchange, PART_INSTANCE, &job, &text))
        reply_text(exchange, MHD_HTTP_OK, "application/json", buffer_take(&text, NULL));
    buffer_free(&text);
}

static void reply_edited(Exchange *exchange, const Job *job, const Buffer *text, int route) {
    Faults faults = {0};
    json_t *solution = json_loads(text->bytes, 0, NULL);
    if (solution && !keep_route(solution, route, &faults)) {
        json_decref(solution);
        reply_faults(exchange, &faults);
        return;
    }
    if (job_has_ended(job->status))
        json_put(&solution, "final", json_true());
    reply_json(exchange, MHD_HTTP_OK, solution);
}

static void reply_exported(Exchange *exchange, const Job *job, const Buffer *stored,
                           const Delivery *delivery) {
    Faults faults = {0};
    Document document;
    if (!store_answered(
            exchange, load_json(exchange->backend->store, job, PART_INSTANCE, &document, &faults)))
        return;
    Instance *instance = document.json ? request_read_instance(&document, NULL, &faults) : NULL;
    document_free(&document);
    json_t *solution = instance ? json_loads(stored->bytes, 0, NULL) : NULL;
    char *text = solution ? deliver_json(instance, solution, delivery, &faults) : NULL;
    json_decref(solution);
    instance_free(instance);
    if (faults.status != STATUS_OK)
        reply_faults(exchange, &faults);
    else
        reply_text(exchange, MHD_HTTP_OK, FORMAT_TYPES[delivery->format], text);
}

static Delivery read_delivery(const Exchange *exchange, Faults *faults) {
    static const char *const switches[] = {"false", "true", "0", "1", NULL};
    Delivery delivery = {(Format)exchange_choice(exchange, "format", FORMAT_NAMES, 0, faults)};
    delivery.route = (int)exchange_integer(exchange, "route", 1, INT_MAX, 0, faults);
    delivery.split_tracks = exchange_choice(exchange, "split_tracks", switches, 0, faults) % 2;
    delivery.start_clock = read_start_clock(exchange_argument(exchange, "start_clock"), faults);
    return delivery;
}

void get_solution(Exchange *exchange) {
    Faults faults = {0};
    Delivery delivery = read_delivery(exchange, &faults);
    Job job;
    Buffer text = {0};
    if (faults.status != STATUS_OK) {
        reply_faults(exchange, &faults);
    } else if (fetch(exchange, PART_SOLUTION, &job, &text)) {
        /* A job that ended without its worker still holds a plan that was saved on the way. */
        bool is_stale = job.status == JOB_CANCELLED || job.status == JOB_FAILED;
        if (delivery.format != FORMAT_JSON)
            reply_exported(exchange, &job, &text, &delivery);
        else if (delivery.route || is_stale)
            reply_edited(exchange, &job, &text, delivery.route);
        else
            reply_text(exchange, MHD_HTTP_OK, "application/json", buffer_take(&text, NULL));
    }
    buffer_free(&text);
}
