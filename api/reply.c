#include "api/reply.h"

#include <stdlib.h>
#include <string.h>

#include "api/gzip.h"
#include "formats/json_out.h"
#include "formats/solution_json.h"

#define RETRY_SECONDS "2"

enum { MIN_COMPRESSED_SIZE = 1000 };

void reply_header(Exchange *exchange, const char *name, const char *value) {
    if (exchange->response && MHD_add_response_header(exchange->response, name, value) != MHD_YES) {
        MHD_destroy_response(exchange->response);
        exchange->response = NULL;
    }
}

void reply_with(Exchange *exchange, unsigned status, const char *type,
                struct MHD_Response *response) {
    exchange->status = status;
    exchange->response = response;
    if (type)
        reply_header(exchange, MHD_HTTP_HEADER_CONTENT_TYPE, type);
    reply_header(exchange, MHD_HTTP_HEADER_X_CONTENT_TYPE_OPTIONS, "nosniff");
    reply_header(exchange, MHD_HTTP_HEADER_CACHE_CONTROL, "private, no-cache");
    if (status == MHD_HTTP_TOO_MANY_REQUESTS || status == MHD_HTTP_SERVICE_UNAVAILABLE)
        reply_header(exchange, MHD_HTTP_HEADER_RETRY_AFTER, RETRY_SECONDS);
}

void reply_constant(Exchange *exchange, unsigned status, const char *type, const char *text) {
    reply_with(exchange, status, type,
               MHD_create_response_from_buffer(strlen(text), (void *)text, MHD_RESPMEM_PERSISTENT));
}

void reply_bytes(Exchange *exchange, unsigned status, const char *type, char *bytes, size_t size) {
    char *compressed =
        size >= MIN_COMPRESSED_SIZE &&
                accepts_gzip(exchange_header(exchange, MHD_HTTP_HEADER_ACCEPT_ENCODING))
            ? gzip(bytes, &size)
            : NULL;
    if (compressed) {
        free(bytes);
        bytes = compressed;
    }
    struct MHD_Response *response =
        bytes ? MHD_create_response_from_buffer(size, bytes, MHD_RESPMEM_MUST_FREE) : NULL;
    if (response) {
        reply_with(exchange, status, type, response);
        exchange->reply_size = size;
        if (compressed)
            reply_header(exchange, MHD_HTTP_HEADER_CONTENT_ENCODING, "gzip");
        return;
    }
    free(bytes);
    reply_constant(
        exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "application/problem+json",
        "{\"type\": \"about:blank\", \"title\": \"Service Unavailable\", \"status\": 503, "
        "\"code\": \"out_of_memory\", \"detail\": \"out of memory\", \"errors\": []}\n");
}

void reply_text(Exchange *exchange, unsigned status, const char *type, char *text) {
    reply_bytes(exchange, status, type, text, text ? strlen(text) : 0);
}

static void reply_json_as(Exchange *exchange, unsigned status, const char *type, json_t *json) {
    reply_text(exchange, status, type, json_to_text(json, NULL));
    json_decref(json);
}

void reply_json(Exchange *exchange, unsigned status, json_t *json) {
    reply_json_as(exchange, status, "application/json", json);
}

static json_t *problem(unsigned status, const char *code, const char *detail, json_t *errors) {
    json_t *json = json_pack("{ss ss si ss ss}", "type", "about:blank", "title",
                             MHD_get_reason_phrase_for(status), "status", (int)status, "code", code,
                             "detail", detail);
    json_put(&json, "errors", errors);
    return json;
}

void reply_problem(Exchange *exchange, unsigned status, const char *code, const char *detail) {
    reply_json_as(exchange, status, "application/problem+json",
                  problem(status, code, detail, json_array()));
}

void reply_faults(Exchange *exchange, const Faults *faults) {
    static const struct {
        unsigned status;
        const char *code;
    } kinds[] = {
        [STATUS_OK] = {500, "internal"},         [STATUS_UNREADABLE] = {400, "unreadable"},
        [STATUS_INVALID] = {422, "invalid"},     [STATUS_MISSING] = {404, "not_found"},
        [STATUS_TOO_LARGE] = {413, "too_large"}, [STATUS_NO_MEMORY] = {503, "out_of_memory"},
        [STATUS_CANCELLED] = {500, "internal"},  [STATUS_INTERNAL] = {500, "internal"},
    };
    unsigned status = kinds[faults->status].status;
    json_t *json = problem(status, kinds[faults->status].code, faults->items[0].message,
                           faults_to_json(faults));
    if (faults->dropped)
        json_put(&json, "errors_omitted", json_integer(faults->dropped));
    reply_json_as(exchange, status, "application/problem+json", json);
}

bool check_store_result(Exchange *exchange, StoreResult result) {
    if (result == STORE_MISSING)
        reply_problem(exchange, 404, "not_found", "there is no such job");
    else if (result == STORE_QUEUE_FULL)
        reply_problem(exchange, 429, "queue_full", "the queue is full; try again later");
    else if (result == STORE_KEY_REUSED)
        reply_problem(exchange, 422, "idempotency_key_reused",
                      "this Idempotency-Key was used for a different request");
    else if (result == STORE_FAILED)
        reply_problem(exchange, 503, "store_unavailable",
                      "the store cannot be used just now; try again later");
    else if (result == STORE_BROKEN)
        reply_problem(exchange, 500, "store_damaged",
                      "the store is damaged; the service's log has the cause");
    else if (result == STORE_KEY_REVOKED)
        reply_unauthorized(exchange, true);
    return result == STORE_OK;
}

void reply_stopping(Exchange *exchange) {
    reply_problem(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "stopping", "the service is stopping");
}

void reply_busy(Exchange *exchange, const char *why) {
    reply_problem(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "busy", why);
}

void reply_unauthorized(Exchange *exchange, bool sent_key) {
    reply_problem(exchange, MHD_HTTP_UNAUTHORIZED, "unauthorized",
                  sent_key ? "the key is unknown or revoked"
                           : "send a key in the header \"Authorization: Bearer KEY\"");
    reply_header(exchange, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer");
}

// NOLINTNEXTLINE(readability-non-const-parameter): the library sets the signature.
static ssize_t read_nothing(void *context, uint64_t position, char *bytes, size_t room) {
    (void)context;
    (void)position;
    (void)bytes;
    (void)room;
    return MHD_CONTENT_READER_END_OF_STREAM;
}

/* A 304 may state only the length that the 200 would have. libmicrohttpd states that of any body
 * whose size it knows, and without the flag it would send an empty chunk. */
void reply_not_modified(Exchange *exchange) {
    struct MHD_Response *response =
        MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, 1, read_nothing, NULL, NULL);
    if (response)
        MHD_set_response_options(response, MHD_RF_HTTP_1_0_COMPATIBLE_STRICT, MHD_RO_END);
    reply_with(exchange, MHD_HTTP_NOT_MODIFIED, NULL, response);
}
