#include "api/call.h"

#include <math.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "api/gate.h"
#include "api/metrics.h"
#include "api/reply.h"
#include "api/router.h"
#include "api/watchdog.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/words.h"

/* A client whose connection is closed while it is still sending sees a broken pipe and not the
 * error reply. So up to this many bytes past the size limit are read and discarded. */
#define MAX_DRAINED ((size_t)1 << 30)

/* Together, the bodies being uploaded may take BODIES_AT_ONCE times the size limit of one. Bodies
 * up to LARGE_BODY are accepted regardless. */
enum { BODIES_AT_ONCE = 16, LARGE_BODY = 64 << 10 };

/* The peak bytes of memory for each byte of a file as it is read, and how much a file that is not
 * plain JSON may grow when it is unpacked. */
#define READING_FACTOR 16.0
#define UNPACKING_FACTOR 10.0

typedef struct {
    Exchange exchange;
    double began;
    size_t received, counted; /* `counted` is this request's part of Calls.buffered */
} Call;

static Watched *watched_of(struct MHD_Connection *connection) {
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

static void refuse_as_too_large(Exchange *exchange) {
    Faults faults = {0};
    fail(&faults, STATUS_TOO_LARGE, "the body is larger than the limit of %zu bytes",
         exchange->backend->settings.intake.max_size);
    reply_faults(exchange, &faults);
}

/* Small JSON needs no share, so that it never waits. */
static double memory_to_read(const Exchange *exchange) {
    const Buffer *body = &exchange->body;
    double size = (double)body->size;
    if (body->size > 0 && body->bytes[0] != '{')
        return READING_FACTOR *
               fmin(UNPACKING_FACTOR * size, (double)exchange->backend->settings.intake.max_size);
    return body->size > LARGE_BODY ? READING_FACTOR * size : 0;
}

static void handle(Calls *calls, Exchange *exchange) {
    double needed = memory_to_read(exchange);
    exchange->memory.budget = needed > 0 ? &calls->uploads : &calls->downloads;
    if (exchange->body.failed)
        reply_json(exchange, MHD_HTTP_OK, NULL);
    else if (!reserve(&exchange->memory, needed))
        reply_busy(exchange, "too many large files are being read; try again later");
    else
        route(exchange);
    reserve(&exchange->memory, fmin(exchange->memory.bytes, (double)exchange->reply_size));
}

static enum MHD_Result answer(Calls *calls, Call *call) {
    Exchange *exchange = &call->exchange;
    if (!watch_set_phase(watched_of(exchange->connection), PHASE_ANSWERING))
        return MHD_NO;
    if (!exchange->status)
        handle(calls, exchange);
    gate_add_cors_headers(exchange);
    reply_header(exchange, "X-Request-Id", exchange->request_id);
    double seconds = clock_seconds() - call->began;
    metrics_count_request(exchange, seconds);
    log_about(&(LogTopic){exchange->status >= 500, exchange->request_id, exchange->job_id,
                          exchange->key.id, exchange->method, exchange->path, exchange->status,
                          1000 * seconds},
              "request");
    return exchange->response
               ? MHD_queue_response(exchange->connection, exchange->status, exchange->response)
               : MHD_NO;
}

/* A proxy's request id is kept if it has only safe characters, so that its log can be matched with
 * ours. */
static void assign_request_id(Exchange *exchange) {
    const char *given = exchange_header(exchange, "X-Request-Id");
    size_t length =
        given ? strspn(given, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.")
              : 0;
    if (length > 0 && length < sizeof exchange->request_id && !given[length]) {
        memcpy(exchange->request_id, given, length + 1);
        return;
    }
    unsigned char bytes[8];
    randombytes_buf(bytes, sizeof bytes);
    sodium_bin2hex(exchange->request_id, sizeof exchange->request_id, bytes, sizeof bytes);
}

/* A file is known by its content, so the header only has to name nothing that we cannot undo. */
static void check_content_encoding(Exchange *exchange) {
    const char *coding = exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_ENCODING);
    if (!coding || !*coding || word_in(coding, "identity gzip x-gzip bzip2 x-bzip2 utf-8 utf8"))
        return;
    reply_problem(exchange, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE, "unsupported_encoding",
                  "the Content-Encoding is not supported; send the body as it is, or with gzip");
    reply_header(exchange, MHD_HTTP_HEADER_ACCEPT_ENCODING, "gzip");
}

/* Returns whether to reply before reading the body, which closes the connection. Otherwise an error
 * reply is sent only after the body has been read and discarded. */
static bool check_headers(Call *call) {
    Exchange *exchange = &call->exchange;
    size_t max_body = exchange->backend->settings.intake.max_size;
    const char *length = exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    size_t announced = length ? strtoull(length, NULL, 10) : 0;
    assign_request_id(exchange);
    find_endpoint(exchange);
    if (watch_is_surplus(watched_of(exchange->connection))) {
        reply_busy(exchange, "the service has too many connections; try again later");
        return true;
    }
    gate_admit(exchange);
    if (!exchange->status && exchange->endpoint && exchange->endpoint->reads_files)
        check_content_encoding(exchange);
    if (!exchange->status && announced > max_body)
        refuse_as_too_large(exchange);
    return exchange->status && (exchange_header(exchange, MHD_HTTP_HEADER_EXPECT) ||
                                announced > max_body + MAX_DRAINED);
}

static void drop_body(Calls *calls, Call *call) {
    buffer_free(&call->exchange.body);
    calls->buffered -= call->counted;
    call->counted = 0;
}

static void receive(Calls *calls, Call *call, const char *bytes, size_t size) {
    Exchange *exchange = &call->exchange;
    size_t max_body = exchange->backend->settings.intake.max_size;
    call->received += size;
    /* The body of a refused request, or of one whose endpoint takes no file, is discarded, so that
     * a client without a key cannot make the server hold memory. */
    if (exchange->status || !exchange->endpoint || !exchange->endpoint->reads_files)
        return;
    call->counted += size;
    size_t buffered = atomic_fetch_add(&calls->buffered, size) + size;
    if (call->received > max_body)
        refuse_as_too_large(exchange);
    else if (call->received > LARGE_BODY && buffered > BODIES_AT_ONCE * max_body)
        reply_busy(exchange, "too many large uploads are under way; try again later");
    if (exchange->status)
        drop_body(calls, call);
    else
        buffer_add(&exchange->body, bytes, size);
}

void *call_on_request_line(void *calls, const char *target, struct MHD_Connection *connection) {
    (void)calls;
    const union MHD_ConnectionInfo *tls =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_GNUTLS_SESSION);
    watch_begin_request(watched_of(connection), tls ? tls->tls_session : NULL);
    if (strlen(target) > LONGEST_TARGET)
        watch_refuse_long_target(watched_of(connection));
    return NULL;
}

