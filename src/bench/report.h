/* A comparison as tables and plots. When memory runs out, the buffer's `failed` is set. */
#pragma once

#include "base/buffer.h"
#include "bench/trials.h"

/* Best, mean, deviation and time by file and solver, their totals, and Friedman's test. */
void report_table(Buffer *out, const Comparison *comparison);

/* The same rows, without totals or test. */
void report_csv(Buffer *out, const Comparison *comparison);

/* SVG. Both show costs as gaps to each file's best, and leave out runs that serve less than it. */
void plot_boxes(Buffer *out, const Comparison *comparison);
void plot_convergence(Buffer *out, const Comparison *comparison);
