#include "cli/arguments.h"

#include <stdlib.h>
#include <string.h>

#include "base/spelling.h"
#include "cli/commands.h"
#include "cli/help.h"
#include "cli/input.h"
#include "cli/output.h"
#include "jobs/option_table.h"
#include "jobs/request.h"

enum { MAX_FLAG = 100 };

static void add_param(Arguments *arguments, const char *assignment, Faults *faults) {
    const char *equals = strchr(assignment, '=');
    char *name = NULL;
    if (!equals) {
        fail(faults, STATUS_INVALID, "--param takes NAME=VALUE, not \"%s\"", assignment);
    } else if (asprintf(&name, "param.%.*s", (int)(equals - assignment), assignment) < 0) {
        fail_memory(faults);
    } else {
        settings_add(arguments->settings, name, equals + 1, faults);
        free(name);
    }
}

/* The flag that a misspelt one was meant to be, if that is no solve option. */
static const char *nearest_own_flag(const char *name) {
    static const char *const own[] = {"output", "format", "help", NULL};
    for (int i = 0; i < OPTION_COUNT; i++)
        if (strcmp(name, OPTIONS[i].name) == 0)
            return NULL;
    return nearest_name(name, own);
}

static void apply_flag(Arguments *arguments, const char *name, const char *value, Faults *faults) {
    if (strcmp(name, "output") == 0) {
        arguments->output = strcmp(value, "-") == 0 ? NULL : value;
    } else if (strcmp(name, "format") == 0) {
        if (strcmp(value, "json") != 0)
            fail(faults, STATUS_INVALID, "--format cannot be \"%s\"; it takes json", value);
    } else if (strcmp(name, "param") == 0 || strcmp(name, "params") == 0) {
        add_param(arguments, value, faults);
    } else if (nearest_own_flag(name)) {
        fail(faults, STATUS_INVALID, "unknown option \"%s\"; did you mean \"%s\"?", name,
             nearest_own_flag(name));
    } else {
        settings_add(arguments->settings, name, value, faults);
    }
}

/* Reads "--flag=value" or "--flag value", and returns whether it used `next`. */
static bool read_flag(Arguments *arguments, const char *word, const char *next, Faults *faults) {
    const char *flag = strcmp(word, "-o") == 0 ? "--output" : word;
    if (flag[1] != '-') {
        fail(faults, STATUS_INVALID, "unknown option \"%s\"", flag);
        return false;
    }
    size_t length = strcspn(flag, "=");
    char name[MAX_FLAG];
    snprintf(name, sizeof name, "%.*s", (int)length - 2, flag + 2);
    for (char *dash = strchr(name, '-'); dash; dash = strchr(dash, '-'))
        *dash = '_';
    if (flag[length] == '=') {
        apply_flag(arguments, name, flag + length + 1, faults);
        return false;
    }
    if (!next || strncmp(next, "--", 2) == 0) {
        bool own = strcmp(name, "output") == 0 || strcmp(name, "format") == 0 ||
                   strcmp(name, "param") == 0;
        if (own || option_find(name, NULL, faults))
            fail(faults, STATUS_INVALID, "%s needs a value", word);
        return false;
    }
    apply_flag(arguments, name, next, faults);
    return true;
}

static void read_arguments(const FileCommand *command, Arguments *arguments, int argc, char **argv,
                           Faults *faults) {
    int file_count = 0;
    bool flags_ended = false;
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        if (!flags_ended && strcmp(word, "--") == 0)
            flags_ended = true;
        else if (!flags_ended && word[0] == '-' && word[1])
            i += read_flag(arguments, word, i + 1 < argc ? argv[i + 1] : NULL, faults);
        else if (file_count < command->file_count)
            arguments->files[file_count++] = word;
        else
            fail(faults, STATUS_INVALID, "unexpected argument \"%s\"", word);
    }
    if (faults->count == 0 && file_count < command->file_count)
        fail(faults, STATUS_INVALID, "%s needs %s", command->name, command->files);
}

bool asks_for_help(int argc, char **argv) {
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            return true;
    return false;
}

int run_file_command(const FileCommand *command, int argc, char **argv) {
    if (asks_for_help(argc, argv)) {
        print_help(command);
        return output_flush();
    }
    Faults faults = {0};
    Arguments arguments = {.settings = json_object()};
    if (arguments.settings)
        read_arguments(command, &arguments, argc, argv, &faults);
    else
        fail_memory(&faults);

    int code = EXIT_BAD_INPUT;
    if (faults.count > 0) {
        for (int i = 0; i < faults.count; i++)
            fprintf(stderr, "arcroute: %s\n", faults.items[i].message);
        fprintf(stderr, "See arcroute %s --help.\n", command->name);
        code = exit_code_for(faults.status);
    } else if (output_check(arguments.output, arguments.files, command->file_count)) {
        code = command->run(&arguments);
    }
    json_decref(arguments.settings);
    return code;
}
