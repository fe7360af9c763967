#include "api/server.h"

#include <errno.h>
#include <netdb.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/reply.h"
#include "api/router.h"
#include "base/clock.h"
#include "base/log.h"

enum { MAX_CONNECTIONS = 1000, IDLE_SECONDS = 60, GRACE_SECONDS = 3 };

/* A client that is refused while it still sends sees only a broken pipe, so up to this much past
 * the limit is read and dropped. */
#define MAX_DRAINED ((size_t)1 << 30)

struct Server {
    int socket;
    char url[NI_MAXHOST + NI_MAXSERV + 16];
    struct MHD_Daemon *daemon;
    const Backend *backend;
    atomic_int active;
};

typedef struct {
    Exchange exchange;
    double began;
    size_t received;
} Call;

static enum MHD_Result answer(Call *call, const char *method, const char *path) {
    Exchange *exchange = &call->exchange;
    Faults faults = {0};
    if (call->received > exchange->backend->max_body)
        fail(&faults, STATUS_TOO_LARGE, "the body is larger than the limit of %zu bytes",
             exchange->backend->max_body);
    else if (exchange->body.failed)
        fail_memory(&faults);
    if (faults.status == STATUS_OK)
        route(exchange, method, path);
    else
        reply_faults(exchange, &faults);
    log_line("%.16s %.200s %u %.1f ms", method, path, exchange->status,
             1000 * (clock_seconds() - call->began));
    if (!exchange->response)
        return MHD_NO;
    enum MHD_Result result =
        MHD_queue_response(exchange->connection, exchange->status, exchange->response);
    MHD_destroy_response(exchange->response);
    return result;
}

/* A body that is announced as too large is refused unread if the client waits to hear, or if it is
 * too much to drain. */
static bool is_refused_unread(Call *call) {
    const Exchange *exchange = &call->exchange;
    const char *length = exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    size_t announced = length ? strtoull(length, NULL, 10) : 0;
    size_t drained = exchange_header(exchange, MHD_HTTP_HEADER_EXPECT) ? 0 : MAX_DRAINED;
    if (announced > exchange->backend->max_body + drained)
        call->received = announced;
    return call->received > 0;
}

static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *upload, size_t *upload_size, void **state) {
    (void)version;
    Server *server = context;
    Call *call = *state;
    if (!call) {
        if (!(*state = call = malloc(sizeof *call)))
            return MHD_NO;
        *call = (Call){{server->backend, connection}, clock_seconds()};
        server->active++;
        /* Any other reply waits for the next call: made now, it would close the connection. */
        return is_refused_unread(call) ? answer(call, method, path) : MHD_YES;
    }
    if (*upload_size == 0)
        return answer(call, method, path);
    call->received += *upload_size;
    if (call->received <= server->backend->max_body)
        buffer_add(&call->exchange.body, upload, *upload_size);
    else
        buffer_free(&call->exchange.body);
    *upload_size = 0;
    return call->received <= server->backend->max_body + MAX_DRAINED ? MHD_YES : MHD_NO;
}

static void on_completed(void *context, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode reason) {
    (void)connection;
    (void)reason;
    Server *server = context;
    Call *call = *state;
    if (!call)
        return;
    buffer_free(&call->exchange.body);
    free(call);
    *state = NULL;
    server->active--;
}

static bool bind_to(Server *server, const struct addrinfo *address) {
    int yes = 1;
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char host[NI_MAXHOST];
    char port[NI_MAXSERV];
    server->socket = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (server->socket < 0 ||
        setsockopt(server->socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) != 0 ||
        bind(server->socket, address->ai_addr, address->ai_addrlen) != 0 ||
        listen(server->socket, SOMAXCONN) != 0 ||
        getsockname(server->socket, (struct sockaddr *)&bound, &size) != 0 ||
        getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return false;
    snprintf(server->url, sizeof server->url,
             address->ai_family == AF_INET6 ? "http://[%s]:%s" : "http://%s:%s", host, port);
    return true;
}

/* IPv4 if the name has such an address: every client tries that for "localhost". */
static const struct addrinfo *preferred(const struct addrinfo *addresses) {
    for (const struct addrinfo *address = addresses; address; address = address->ai_next)
        if (address->ai_family == AF_INET)
            return address;
    return addresses;
}

Server *server_listen(const char *host, int port, Faults *faults) {
    char service[16];
    snprintf(service, sizeof service, "%d", port);
    struct addrinfo *addresses = NULL;
    int error =
        getaddrinfo(host, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &addresses);
    if (error || !addresses) {
        fail(faults, STATUS_INVALID, "cannot find the host %s: %s", host, gai_strerror(error));
        return NULL;
    }
    Server *server = calloc(1, sizeof *server);
    if (!server) {
        fail_memory(faults);
    } else if (!bind_to(server, preferred(addresses))) {
        fail(faults, STATUS_INTERNAL, "cannot listen on %s port %d: %s", host, port,
             strerror(errno));
        server_free(server);
        server = NULL;
    }
    freeaddrinfo(addresses);
    return server;
}

bool server_start(Server *server, const Backend *backend, Faults *faults) {
    server->backend = backend;
    server->daemon = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, NULL, NULL,
        on_request, server, MHD_OPTION_LISTEN_SOCKET, server->socket, MHD_OPTION_NOTIFY_COMPLETED,
        on_completed, server, MHD_OPTION_CONNECTION_LIMIT, (unsigned)MAX_CONNECTIONS,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_END);
    if (!server->daemon)
        return fail(faults, STATUS_INTERNAL, "cannot start the HTTP server");
    log_line("listening on %s", server->url);
    return true;
}

void server_free(Server *server) {
    if (!server)
        return;
    if (server->daemon) {
        MHD_quiesce_daemon(server->daemon);
        double deadline = clock_seconds() + GRACE_SECONDS;
        while (server->active > 0 && clock_seconds() < deadline)
            usleep(2000);
        MHD_stop_daemon(server->daemon);
    }
    if (server->socket >= 0)
        close(server->socket);
    free(server);
}
