#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "bench/report.h"
#include "bench/statistics.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/interrupt.h"
#include "cli/output.h"
#include "cli/progress.h"

typedef void Writer(Buffer *out, const Comparison *comparison);

/* A file to write; without a path it is the one that --output names. */
typedef struct {
    const char *path;
    Writer *write;
} OutputFile;

typedef struct {
    const Arguments *arguments;
    Arena arena;
    Comparison comparison;
    int jobs;
    OutputFile outputs[4];
    int output_count;
} Bench;

static int read_count(const Arguments *arguments, const char *name, int most, Faults *faults) {
    const char *text = arguments_flag(arguments, name);
    char *end = NULL;
    long count = text ? strtol(text, &end, 10) : 1;
    if (count < 1 || count > most || (end && *end))
        return fail(faults, STATUS_INVALID, "--%s must be a whole number from 1 to %d, not \"%s\"",
                    name, most, text);
    return (int)count;
}

/* The label has the form NAME or NAME:PARAM=VALUE,PARAM=VALUE. */
static void read_contender(Bench *bench, const char *label, Faults *faults) {
    Contender *contender = &bench->comparison.contenders[bench->comparison.contender_count++];
    *contender = (Contender){label, json_deep_copy(bench->arguments->settings)};
    char *rest = arena_text(&bench->arena, label);
    if (!rest || !contender->settings) {
        fail_memory(faults);
        return;
    }
    settings_add(contender->settings, "solver", strsep(&rest, ":,"), faults);
    while (rest)
        settings_add_param(contender->settings, strsep(&rest, ":,"), faults);
}

static void list_outputs(Bench *bench, Faults *faults) {
    const char *csv = arguments_flag(bench->arguments, "csv");
    const char *plots = arguments_flag(bench->arguments, "plots");
    bench->outputs[bench->output_count++] = (OutputFile){
        bench->arguments->output, bench->arguments->format ? report_csv : report_table};
    if (csv)
        bench->outputs[bench->output_count++] = (OutputFile){csv, report_csv};
    if (!plots || faults->status != STATUS_OK)
        return;
    if (mkdir(plots, 0777) != 0 && errno != EEXIST)
        fail(faults, STATUS_INVALID, "cannot make the folder %s: %s", plots, strerror(errno));
    bench->outputs[bench->output_count++] =
        (OutputFile){arena_format(&bench->arena, "%s/box.svg", plots), plot_boxes};
    bench->outputs[bench->output_count++] =
        (OutputFile){arena_format(&bench->arena, "%s/convergence.svg", plots), plot_convergence};
}

static bool read_flags(Bench *bench, Faults *faults) {
    const Arguments *arguments = bench->arguments;
    Comparison *comparison = &bench->comparison;
    const json_t *solvers = json_object_get(arguments->flags, "solver");
    comparison->seed_count = read_count(arguments, "seeds", 100000, faults);
    bench->jobs = read_count(arguments, "jobs", MAX_THREADS, faults);
    comparison->documents = ARENA_NEW(&bench->arena, Document, arguments->file_count);
    comparison->contenders = ARENA_NEW(&bench->arena, Contender, MAX_TREATMENTS);
    if (json_object_get(arguments->settings, "start_from"))
        return fail(faults, STATUS_INVALID, "bench takes no --start-from");
    if (json_array_size(solvers) > MAX_TREATMENTS)
        return fail(faults, STATUS_INVALID, "at most %d solvers can be compared", MAX_TREATMENTS);
    for (size_t i = 0; comparison->contenders && (i == 0 || i < json_array_size(solvers)); i++)
        read_contender(bench,
                       solvers ? json_string_value(json_array_get(solvers, i)) : SOLVERS[0]->name,
                       faults);
    list_outputs(bench, faults);
    if (bench->arena.failed)
        fail_memory(faults);
    return faults->status == STATUS_OK;
}

/* Every solver must accept every file before any runs. Returns the exit code. */
static int read_files(Comparison *comparison) {
    for (int file = 0; file < comparison->file_count; file++) {
        Faults faults = {0};
        bool accepted = input_read_with(comparison->files[file], comparison->contenders[0].settings,
                                        &comparison->documents[file], &faults);
        for (int i = 0; accepted && i < comparison->contender_count; i++) {
            Request request;
            accepted = request_read(&request, &comparison->documents[file],
                                    comparison->contenders[i].settings, 1, &faults);
            request_free(&request);
        }
        if (!accepted)
            return report_faults(comparison->files[file], &faults);
    }
    return EXIT_SUCCESS;
}

static void show_progress(int finished, int total) {
    char text[40];
    snprintf(text, sizeof text, "%d of %d runs", finished, total);
    progress_draw((double)finished / total, text);
}

static int compare(Bench *bench) {
    const Arguments *arguments = bench->arguments;
    Comparison *comparison = &bench->comparison;
    Faults faults = {0};
    if (!read_flags(bench, &faults))
        return report_faults("arcroute", &faults);
    for (int i = 0; i < bench->output_count; i++)
        if (!output_check(bench->outputs[i].path, arguments->files, arguments->file_count))
            return EXIT_BAD_INPUT;
    int code = read_files(comparison);
    if (code != EXIT_SUCCESS)
        return code;
    catch_interrupts();
    bool ran = comparison_run(comparison, bench->jobs, &faults);
    if (comparison->progress)
        progress_clear();
    if (!ran)
        return report_faults("arcroute", &faults);
    if (comparison->file_count < arguments->file_count)
        fprintf(stderr, "arcroute: interrupted after %d of %d files\n", comparison->file_count,
                arguments->file_count);
    for (int i = 0; i < bench->output_count; i++) {
        Buffer text = {0};
        bench->outputs[i].write(&text, comparison);
        code = output_text(bench->outputs[i].path, buffer_take(&text, NULL)) ? code : EXIT_FAILURE;
    }
    return code;
}

static int bench_files(const Arguments *arguments) {
    Bench bench = {arguments,
                   .comparison = {arguments->files, .file_count = arguments->file_count,
                                  .cancelled = is_interrupted,
                                  .progress = progress_is_visible() ? show_progress : NULL}};
    int code = compare(&bench);
    comparison_free_trials(&bench.comparison);
    for (int i = 0; bench.comparison.documents && i < arguments->file_count; i++)
        document_free(&bench.comparison.documents[i]);
    for (int i = 0; i < bench.comparison.contender_count; i++)
        json_decref(bench.comparison.contenders[i].settings);
    arena_free(&bench.arena);
    return code;
}

int bench_command(int argc, char **argv) {
    static const Flag flags[] = {
        {"solver", "NAME[:P=V,...]", "A solver to compare, with its parameters; repeatable."},
        {"seeds", "N", "Runs of each solver on each file, with seeds from --seed on; default 1."},
        {"jobs", "N", "Runs at a time, each on one thread unless --threads is given; default 1."},
        {"csv", "FILE", "Also write the rows there."},
        {"plots", "FOLDER", "Write box.svg and convergence.svg there."},
        {0},
    };
    static const char *const formats[] = {"table", "csv", NULL};
    static const FileCommand command = {
        .name = "bench",
        .files = "FILE...",
        .file_count = ANY_FILES,
        .description = "Runs solvers side by side, and ranks them. Ctrl-C reports the files that "
                       "are complete.",
        .solves = true,
        .flags = flags,
        .formats = formats,
        .run = bench_files,
    };
    return run_file_command(&command, argc, argv);
}
