/* A request to solve: an instance with its options, from the command line or over HTTP. */
#pragma once

#include "jobs/settings.h"
#include "model/solution.h"
#include "solvers/registry.h"

typedef struct {
    Instance *instance;
    const Solver *solver;
    Options options;
    int replicas;
    Solution *start;  /* what is left of the solution to re-plan from, or NULL */
    json_t *settings; /* the merged, typed options, without those that only affect reading */
} Request;

/* Reads a file or a JSON request, with `settings` (may be NULL) beside the options in its body,
 * and checks that the solver can honour it. Reports every fault at once. Reading the JSON of
 * `request->instance` with `request->settings` gives the same request again. */
bool request_read(Request *request, const Document *document, const json_t *settings,
                  int default_threads, Faults *faults);
void request_free(Request *request);

/* The URL that is told when the job ends, or NULL. */
const char *request_callback(const Request *request);

/* If start_from names a job or a file, that name; else NULL. The caller fetches the solution, and
 * gives it to request_start_from, which also keeps it in the settings. */
const char *request_start_name(const Request *request);
bool request_start_from(Request *request, json_t *solution, Faults *faults);

/* Only the instance, for `convert` and `check`: the options are checked, the solver is not. */
Instance *request_read_instance(const Document *document, const json_t *settings, Faults *faults);

/* What was understood of the file, as docs/maps.md describes it. A layer that gives no instance is
 * still described, and its faults are then both in the report and in `faults`. NULL with faults if
 * there is nothing to describe. */
json_t *request_inspect(const Document *document, const json_t *settings, Faults *faults);

/* The body of /v1/solvers; NULL when memory runs out. */
json_t *solvers_to_json(void);
