#include "bench/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/minmax.h"
#include "bench/statistics.h"
#include "formats/escape.h"

typedef struct {
    Summary cost;
    double seconds, unserved, gap; /* means */
    double lower_bound;            /* the highest, or NAN */
    int optimal;                   /* runs */
    int failures; /* runs without a result, which are in none of the figures but the seconds */
} Row;

#define NO_COSTS ((Summary){.least = NAN, .mean = NAN, .deviation = NAN})

/* `costs` has room for the seeds. */
static Row row_of(const Comparison *comparison, int file, int contender, double *costs) {
    const Trial *trials = comparison_trials(comparison, file, contender);
    Row row = {.lower_bound = NAN};
    int results = 0;
    for (const Trial *trial = trials; trial < trials + comparison->seed_count; trial++) {
        row.seconds += trial->seconds / comparison->seed_count;
        if (isnan(trial->cost))
            continue;
        costs[results++] = trial->cost;
        row.unserved += trial->unserved;
        row.gap += trial->gap;
        row.lower_bound = fmax(row.lower_bound, trial->lower_bound);
        row.optimal += trial->optimal;
    }
    row.failures = comparison->seed_count - results;
    row.unserved /= max_int(results, 1);
    row.gap = results ? row.gap / results : NAN;
    row.cost = results ? summarise(costs, results) : NO_COSTS;
    return row;
}

/* By file, then contender; NULL when memory runs out. */
static Row *all_rows(const Comparison *comparison) {
    int count = comparison->file_count * comparison->contender_count;
    Row *rows = calloc((size_t)count, sizeof *rows);
    double *costs = calloc((size_t)comparison->seed_count, sizeof *costs);
    for (int i = 0; rows && costs && i < count; i++)
        rows[i] = row_of(comparison, i / comparison->contender_count,
                         i % comparison->contender_count, costs);
    if (!costs) {
        free(rows);
        return NULL;
    }
    free(costs);
    return rows;
}

void report_csv(Buffer *out, const Comparison *comparison) {
    Row *rows = all_rows(comparison);
    out->failed |= !rows;
    buffer_add_text(
        out, "file,solver,runs,best,mean,deviation,seconds,unserved,lower_bound,gap,optimal\n");
    for (int i = 0; rows && i < comparison->file_count * comparison->contender_count; i++) {
        escape_csv(out, comparison->files[i / comparison->contender_count]);
        buffer_add_text(out, ",");
        escape_csv(out, comparison->contenders[i % comparison->contender_count].label);
        if (isnan(rows[i].cost.mean))
            buffer_format(out, ",0,,,,%.3f,", rows[i].seconds);
        else
            buffer_format(out, ",%d,%.12g,%.12g,%.12g,%.3f,%.12g",
                          comparison->seed_count - rows[i].failures, rows[i].cost.least,
                          rows[i].cost.mean, rows[i].cost.deviation, rows[i].seconds,
                          rows[i].unserved);
        if (isnan(rows[i].gap))
            buffer_add_text(out, ",,,0\n");
        else
            buffer_format(out, ",%.12g,%.6g,%d\n", rows[i].lower_bound, rows[i].gap,
                          rows[i].optimal);
    }
    free(rows);
}

typedef struct {
    Buffer *out;
    const Comparison *comparison;
    int file_width, label_width;
} Layout;

static void add_cell(const Layout *layout, const char *text, int width) {
    size_t start = layout->out->size;
    buffer_format(layout->out, "%-*s  ", width, text);
    for (size_t at = start; at < layout->out->size; at++)
        if ((unsigned char)layout->out->bytes[at] < ' ')
            layout->out->bytes[at] = '?';
}

static void add_row(const Layout *layout, const char *file, int contender, const Row *row) {
    add_cell(layout, file, layout->file_width);
    add_cell(layout, layout->comparison->contenders[contender].label, layout->label_width);
    if (isnan(row->cost.mean))
        buffer_format(layout->out, "%12s %12s %10s %8.2f", "-", "-", "-", row->seconds);
    else
        buffer_format(layout->out, "%12.2f %12.2f %10.2f %8.2f", row->cost.least, row->cost.mean,
                      row->cost.deviation, row->seconds);
    if (isnan(row->gap))
        buffer_format(layout->out, " %12s %8s", "-", "-");
    else if (row->gap == 0)
        buffer_format(layout->out, " %12.2f %8s", row->lower_bound, "optimal");
    else
        buffer_format(layout->out, " %12.2f %7.2f%%", row->lower_bound, 100 * row->gap);
    if (row->unserved > 0)
        buffer_format(layout->out, "  %.4g unserved", row->unserved);
    if (row->failures > 0)
        buffer_format(layout->out, "  %d without a result", row->failures);
    buffer_add_text(layout->out, "\n");
}

