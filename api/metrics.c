/* Prometheus's text format. */
#include "api/metrics.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "api/handlers.h"
#include "api/reply.h"
#include "api/router.h"
#include "base/log.h"
#include "base/version.h"

static const double BOUNDS[] = {0.001, 0.005, 0.02, 0.1, 0.5, 2, 10, 60};

enum {
    BOUND_COUNT = sizeof BOUNDS / sizeof *BOUNDS,
    STATUSES = 600,
    NO_ENDPOINT = MAX_ENDPOINTS - 1
};

typedef struct {
    atomic_int_fast64_t by_status[STATUSES];
    atomic_int_fast64_t within[BOUND_COUNT + 1];
    atomic_int_fast64_t microseconds;
} Tally;

struct Metrics {
    double started_at;
    atomic_int connections;
    Tally tallies[MAX_ENDPOINTS];
};

Metrics *metrics_new(void) {
    Metrics *metrics = calloc(1, sizeof *metrics);
    if (metrics)
        metrics->started_at = unix_seconds_now();
    return metrics;
}

void metrics_count_request(const Exchange *exchange, double seconds) {
    Tally *tally =
        &exchange->backend->metrics
             ->tallies[exchange->endpoint ? exchange->endpoint - ENDPOINTS : NO_ENDPOINT];
    int bound = 0;
    while (bound < BOUND_COUNT && seconds > BOUNDS[bound])
        bound++;
    tally->by_status[exchange->status % STATUSES]++;
    tally->within[bound]++;
    tally->microseconds += (int64_t)(seconds * 1e6);
}

void metrics_count_connection(Metrics *metrics, int change) {
    metrics->connections += change;
}

