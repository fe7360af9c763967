#include "api/router.h"

#include <stdio.h>
#include <string.h>

#include "api/handlers.h"
#include "api/reply.h"

const Endpoint ENDPOINTS[MAX_ENDPOINTS] = {
    {"GET", "/v1/jobs/{id}", get_job, FOR_KEYS},
    {"DELETE", "/v1/jobs/{id}", delete_job, FOR_KEYS},
    {"GET", "/v1/jobs/{id}/solution", get_solution, FOR_KEYS},
    {"GET", "/v1/jobs/{id}/instance", get_instance, FOR_KEYS},
    {"GET", "/v1/jobs/{id}/options", get_options, FOR_KEYS},
    {"GET", "/v1/jobs/{id}/events", get_events, FOR_KEYS},
    {"POST", "/v1/jobs/{id}/cancel", cancel_job, FOR_KEYS},
    {"POST", "/v1/jobs/{id}/driver-links", post_driver_link, FOR_KEYS, true},
    {"GET", "/v1/jobs/{id}/driver-links", list_driver_links, FOR_KEYS},
    {"DELETE", "/v1/jobs/{id}/driver-links/{link}", delete_driver_link, FOR_KEYS},
    {"GET", "/v1/driver/{token}", get_driver_route, FOR_DRIVERS},
    {"GET", "/v1/webhook-secret", get_webhook_secret, FOR_KEYS},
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

/* An id of the wrong length is left empty, so that it matches nothing. */
static void keep_parameter(Exchange *exchange, const char *name, const char *value, size_t length) {
    if (strncmp(name, "{id}", strlen("{id}")) == 0)
        snprintf(exchange->job_id, sizeof exchange->job_id, "%s",
                 length == JOB_ID_LENGTH ? value : "");
    else if (length < sizeof exchange->item_id)
        snprintf(exchange->item_id, sizeof exchange->item_id, "%.*s", (int)length, value);
}

static bool matches(Exchange *exchange, const Endpoint *endpoint) {
    const char *pattern = endpoint->pattern;
    const char *path = exchange->path;
    if (exchange->backend->settings.only_probes && endpoint->audience > FOR_METRICS)
        return false;
    if (!pattern)
        return is_asset(path);
    for (size_t before = strcspn(pattern, "{"); pattern[before]; before = strcspn(pattern, "{")) {
        size_t length = strncmp(pattern, path, before) == 0 ? strcspn(path + before, "/") : 0;
        if (length == 0)
            return false;
        keep_parameter(exchange, pattern + before, path + before, length);
        path += before + length;
        pattern += before + strcspn(pattern + before, "/");
    }
    return strcmp(pattern, path) == 0;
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
