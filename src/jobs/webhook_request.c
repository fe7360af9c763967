#include "jobs/webhook_request.h"

#include <inttypes.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/version.h"
#include "formats/json_guard.h"
#include "formats/json_out.h"
#include "jobs/allowed_hosts.h"
#include "jobs/job_json.h"

Signature webhook_signature(const Secret *secret, const char *id, int64_t timestamp,
                            const char *body) {
    const char *encoded = secret->text + strlen(WEBHOOK_SECRET_PREFIX);
    unsigned char key[sizeof secret->text];
    size_t key_size = 0;
    if (sodium_base642bin(key, sizeof key, encoded, strlen(encoded), NULL, &key_size, NULL,
                          sodium_base64_VARIANT_ORIGINAL) != 0)
        return (Signature){""};
    char lead[100];
    snprintf(lead, sizeof lead, "%s.%" PRId64 ".", id, timestamp);
    unsigned char digest[crypto_auth_hmacsha256_BYTES];
    crypto_auth_hmacsha256_state state;
    crypto_auth_hmacsha256_init(&state, key, key_size);
    crypto_auth_hmacsha256_update(&state, (const unsigned char *)lead, strlen(lead));
    crypto_auth_hmacsha256_update(&state, (const unsigned char *)body, strlen(body));
    crypto_auth_hmacsha256_final(&state, digest);
    Signature signature = {"v1,"};
    sodium_bin2base64(signature.text + 3, sizeof signature.text - 3, digest, sizeof digest,
                      sodium_base64_VARIANT_ORIGINAL);
    return signature;
}

static char *body_of(const Job *job) {
    json_t *event = json_object();
    json_put(&event, "type", json_sprintf("job.%s", JOB_STATUS_NAMES[job->status]));
    json_put(&event, "timestamp", time_json(job->finished_at));
    json_put(&event, "data", job_to_json(job));
    char *body = event ? json_print(event, JSON_COMPACT | JSON_REAL_PRECISION(15)) : NULL;
    json_decref(event);
    return body;
}

static bool add_header(WebhookRequest *request, const char *name, const char *value) {
    char line[100];
    snprintf(line, sizeof line, "%s: %s", name, value);
    struct curl_slist *headers = curl_slist_append(request->headers, line);
    if (headers)
        request->headers = headers;
    return headers;
}

/* The id is the same in every attempt, so that a receiver can tell a repeat. */
static bool add_headers(WebhookRequest *request, const Secret *secret, const char *body) {
    char id[JOB_ID_LENGTH + 5];
    char timestamp[24];
    int64_t now = (int64_t)unix_seconds_now();
    snprintf(id, sizeof id, "msg_%s", request->webhook.job.id);
    snprintf(timestamp, sizeof timestamp, "%" PRId64, now);
    Signature signature = webhook_signature(secret, id, now, body);
    return add_header(request, "Content-Type", "application/json") &&
           add_header(request, "webhook-id", id) &&
           add_header(request, "webhook-timestamp", timestamp) &&
           add_header(request, "webhook-signature", signature.text);
}

/* libcurl calls this with the address that it is about to connect to, after any lookup. */
static curl_socket_t open_socket(void *context, curlsocktype purpose,
                                 struct curl_sockaddr *address) {
    WebhookRequest *request = context;
    if (purpose == CURLSOCKTYPE_IPCXN && may_connect(request->allowed_hosts, &address->addr))
        return socket(address->family, address->socktype | SOCK_CLOEXEC, address->protocol);
    request->address_refused = true;
    return CURL_SOCKET_BAD;
}

static size_t discard(const char *bytes, size_t size, size_t count, void *context) {
    (void)bytes;
    (void)context;
    return size * count;
}

#define SET(option, value) \
    (curl_easy_setopt(request->transfer, CURLOPT_##option, (value)) == CURLE_OK)

/* A proxy from the environment would hide the real address from open_socket. */
static bool confine(WebhookRequest *request) {
    return SET(PROTOCOLS_STR, "http,https") && SET(FOLLOWLOCATION, 0L) && SET(PROXY, "") &&
           SET(OPENSOCKETFUNCTION, open_socket) && SET(OPENSOCKETDATA, request) &&
           SET(FORBID_REUSE, 1L) && SET(TIMEOUT, (long)WEBHOOK_TIMEOUT_SECONDS) &&
           SET(NOSIGNAL, 1L) && SET(WRITEFUNCTION, discard);
}

bool webhook_request_open(WebhookRequest *request, const Secret *secret) {
    char *body = body_of(&request->webhook.job);
    request->transfer = curl_easy_init();
    bool is_open = body && request->transfer && add_headers(request, secret, body) &&
                   confine(request) && SET(URL, request->webhook.url) &&
                   SET(COPYPOSTFIELDS, body) && SET(HTTPHEADER, request->headers) &&
                   SET(USERAGENT, "arcroute/" ARCROUTE_VERSION);
    free(body);
    return is_open;
}

void webhook_request_close(WebhookRequest *request) {
    curl_easy_cleanup(request->transfer);
    curl_slist_free_all(request->headers);
    *request = (WebhookRequest){0};
}