static void describe(Buffer *out, const char *name, const char *type, const char *help) {
    buffer_format(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void put_single(Buffer *out, const char *name, const char *type, const char *help,
                       double value) {
    describe(out, name, type, help);
    buffer_format(out, "%s %.15g\n", name, value);
}

typedef struct {
    char text[80];
} Labels;

/* Labels come only from the table of endpoints, so that a client cannot create new time series. */
static Labels labels_of(int index) {
    const Endpoint *endpoint = &ENDPOINTS[index];
    const char *pattern = endpoint->pattern ? endpoint->pattern : "page";
    Labels labels = {"method=\"other\",route=\"other\""};
    if (endpoint->method)
        snprintf(labels.text, sizeof labels.text, "method=\"%s\",route=\"%s\"", endpoint->method,
                 pattern);
    return labels;
}

static void put_histogram(Buffer *out, const Tally *tally, const char *labels) {
    static const char name[] = "arcroute_http_request_duration_seconds";
    size_t before = out->size;
    int64_t count = 0;
    for (int bound = 0; bound < BOUND_COUNT; bound++)
        buffer_format(out, "%s_bucket{%s,le=\"%g\"} %" PRId64 "\n", name, labels, BOUNDS[bound],
                      count += tally->within[bound]);
    count += tally->within[BOUND_COUNT];
    buffer_format(
        out, "%s_bucket{%s,le=\"+Inf\"} %" PRId64 "\n%s_sum{%s} %.6f\n%s_count{%s} %" PRId64 "\n",
        name, labels, count, name, labels, (double)tally->microseconds / 1e6, name, labels, count);
    if (count == 0 && !out->failed)
        out->bytes[out->size = before] = '\0';
}

static void put_http(Buffer *out, const Metrics *metrics) {
    describe(out, "arcroute_http_requests_total", "counter", "Requests answered.");
    for (int i = 0; i < MAX_ENDPOINTS * STATUSES; i++) {
        int64_t count = metrics->tallies[i / STATUSES].by_status[i % STATUSES];
        if (count)
            buffer_format(out, "arcroute_http_requests_total{%s,code=\"%d\"} %" PRId64 "\n",
                          labels_of(i / STATUSES).text, i % STATUSES, count);
    }
    describe(out, "arcroute_http_request_duration_seconds", "histogram",
             "From the headers to the reply, held polls included.");
    for (int i = 0; i < MAX_ENDPOINTS; i++)
        put_histogram(out, &metrics->tallies[i], labels_of(i).text);
    put_single(out, "arcroute_http_connections", "gauge", "Open connections.",
               metrics->connections);
}

static void put_store(Buffer *out, Store *store) {
    StoreStatistics now = {0};
    bool is_up = store_statistics(store, &now) == STORE_OK;
    StoreErrors errors = store_errors(store);
    put_single(out, "arcroute_store_up", "gauge", "Whether the store can be read.", is_up);
    describe(
        out, "arcroute_store_errors_total", "counter",
        "Errors that may pass, such as a full disk, and that will last, such as a damaged page.");
    buffer_format(out,
                  "arcroute_store_errors_total{kind=\"passing\"} %" PRId64 "\n"
                  "arcroute_store_errors_total{kind=\"lasting\"} %" PRId64 "\n",
                  errors.passing, errors.lasting);
    if (!is_up)
        return;
    put_single(out, "arcroute_store_size_bytes", "gauge", "The database, without its log.",
               (double)now.bytes);
    put_single(out, "arcroute_jobs_queued", "gauge", "Replicas that wait, on all nodes.",
               (double)now.waiting);
    put_single(out, "arcroute_jobs_running", "gauge", "Replicas at work, on all nodes.",
               (double)now.claimed);
    put_single(out, "arcroute_oldest_queued_job_age_seconds", "gauge",
               "Since it was made; 0 if none waits.", now.longest_wait);
    put_single(out, "arcroute_webhooks_pending", "gauge", "Of ended jobs, not yet delivered.",
               (double)now.webhooks);
}

static void put_webhooks(Buffer *out, const WebhookSender *sender) {
    static const char *const outcomes[WEBHOOK_OUTCOMES] = {"delivered", "postponed", "abandoned"};
    describe(out, "arcroute_webhook_attempts_total", "counter",
             "Attempts to deliver a webhook from this node.");
    for (WebhookOutcome outcome = 0; outcome < WEBHOOK_OUTCOMES; outcome++)
        buffer_format(out, "arcroute_webhook_attempts_total{outcome=\"%s\"} %" PRId64 "\n",
                      outcomes[outcome], webhook_sender_count(sender, outcome));
}

static void put_work(Buffer *out, const Backend *backend) {
    static const char *const outcomes[OUTCOME_COUNT] = {"dropped", "interrupted", "done", "failed"};
    Workload load = queue_load(backend->queue);
    put_single(out, "arcroute_workers", "gauge", "Solver threads of this node.", load.workers);
    put_single(out, "arcroute_workers_busy", "gauge", "Those that jobs hold.", load.busy);
    put_single(out, "arcroute_jobs_memory_bytes", "gauge",
               "What the jobs on this node are estimated to need.", load.memory);
    put_single(out, "arcroute_attempt_seconds_total", "counter",
               "Wall time of the attempts that have ended.", load.seconds);
    describe(out, "arcroute_attempts_total", "counter",
             "Attempts at a replica that have ended on this node.");
    for (int outcome = 0; outcome < OUTCOME_COUNT; outcome++)
        buffer_format(out, "arcroute_attempts_total{outcome=\"%s\"} %" PRId64 "\n",
                      outcomes[outcome], load.attempts[outcome]);
}

static void put_process(Buffer *out, const Metrics *metrics) {
    struct timespec used = {0};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    describe(out, "arcroute_build_info", "gauge", "The version.");
    buffer_add_text(out, "arcroute_build_info{version=\"" ARCROUTE_VERSION "\"} 1\n");
    put_single(out, "process_start_time_seconds", "gauge", "Since 1970.", metrics->started_at);
    put_single(out, "process_cpu_seconds_total", "counter", "User and system time.",
               (double)used.tv_sec + 1e-9 * (double)used.tv_nsec);
    char sizes[100];
    FILE *file = fopen("/proc/self/statm", "re");
    if (file && fgets(sizes, sizeof sizes, file))
        put_single(out, "process_resident_memory_bytes", "gauge", "Resident memory.",
                   strtod(sizes + strcspn(sizes, " "), NULL) * (double)sysconf(_SC_PAGESIZE));
    if (file)
        fclose(file);
}

void get_metrics(Exchange *exchange) {
    Buffer out = {0};
    put_http(&out, exchange->backend->metrics);
    put_store(&out, exchange->backend->store);
    put_work(&out, exchange->backend);
    put_webhooks(&out, queue_webhooks(exchange->backend->queue));
    put_process(&out, exchange->backend->metrics);
    reply_text(exchange, MHD_HTTP_OK, "text/plain; version=0.0.4; charset=utf-8",
               buffer_take(&out, NULL));
}
