#include "cli/settings.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/spelling.h"
#include "base/words.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"

typedef enum { TEXT, LIST, SWITCH, COUNT, BYTES, SECONDS } Kind;

static const struct {
    const char *name;
    Kind kind;
    const char *placeholder, *preset;
    double min, max;
    const char *help;
} FLAGS[FLAG_COUNT] = {
    {"db", TEXT, "STORE", "arcroute.db", 0, 0,
     "A SQLite file, which is created if it is missing, or postgresql://..."},
    {"adopt", TEXT, "KEY", NULL, 0, 0,
     "The new key takes over that key's jobs; with none, those made without a key."},
    {"only-metrics", SWITCH, "", NULL, 0, 0, "The new key can read /metrics and nothing else."},
    {"status", TEXT, "NAME", NULL, 0, 0,
     "List only jobs that are queued, running, done, failed or cancelled."},
    {"of-key", TEXT, "KEY", NULL, 0, 0,
     "List only the jobs of the key with this id or name; with none, those made without a key."},
    {"limit", COUNT, "N", "50", 1, 1e9, "The most jobs to list, newest first."},
    {"host", TEXT, "ADDRESS", "127.0.0.1", 0, 0,
     "Where to listen. Beyond loopback it takes keys or --allow-open."},
    {"port", COUNT, "N", "8080", 0, 65535,
     "0 takes a free port, which is logged. A worker listens only if it is given."},
    {"workers", COUNT, "N", NULL, 0, 1024,
     "Solver threads, for all jobs together; one for each core that it may use, unless given."},
    {"max-workers-per-key", COUNT, "N", NULL, 1, 1e6,
     "The most solver threads that one key's jobs hold at once, on all nodes."},
    {"memory", BYTES, "BYTES", NULL, 1, 0x1p50,
     "What this node may use; its container's or the machine's memory unless given."},
    {"db-connections", COUNT, "N", "8", 1, 256, "The most for reading, and as many for writing."},
    {"lease", SECONDS, "TIME", "15", 0.5, 3600,
     "In PostgreSQL: how long a silent worker keeps its job."},
    {"max-attempts", COUNT, "N", "5", 3, 1000,
     "A job fails when its worker has died so often in a row."},
    {"max-time-limit", SECONDS, "TIME", "30d", 0.001, 30 * 86400,
     "The longest that a job may run, also one that counts iterations."},
    {"drain", SECONDS, "TIME", "0", 0, 86400,
     "How long running jobs may go on after SIGTERM, before they are saved."},
    {"log-format", TEXT, "NAME", NULL, 0, 0, "json or text; text only on a terminal unless given."},
    {"tls-cert", TEXT, "FILE", NULL, 0, 0, "The certificate and its chain, in PEM, for HTTPS."},
    {"tls-key", TEXT, "FILE", NULL, 0, 0, "Its private key, in PEM."},
    {"allow-host", LIST, "NAME,...", NULL, 0, 0,
     "Without keys: further names by which the service is reached."},
    {"allow-open", SWITCH, "", NULL, 0, 0,
     "Listen beyond loopback without keys. Whoever can reach it sees every job."},
    {"cors-origin", LIST, "ORIGIN,...", NULL, 0, 0,
     "Web apps that may call it, such as https://app.example.org; with keys also *."},
    {"webhook-hosts", LIST, "HOST,...", NULL, 0, 0,
     "Names, addresses and networks that a job's callback may go to; none unless given."},
    {"retention", SECONDS, "TIME", "0", 0, 1e10,
     "Delete jobs so long after they end; 0 keeps them."},
    {"max-body", BYTES, "BYTES", "64M", 1, 0x1p30, "The largest request, after decompression too."},
    {"max-depth", COUNT, "N", "200", 10, 2048, "The deepest nesting of JSON."},
    {"max-nodes", COUNT, "N", "1000000", 1, 1e8,
     "The most nodes of an instance; any other list may be twice as long."},
    {"max-tasks", COUNT, "N", "500000", 1, 1e8, "The most streets and stops to serve."},
    {"max-memory", BYTES, "BYTES", NULL, 1, 0x1p44,
     "The most that a job is estimated to need; 8G, or 3/4 of --memory if that is less."},
    {"max-threads", COUNT, "N", "256", 1, 256, "The most threads that a job may ask for."},
    {"max-replicas", COUNT, "N", "64", 1, 1024, "The most replicas that a job may ask for."},
    {"max-queue", COUNT, "N", "1000", 1, 1e9, "Jobs of one key that may wait; any more get 429."},
    {"max-rate", COUNT, "N", "20000", 1, 1e9,
     "Requests a second of one key; without keys only if it is given."},
    {"max-connections", COUNT, "N", "1000", 1, 1e5, "Any more get 503."},
    {"request-timeout", SECONDS, "TIME", "300", 0.1, 86400,
     "The longest that a request may take to send."},
    {"tiles", TEXT, "URL", "https://tile.openstreetmap.org/{z}/{x}/{y}.png", 0, 0,
     "The background map that the page offers, or none."},
    {"tiles-attribution", TEXT, "TEXT", "© OpenStreetMap contributors", 0, 0,
     "The credit for those tiles."},
};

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

