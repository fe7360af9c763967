/* A job as the API, webhooks and the command line show it. NULL when memory runs out. */
#pragma once

#include <jansson.h>

#include "store/store.h"

json_t *job_to_json(const Job *job);

/* RFC 3339, or null for NAN. */
json_t *time_json(double unix_seconds);
