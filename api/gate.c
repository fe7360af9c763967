#include "api/gate.h"

#include <arpa/inet.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "api/reply.h"
#include "api/router.h"
#include "base/clock.h"
#include "base/words.h"

/* Rate limits are kept in buckets by key number. Keys are numbered in order, so two share a bucket
 * only if their numbers differ by a multiple of this. */
enum { BUCKETS = 4096 };

struct Gate {
    bool on_loopback;
    atomic_bool has_keys; /* once true, it stays true */
    pthread_mutex_t mutex;
    /* When the allowance of each key, and of its drivers, was or will have been used up. */
    double empty_at[2][BUCKETS];
};

static StoreResult check_key(Gate *gate, Store *store, const char *secret, Key *key) {
    bool any = false;
    StoreResult result = store_check_key(store, secret, &any, key);
    if (!store_failed(result) && any)
        gate->has_keys = true;
    return result;
}

Gate *gate_new(const Backend *backend, bool on_loopback, Faults *faults) {
    const HttpSettings *settings = &backend->settings;
    Gate *gate = malloc(sizeof *gate);
    Key key;
    if (!gate) {
        fail_memory(faults);
        return NULL;
    }
    *gate = (Gate){on_loopback, false, PTHREAD_MUTEX_INITIALIZER};
    if (store_failed(check_key(gate, backend->store, NULL, &key)))
        fail(faults, STATUS_INTERNAL, "cannot read the store's keys");
    else if (!on_loopback && !gate->has_keys && !settings->allows_open && !settings->only_probes)
        fail(faults, STATUS_INVALID,
             "whoever can reach %s would see every job; make a key with \"arcroute keys add "
             "NAME\", or allow it with --allow-open",
             settings->host);
    else
        return gate;
    free(gate);
    return NULL;
}

void gate_free(Gate *gate) {
    free(gate);
}

bool gate_needs_keys(const Gate *gate) {
    return gate->has_keys;
}

/* Guards against DNS rebinding. A hostile site can point its own name at this machine, so names
 * must be listed. An IP address is safe, because it cannot be that site's origin. */
static bool is_own_host(const Exchange *exchange, const char *header) {
    const HttpSettings *settings = &exchange->backend->settings;
    char name[256];
    bool bracketed = header[0] == '[';
    size_t length = strcspn(header + bracketed, bracketed ? "]" : ":");
    if (length >= sizeof name)
        return false;
    snprintf(name, sizeof name, "%.*s", (int)length, header + bracketed);
    struct in_addr v4;
    struct in6_addr v6;
    bool anywhere = !exchange->backend->gate->on_loopback;
    return word_in(name, "localhost") || word_in(name, settings->host) ||
           word_in(name, settings->allowed_hosts) || word_in(header, settings->allowed_hosts) ||
           (inet_pton(AF_INET, name, &v4) == 1 &&
            (anywhere || ntohl(v4.s_addr) >> 24 == IN_LOOPBACKNET)) ||
           (inet_pton(AF_INET6, name, &v6) == 1 && (anywhere || IN6_IS_ADDR_LOOPBACK(&v6)));
}

/* "*" would hand a service without keys to every web site, so it counts only with keys. */
static bool is_listed_origin(const Exchange *exchange, const char *origin) {
    const char *list = exchange->backend->settings.allowed_origins;
    return origin && strcmp(origin, "*") != 0 &&
           (word_in(origin, list) || (word_in("*", list) && exchange->backend->gate->has_keys));
}

static bool is_same_origin(const char *origin, const char *host) {
    const char *authority = strstr(origin, "://");
    return authority && host && strcasecmp(authority + 3, host) == 0;
}

/* For a service without keys, returns why the request's Host or Origin is refused, or NULL if both
 * are acceptable. */
static const char *host_or_origin_error(const Exchange *exchange) {
    const char *host = exchange_header(exchange, MHD_HTTP_HEADER_HOST);
    const char *origin = exchange_header(exchange, MHD_HTTP_HEADER_ORIGIN);
    if (host && !is_own_host(exchange, host))
        return "this service does not know that Host; the flag --allow-host adds one";
    if (origin && !is_same_origin(origin, host) && !is_listed_origin(exchange, origin))
        return "this service does not take requests from that Origin; the flag --cors-origin adds "
               "one";
    return NULL;
}

