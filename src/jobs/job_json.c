#include "jobs/job_json.h"

#include <math.h>

#include "base/log.h"
#include "formats/json_out.h"

json_t *time_json(double unix_seconds) {
    return isnan(unix_seconds) ? json_null() : json_string(timestamp_of(unix_seconds).text);
}

json_t *job_to_json(const Job *job) {
    json_t *progress = json_object();
    json_put(&progress, "elapsed", json_amount(round(job->elapsed * 1000) / 1000));
    json_put(&progress, "best_cost", json_sum(job->best_cost));
    json_put(&progress, "lower_bound", json_sum(job->lower_bound));
    json_put(&progress, "iterations", json_integer(job->iterations));
    json_t *json = json_pack("{ss ss ss}", "id", job->id, "status", JOB_STATUS_NAMES[job->status],
                             "solver", job->solver);
    json_put(&json, "name", job->name[0] ? json_string(job->name) : json_null());
    json_put(&json, "replicas", json_integer(job->replicas));
    json_put(&json, "time_limit", json_amount(job->time_limit));
    json_put(&json, "created_at", time_json(job->created_at));
    json_put(&json, "started_at", time_json(job->started_at));
    json_put(&json, "finished_at", time_json(job->finished_at));
    json_put(&json, "progress", progress);
    json_put(&json, "error", job->status == JOB_FAILED ? json_string(job->error) : json_null());
    return json;
}
