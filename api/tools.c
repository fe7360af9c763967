/* The routes that need no job. */
#include <stdlib.h>
#include <string.h>

#include "api/handlers.h"
#include "api/reply.h"
#include "api/upload.h"
#include "formats/json_guard.h"
#include "formats/json_out.h"
#include "formats/solution_json.h"
#include "jobs/deliver.h"

typedef json_t *Answer(const Instance *instance, const Upload *upload, Faults *faults);

enum { WARNINGS_ROOM = 3000 }; /* proxies refuse longer headers */

/* Warnings go in a header, because the body of /v1/convert must be an instance and nothing else. */
static void add_warnings(Exchange *exchange, const Instance *instance) {
    for (int count = instance->warning_count < 20 ? instance->warning_count : 20; count > 0;
         count--) {
        json_t *list = json_texts(instance->warnings, count);
        char *text = list ? json_print(list, JSON_COMPACT | JSON_ENSURE_ASCII) : NULL;
        if (text && strlen(text) <= WARNINGS_ROOM) {
            reply_header(exchange, "Arcroute-Warnings", text);
            count = 0;
        }
        free(text);
        json_decref(list);
    }
}

static void answer_about_instance(Exchange *exchange, Answer *answer) {
    Faults faults = {0};
    Upload upload;
    Instance *instance = upload_read(&upload, exchange, &faults)
                             ? request_read_instance(&upload.document, upload.settings, &faults)
                             : NULL;
    json_t *json = faults.status == STATUS_OK ? answer(instance, &upload, &faults) : NULL;
    if (instance && faults.status == STATUS_OK) {
        reply_json(exchange, MHD_HTTP_OK, json);
        add_warnings(exchange, instance);
        reply_header(exchange, "Arcroute-Source", instance->from_map ? "map" : "instance");
    } else {
        reply_faults(exchange, &faults);
    }
    instance_free(instance);
    upload_free(&upload);
}

static json_t *convert(const Instance *instance, const Upload *upload, Faults *faults) {
    (void)upload;
    (void)faults;
    return instance_to_json(instance);
}

static json_t *layout(const Instance *instance, const Upload *upload, Faults *faults) {
    (void)upload;
    (void)faults;
    return layout_to_json(instance);
}

static json_t *check(const Instance *instance, const Upload *upload, Faults *faults) {
    json_t *solution =
        upload->solution ? upload->solution : json_object_get(upload->document.json, "solution");
    return solution_check(instance, solution, "/solution", faults);
}

void post_convert(Exchange *exchange) {
    answer_about_instance(exchange, convert);
}

void post_inspect(Exchange *exchange) {
    Faults faults = {0};
    Upload upload;
    json_t *report = upload_read(&upload, exchange, &faults) && faults.count == 0
                         ? request_inspect(&upload.document, upload.settings, &faults)
                         : NULL;
    if (report)
        reply_json(exchange, MHD_HTTP_OK, report);
    else
        reply_faults(exchange, &faults);
    upload_free(&upload);
}

void post_layout(Exchange *exchange) {
    answer_about_instance(exchange, layout);
}

void post_check(Exchange *exchange) {
    answer_about_instance(exchange, check);
}

void get_solvers(Exchange *exchange) {
    reply_json(exchange, MHD_HTTP_OK, solvers_to_json());
}

void get_health(Exchange *exchange) {
    reply_constant(exchange, MHD_HTTP_OK, "application/json", "{\"status\": \"ok\"}\n");
}

void get_readiness(Exchange *exchange) {
    if (queue_is_draining(exchange->backend->queue)) {
        reply_stopping(exchange);
        return;
    }
    StoreResult result = store_readiness(exchange->backend->store);
    if (result == STORE_BROKEN)
        reply_problem(
            exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "store_damaged",
            "the store has just given an error that will not pass; the log has the cause");
    else if (check_store_result(exchange, result))
        get_health(exchange);
}
