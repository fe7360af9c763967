#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/spelling.h"
#include "base/version.h"
#include "cli/commands.h"
#include "cli/output.h"
#include "formats/gdal/gdal.h"

typedef struct {
    const char *name, *summary;
    int (*run)(int argc, char **argv);
} Command;

static const Command COMMANDS[] = {
    {"serve", "Run the HTTP service.", serve_command},
    {"solve", "Plan routes for an instance.", solve_command},
    {"bound", "Find a cost below which no plan lies.", bound_command},
    {"convert", "Write any supported file as instance JSON.", convert_command},
    {"inspect", "Say what is understood of a map.", inspect_command},
    {"check", "Verify a solution against its instance.", check_command},
    {"export", "Write a solution as GeoJSON, GeoPackage, GPX, a crew sheet or SVG.",
     export_command},
    {"bench", "Compare solvers on a set of files.", bench_command},
    {"worker", "Solve the jobs of a PostgreSQL store.", worker_command},
    {"jobs", "List, show, cancel and delete the jobs of every key.", jobs_command},
    {"keys", "Add, list and revoke API keys.", keys_command},
    {"backup", "Copy a store that is in use.", backup_command},
    {"migrate-store", "Move every job and key to another store.", migrate_store_command},
};

enum { COMMAND_COUNT = sizeof COMMANDS / sizeof *COMMANDS };

static void print_usage(FILE *stream) {
    fputs("arcroute plans routes for fleets that serve streets.\n\n"
          "Usage: arcroute COMMAND [ARGUMENTS]\n"
          "       arcroute --help | --version\n\nCommands:\n",
          stream);
    for (int i = 0; i < COMMAND_COUNT; i++)
        fprintf(stream, "  %-14s %s\n", COMMANDS[i].name, COMMANDS[i].summary);
    fputs("\n`arcroute COMMAND --help` lists a command's options.\n"
          "Exit codes: 0 success, 1 failure or an invalid solution, 2 bad input or usage,\n"
          "3 solved, but a mandatory task is left out.\n",
          stream);
}

static int run_command(int argc, char **argv) {
    const char *names[COMMAND_COUNT + 1] = {0};
    for (int i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(argv[0], COMMANDS[i].name) == 0)
            return COMMANDS[i].run(argc, argv);
        names[i] = COMMANDS[i].name;
    }
    const char *hint = nearest_name(argv[0], names);
    fprintf(stderr, "arcroute: unknown command \"%s\"; ", argv[0]);
    if (hint)
        fprintf(stderr, "did you mean \"%s\"?\n", hint);
    else
        fputs("see arcroute --help\n", stderr);
    return EXIT_BAD_INPUT;
}

int main(int argc, char **argv) {
    if (gdal_is_child(argc, argv))
        _exit(gdal_child_main());
    /* With these signals ignored, a closed pipe or a file size limit becomes a write error, which
     * we can report and undo. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("arcroute " ARCROUTE_VERSION);
        return output_flush();
    }
    if (strcmp(argv[1], "help") == 0 && argc > 2)
        return run_command(2, (char *[]){argv[2], "--help", NULL});
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
        strcmp(argv[1], "help") == 0) {
        print_usage(stdout);
        return output_flush();
    }
    return run_command(argc - 1, argv + 1);
}
