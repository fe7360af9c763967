/* One request and its reply, as handlers see them. */
#pragma once

#include <microhttpd.h>

#include "jobs/queue.h"

typedef struct {
    Store *store;
    Queue *queue;
    size_t max_body;
    const char *tiles, *tiles_attribution; /* the first may be NULL */
} Backend;

typedef struct {
    const Backend *backend;
    struct MHD_Connection *connection;
    const char *path;
    Buffer body;
    char job_id[JOB_ID_LENGTH + 1]; /* from the path */

    unsigned status;
    struct MHD_Response *response; /* NULL when memory ran out: the connection is closed */
} Exchange;

typedef void Handler(Exchange *exchange);

/* Whether the client has hung up. */
bool exchange_is_abandoned(const Exchange *exchange);

/* NULL if absent. */
const char *exchange_header(const Exchange *exchange, const char *name);
const char *exchange_argument(const Exchange *exchange, const char *name);

/* A query argument; the fallback if it is absent, or wrong and in `faults`. */
double exchange_number(const Exchange *exchange, const char *name, double min, double max,
                       double fallback, Faults *faults);
int64_t exchange_integer(const Exchange *exchange, const char *name, int64_t min, int64_t max,
                         int64_t fallback, Faults *faults);
int exchange_choice(const Exchange *exchange, const char *name, const char *const *choices,
                    int fallback, Faults *faults);

/* The body as a document, and the query as solve options. Free both whether or not it succeeds;
 * it does if the body is readable, whatever faults the query has. */
bool exchange_upload(Exchange *exchange, Document *document, json_t **settings, Faults *faults);