static void print_help(const StoreCommand *command) {
    printf("Usage: arcroute %s %s%s[OPTIONS]\n\n%s\n\nOptions:\n", command->name, command->operands,
           *command->operands ? " " : "", command->description);
    for (int flag = 0; flag < FLAG_COUNT; flag++) {
        if (!(command->flags >> flag & 1))
            continue;
        printf("  --%s %s\n      %s\n      ", FLAGS[flag].name, FLAGS[flag].placeholder,
               FLAGS[flag].help);
        if (FLAGS[flag].preset)
            printf("Default: %s. ", FLAGS[flag].preset);
        printf("Also %s.\n", variable_of(flag).text);
    }
    puts("  --help\n      Show this text.");
    if (command->flags & FLAG(LEASE))
        puts("\nA TIME is seconds, or ends in m, h or d. BYTES may end in K, M or G, which count "
             "1024s.");
}

/* `on_command_line` marks the flags already seen on the command line. A repeated list flag appends,
 * whereas its first use replaces the environment's value. */
static void set(Settings *settings, int flag, const char *text, bool *on_command_line) {
    if (FLAGS[flag].kind == LIST && on_command_line[flag] && settings->texts[flag])
        text = arena_format(&settings->arena, "%s,%s", settings->texts[flag], text);
    settings->texts[flag] = text;
    settings->given[flag] = on_command_line[flag] = true;
}

/* Returns whether it used `next`. */
static bool read_flag(const StoreCommand *command, Settings *settings, char **words,
                      bool *on_command_line, Faults *faults) {
    const char *names[FLAG_COUNT + 1] = {0};
    const char *word = words[0];
    const char *next = words[1];
    size_t length = strcspn(word, "=:");
    char name[40];
    snprintf(name, sizeof name, "%.*s", (int)length, word);
    for (int flag = 0, count = 0; flag < FLAG_COUNT; flag++) {
        if (!(command->flags >> flag & 1))
            continue;
        names[count++] = FLAGS[flag].name;
        if (strncmp(name, "--", 2) != 0 || strcmp(name + 2, FLAGS[flag].name) != 0)
            continue;
        bool takes_next = !word[length] && FLAGS[flag].kind != SWITCH;
        if (takes_next && (!next || strncmp(next, "--", 2) == 0))
            return fail(faults, STATUS_INVALID, "%s needs a value", name);
        const char *own = word[length] ? word + length + 1 : "true";
        set(settings, flag, takes_next ? next : own, on_command_line);
        return takes_next;
    }
    const char *hint = nearest_name(name + strspn(name, "-"), names);
    if (hint)
        fail(faults, STATUS_INVALID, "unknown option \"%s\"; did you mean --%s?", name, hint);
    else
        fail(faults, STATUS_INVALID, "unknown option \"%s\"; see arcroute %s --help", name,
             command->name);
    return !word[length] && next && next[0] != '-';
}

