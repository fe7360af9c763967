#include "api/router.h"

#include <stdio.h>
#include <string.h>

#include "api/handlers.h"
#include "api/reply.h"

const Endpoint ENDPOINTS[MAX_ENDPOINTS] = {
    {"GET", "/v1/jobs/*", get_job, FOR_KEYS},
    {"DELETE", "/v1/jobs/*", delete_job, FOR_KEYS},
    {"GET", "/v1/jobs/*/solution", get_solution, FOR_KEYS, true},
    {"GET", "/v1/jobs/*/instance", get_instance, FOR_KEYS},
    {"GET", "/v1/jobs/*/events", get_events, FOR_KEYS},
    {"POST", "/v1/jobs/*/cancel", cancel_job, FOR_KEYS},
    {"GET", "/v1/jobs", list_jobs, FOR_KEYS},
    {"POST", "/v1/jobs", post_job, FOR_KEYS, true},
    {"POST", "/v1/convert", post_convert, FOR_KEYS, true},
    {"POST", "/v1/inspect", post_inspect, FOR_KEYS, true},
    {"POST", "/v1/layout", post_layout, FOR_KEYS, true},
    {"POST", "/v1/check", post_check, FOR_KEYS, true},
    {"GET", "/v1/solvers", get_solvers, FOR_KEYS},
    {"GET", "/v1/about", get_about, FOR_ANYONE},
    {"GET", "/healthz", get_health, FOR_PROBES},
    {"GET", "/readyz", get_readiness, FOR_PROBES},
    {"GET", "/metrics", get_metrics, FOR_METRICS},
    {"GET", "/openapi.yaml", get_openapi, FOR_ANYONE},
    {"GET", "/openapi.json", get_openapi_json, FOR_ANYONE},
    {"GET", NULL, get_asset, FOR_ANYONE},
};

static bool matches(Exchange *exchange, const Endpoint *endpoint) {
    const char *pattern = endpoint->pattern;
    const char *path = exchange->path;
    if (exchange->backend->settings.only_probes && endpoint->audience > FOR_METRICS)
        return false;
    if (!pattern)
        return is_asset(path);
    size_t before = strcspn(pattern, "*");
    if (!pattern[before] || strncmp(pattern, path, before) != 0)
        return strcmp(pattern, path) == 0;
    size_t length = strcspn(path + before, "/");
    /* An id of the wrong length is left empty, so that it matches no job. */
    snprintf(exchange->job_id, sizeof exchange->job_id, "%s",
             length == JOB_ID_LENGTH ? path + before : "");
    return length > 0 && strcmp(pattern + before + 1, path + before + length) == 0;
}

void find_endpoint(Exchange *exchange) {
    const char *wanted = strcmp(exchange->method, "HEAD") == 0 ? "GET" : exchange->method;
    for (const Endpoint *endpoint = ENDPOINTS; endpoint->method && !exchange->endpoint; endpoint++)
        if (strcmp(endpoint->method, wanted) == 0 && matches(exchange, endpoint))
            exchange->endpoint = endpoint;
}

void route(Exchange *exchange) {
    if (exchange->endpoint) {
        exchange->endpoint->handler(exchange);
        return;
    }
    char allowed[64] = "";
    size_t used = 0;
    for (const Endpoint *endpoint = ENDPOINTS; endpoint->method; endpoint++)
        if (matches(exchange, endpoint))
            used += (size_t)snprintf(
                allowed + used, sizeof allowed - used, "%s%s", used ? ", " : "",
                strcmp(endpoint->method, "GET") == 0 ? "GET, HEAD" : endpoint->method);
    if (used == 0) {
        reply_problem(exchange, 404, "not_found",
                      "there is no such route; /openapi.yaml lists them all");
        return;
    }
    reply_problem(exchange, 405, "method_not_allowed", "this route does not take that method");
    reply_header(exchange, MHD_HTTP_HEADER_ALLOW, allowed);
}
