#include "bound/bound.h"

#include <math.h>
#include <stdlib.h>

#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/interrupt.h"
#include "cli/output.h"
#include "formats/json_out.h"
#include "jobs/request.h"

/* Rounds of cuts without a gain, after which more time is of no use. */
enum { PATIENCE = 3000 };

static json_t *bound_of(const Request *request, double started, Faults *faults) {
    const Options *options = &request->options;
    if (!has_bound(request->instance, options->objective)) {
        fail(faults, STATUS_INVALID,
             "there is a bound only for an instance with links and no open_end, and only for the "
             "objective cost");
        return NULL;
    }
    /* The deadline has already passed, so that no time goes into the table of paths, which only a
     * search needs. */
    Problem *problem =
        problem_compile(request->instance, options, &(Deadline){started, is_interrupted}, faults);
    if (!problem)
        return NULL;
    double seconds = isfinite(options->time_limit) ? options->time_limit : 10;
    double bound = find_bound(
        problem, &(BoundBudget){{started + seconds, is_interrupted}, INFINITY, INFINITY, PATIENCE});
    json_t *json = isnan(bound) ? NULL : json_object();
    json_put(&json, "lower_bound", json_amount(bound));
    json_put(&json, "unservable", json_integer(problem->unservable_count));
    json_put(&json, "elapsed", json_amount(round(1000 * (clock_seconds() - started)) / 1000));
    problem_free(problem);
    if (!json)
        fail_memory(faults);
    return json;
}

static int bound_file(const Arguments *arguments) {
    double started = clock_seconds();
    const char *path = arguments->files[0];
    Faults faults = {0};
    Document document = {0};
    Request request = {0};
    bool readable = input_read_with(path, arguments->settings, &document, &faults) &&
                    request_read(&request, &document, arguments->settings, 1, &faults);
    document_free(&document);
    catch_interrupts();
    json_t *json = readable ? bound_of(&request, started, &faults) : NULL;
    request_free(&request);
    if (!json)
        return report_faults(path, &faults);
    bool written = output_json(arguments->output, json);
    json_decref(json);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}

int bound_command(int argc, char **argv) {
    static const FileCommand command = {
        .name = "bound",
        .files = "FILE",
        .file_count = 1,
        .description = "Spends --time-limit SECONDS (10) on a cost below which no plan lies, and "
                       "ends sooner\nif the bound stops rising. Tasks that no vehicle can serve "
                       "are left out and counted.",
        .run = bound_file,
    };
    return run_file_command(&command, argc, argv);
}
