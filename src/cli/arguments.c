#include "cli/arguments.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/spelling.h"
#include "base/words.h"
#include "cli/commands.h"
#include "cli/help.h"
#include "cli/input.h"
#include "cli/output.h"
#include "formats/field.h"
#include "jobs/option_table.h"
#include "jobs/request.h"

enum { MAX_FLAG = 100, MAX_OWN_FLAGS = 32 };

void settings_add_param(json_t *settings, const char *assignment, Faults *faults) {
    const char *equals = strchr(assignment, '=');
    char *name = NULL;
    if (!equals) {
        fail(faults, STATUS_INVALID, "a parameter is given as NAME=VALUE, not \"%s\"", assignment);
    } else if (asprintf(&name, "param.%.*s", (int)(equals - assignment), assignment) < 0) {
        fail_memory(faults);
    } else {
        settings_add(settings, name, equals + 1, faults);
        free(name);
    }
}

const Flag *command_flag(const FileCommand *command, const char *name) {
    for (const Flag *flag = command->flags; flag && flag->name; flag++)
        if (strcmp(flag->name, name) == 0)
            return flag;
    return NULL;
}

const char *const *command_formats(const FileCommand *command) {
    static const char *const json[] = {"json", NULL};
    return command->formats ? command->formats : json;
}

const char *arguments_flag(const Arguments *arguments, const char *name) {
    const json_t *values = json_object_get(arguments->flags, name);
    return json_string_value(json_array_get(values, json_array_size(values) - 1));
}

/* Returns the command's own flag that `name` is probably a misspelling of. Returns NULL if there is
 * none, or if `name` is a solve option. */
static const char *nearest_own_flag(const FileCommand *command, const char *name) {
    const char *own[MAX_OWN_FLAGS + 1] = {"output", "format", "help"};
    for (int i = 0; command->flags && command->flags[i].name; i++)
        own[3 + i] = command->flags[i].name;
    for (int i = 0; i < OPTION_COUNT; i++)
        if (strcmp(name, OPTIONS[i].name) == 0)
            return NULL;
    return nearest_name(name, own);
}

static void add_own_flag(Arguments *arguments, const char *name, const char *value,
                         Faults *faults) {
    if (!json_object_get(arguments->flags, name))
        json_object_set_new(arguments->flags, name, json_array());
    if (json_array_append_new(json_object_get(arguments->flags, name),
                              json_string_nocheck(value)) != 0)
        fail_memory(faults);
}

static int read_format(const FileCommand *command, const char *value, Faults *faults) {
    json_t *json = json_string_nocheck(value);
    Field root = field_root(NULL, "", faults);
    int format =
        field_choice(&(Field){json, faults, &root, "--format", 0}, command_formats(command), 0);
    if (!json)
        fail_memory(faults);
    json_decref(json);
    return format;
}

static void add_area_file(json_t *settings, const char *path, Faults *faults) {
    Document document = {0};
    if (input_read(path, &document, faults))
        settings_add_document(settings, "area", &document, faults);
    document_free(&document);
}

static void apply_flag(const FileCommand *command, Arguments *arguments, const char *name,
                       const char *value, Faults *faults) {
    if (command_flag(command, name))
        add_own_flag(arguments, name, value, faults);
    else if (strcmp(name, "output") == 0)
        arguments->output = strcmp(value, "-") == 0 ? NULL : value;
    else if (strcmp(name, "format") == 0)
        arguments->format = read_format(command, value, faults);
    else if (strcmp(name, "param") == 0 || strcmp(name, "params") == 0)
        settings_add_param(arguments->settings, value, faults);
    else if (strcmp(name, "area") == 0 && access(value, F_OK) == 0)
        add_area_file(arguments->settings, value, faults);
    else if (nearest_own_flag(command, name))
        fail(faults, STATUS_INVALID, "unknown option \"%s\"; did you mean \"%s\"?", name,
             nearest_own_flag(command, name));
    else
        settings_add(arguments->settings, name, value, faults);
}

/* Reads "--flag=value" or "--flag value", and returns whether it used `next`. */
static bool read_flag(const FileCommand *command, Arguments *arguments, const char *word,
                      const char *next, Faults *faults) {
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
    if (command_flag(command, name) && !command_flag(command, name)->placeholder) {
        if (flag[length] == '\0' || word_in(flag + length + 1, "true yes 1"))
            add_own_flag(arguments, name, "", faults);
        else if (!word_in(flag + length + 1, "false no 0"))
            fail(faults, STATUS_INVALID, "%.*s takes no value", (int)length, flag);
        return false;
    }
    if (flag[length] == '=') {
        apply_flag(command, arguments, name, flag + length + 1, faults);
        return false;
    }
    if (!next || strncmp(next, "--", 2) == 0) {
        bool own = command_flag(command, name) || strcmp(name, "output") == 0 ||
                   strcmp(name, "format") == 0 || strcmp(name, "param") == 0;
        const Option *option = own ? NULL : option_find(name, NULL, faults);
        if (option && option->kind == KIND_SWITCH)
            settings_add(arguments->settings, name, "true", faults);
        else if (own || option)
            fail(faults, STATUS_INVALID, "%s needs a value", word);
        return false;
    }
    apply_flag(command, arguments, name, next, faults);
    return true;
}

/* Collects the file names at the front of argv, overwriting arguments that have already been
 * read. */
static void read_arguments(const FileCommand *command, Arguments *arguments, int argc, char **argv,
                           Faults *faults) {
    arguments->files = (const char *const *)argv;
    bool flags_ended = false;
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        if (!flags_ended && strcmp(word, "--") == 0)
            flags_ended = true;
        else if (!flags_ended && word[0] == '-' && word[1])
            i += read_flag(command, arguments, word, i + 1 < argc ? argv[i + 1] : NULL, faults);
        else if (arguments->file_count != command->file_count)
            argv[arguments->file_count++] = argv[i];
        else
            fail(faults, STATUS_INVALID, "unexpected argument \"%s\"", word);
    }
    if (faults->count == 0 && arguments->file_count < abs(command->file_count))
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
    Arguments arguments = {.settings = json_object(), .flags = json_object()};
    if (arguments.settings && arguments.flags)
        read_arguments(command, &arguments, argc, argv, &faults);
    else
        fail_memory(&faults);

    const char *addresses = input_addresses_path(arguments.settings);
    int code = EXIT_BAD_INPUT;
    if (faults.count > 0) {
        for (int i = 0; i < faults.count; i++)
            fprintf(stderr, "arcroute: %s\n", faults.items[i].message);
        fprintf(stderr, "See arcroute %s --help.\n", command->name);
        code = exit_code_for(faults.status);
    } else if (output_check(arguments.output, arguments.files, arguments.file_count) &&
               (!addresses || output_check(arguments.output, &addresses, 1))) {
        code = command->run(&arguments);
    }
    json_decref(arguments.settings);
    json_decref(arguments.flags);
    return code;
}
