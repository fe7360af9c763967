#include "jobs/submit.h"

#include <stdlib.h>

#include "formats/json_guard.h"
#include "formats/json_out.h"
#include "jobs/memory_estimate.h"
#include "store/documents.h"

static char *text_of(json_t *json) {
    char *text = json_to_text(json, NULL);
    json_decref(json);
    return text;
}

StoreResult submit_request(Store *store, const Request *request, Submission *submission, Job *job) {
    const Instance *source = request->instance;
    char *instance = text_of(instance_to_json(source));
    /* The keys are sorted, so that the idempotency check treats the same options in another order
     * as the same request. */
    char *settings = json_print(request->settings, JSON_COMPACT | JSON_SORT_KEYS);
    char *warnings = text_of(json_texts(source->warnings, source->warning_count));
    submission->solver = request->solver->name;
    submission->name = source->name;
    submission->threads = request->options.threads;
    submission->replicas = request->replicas;
    submission->memory = estimate_memory(request);
    submission->callback = request_callback(request);
    submission->parts[PART_INSTANCE] = instance;
    submission->parts[PART_SETTINGS] = settings;
    submission->parts[PART_WARNINGS] = warnings;
    StoreResult result =
        instance && settings && warnings ? store_submit(store, submission, job) : STORE_FAILED;
    free(instance);
    free(settings);
    free(warnings);
    return result;
}

StoreResult load_json(Store *store, const Job *job, JobPart part, Document *document,
                      Faults *faults) {
    Buffer text = {0};
    *document = (Document){0};
    StoreResult result = store_read(store, job, part, &text);
    if (result == STORE_OK)
        document_read(document, text.bytes, text.size, SIZE_MAX, faults);
    buffer_free(&text);
    return result;
}

/* The stored instance has its places snapped already, so reading it again would not warn. */
static void restore_warnings(Instance *instance, const json_t *warnings, Faults *faults) {
    instance->warning_count = 0;
    instance->warnings = ARENA_NEW(&instance->arena, const char *, json_array_size(warnings));
    for (size_t i = 0; instance->warnings && i < json_array_size(warnings); i++)
        if (json_is_string(json_array_get(warnings, i)))
            instance->warnings[instance->warning_count++] =
                arena_text(&instance->arena, json_string_value(json_array_get(warnings, i)));
    if (instance->arena.failed)
        fail_memory(faults);
}

StoreResult load_request(Store *store, const Job *job, Request *request, Faults *faults) {
    Document parts[PART_SOLUTION] = {0};
    StoreResult result = STORE_OK;
    for (JobPart part = PART_INSTANCE; result == STORE_OK && part < PART_SOLUTION; part++)
        result = load_json(store, job, part, &parts[part], faults);
    *request = (Request){0};
    if (result == STORE_OK && faults->status == STATUS_OK &&
        request_read(request, &parts[PART_INSTANCE], parts[PART_SETTINGS].json, job->threads,
                     faults))
        restore_warnings(request->instance, parts[PART_WARNINGS].json, faults);
    for (JobPart part = PART_INSTANCE; part < PART_SOLUTION; part++)
        document_free(&parts[part]);
    return result;
}
