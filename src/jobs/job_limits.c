#include "jobs/job_limits.h"

#include <math.h>
#include <stdlib.h>

#include "graph/problem.h"
#include "jobs/allowed_hosts.h"

/* The pairs of links that meet, if turns matter. */
static double count_turns(const Instance *instance) {
    char pointer[80];
    if (!rule_is_used(RULE_TURNS, instance, &(Options){0}, pointer, sizeof pointer))
        return 0;
    int *degrees = calloc((size_t)instance->node_count, sizeof *degrees);
    double turns = degrees ? 0 : 16.0 * instance->link_count;
    for (int end = 0; degrees && end < 2 * instance->link_count; end++)
        turns += 2.0 * degrees[link_tail(&instance->links[end / 2], end % 2)]++ + 1;
    free(degrees);
    return turns;
}

/* The bytes for each item were fitted to the peaks in docs/benchmarks.md, and err upwards. */
double estimate_memory(const Instance *instance, const Options *options) {
    double nodes = instance->node_count;
    double links = instance->link_count;
    double tasks = instance_task_count(instance);
    double hubs = instance->depot_count + instance->facility_count;
    double fleets = (double)instance->vehicle_count * instance->depot_count;
    double turns = count_turns(instance);
    double vertices = turns > 0 ? 4 * links + 2 * nodes : nodes;
    double points = hubs + (turns > 0 ? 2 * tasks : fmin(nodes, 2 * tasks));
    double shapes = 0;
    for (int i = 0; i < instance->link_count; i++)
        shapes += instance->links[i].geometry_count;
    double reading = 600 * nodes + 2000 * links +
                     1000.0 * (instance->stop_count + instance->turn_count) + 300 * shapes +
                     (instance->travel.kind == TRAVEL_MATRIX ? 120 * nodes * nodes : 0);
    double paths = fmin(12 * points * points, MAX_TABLE_BYTES) + 100 * turns + 200 * vertices +
                   (links > 0 ? 2 * hubs * (16 * points + 4 * vertices) : 0) + 200 * fleets;
    double district_table = fmin(12 * points * points, 40e6);
    double thread =
        1e5 + 1200 * tasks + 80 * vertices + 24 * tasks * instance->facility_count + district_table;
    return ceil(8e6 + reading + paths + 1500 * tasks + options->threads * thread);
}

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
    double memory = estimate_memory(request->instance, options);
    if (memory > limits->max_memory)
        fail(faults, STATUS_TOO_LARGE,
             "the job would need about %.0f MiB of memory, and this service allows %.0f",
             ceil(memory / 0x1p20), limits->max_memory / 0x1p20);
    return faults->status == STATUS_OK;
}
