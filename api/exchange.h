/* One request and its reply, as handlers see them. */
#pragma once

#include <microhttpd.h>

#include "base/budget.h"
#include "jobs/queue.h"
#include "store/keys.h"

/* The lists of hosts and origins are comma-separated. Any string may be NULL. */
typedef struct {
    const char *host;
    int port;
    const char *certificate, *private_key; /* paths, for TLS */
    bool allows_open;                      /* may listen beyond loopback without keys */
    bool only_probes;                      /* on a node that only solves */
    const char *allowed_hosts, *allowed_origins;
    Intake intake;
    double max_rate;     /* requests a second for each key */
    bool limits_keyless; /* max_rate also applies when there are no keys */
    int max_connections;
    double request_timeout;
    double upload_memory, download_memory; /* bytes, for all requests of each kind together */
    const char *tiles, *tiles_attribution;
} HttpSettings;

typedef struct {
    HttpSettings settings;
    Store *store;
    Queue *queue;
    InstanceCache *instances;
    struct Gate *gate;
    struct Metrics *metrics;
} Backend;

typedef struct {
    const Backend *backend;
    struct MHD_Connection *connection;
    const char *method, *path;
    const struct Endpoint *endpoint; /* NULL if the path and method have none */
    char request_id[65];
    char job_id[JOB_ID_LENGTH + 1]; /* from the path, or of the job just created */
    char item_id[65];               /* a driver's link's id or token, from the path */
    Key key;                        /* its number is NO_OWNER without keys */
    Buffer body;
    Reservation memory; /* held until the reply has been sent */

    size_t reply_size;
    unsigned status;               /* 0 until there is a reply */
    struct MHD_Response *response; /* NULL when memory ran out: the connection is closed */
} Exchange;

typedef void Handler(Exchange *exchange);

/* Whether the client has hung up. */
bool exchange_is_abandoned(const Exchange *exchange);

/* NULL if absent. */
const char *exchange_header(const Exchange *exchange, const char *name);
const char *exchange_argument(const Exchange *exchange, const char *name);

/* Each reads a query argument. It returns the fallback if the argument is absent or invalid, and
 * records a fault if it is invalid. */
double exchange_number(const Exchange *exchange, const char *name, double min, double max,
                       double fallback, Faults *faults);
int64_t exchange_integer(const Exchange *exchange, const char *name, int64_t min, int64_t max,
                         int64_t fallback, Faults *faults);
int exchange_choice(const Exchange *exchange, const char *name, const char *const *choices,
                    int fallback, Faults *faults);
