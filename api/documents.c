/* A job's solution and instance. */
#include <limits.h>

#include "api/handlers.h"
#include "api/reply.h"
#include "formats/json_out.h"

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

static void reply_edited(Exchange *exchange, const Job *job, const Buffer *text, size_t route) {
    json_t *solution = json_loads(text->bytes, 0, NULL);
    json_t *chosen = json_array_get(json_object_get(solution, "routes"), route - 1);
    if (solution && route && !chosen) {
        json_decref(solution);
        reply_problem(exchange, MHD_HTTP_NOT_FOUND, "not_found",
                      "the plan has no such route; they count from 1");
        return;
    }
    if (route)
        json_put(&solution, "routes", json_pack("[O]", chosen));
    if (job_has_ended(job->status))
        json_put(&solution, "final", json_true());
    reply_json(exchange, MHD_HTTP_OK, solution);
}

void get_solution(Exchange *exchange) {
    static const char *const formats[] = {"json", NULL};
    Faults faults = {0};
    exchange_choice(exchange, "format", formats, 0, &faults);
    size_t route = (size_t)exchange_integer(exchange, "route", 1, INT_MAX, 0, &faults);
    Job job;
    Buffer text = {0};
    if (faults.status != STATUS_OK) {
        reply_faults(exchange, &faults);
    } else if (fetch(exchange, PART_SOLUTION, &job, &text)) {
        /* A job that ended without its worker still holds a plan that was saved on the way. */
        if (route || job.status == JOB_CANCELLED || job.status == JOB_FAILED)
            reply_edited(exchange, &job, &text, route);
        else
            reply_text(exchange, MHD_HTTP_OK, "application/json", buffer_take(&text, NULL));
    }
    buffer_free(&text);
}
