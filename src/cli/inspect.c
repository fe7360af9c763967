/* The command inspect, and its report as text. */
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/utf8.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"
#include "jobs/request.h"

enum { FORMAT_TEXT, FORMAT_REPORT };
enum { NAME_WIDTH = 24, FIELD_WIDTH = 16 };

static const char *text_in(const json_t *object, const char *key, const char *otherwise) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : otherwise;
}

static long long count_in(const json_t *object, const char *key) {
    return json_integer_value(json_object_get(object, key));
}

/* Adds a user's text so that a terminal only shows it, and pads it to a width in characters. */
static void add_padded(Buffer *out, const char *text, int width) {
    char safe[200];
    snprintf(safe, sizeof safe, "%s", text);
    utf8_make_printable(safe);
    for (const char *at = safe; *at; at++)
        width -= (*at & 0xC0) != 0x80;
    buffer_format(out, "%s%*s", safe, width > 0 ? width : 0, "");
}

static void add_position(Buffer *out, const char *before, const json_t *position) {
    if (position)
        buffer_format(out, "%s%.9g,%.9g", before, json_number_value(json_array_get(position, 0)),
                      json_number_value(json_array_get(position, 1)));
}

static void add_column(Buffer *out, const json_t *column) {
    const json_t *samples = json_object_get(column, "samples");
    buffer_add_text(out, "  ");
    add_padded(out, text_in(column, "name", ""), NAME_WIDTH);
    buffer_format(out, " %-*s ", FIELD_WIDTH, text_in(column, "field", "(not read)"));
    for (size_t i = 0; i < json_array_size(samples); i++) {
        buffer_add_text(out, i ? " | " : "");
        add_padded(out, json_string_value(json_array_get(samples, i)), 0);
    }
    if (text_in(column, "note", NULL)) {
        buffer_format(out, "\n  %*s ", NAME_WIDTH, "");
        add_padded(out, text_in(column, "note", NULL), 0);
    }
    buffer_add_text(out, "\n");
}

static void add_layer(Buffer *out, const json_t *layer) {
    const json_t *columns = json_object_get(layer, "columns");
    buffer_add_text(out, "Layer ");
    add_padded(out, text_in(layer, "name", "without a name"), 0);
    buffer_format(out, ": %lld features, geometry %s", count_in(layer, "features"),
                  text_in(layer, "geometry", "none"));
    if (text_in(layer, "crs", NULL)) {
        buffer_add_text(out, ", in ");
        add_padded(out, text_in(layer, "crs", NULL), 0);
    }
    buffer_add_text(out, json_is_true(json_object_get(layer, "read")) ? "\n" : "; not read\n");
    if (json_array_size(columns) > 0)
        buffer_format(out, "  %-*s %-*s values\n", NAME_WIDTH, "column", FIELD_WIDTH, "read as");
    for (size_t i = 0; i < json_array_size(columns); i++)
        add_column(out, json_array_get(columns, i));
    buffer_add_text(out, "\n");
}

static void add_tally(Buffer *out, const char *title, const json_t *tally) {
    const json_t *kilometres = json_object_get(tally, "kilometres");
    const json_t *example = json_object_get(tally, "example");
    buffer_format(out, "  %-*s %8lld", NAME_WIDTH, title, count_in(tally, "links"));
    if (json_is_number(kilometres))
        buffer_format(out, " %10.2f km", json_number_value(kilometres));
    if (example) {
        buffer_format(out, "   %lld to serve; such as ", count_in(tally, "to_serve"));
        add_padded(out, text_in(example, "name", text_in(example, "link", "")), 0);
        add_position(out, " at ", json_object_get(example, "at"));
    }
    buffer_add_text(out, "\n");
}

static void add_network(Buffer *out, const json_t *network) {
    static const char *const rows[][2] = {{"all", "in all"},
                                          {"served", "to serve"},
                                          {"one_way", "one-way"},
                                          {"named", "with a name"},
                                          {"closed", "closed"},
                                          {"size_limited", "with a size limit"},
                                          {"cut_off", "no way in or no way out"}};
    static const char *const counts[][2] = {
        {"nodes", "Nodes"},           {"forbidden_turns", "Forbidden turns"},
        {"stops", "Stops"},           {"depots", "Depots"},
        {"facilities", "Facilities"}, {"part_count", "Separate parts"}};
    const json_t *parts = json_object_get(network, "parts");
    buffer_add_text(out, "Links\n");
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        add_tally(out, rows[i][1], json_object_get(network, rows[i][0]));
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        buffer_format(out, "%-*s %8lld\n", NAME_WIDTH + 2, counts[i][1],
                      count_in(network, counts[i][0]));
    for (size_t i = 0; json_array_size(parts) > 1 && i < json_array_size(parts); i++)
        add_tally(out, i ? "links in the next" : "links in the largest", json_array_get(parts, i));
}

static void add_crossings(Buffer *out, const json_t *crossings) {
    const json_t *examples = json_object_get(crossings, "examples");
    buffer_format(out, "%-*s %8lld\n", NAME_WIDTH + 2, "Lines that cross unjoined",
                  count_in(crossings, "count"));
    for (size_t i = 0; i < json_array_size(examples); i++) {
        add_position(out, "  at ", json_array_get(examples, i));
        buffer_add_text(out, "\n");
    }
}

/* NULL when memory runs out. */
static char *report_to_text(const json_t *report) {
    const json_t *layers = json_object_get(report, "layers");
    const json_t *warnings = json_object_get(report, "warnings");
    Buffer out = {0};
    for (size_t i = 0; i < json_array_size(layers); i++)
        add_layer(&out, json_array_get(layers, i));
    layers = json_object_get(report, "address_layers");
    for (size_t i = 0; i < json_array_size(layers); i++)
        add_layer(&out, json_array_get(layers, i));
    if (json_is_object(json_object_get(report, "network")))
        add_network(&out, json_object_get(report, "network"));
    if (json_object_get(report, "crossings"))
        add_crossings(&out, json_object_get(report, "crossings"));
    for (size_t i = 0; i < json_array_size(warnings); i++)
        report_warnings(&(const char *){json_string_value(json_array_get(warnings, i))}, 1);
    buffer_add_text(&out, "");
    return buffer_take(&out, NULL);
}

static int inspect(const Arguments *arguments) {
    const char *path = arguments->files[0];
    Faults faults = {0};
    Document document = {0};
    json_t *report = input_read_with(path, arguments->settings, &document, &faults)
                         ? request_inspect(&document, arguments->settings, &faults)
                         : NULL;
    document_free(&document);
    bool written = report && (arguments->format == FORMAT_TEXT
                                  ? output_text(arguments->output, report_to_text(report))
                                  : output_json(arguments->output, report));
    json_decref(report);
    if (faults.count > 0)
        return report_faults(path, &faults);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}

int inspect_command(int argc, char **argv) {
    static const char *const formats[] = {[FORMAT_TEXT] = "text", [FORMAT_REPORT] = "json", NULL};
    static const FileCommand command = {
        .name = "inspect",
        .files = "FILE",
        .file_count = 1,
        .description = "Says what is understood of a file: its layers and columns, its kilometres "
                       "and one-ways,\nand where its streets do not join. Exits with 2 if it gives "
                       "no instance.",
        .formats = formats,
        .run = inspect,
    };
    return run_file_command(&command, argc, argv);
}
