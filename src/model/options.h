/* How an instance is to be solved. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum { OBJECTIVE_COST, OBJECTIVE_VEHICLES, OBJECTIVE_LONGEST_ROUTE } Objective;

enum { MAX_PARAMS = 24, MAX_THREADS = 256 };

typedef struct {
    double time_limit;      /* seconds; INFINITY when only max_iterations was given */
    bool time_limit_given;  /* false: the default, which a solver need not use up */
    int64_t max_iterations; /* INT64_MAX when there is none */
    uint64_t seed;
    int threads; /* how the search is divided, which decides its result */
    int cores;   /* how many threads may run at once; 0 for all */
    Objective objective;
    double compactness, balance;
    double change_cost;             /* for each task that leaves its route in `earlier` */
    const struct Solution *earlier; /* to re-plan from, or NULL */

    /* The solver is a method from the literature, which looks up paths between any two points and
     * not only nearby ones. */
    bool published;
    bool bounds;               /* a lower bound is wanted */
    double gap_limit;          /* the search may stop within this share above the lower bound */
    double params[MAX_PARAMS]; /* in the order of the solver's table; a choice is its position */
} Options;

static inline int options_cores(const Options *options) {
    return options->cores > 0 && options->cores < options->threads ? options->cores
                                                                   : options->threads;
}
