/* From a request to a verified solution: what `arcroute solve` and a worker both call. */
#pragma once

#include "jobs/request.h"

typedef struct {
    double elapsed;
    double best_cost; /* NAN before the first plan */
    int64_t iterations;
    double lower_bound; /* NAN while there is none */
} Progress;

/* Every hook may be NULL. */
typedef struct {
    void *context;
    /* Asked many times a second, from any solver thread: it must be cheap and thread-safe. */
    bool (*cancelled)(void *context);
    /* Every `progress_interval` seconds, on the calling thread. */
    void (*progress)(void *context, const Progress *progress);
    /* A verified best so far, lent for the call, on the calling thread: the first plan at once,
     * then at most one every `save_interval` seconds. */
    void (*improved)(void *context, const Solution *solution, const Progress *progress);
    double save_interval;

    double started; /* the clock_seconds() from which the time limit counts; 0 for now */
    /* This request's saved best, to go on from; the answer is never worse. */
    const Solution *resume;
    double progress_interval; /* 0 for a tenth of a second */
    /* Polled on the calling thread for a solution from another search of the same request, and
     * returns NULL if there is none. solve() frees the solution. */
    Solution *(*immigrant)(void *context);
} SolveControl;

/* The best solution found, also when cancelled, or NULL with faults: STATUS_CANCELLED if it was
 * stopped before the first plan. There is always a first plan otherwise, however short the time. */
Solution *solve(const Request *request, const SolveControl *control, Faults *faults);
