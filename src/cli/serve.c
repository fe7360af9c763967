#include <ctype.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "api/server.h"
#include "base/log.h"
#include "base/parallel.h"
#include "base/spelling.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"

enum {
    FLAG_HOST,
    FLAG_PORT,
    FLAG_DB,
    FLAG_WORKERS,
    FLAG_MAX_BODY,
    FLAG_MAX_QUEUE,
    FLAG_TILES,
    FLAG_TILES_ATTRIBUTION,
    FLAG_COUNT
};

static const struct {
    const char *name, *placeholder;
    const char *preset; /* NULL: one for each core */
    double min, max;    /* both 0 for text */
    const char *help;
} FLAGS[FLAG_COUNT] = {
    {"host", "ADDRESS", "127.0.0.1", 0, 0, "Where to listen. Whoever can reach it sees every job."},
    {"port", "N", "8080", 0, 65535, "0 takes a free port, which is logged."},
    {"db", "FILE", "arcroute.db", 0, 0, "The SQLite store; it is created if it is missing."},
    {"workers", "N", NULL, 0, 1024, "Solver threads, for all jobs together."},
    {"max-body", "BYTES", "64M", 1, 0x1p30,
     "The largest request, after gzip too; K, M and G count 1024s."},
    {"max-queue", "N", "1000", 1, 1e9, "Jobs that may wait; any more get 429."},
    {"tiles", "URL", "https://tile.openstreetmap.org/{z}/{x}/{y}.png", 0, 0,
     "The background map that the page offers, or none."},
    {"tiles-attribution", "TEXT", "© OpenStreetMap contributors", 0, 0,
     "The credit for those tiles."},
};

typedef struct {
    const char *texts[FLAG_COUNT];
    double numbers[FLAG_COUNT];
} Settings;

typedef struct {
    char text[40];
} Variable;

static Variable variable_of(int flag) {
    Variable variable;
    snprintf(variable.text, sizeof variable.text, "ARCROUTE_%s", FLAGS[flag].name);
    for (char *at = variable.text; *at; at++)
        *at = (char)(*at == '-' ? '_' : toupper((unsigned char)*at));
    return variable;
}

static void print_help(void) {
    puts("Usage: arcroute serve [OPTIONS]\n\nRuns the HTTP service until SIGTERM or "
         "Ctrl-C.\n\nOptions:");
    for (int flag = 0; flag < FLAG_COUNT; flag++)
        printf("  --%s %s\n      %s\n      Default: %s. Also %s.\n", FLAGS[flag].name,
               FLAGS[flag].placeholder, FLAGS[flag].help,
               FLAGS[flag].preset ? FLAGS[flag].preset : "one for each core",
               variable_of(flag).text);
}

/* Returns whether it used `next`. */
static bool read_flag(Settings *settings, const char *word, const char *next, Faults *faults) {
    const char *names[FLAG_COUNT + 1] = {0};
    size_t length = strcspn(word, "=");
    char name[40];
    snprintf(name, sizeof name, "%.*s", (int)length, word);
    for (int flag = 0; flag < FLAG_COUNT; flag++) {
        names[flag] = FLAGS[flag].name;
        if (strncmp(name, "--", 2) != 0 || strcmp(name + 2, FLAGS[flag].name) != 0)
            continue;
        if (!word[length] && (!next || strncmp(next, "--", 2) == 0))
            return fail(faults, STATUS_INVALID, "%s needs a value", name);
        settings->texts[flag] = word[length] ? word + length + 1 : next;
        return !word[length];
    }
    const char *hint = nearest_name(name + strspn(name, "-"), names);
    fail(faults, STATUS_INVALID, "unknown option \"%s\"; %s%s%s", name,
         hint ? "did you mean --" : "see arcroute serve --help", hint ? hint : "", hint ? "?" : "");
    return !word[length] && next && next[0] != '-';
}

static double read_number(int flag, const char *text, Faults *faults) {
    char *unit = NULL;
    double value = strtod(text, &unit);
    bool is_number = unit > text;
    const char *scale =
        flag == FLAG_MAX_BODY && *unit ? strchr("KMG", toupper((unsigned char)*unit)) : NULL;
    if (scale) {
        value = floor(ldexp(value, 10 * (4 - (int)strlen(scale))));
        unit +=
            strcasecmp(unit + 1, "B") == 0 || strcasecmp(unit + 1, "iB") == 0 ? strlen(unit) : 1;
    }
    if (!is_number || *unit || value != floor(value) || value < FLAGS[flag].min ||
        value > FLAGS[flag].max)
        return fail(faults, STATUS_INVALID,
                    "--%s (or %s) must be a whole number from %.0f to %.0f, not \"%s\"",
                    FLAGS[flag].name, variable_of(flag).text, FLAGS[flag].min, FLAGS[flag].max,
                    text);
    return value;
}

static bool read_settings(Settings *settings, int argc, char **argv, Faults *faults) {
    for (int flag = 0; flag < FLAG_COUNT; flag++) {
        const char *variable = getenv(variable_of(flag).text);
        settings->texts[flag] = variable && *variable ? variable : FLAGS[flag].preset;
    }
    for (int i = 1; i < argc; i++)
        i += read_flag(settings, argv[i], argv[i + 1], faults);
    for (int flag = 0; flag < FLAG_COUNT; flag++)
        if (FLAGS[flag].max > 0)
            settings->numbers[flag] = settings->texts[flag]
                                          ? read_number(flag, settings->texts[flag], faults)
                                          : core_count();
    return faults->status == STATUS_OK;
}

static bool serve(const Settings *settings, Faults *faults) {
    /* Blocked before any thread starts, so that only sigwait sees them. */
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    json_object_seed(0);

    Backend backend = {
        .max_body = (size_t)settings->numbers[FLAG_MAX_BODY],
        .tiles = strstr(settings->texts[FLAG_TILES], "://") ? settings->texts[FLAG_TILES] : NULL,
        .tiles_attribution = settings->texts[FLAG_TILES_ATTRIBUTION]};
    Server *server =
        server_listen(settings->texts[FLAG_HOST], (int)settings->numbers[FLAG_PORT], faults);
    backend.store = server ? store_open(settings->texts[FLAG_DB], faults) : NULL;
    if (backend.store)
        backend.queue = queue_start(backend.store, (int)settings->numbers[FLAG_WORKERS],
                                    (int)settings->numbers[FLAG_MAX_QUEUE], faults);
    bool started = backend.queue && server_start(server, &backend, faults);
    if (started) {
        int received = 0;
        sigwait(&signals, &received);
        log_line("stopping");
        queue_stop(backend.queue);
    }
    server_free(server);
    queue_free(backend.queue);
    store_close(backend.store);
    return started;
}

int serve_command(int argc, char **argv) {
    if (asks_for_help(argc, argv)) {
        print_help();
        return output_flush();
    }
    Settings settings = {0};
    Faults faults = {0};
    if (!read_settings(&settings, argc, argv, &faults))
        return report_faults("arcroute", &faults);
    if (serve(&settings, &faults))
        return EXIT_SUCCESS;
    report_faults("arcroute", &faults);
    return EXIT_FAILURE;
}
