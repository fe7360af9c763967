#include <stdlib.h>
#include <string.h>

#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"
#include "formats/solution_json.h"

static json_t *check_solution_file(const Instance *instance, const char *path, Faults *faults) {
    Document document = {0};
    if (!input_read(path, &document, faults))
        return NULL;
    json_t *verdict = NULL;
    if (document.json)
        verdict = solution_check(instance, document.json, "", faults);
    else
        fail(faults, STATUS_UNREADABLE, "a solution must be JSON");
    document_free(&document);
    return verdict;
}

static void report_broken_rules(const char *path, const json_t *errors) {
    for (size_t i = 0; i < json_array_size(errors); i++) {
        const json_t *error = json_array_get(errors, i);
        report_fault(path, json_string_value(json_object_get(error, "pointer")), 0,
                     json_string_value(json_object_get(error, "message")));
    }
}

static int check(const Arguments *arguments) {
    const char *instance_path = arguments->files[0];
    const char *solution_path = arguments->files[1];
    if (strcmp(instance_path, "-") == 0 && strcmp(solution_path, "-") == 0) {
        fputs("arcroute: only one of the files can be standard input\n", stderr);
        return EXIT_BAD_INPUT;
    }
    Faults faults = {0};
    Instance *instance = input_instance(instance_path, arguments->settings, &faults);
    if (!instance)
        return report_faults(instance_path, &faults);
    json_t *verdict = check_solution_file(instance, solution_path, &faults);
    instance_free(instance);
    if (!verdict)
        return report_faults(solution_path, &faults);

    report_broken_rules(solution_path, json_object_get(verdict, "errors"));
    bool valid = json_is_true(json_object_get(verdict, "valid"));
    bool written = output_json(arguments->output, verdict);
    json_decref(verdict);
    return valid && written ? EXIT_SUCCESS : EXIT_FAILURE;
}

int check_command(int argc, char **argv) {
    static const FileCommand command = {
        .name = "check",
        .files = "INSTANCE SOLUTION",
        .file_count = 2,
        .description = "Drives every route of the solution, and writes its cost and every broken "
                       "rule.\nExits with 1 if a rule is broken.",
        .run = check,
    };
    return run_file_command(&command, argc, argv);
}
