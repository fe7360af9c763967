#include "jobs/solve.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/machine.h"
#include "base/minmax.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/delivery.h"
#include "cli/input.h"
#include "cli/interrupt.h"
#include "cli/output.h"
#include "cli/progress.h"

static void show_progress(void *context, const Progress *progress) {
    const Options *options = context;
    double share = fmax(progress->elapsed / options->time_limit,
                        (double)progress->iterations / fmax((double)options->max_iterations, 1));
    char text[120];
    if (isnan(progress->best_cost))
        snprintf(text, sizeof text, "%.1f s  preparing", progress->elapsed);
    else
        snprintf(text, sizeof text, "%.1f s  best %.12g  %" PRId64 " iterations", progress->elapsed,
                 progress->best_cost, progress->iterations);
    progress_draw(share, text);
}

static void print_summary(const Solution *solution, double elapsed) {
    fprintf(stderr, "cost %.12g, %d route%s, ", solution->cost, solution->route_count,
            solution->route_count == 1 ? "" : "s");
    if (solution->unserved_count == 0)
        fputs("every task served", stderr);
    else
        fprintf(stderr, "%d task%s unserved", solution->unserved_count,
                solution->unserved_count == 1 ? "" : "s");
    if (solution_is_optimal(solution))
        fputs(", optimal", stderr);
    else if (!isnan(solution_gap(solution)))
        fprintf(stderr, ", at most %.1f%% above the best possible",
                ceil(1000 * solution_gap(solution)) / 10);
    if (solution->replanned)
        fprintf(stderr, ", %d task%s changed route", solution->moved_tasks,
                solution->moved_tasks == 1 ? "" : "s");
    if (solution->changed_days > 0)
        fprintf(stderr, " and %d changed day", solution->changed_days);
    fprintf(stderr, " (%" PRId64 " iterations, %.1f s%s)\n", solution->iterations, elapsed,
            is_interrupted(NULL) ? ", interrupted" : "");
}

static Solution *search(Request *request, double started, Faults *faults) {
    bool visible = progress_is_visible();
    SolveControl control = {.context = &request->options,
                            .cancelled = is_interrupted,
                            .progress = visible ? show_progress : NULL,
                            .started = started};
    catch_interrupts();
    Solution *solution = solve(request, &control, faults);
    if (visible)
        progress_clear();
    return solution;
}

static int write_out(const Instance *instance, const Solution *solution, const Delivery *delivery,
                     const char *path, double started) {
    Faults faults = {0};
    char *text = deliver(instance, solution, delivery, &faults);
    if (!text)
        return report_faults("arcroute", &faults);
    if (!output_delivered(path, text, delivery->format))
        return EXIT_FAILURE;
    report_warnings(solution->warnings, solution->warning_count);
    print_summary(solution, clock_seconds() - started);
    return solution->complete ? EXIT_SUCCESS : EXIT_INCOMPLETE;
}

/* Returns the exit code. */
static int read_start(Request *request) {
    const char *path = request_start_name(request);
    Faults faults = {0};
    Document document = {0};
    if (!path)
        return EXIT_SUCCESS;
    bool read =
        input_read(path, &document, &faults) && request_start_from(request, document.json, &faults);
    int code = read ? EXIT_SUCCESS : report_faults(path, &faults);
    document_free(&document);
    return code;
}

static int solve_file(const Arguments *arguments) {
    double started = clock_seconds();
    const char *path = arguments->files[0];
    Faults faults = {0};
    Document document = {0};
    Delivery delivery;
    if (!read_delivery(arguments, &delivery, &faults))
        return report_faults("arcroute", &faults);
    if (!input_read_with(path, arguments->settings, &document, &faults))
        return report_faults(path, &faults);
    Request request;
    bool readable = request_read(&request, &document, arguments->settings,
                                 min_int(core_count(), MAX_THREADS), &faults);
    document_free(&document);
    if (!readable)
        return report_faults(path, &faults);

    if (request.replicas > 1)
        fail_at(&faults, STATUS_INVALID, "/replicas", 0,
                "replicas are for the service; here, use threads");
    if (request_callback(&request))
        fail_at(&faults, STATUS_INVALID, "/callback", 0, "a callback is for the service");
    can_deliver(request.instance, &delivery, &faults);
    output_can_take(arguments->output, delivery.format, &faults);
    int code = faults.status == STATUS_OK ? read_start(&request) : report_faults(path, &faults);
    Solution *solution = code == EXIT_SUCCESS ? search(&request, started, &faults) : NULL;
    if (code == EXIT_SUCCESS)
        code = solution
                   ? write_out(request.instance, solution, &delivery, arguments->output, started)
                   : report_faults(path, &faults);
    solution_free(solution);
    request_free(&request);
    return code;
}

int solve_command(int argc, char **argv) {
    static const FileCommand command = {
        .name = "solve",
        .files = "FILE",
        .file_count = 1,
        .description = "Plans routes and writes the verified solution. Ctrl-C writes the best so "
                       "far.\nExits with 3 if a mandatory task is left out.",
        .solves = true,
        .flags = DELIVERY_FLAGS,
        .formats = FORMAT_NAMES,
        .run = solve_file,
    };
    return run_file_command(&command, argc, argv);
}
