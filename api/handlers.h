/* There is one handler for each endpoint; openapi.yaml describes them. */
#pragma once

#include "api/exchange.h"

Handler post_job, list_jobs, get_job, cancel_job, delete_job;
Handler get_solution, get_instance, get_options, get_events, get_webhook_secret;
Handler post_driver_link, list_driver_links, delete_driver_link, get_driver_route;
Handler post_convert, post_inspect, post_layout, post_check, get_solvers;
Handler get_metrics, get_health, get_readiness, get_openapi, get_openapi_json;
Handler get_about, get_asset;

/* Whether the path is one of the page's files. */
bool is_asset(const char *path);

/* Finds the job that the path names. If it returns false, it has made the error reply. */
bool find_job(Exchange *exchange, Job *job);

/* Replies with the job's solution as the query asks. A `driver_route` other than 0 is the only
 * route that the client may see. */
void reply_solution(Exchange *exchange, const Job *job, int driver_route);

/* For the faults of a download, which may be that memory did not come free in time. */
void reply_download_faults(Exchange *exchange, const Faults *faults);
