#include <stdlib.h>

#include "cli/commands.h"
#include "cli/delivery.h"
#include "cli/input.h"
#include "cli/output.h"

static int export_solution(const Instance *instance, const Arguments *arguments,
                           const Delivery *delivery) {
    const char *path = arguments->files[1];
    Faults faults = {0};
    Document document = {0};
    char *text = input_read(path, &document, &faults)
                     ? deliver_json(instance, document.json, delivery, &faults)
                     : NULL;
    document_free(&document);
    if (!text)
        return report_faults(path, &faults);
    return output_delivered(arguments->output, text, delivery->format) ? EXIT_SUCCESS
                                                                       : EXIT_FAILURE;
}

static int export_files(const Arguments *arguments) {
    Faults faults = {0};
    Delivery delivery;
    if (!read_delivery(arguments, &delivery, &faults))
        return report_faults("arcroute", &faults);
    delivery.format += FORMAT_GEOJSON;
    if (!output_can_take(arguments->output, delivery.format, &faults))
        return report_faults("arcroute", &faults);
    Instance *instance = input_instance(arguments->files[0], arguments->settings, &faults);
    if (!instance)
        return report_faults(arguments->files[0], &faults);
    int code = export_solution(instance, arguments, &delivery);
    instance_free(instance);
    return code;
}

int export_command(int argc, char **argv) {
    static const FileCommand command = {
        .name = "export",
        .files = "INSTANCE SOLUTION",
        .file_count = 2,
        .description = "Verifies a solution and writes it as a map, tracks or a crew sheet.",
        .flags = DELIVERY_FLAGS,
        .formats = FORMAT_NAMES + FORMAT_GEOJSON,
        .run = export_files,
    };
    return run_file_command(&command, argc, argv);
}