enum MHD_Result call_on_request(void *context, struct MHD_Connection *connection, const char *path,
                                const char *method, const char *version, const char *upload,
                                size_t *upload_size, void **state) {
    (void)version;
    Calls *calls = context;
    Call *call = *state;
    if (!call) {
        if (!(*state = call = malloc(sizeof *call)))
            return MHD_NO;
        *call = (Call){{&calls->backend, connection, method, path}, clock_seconds()};
        calls->active++;
        return check_headers(call) ? answer(calls, call) : MHD_YES;
    }
    if (*upload_size == 0)
        return answer(calls, call);
    receive(calls, call, upload, *upload_size);
    *upload_size = 0;
    return call->received <= calls->backend.settings.intake.max_size + MAX_DRAINED ? MHD_YES
                                                                                   : MHD_NO;
}

void call_on_completed(void *context, struct MHD_Connection *connection, void **state,
                       enum MHD_RequestTerminationCode reason) {
    (void)reason;
    Calls *calls = context;
    Call *call = *state;
    watch_set_phase(watched_of(connection), PHASE_IDLE);
    if (!call)
        return;
    drop_body(calls, call);
    if (call->exchange.response)
        MHD_destroy_response(call->exchange.response);
    if (call->exchange.memory.budget)
        reserve(&call->exchange.memory, 0);
    free(call);
    *state = NULL;
    calls->active--;
}