static void answer_preflight(Exchange *exchange) {
    if (!is_listed_origin(exchange, exchange_header(exchange, MHD_HTTP_HEADER_ORIGIN))) {
        reply_problem(exchange, MHD_HTTP_FORBIDDEN, "forbidden",
                      "that Origin is not allowed; the flag --cors-origin adds one");
        return;
    }
    reply_constant(exchange, MHD_HTTP_NO_CONTENT, NULL, "");
    reply_header(exchange, "Access-Control-Allow-Methods", "GET, HEAD, POST, DELETE");
    reply_header(exchange, "Access-Control-Allow-Headers",
                 "Authorization, Content-Type, Content-Encoding, Idempotency-Key, If-None-Match, "
                 "Last-Event-ID, X-Request-Id");
    reply_header(exchange, "Access-Control-Max-Age", "600");
}

/* A token bucket that holds one second's worth of requests, so a key may send that many in a
 * burst. */
static bool is_within_rate(const Exchange *exchange, Owner owner, bool is_driver) {
    const HttpSettings *settings = &exchange->backend->settings;
    Gate *gate = exchange->backend->gate;
    if (owner == NO_OWNER && !settings->limits_keyless)
        return true;
    double now = clock_seconds();
    pthread_mutex_lock(&gate->mutex);
    double *empty_at = &gate->empty_at[is_driver][owner % BUCKETS];
    double after = fmax(*empty_at, now - 1) + 1 / settings->max_rate;
    bool within = after <= now + 1e-6;
    *empty_at = within ? after : *empty_at;
    pthread_mutex_unlock(&gate->mutex);
    return within;
}

static bool check_rate(Exchange *exchange, Owner owner, bool is_driver) {
    bool within = is_within_rate(exchange, owner, is_driver);
    if (!within)
        reply_problem(exchange, MHD_HTTP_TOO_MANY_REQUESTS, "rate_limited",
                      "too many requests; try again later");
    return within;
}

bool gate_admit_driver(Exchange *exchange, Owner owner) {
    return check_rate(exchange, owner, true);
}

static const char *bearer_of(const Exchange *exchange) {
    const char *header = exchange_header(exchange, MHD_HTTP_HEADER_AUTHORIZATION);
    return header && strncasecmp(header, "Bearer ", 7) == 0 ? header + 7 + strspn(header + 7, " ")
                                                            : NULL;
}

void gate_admit(Exchange *exchange) {
    Gate *gate = exchange->backend->gate;
    const Endpoint *endpoint = exchange->endpoint;
    bool needs_key =
        endpoint && (endpoint->audience == FOR_KEYS || endpoint->audience == FOR_METRICS);
    bool is_preflight = strcmp(exchange->method, "OPTIONS") == 0 &&
                        exchange_header(exchange, "Access-Control-Request-Method");
    /* The first key can be created while the service runs, so until one is seen every request
     * checks the store. Health probes must not wait for the store, so they check only if they would
     * otherwise be refused. */
    bool is_probe = endpoint && endpoint->audience == FOR_PROBES;
    bool queries_store =
        needs_key || (!gate->has_keys && (!is_probe || host_or_origin_error(exchange)));
    StoreResult result = queries_store ? check_key(gate, exchange->backend->store,
                                                   bearer_of(exchange), &exchange->key)
                                       : STORE_MISSING;
    const char *refusal = gate->has_keys ? NULL : host_or_origin_error(exchange);
    if (refusal) {
        reply_problem(exchange, MHD_HTTP_FORBIDDEN, "forbidden", refusal);
    } else if (is_preflight) {
        answer_preflight(exchange);
    } else if (needs_key && store_failed(result) &&
               (gate->has_keys || endpoint->audience == FOR_KEYS)) {
        check_store_result(exchange, result);
    } else if (needs_key && gate->has_keys && result != STORE_OK) {
        reply_unauthorized(exchange, bearer_of(exchange) != NULL);
    } else if (needs_key && exchange->key.only_metrics && endpoint->audience != FOR_METRICS) {
        reply_problem(exchange, MHD_HTTP_FORBIDDEN, "forbidden", "this key can read only /metrics");
    } else if (needs_key) {
        check_rate(exchange, exchange->key.number, false);
    }
}

void gate_add_cors_headers(Exchange *exchange) {
    const char *origin = exchange_header(exchange, MHD_HTTP_HEADER_ORIGIN);
    reply_header(exchange, MHD_HTTP_HEADER_VARY, "Accept-Encoding, Origin");
    if (!is_listed_origin(exchange, origin))
        return;
    reply_header(exchange, MHD_HTTP_HEADER_ACCESS_CONTROL_ALLOW_ORIGIN, origin);
    reply_header(exchange, "Access-Control-Expose-Headers",
                 "Location, Retry-After, ETag, X-Request-Id, Arcroute-Warnings, Arcroute-Source");
}