/* The total of the bests, and the mean and deviation of each seed's total. */
static void add_totals(const Layout *layout, const Row *rows, double *costs) {
    const Comparison *comparison = layout->comparison;
    for (int contender = 0; contender < comparison->contender_count; contender++) {
        Row total = {0};
        double bests = 0;
        memset(costs, 0, (size_t)comparison->seed_count * sizeof *costs);
        for (int file = 0; file < comparison->file_count; file++) {
            const Row *row = &rows[file * comparison->contender_count + contender];
            bests += row->cost.least;
            total.seconds += row->seconds;
            total.unserved += row->unserved;
            total.failures += row->failures;
            total.lower_bound += row->lower_bound;
            total.gap += row->gap / comparison->file_count;
            for (int seed = 0; seed < comparison->seed_count; seed++)
                costs[seed] += comparison_trials(comparison, file, contender)[seed].cost;
        }
        total.cost = total.failures ? NO_COSTS : summarise(costs, comparison->seed_count);
        total.cost.least = bests;
        add_row(layout, "total", contender, &total);
    }
}

/* Fewer runs without a result beat all else, and fewer unserved tasks beat any cost. */
static bool beats(const Row *a, const Row *b) {
    if (a->failures != b->failures)
        return a->failures < b->failures;
    return a->unserved != b->unserved ? a->unserved < b->unserved
                                      : a->cost.mean < b->cost.mean * (1 - 1e-12);
}

/* Blocks are the files or, with only one file, the seeds. */
static int fill_blocks(const Comparison *comparison, const Row *rows, double *values) {
    int contenders = comparison->contender_count;
    int blocks = comparison->file_count > 1 ? comparison->file_count : comparison->seed_count;
    for (int block = 0; block < blocks; block++) {
        Row row[MAX_TREATMENTS];
        for (int i = 0; i < contenders; i++) {
            const Trial *trial =
                comparison_trials(comparison, 0, i) + (comparison->file_count > 1 ? 0 : block);
            row[i] = comparison->file_count > 1 ? rows[block * contenders + i]
                                                : (Row){{.mean = trial->cost},
                                                        .unserved = trial->unserved,
                                                        .failures = isnan(trial->cost)};
        }
        for (int i = 0; i < contenders; i++) {
            double beaten_by = 0;
            for (int other = 0; other < contenders; other++)
                beaten_by += beats(&row[other], &row[i]);
            values[block * contenders + i] = beaten_by;
        }
    }
    return blocks;
}

static void add_ranking(const Layout *layout, const Row *rows, double *values) {
    const Comparison *comparison = layout->comparison;
    int blocks = fill_blocks(comparison, rows, values);
    if (blocks < 2 || comparison->contender_count < 2)
        return;
    Friedman test;
    friedman_test(&test, values, blocks, comparison->contender_count);
    buffer_format(layout->out, "\nFriedman's test over %d %s: chi-square %.6g, p = %.4g\n", blocks,
                  comparison->file_count > 1 ? "files" : "seeds", test.statistic, test.p_value);
    add_cell(layout, "solver", layout->label_width);
    buffer_add_text(layout->out, "rank sum  mean rank  group\n");
    for (int place = 0; place < comparison->contender_count; place++) {
        int contender = test.order[place];
        add_cell(layout, comparison->contenders[contender].label, layout->label_width);
        buffer_format(layout->out, "%8.1f  %9.2f  %s\n", test.rank_sums[contender],
                      test.rank_sums[contender] / blocks, test.groups[contender]);
    }
    buffer_format(layout->out,
                  "Solvers that share a letter do not differ at 5%%; the least significant "
                  "difference is %.6g.\n",
                  test.least_difference);
}

void report_table(Buffer *out, const Comparison *comparison) {
    Layout layout = {out, comparison, (int)strlen("total"), (int)strlen("solver")};
    for (int file = 0; file < comparison->file_count; file++)
        layout.file_width = max_int(layout.file_width, (int)strlen(comparison->files[file]));
    for (int contender = 0; contender < comparison->contender_count; contender++)
        layout.label_width =
            max_int(layout.label_width, (int)strlen(comparison->contenders[contender].label));
    Row *rows = all_rows(comparison);
    double *values = calloc((size_t)comparison->trial_count, sizeof *values);
    out->failed |= !rows || !values;
    if (rows && values) {
        add_cell(&layout, "file", layout.file_width);
        add_cell(&layout, "solver", layout.label_width);
        buffer_format(out, "%12s %12s %10s %8s %12s %8s\n", "best", "mean", "deviation", "seconds",
                      "lower_bound", "gap");
        for (int i = 0; i < comparison->file_count * comparison->contender_count; i++)
            add_row(&layout, comparison->files[i / comparison->contender_count],
                    i % comparison->contender_count, &rows[i]);
        if (comparison->file_count > 1)
            add_totals(&layout, rows, values);
        add_ranking(&layout, rows, values);
    }
    free(rows);
    free(values);
}
