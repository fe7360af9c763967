#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/minmax.h"
#include "bench/report.h"
#include "bench/statistics.h"
#include "formats/escape.h"

enum {
    PLOT_WIDTH = 560,
    PLOT_HEIGHT = 360,
    MARGIN = 56,
    ROW_HEIGHT = 28,
    LETTER_WIDTH = 7,
    CURVE_POINTS = 200
};

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
static const char *const COLOURS[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#000000"};
static const char *const DASHES[] = {"none", "7 4", "2 3", "10 3 2 3"};
enum {
    COLOUR_COUNT = sizeof COLOURS / sizeof *COLOURS,
    DASH_COUNT = sizeof DASHES / sizeof *DASHES
};

static int label_room(const Comparison *comparison) {
    int longest = 0;
    for (int i = 0; i < comparison->contender_count; i++)
        longest = max_int(longest, (int)strlen(comparison->contenders[i].label));
    return LETTER_WIDTH * longest + 20;
}

static void open_svg(Buffer *out, int width, int height, const char *title) {
    buffer_format(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                  "font-family=\"sans-serif\" font-size=\"12\">\n"
                  "<title>%s</title>\n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n"
                  "<text x=\"%d\" y=\"28\" text-anchor=\"middle\" font-size=\"15\">%s</text>\n",
                  width, height, title, width / 2, title);
}

static void add_text(Buffer *out, double x, double y, const char *anchor, const char *text) {
    buffer_format(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y + 4, anchor);
    escape_xml(out, text);
    buffer_add_text(out, "</text>\n");
}

static void add_number(Buffer *out, double x, double y, const char *anchor, double value,
                       const char *unit) {
    char text[40];
    snprintf(text, sizeof text, "%.4g%s", value, unit);
    add_text(out, x, y, anchor, text);
}

static void add_line(Buffer *out, double x1, double y1, double x2, double y2, const char *colour) {
    buffer_format(out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n", x1, y1, x2, y2,
                  colour);
}

/* An axis that starts at 0 and has ticks at round numbers. */
typedef struct {
    double step;
    int steps;
} Axis;

static Axis axis_for(double highest) {
    highest = fmax(highest, 0.01);
    double unit = pow(10, floor(log10(highest / 2)));
    double step = unit * (highest / unit > 16 ? 5 : 1 + (highest / unit > 8));
    return (Axis){step, (int)ceil(highest / step)};
}

static double share_of(Axis axis, double value) {
    return value / (axis.step * axis.steps);
}

static double gap(double cost, const Trial *best) {
    return best->cost > 0 ? fmax(100 * (cost / best->cost - 1), 0) : 0;
}

static bool is_comparable(const Trial *trial, const Trial *best) {
    return !isnan(trial->cost) && trial->unserved == best->unserved;
}

/* Fills `gaps` with the sorted gaps of the runs that serve as many tasks as their file's best run,
 * and returns their number. */
static int final_gaps(const Comparison *comparison, int contender, Ranked *gaps) {
    int count = 0;
    for (int file = 0; file < comparison->file_count; file++) {
        const Trial *best = comparison_best(comparison, file);
        const Trial *trials = comparison_trials(comparison, file, contender);
        for (int seed = 0; seed < comparison->seed_count; seed++)
            if (is_comparable(&trials[seed], best))
                gaps[count++] = (Ranked){gap(trials[seed].cost, best), 0};
    }
    ranking_sort(gaps, count);
    return count;
}

/* The runs' keys are x coordinates. Whiskers reach the furthest run within 1.5 interquartile ranges
 * of the box. */
static void add_box(Buffer *out, const Ranked *runs, int count, double y, const char *colour) {
    double low = quantile(runs, count, 0.25);
    double high = quantile(runs, count, 0.75);
    double median = quantile(runs, count, 0.5);
    double from = low;
    double to = high;
    for (int i = 0; i < count; i++) {
        if (runs[i].key < low - 1.5 * (high - low) || runs[i].key > high + 1.5 * (high - low)) {
            buffer_format(
                out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\" fill=\"none\" stroke=\"%s\"/>\n",
                runs[i].key, y, colour);
        } else {
            from = fmin(from, runs[i].key);
            to = fmax(to, runs[i].key);
        }
    }
    buffer_format(out,
                  "<path d=\"M%.1f %.1fv8m0 -4H%.1fv-8H%.1fv16H%.1fv-8M%.1f %.1fH%.1fm0 -4v8\" "
                  "fill=\"%s\" fill-opacity=\"0.25\" stroke=\"%s\"/>\n",
                  from, y - 4, low, high, low, high, y, to, colour, colour);
    buffer_format(out, "<path d=\"M%.1f %.1fv16\" stroke=\"%s\" stroke-width=\"3\"/>\n", median,
                  y - 8, colour);
}

void plot_boxes(Buffer *out, const Comparison *comparison) {
    Ranked *gaps = calloc((size_t)comparison->trial_count, sizeof *gaps);
    double highest = 0;
    out->failed |= !gaps;
    for (int i = 0; gaps && i < comparison->contender_count; i++) {
        int count = final_gaps(comparison, i, gaps);
        highest = count ? fmax(highest, gaps[count - 1].key) : highest;
    }
    Axis axis = axis_for(highest);
    int left = label_room(comparison);
    int bottom = MARGIN + ROW_HEIGHT * comparison->contender_count;
    open_svg(out, left + PLOT_WIDTH + MARGIN, bottom + MARGIN / 2 + 10,
             "Cost over each file's best run");
    for (int tick = 0; tick <= axis.steps; tick++) {
        double x = left + PLOT_WIDTH * share_of(axis, tick * axis.step);
        add_line(out, x, MARGIN, x, bottom, "#ddd");
        add_number(out, x, bottom + 12, "middle", tick * axis.step, "%");
    }
    for (int i = 0; gaps && i < comparison->contender_count; i++) {
        double y = MARGIN + ROW_HEIGHT * (i + 0.5);
        int count = final_gaps(comparison, i, gaps);
        for (int run = 0; run < count; run++)
            gaps[run].key = left + PLOT_WIDTH * share_of(axis, gaps[run].key);
        add_text(out, left - 10, y, "end", comparison->contenders[i].label);
        if (count)
            add_box(out, gaps, count, y, COLOURS[i % COLOUR_COUNT]);
    }
    buffer_add_text(out, "</svg>\n");
    free(gaps);
}

/* NAN until every run has a plan. */
static double mean_gap_at(const Comparison *comparison, int contender, double seconds) {
    double total = 0;
    int runs = 0;
    for (int file = 0; file < comparison->file_count; file++) {
        const Trial *best = comparison_best(comparison, file);
        const Trial *trials = comparison_trials(comparison, file, contender);
        for (const Trial *trial = trials; trial < trials + comparison->seed_count; trial++) {
            int point = trial->curve_count - 1;
            while (point >= 0 && trial->curve[point].elapsed > seconds)
                point--;
            if (is_comparable(trial, best) && point < 0)
                return NAN;
            total += is_comparable(trial, best) ? gap(trial->curve[point].cost, best) : 0;
            runs += is_comparable(trial, best);
        }
    }
    return runs ? total / runs : NAN;
}

/* The range of the logarithmic time axis, as base-10 exponents of the time in seconds. */
typedef struct {
    int first, last;
} Decades;

static double time_at(Decades decades, int point) {
    return pow(10, decades.first + (double)(decades.last - decades.first) * point / CURVE_POINTS);
}

static void add_curve(Buffer *out, const Comparison *comparison, int contender, Decades decades,
                      Axis axis) {
    double y = MARGIN + 8 + 18.0 * contender;
    char command = 'M';
    buffer_add_text(out, "<path d=\"");
    for (int point = 0; point <= CURVE_POINTS; point++) {
        double share = share_of(axis, mean_gap_at(comparison, contender, time_at(decades, point)));
        if (share <= 1) {
            buffer_format(out, "%c%.1f %.1f", command,
                          MARGIN + (double)PLOT_WIDTH * point / CURVE_POINTS,
                          MARGIN + PLOT_HEIGHT * (1 - share));
            command = 'L';
        }
    }
    buffer_format(
        out,
        "M%d %.1fh28\" fill=\"none\" stroke-width=\"2\" stroke=\"%s\" stroke-dasharray=\"%s\"/>\n",
        MARGIN + PLOT_WIDTH + 16, y, COLOURS[contender % COLOUR_COUNT],
        DASHES[contender / COLOUR_COUNT % DASH_COUNT]);
    add_text(out, MARGIN + PLOT_WIDTH + 50, y, "start", comparison->contenders[contender].label);
}

void plot_convergence(Buffer *out, const Comparison *comparison) {
    double longest = 0.01;
    double highest = 0;
    for (int i = 0; i < comparison->trial_count; i++)
        longest = fmax(longest, comparison->trials[i].seconds);
    Decades decades = {max_int(-3, (int)ceil(log10(longest)) - 5), (int)ceil(log10(longest))};
    /* The axis ignores the large gaps of the first plans, which would flatten the rest of the
     * curves. */
    for (int i = 0; i < comparison->contender_count; i++)
        highest = fmax(highest, fmax(1.5 * mean_gap_at(comparison, i, INFINITY),
                                     mean_gap_at(comparison, i, longest / 100)));
    Axis axis = axis_for(highest);
    open_svg(out, MARGIN + PLOT_WIDTH + 50 + label_room(comparison),
             2 * MARGIN + max_int(PLOT_HEIGHT, 18 * comparison->contender_count),
             "Mean cost over each file's best run, by time");
    for (int tick = 0; tick <= axis.steps; tick++) {
        double y = MARGIN + PLOT_HEIGHT * (1 - share_of(axis, tick * axis.step));
        add_line(out, MARGIN, y, MARGIN + PLOT_WIDTH, y, "#ddd");
        add_number(out, MARGIN - 8, y, "end", tick * axis.step, "%");
    }
    for (int decade = decades.first; decade <= decades.last; decade++) {
        double x =
            MARGIN + (double)PLOT_WIDTH * (decade - decades.first) / (decades.last - decades.first);
        add_line(out, x, MARGIN, x, MARGIN + PLOT_HEIGHT, "#ddd");
        add_number(out, x, MARGIN + PLOT_HEIGHT + 14, "middle", pow(10, decade), " s");
    }
    for (int i = 0; i < comparison->contender_count; i++)
        add_curve(out, comparison, i, decades, axis);
    buffer_add_text(out, "</svg>\n");
}
