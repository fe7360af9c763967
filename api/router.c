#include "api/router.h"

#include <stdio.h>
#include <string.h>

#include "api/handlers.h"
#include "api/reply.h"

/* A star stands for a job's id, and NULL for any file of the page. */
static const struct {
    const char *method, *pattern;
    Handler *handler;
} ROUTES[] = {
    {"GET", "/v1/jobs/*", get_job},
    {"DELETE", "/v1/jobs/*", delete_job},
    {"GET", "/v1/jobs/*/solution", get_solution},
    {"GET", "/v1/jobs/*/instance", get_instance},
    {"GET", "/v1/jobs/*/events", get_events},
    {"POST", "/v1/jobs/*/cancel", cancel_job},
    {"GET", "/v1/jobs", list_jobs},
    {"POST", "/v1/jobs", post_job},
    {"POST", "/v1/convert", post_convert},
    {"POST", "/v1/layout", post_layout},
    {"POST", "/v1/check", post_check},
    {"GET", "/v1/solvers", get_solvers},
    {"GET", "/healthz", get_health},
    {"GET", "/readyz", get_readiness},
    {"GET", "/openapi.yaml", get_openapi},
    {"GET", "/openapi.json", get_openapi_json},
    {"GET", "/v1/about", get_about},
    {"GET", NULL, get_asset},
};

static bool matches(Exchange *exchange, const char *pattern, const char *path) {
    if (!pattern)
        return is_asset(path);
    size_t before = strcspn(pattern, "*");
    if (!pattern[before] || strncmp(pattern, path, before) != 0)
        return strcmp(pattern, path) == 0;
    size_t length = strcspn(path + before, "/");
    /* An id of the wrong length is no job's. */
    snprintf(exchange->job_id, sizeof exchange->job_id, "%s",
             length == JOB_ID_LENGTH ? path + before : "-");
    return length > 0 && strcmp(pattern + before + 1, path + before + length) == 0;
}

void route(Exchange *exchange, const char *method, const char *path) {
    const char *wanted = strcmp(method, "HEAD") == 0 ? "GET" : method;
    exchange->path = path;
    char allowed[64] = "";
    size_t used = 0;
    for (size_t i = 0; i < sizeof ROUTES / sizeof *ROUTES; i++) {
        if (!matches(exchange, ROUTES[i].pattern, path))
            continue;
        if (strcmp(ROUTES[i].method, wanted) == 0) {
            ROUTES[i].handler(exchange);
            return;
        }
        used +=
            (size_t)snprintf(allowed + used, sizeof allowed - used, "%s%s", used ? ", " : "",
                             strcmp(ROUTES[i].method, "GET") == 0 ? "GET, HEAD" : ROUTES[i].method);
    }
    if (used == 0) {
        reply_problem(exchange, 404, "not_found",
                      "there is no such route; /openapi.yaml lists them all");
        return;
    }
    reply_problem(exchange, 405, "method_not_allowed", "this route does not take that method");
    reply_header(exchange, MHD_HTTP_HEADER_ALLOW, allowed);
}
