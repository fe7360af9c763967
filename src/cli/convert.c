#include <stdlib.h>

#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"
#include "formats/exports/integer_program.h"

enum { FORMAT_INSTANCE, FORMAT_LP };

static int convert(const Arguments *arguments) {
    Faults faults = {0};
    Instance *instance = input_instance(arguments->files[0], arguments->settings, &faults);
    if (!instance)
        return report_faults(arguments->files[0], &faults);
    report_warnings(instance->warnings, instance->warning_count);
    json_t *json = arguments->format == FORMAT_INSTANCE ? instance_to_json(instance) : NULL;
    char *program = arguments->format == FORMAT_LP ? instance_to_lp(instance, &faults) : NULL;
    bool written = faults.status == STATUS_OK && (program ? output_text(arguments->output, program)
                                                          : output_json(arguments->output, json));
    json_decref(json);
    instance_free(instance);
    if (faults.status != STATUS_OK)
        return report_faults(arguments->files[0], &faults);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}

int convert_command(int argc, char **argv) {
    static const char *const formats[] = {[FORMAT_INSTANCE] = "json", [FORMAT_LP] = "lp", NULL};
    static const FileCommand command = {
        .name = "convert",
        .files = "FILE",
        .file_count = 1,
        .description = "Reads any supported file and writes it as instance JSON, or a small one as "
                       "an\ninteger programme.",
        .formats = formats,
        .run = convert,
    };
    return run_file_command(&command, argc, argv);
}
