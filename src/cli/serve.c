/* The commands that run a node: serve and worker. */
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "api/server.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/machine.h"
#include "base/words.h"
#include "cli/commands.h"
#include "cli/settings.h"
#include "jobs/allowed_hosts.h"

/* A draining node keeps answering for this many seconds, within the drain time, so that a load
 * balancer can notice. */
#define NOTICE_SECONDS 5.0

#define DEFAULT_MAX_MEMORY 0x1p33
#define LEAST_REQUEST_MEMORY 0x1p27

/* How a node shares out its memory, in bytes. */
typedef struct {
    double one_job, all_jobs;
    double uploads, downloads, instances;
} MemoryShares;

/* Requests get a quarter of the node, or half of what one job may need if that is less. */
static MemoryShares memory_shares(const Settings *settings, bool serves_api) {
    double node = settings->given[FLAG_MEMORY] ? settings->numbers[FLAG_MEMORY] : memory_size();
    double one_job = settings->given[FLAG_MAX_MEMORY] ? settings->numbers[FLAG_MAX_MEMORY]
                                                      : fmin(DEFAULT_MAX_MEMORY, 0.75 * node);
    double requests = fmin(node / 4, fmax(one_job / 2, LEAST_REQUEST_MEMORY));
    return (MemoryShares){one_job, serves_api ? node - requests : node, 0.4 * requests,
                          0.4 * requests, 0.2 * requests};
}

static QueueSettings queue_settings(const Settings *settings, const MemoryShares *memory) {
    const double *numbers = settings->numbers;
    return (QueueSettings){
        .workers = {settings->given[FLAG_WORKERS] ? (int)numbers[FLAG_WORKERS] : core_count(),
                    (int)numbers[FLAG_MAX_WORKERS_PER_KEY], memory->all_jobs, numbers[FLAG_LEASE]},
        .limits = {numbers[FLAG_MAX_TIME_LIMIT], memory->one_job, (int)numbers[FLAG_MAX_THREADS],
                   (int)numbers[FLAG_MAX_REPLICAS], (int)numbers[FLAG_MAX_QUEUE],
                   settings->texts[FLAG_WEBHOOK_HOSTS]},
        .retention = numbers[FLAG_RETENTION],
        .max_attempts = (int)numbers[FLAG_MAX_ATTEMPTS],
    };
}

static HttpSettings http_settings(const Settings *settings, const MemoryShares *memory,
                                  bool only_probes) {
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
        .upload_memory = memory->uploads,
        .download_memory = memory->downloads,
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
        !check_origins(settings->texts[FLAG_CORS_ORIGIN], faults) ||
        !check_allowed_hosts(settings->texts[FLAG_WEBHOOK_HOSTS], faults))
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

    MemoryShares memory = memory_shares(settings, serves_api);
    HttpSettings http = http_settings(settings, &memory, !serves_api);
    QueueSettings work = queue_settings(settings, &memory);
    if (serves_api && !(work.instances = instance_cache_new(memory.instances)))
        return fail_memory(faults);
    bool listens = serves_api || settings->given[FLAG_PORT];
    Store *store = store_open(settings->texts[FLAG_DB], serves_api ? USE_ALONE : USE_SOLVING,
                              (int)settings->numbers[FLAG_DB_CONNECTIONS], faults);
    Server *server = store && listens ? server_open(&http, store, faults) : NULL;
    Queue *queue = store && (server || !listens) ? queue_start(store, &work, faults) : NULL;
    bool started = queue && (!listens || server_start(server, queue, work.instances, faults));
    if (started) {
        int received = 0;
        log_line("solving with %d worker%s", work.workers.count,
                 work.workers.count == 1 ? "" : "s");
        sigwait(&signals, &received);
        log_line("stopping");
        drain(queue, &signals, settings->numbers[FLAG_DRAIN], serves_api);
    }
    server_free(server);
    queue_free(queue);
    store_close(store);
    instance_cache_free(work.instances);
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
