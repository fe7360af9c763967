#include "api/server.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "api/call.h"
#include "api/gate.h"
#include "api/listener.h"
#include "api/metrics.h"
#include "api/watchdog.h"
#include "base/clock.h"
#include "base/event.h"
#include "base/log.h"

enum { IDLE_SECONDS = 60, GRACE_SECONDS = 3, MEMORY_WAIT_SECONDS = 30 };
enum { STACK_BYTES = 2 << 20, LARGEST_PEM = 1 << 20 };

/* Up to SURPLUS_CONNECTIONS connections past the limit are answered with 503; any more are
 * closed. */
enum { SURPLUS_CONNECTIONS = 200, OTHER_FILES = 200 };

struct Server {
    Calls calls;
    Listener listener;
    Buffer certificate, private_key;
    Watchdog *watchdog;
    struct MHD_Daemon *daemon;
};

static void on_connection(void *context, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode change) {
    Server *server = context;
    bool opens = change == MHD_CONNECTION_NOTIFY_STARTED;
    metrics_count_connection(server->calls.backend.metrics, opens ? 1 : -1);
    if (opens)
        *state = watch_connection(
            server->watchdog,
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    else
        watch_closed(*state);
}

static bool read_pem(const char *path, Buffer *text, Faults *faults) {
    FILE *file = fopen(path, "re");
    if (!file)
        return fail(faults, STATUS_INVALID, "cannot read %s: %s", path, strerror(errno));
    char chunk[4096];
    for (size_t size = 1; size > 0 && text->size < LARGEST_PEM; buffer_add(text, chunk, size))
        size = fread(chunk, 1, sizeof chunk, file);
    fclose(file);
    return !text->failed || fail_memory(faults);
}

static bool prepare(Server *server, Faults *faults) {
    Backend *backend = &server->calls.backend;
    const HttpSettings *settings = &backend->settings;
    if (!settings->certificate != !settings->private_key)
        return fail(faults, STATUS_INVALID, "--tls-cert and --tls-key go together");
    if (settings->certificate && !(read_pem(settings->certificate, &server->certificate, faults) &&
                                   read_pem(settings->private_key, &server->private_key, faults)))
        return false;
    server->listener = listen_on(settings->host, settings->port, faults);
    if (server->listener.socket < 0 ||
        !(backend->gate = gate_new(backend, server->listener.on_loopback, faults)))
        return false;
    backend->metrics = metrics_new();
    server->watchdog = watchdog_start(settings->max_connections, settings->request_timeout);
    return (backend->metrics && server->watchdog) || fail_memory(faults);
}

Server *server_open(const HttpSettings *settings, Store *store, Faults *faults) {
    Server *server = calloc(1, sizeof *server);
    if (!server) {
        fail_memory(faults);
        return NULL;
    }
    server->calls.backend = (Backend){*settings, store};
    server->listener.socket = -1;
    server->calls.uploads = NEW_BUDGET(settings->upload_memory, MEMORY_WAIT_SECONDS);
    server->calls.downloads = NEW_BUDGET(settings->download_memory, MEMORY_WAIT_SECONDS);
    if (prepare(server, faults))
        return server;
    server_free(server);
    return NULL;
}

/* The usual limit of 1,024 open files is below the connections that we allow. */
static void raise_file_limit(rlim_t wanted) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted)
        return;
    limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

bool server_start(Server *server, Queue *queue, InstanceCache *instances, Faults *faults) {
    Calls *calls = &server->calls;
    bool tls = calls->backend.settings.certificate != NULL;
    unsigned connections = (unsigned)calls->backend.settings.max_connections + SURPLUS_CONNECTIONS;
    struct MHD_OptionItem secure[] = {
        {MHD_OPTION_HTTPS_MEM_CERT, 0, server->certificate.bytes},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, server->private_key.bytes},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {MHD_OPTION_END},
    };
    calls->backend.queue = queue;
    calls->backend.instances = instances;
    raise_file_limit(connections + OTHER_FILES);
    server->daemon = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
            (tls ? MHD_USE_TLS : 0),
        0, NULL, NULL, call_on_request, calls, MHD_OPTION_LISTEN_SOCKET, server->listener.socket,
        MHD_OPTION_URI_LOG_CALLBACK, call_on_request_line, calls, MHD_OPTION_NOTIFY_COMPLETED,
        call_on_completed, calls, MHD_OPTION_NOTIFY_CONNECTION, on_connection, server,
        MHD_OPTION_CONNECTION_LIMIT, connections, MHD_OPTION_CONNECTION_TIMEOUT,
        (unsigned)IDLE_SECONDS, MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY,
        MHD_OPTION_THREAD_STACK_SIZE, (size_t)STACK_BYTES, MHD_OPTION_ARRAY, &secure[tls ? 0 : 3],
        MHD_OPTION_END);
    if (!server->daemon)
        return fail(faults, STATUS_INTERNAL, "cannot start the HTTP server%s",
                    tls ? "; are the certificate and its key a pair, in PEM?" : "");
    log_line("listening on http%s://%s", tls ? "s" : "", server->listener.authority);
    return true;
}

void server_free(Server *server) {
    if (!server)
        return;
    if (server->daemon) {
        MHD_quiesce_daemon(server->daemon);
        double deadline = clock_seconds() + GRACE_SECONDS;
        while (server->calls.active > 0 && clock_seconds() < deadline)
            sleep_seconds(0.002);
        MHD_stop_daemon(server->daemon);
    }
    if (server->listener.socket >= 0)
        close(server->listener.socket);
    watchdog_free(server->watchdog);
    gate_free(server->calls.backend.gate);
    free(server->calls.backend.metrics);
    buffer_free(&server->certificate);
    buffer_free(&server->private_key);
    free(server);
}