static double unit_of(Kind kind, const char *unit) {
    static const struct {
        Kind kind;
        const char *names;
        double factor;
    } units[] = {{BYTES, "K KB KiB", 0x1p10}, {BYTES, "M MB MiB", 0x1p20},
                 {BYTES, "G GB GiB", 0x1p30}, {SECONDS, "s", 1},
                 {SECONDS, "m min", 60},      {SECONDS, "h", 3600},
                 {SECONDS, "d", 86400}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (units[i].kind == kind && word_in(unit, units[i].names))
            return units[i].factor;
    return *unit ? NAN : 1;
}

static double read_number(int flag, const char *text, Faults *faults) {
    Kind kind = FLAGS[flag].kind;
    if (kind == SWITCH && !word_in(text, "true yes on 1 false no off 0"))
        fail(faults, STATUS_INVALID, "--%s (or %s) must be true or false, not \"%s\"",
             FLAGS[flag].name, variable_of(flag).text, text);
    if (kind == SWITCH)
        return word_in(text, "true yes on 1");
    char *unit = NULL;
    double value = strtod(text, &unit);
    value = unit > text ? value * unit_of(kind, unit) : NAN;
    value = kind == BYTES && *unit ? floor(value) : value;
    if (!(value >= FLAGS[flag].min && value <= FLAGS[flag].max) ||
        (kind != SECONDS && value != floor(value)))
        return fail(faults, STATUS_INVALID,
                    "--%s (or %s) must be %s from %.15g to %.15g, not \"%s\"", FLAGS[flag].name,
                    variable_of(flag).text, kind == SECONDS ? "seconds" : "a whole number",
                    FLAGS[flag].min, FLAGS[flag].max, text);
    return value;
}

/* Error messages do not quote an unexpected argument, because it may be a key or an address with a
 * password. */
static bool read_settings(const StoreCommand *command, Settings *settings, int argc, char **argv,
                          Faults *faults) {
    bool on_command_line[FLAG_COUNT] = {0};
    for (int flag = 0; flag < FLAG_COUNT; flag++) {
        const char *variable = command->flags >> flag & 1 ? getenv(variable_of(flag).text) : NULL;
        settings->given[flag] = variable && *variable;
        settings->texts[flag] = settings->given[flag] ? variable : FLAGS[flag].preset;
    }
    for (int i = 1; i < argc; i++) {
        if (argv[i][0] == '-')
            i += read_flag(command, settings, &argv[i], on_command_line, faults);
        else if (settings->operand_count < command->most_operands)
            settings->operands[settings->operand_count++] = argv[i];
        else
            fail(faults, STATUS_INVALID, "argument %d is not expected; see arcroute %s --help", i,
                 command->name);
    }
    if (settings->operand_count < command->fewest_operands)
        fail(faults, STATUS_INVALID, "%s needs %s", command->name, command->operands);
    for (int flag = 0; flag < FLAG_COUNT; flag++)
        if (FLAGS[flag].kind >= SWITCH && settings->texts[flag])
            settings->numbers[flag] = read_number(flag, settings->texts[flag], faults);
    return settings->arena.failed ? fail_memory(faults) : faults->status == STATUS_OK;
}

int run_store_command(const StoreCommand *command, int argc, char **argv) {
    if (asks_for_help(argc, argv)) {
        print_help(command);
        return output_flush();
    }
    Settings settings = {0};
    Faults faults = {0};
    bool usable = read_settings(command, &settings, argc, argv, &faults);
    bool done = usable && command->run(&settings, &faults);
    arena_free(&settings.arena);
    if (done)
        return output_flush();
    return report_faults("arcroute", &faults);
}
