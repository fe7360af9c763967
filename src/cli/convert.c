#include <stdlib.h>

#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"

static int convert(const Arguments *arguments) {
    Faults faults = {0};
    Instance *instance = input_instance(arguments->files[0], arguments->settings, &faults);
    if (!instance)
        return report_faults(arguments->files[0], &faults);
    report_warnings(instance->warnings, instance->warning_count);
    json_t *json = instance_to_json(instance);
    bool written = output_json(arguments->output, json);
    json_decref(json);
    instance_free(instance);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}

int convert_command(int argc, char **argv) {
    static const FileCommand command = {
        .name = "convert",
        .files = "FILE",
        .file_count = 1,
        .description = "Reads any supported file and writes it as instance JSON.",
        .run = convert,
    };
    return run_file_command(&command, argc, argv);
}
