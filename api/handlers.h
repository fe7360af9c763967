/* There is one handler for each endpoint; openapi.yaml describes them. */
#pragma once

#include "api/exchange.h"

Handler post_job, list_jobs, get_job, cancel_job, delete_job;
Handler get_solution, get_instance, get_events;
Handler post_convert, post_inspect, post_layout, post_check, get_solvers;
Handler get_metrics, get_health, get_readiness, get_openapi, get_openapi_json;
Handler get_about, get_asset;

/* Whether the path is one of the page's files. */
bool is_asset(const char *path);

/* NULL when memory runs out. */
json_t *job_to_json(const Job *job);
