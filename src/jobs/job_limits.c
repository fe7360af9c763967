#include "jobs/job_limits.h"

#include <math.h>

#include "jobs/allowed_hosts.h"
#include "jobs/memory_estimate.h"

static void check_at_most(const char *pointer, double asked, double most, Faults *faults) {
    if (asked > most)
        fail_at(faults, STATUS_INVALID, pointer, 0, "%s is %.15g, and this service allows %.15g",
                pointer + 1, asked, most);
}

bool check_limits(const Request *request, const Limits *limits, Faults *faults) {
    const Options *options = &request->options;
    check_at_most("/time_limit", options->time_limit_given ? options->time_limit : 0,
                  limits->max_time_limit, faults);
    check_at_most("/threads", options->threads, limits->max_threads, faults);
    check_at_most("/replicas", request->replicas, limits->max_replicas, faults);
    if (request_callback(request))
        check_callback(limits->webhook_hosts, request_callback(request), faults);
    double memory = estimate_memory(request);
    if (memory > limits->max_memory)
        fail(faults, STATUS_TOO_LARGE,
             "the job would need about %.0f MiB of memory, and this service allows %.0f",
             ceil(memory / 0x1p20), limits->max_memory / 0x1p20);
    return faults->status == STATUS_OK;
}
