/* The commands that run a node: serve and worker. */
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "api/server.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/parallel.h"
#include "base/words.h"
#include "cli/commands.h"
#include "cli/settings.h"

/* A draining node keeps answering for this many seconds, within the drain time, so that a load
 * balancer can notice. */
#define NOTICE_SECONDS 5.0

static QueueSettings queue_settings(const Settings *settings) {
    const double *numbers = settings->numbers;
    return (QueueSettings){
        .workers = settings->given[FLAG_WORKERS] ? (int)numbers[FLAG_WORKERS] : core_count(),
        .limits = {numbers[FLAG_MAX_TIME_LIMIT], numbers[FLAG_MAX_MEMORY],
                   (int)numbers[FLAG_MAX_THREADS], (int)numbers[FLAG_MAX_REPLICAS],
                   (int)numbers[FLAG_MAX_QUEUE]},
        .lease = numbers[FLAG_LEASE],
        .retention = numbers[FLAG_RETENTION],
        .max_attempts = (int)numbers[FLAG_MAX_ATTEMPTS],
    };
}

static HttpSettings http_settings(const Settings *settings, bool only_probes) {
    const double *numbers = settings->numbers;
    const char *const *texts = settings->texts;
    return (HttpSettings){
        .host = texts[FLAG_HOST],
        .port = (int)numbers[FLAG_PORT],
        .certificate = texts[FLAG_TLS_CERT],
        .private_key = texts[FLAG_TLS_KEY],
        .allows_open = numbers[FLAG_ALLOW_OPEN] != 0,
        .only_probes = only_probes,
        .allowed_hosts = texts[FLAG_ALLOW_HOST],
        .allowed_origins = texts[FLAG_CORS_ORIGIN],
        .intake = {(size_t)numbers[FLAG_MAX_BODY], (int)numbers[FLAG_MAX_DEPTH],
                   (int)numbers[FLAG_MAX_NODES], (int)numbers[FLAG_MAX_TASKS]},
        .max_rate = numbers[FLAG_MAX_RATE],
        .limits_keyless = settings->given[FLAG_MAX_RATE],
        .max_connections = (int)numbers[FLAG_MAX_CONNECTIONS],
        .request_timeout = numbers[FLAG_REQUEST_TIMEOUT],
        .tiles = strstr(texts[FLAG_TILES], "://") ? texts[FLAG_TILES] : NULL,
        .tiles_attribution = texts[FLAG_TILES_ATTRIBUTION],
    };
}

/* An origin with a path, or without a scheme, would silently match nothing. */
static bool check_origins(const char *list, Faults *faults) {
    for (size_t length = 0; list && *(list += strspn(list, ", ")); list += length) {
        length = strcspn(list, ", ");
        const char *host = memmem(list, length, "://", 3);
        if (!(length == 1 && *list == '*') &&
            (!host || host + 3 + strcspn(host + 3, "/*, ") < list + length))
            return fail(faults, STATUS_INVALID,
                        "--cors-origin takes a scheme and a host, such as https://app.example.org, "
                        "not \"%.*s\"",
                        (int)length, list);
    }
    return true;
}

static bool set_up_log(const char *format, Faults *faults) {
    log_as_json(format ? word_in(format, "json") : !isatty(STDERR_FILENO));
    return !format || word_in(format, "json text") ||
           fail(faults, STATUS_INVALID, "--log-format is json or text, not \"%s\"", format);
}

/* Lets running jobs go on for up to `seconds`, and then stops the queue. A second signal ends the
 * wait. */
static void drain(Queue *queue, const sigset_t *signals, double seconds, bool serves_api) {
    double began = clock_seconds();
    queue_drain(queue);
    while (clock_seconds() < began + seconds &&
           (queue_load(queue).busy > 0 || (serves_api && clock_seconds() < began + NOTICE_SECONDS)))
        if (sigtimedwait(signals, NULL, &(struct timespec){0, 20L * 1000 * 1000}) > 0)
            break;
    queue_stop(queue);
}

/* A library may have started threads before main. They block no signals, so a signal delivered to
 * one of them would kill the process unless it is forwarded. */
static void pass_to_main_thread(int number) {
    syscall(SYS_tgkill, getpid(), getpid(), number); // NOLINT(bugprone-signal-handler,cert-sig30-c)
}

static bool run_node(const Settings *settings, bool serves_api, Faults *faults) {
    if (!set_up_log(settings->texts[FLAG_LOG_FORMAT], faults) ||
        !check_origins(settings->texts[FLAG_CORS_ORIGIN], faults))
        return false;
    /* Blocked before any thread of ours starts, so that only sigwait sees them. */
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    signal(SIGTERM, pass_to_main_thread);
    signal(SIGINT, pass_to_main_thread);
    json_object_seed(0);

    HttpSettings http = http_settings(settings, !serves_api);
    QueueSettings work = queue_settings(settings);
    bool listens = serves_api || settings->given[FLAG_PORT];
    Store *store = store_open(settings->texts[FLAG_DB], serves_api ? USE_ALONE : USE_SOLVING,
                              (int)settings->numbers[FLAG_DB_CONNECTIONS], faults);
    Server *server = store && listens ? server_open(&http, store, faults) : NULL;
    Queue *queue = store && (server || !listens) ? queue_start(store, &work, faults) : NULL;
    bool started = queue && (!listens || server_start(server, queue, faults));
    if (started) {
        int received = 0;
        log_line("solving with %d worker%s", work.workers, work.workers == 1 ? "" : "s");
        sigwait(&signals, &received);
        log_line("stopping");
        drain(queue, &signals, settings->numbers[FLAG_DRAIN], serves_api);
    }
    server_free(server);
    queue_free(queue);
    store_close(store);
    return started;
}

static bool serve(const Settings *settings, Faults *faults) {
    return run_node(settings, true, faults);
}

static bool work(const Settings *settings, Faults *faults) {
    if (!strstr(settings->texts[FLAG_DB], "://"))
        return fail(faults, STATUS_INVALID,
                    "a worker needs --db postgresql://...; on SQLite, serve has its own workers");
    return run_node(settings, false, faults);
}

int serve_command(int argc, char **argv) {
    static const StoreCommand command = {"serve", "",
                                         "Runs the HTTP service until SIGTERM or Ctrl-C.",
                                         .flags = FLAG(DB) | FLAGS_FROM(HOST, COUNT), .run = serve};
    return run_store_command(&command, argc, argv);
}

int worker_command(int argc, char **argv) {
    static const StoreCommand command = {
        "worker", "",
        "Solves the jobs of a PostgreSQL store until SIGTERM or Ctrl-C.\nWith --port it answers "
        "/healthz, /readyz and /metrics.",
        .flags = FLAG(DB) | FLAGS_FROM(HOST, ALLOW_OPEN), .run = work};
    return run_store_command(&command, argc, argv);
}
