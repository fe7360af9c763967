/* Runs every solver on every file with every seed. */
#pragma once

#include "jobs/request.h"

typedef struct {
    double elapsed, cost;
} Improvement;

typedef struct {
    bool finished;
    double cost, seconds; /* the cost is NAN if the solver had no plan of its own */
    int unserved;         /* mandatory tasks; INT_MAX without a plan */
    Improvement *curve;
    int curve_count;
    double lower_bound, gap; /* NAN where there is none */
    bool optimal;
} Trial;

typedef struct {
    const char *label;
    json_t *settings;
} Contender;

typedef struct {
    const char *const *files;
    Document *documents;
    Contender *contenders;
    int file_count, contender_count, seed_count;
    Trial *trials; /* by file, then contender, then seed */
    int trial_count;

    bool (*cancelled)(void *context);
    void (*progress)(int finished, int total); /* on the calling thread; may be NULL */
} Comparison;

/* Runs the trials, `jobs` at a time. Seeds count up from the one in each contender's settings.
 * After a cancellation, file_count is reduced to the files that are complete. */
bool comparison_run(Comparison *comparison, int jobs, Faults *faults);
void comparison_free_trials(Comparison *comparison);

/* One contender's trials on one file. */
static inline Trial *comparison_trials(const Comparison *comparison, int file, int contender) {
    return &comparison
                ->trials[((size_t)file * (size_t)comparison->contender_count + (size_t)contender) *
                         (size_t)comparison->seed_count];
}

/* The file's best trial: the fewest unserved, then the least cost. */
const Trial *comparison_best(const Comparison *comparison, int file);
