/* What a service lets one job ask for. */
#pragma once

#include "jobs/request.h"

typedef struct {
    double max_time_limit; /* seconds */
    double max_memory;     /* bytes */
    int max_threads, max_replicas;
    int max_queued;            /* for each key */
    const char *webhook_hosts; /* as allowed_hosts.h describes them; NULL for no webhooks */
} Limits;

bool check_limits(const Request *request, const Limits *limits, Faults *faults);
