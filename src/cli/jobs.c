/* The command jobs, by which the operator sees and stops the jobs of every key. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/event.h"
#include "base/log.h"
#include "base/words.h"
#include "cli/administration.h"
#include "cli/commands.h"
#include "cli/settings.h"
#include "formats/formats.h"
#include "formats/json_out.h"
#include "jobs/job_json.h"

enum { PAGE_SIZE = 200 };

#define ROW "%-32s  %-9s  %-8s  %-19.19s  %9s  %12s  %s\n"

/* NULL for a job that was made without a key. */
static const Key *key_of(const Administration *known, const Job *job) {
    for (size_t i = 0; i < known->key_count; i++)
        if (known->keys[i].number == job->owner)
            return &known->keys[i];
    return NULL;
}

static void print_row(const Administration *known, const Job *job) {
    const Key *key = key_of(known, job);
    char seconds[32];
    char cost[32] = "-";
    snprintf(seconds, sizeof seconds, "%.1f", job->elapsed);
    if (!isnan(job->best_cost))
        snprintf(cost, sizeof cost, "%.10g", job->best_cost);
    printf(ROW, job->id, JOB_STATUS_NAMES[job->status], key ? key->id : "-",
           timestamp_of(job->created_at).text, seconds, cost, job->name);
}

static bool read_status(const char *name, JobStatus *status, Faults *faults) {
    for (*status = JOB_QUEUED; *status < JOB_ANY; ++*status)
        if (name && strcmp(name, JOB_STATUS_NAMES[*status]) == 0)
            return true;
    return !name ||
           fail(faults, STATUS_INVALID,
                "--status is queued, running, done, failed or cancelled, not \"%s\"", name);
}

static bool list(const Administration *known, const Settings *settings, Faults *faults) {
    const char *key = settings->texts[FLAG_OF_KEY];
    Owner owner = ANY_OWNER;
    JobStatus status = JOB_ANY;
    if (!read_status(settings->texts[FLAG_STATUS], &status, faults) ||
        (key && !find_owner(known, "--of-key", key, &owner, faults)))
        return false;
    printf(ROW, "id", "status", "key", "created", "seconds", "cost", "name");
    Job jobs[PAGE_SIZE];
    int64_t before = INT64_MAX;
    for (int left = (int)settings->numbers[FLAG_LIMIT], count = 1; left > 0 && count > 0;
         left -= count) {
        count = left < PAGE_SIZE ? left : PAGE_SIZE;
        if (store_list(known->store, owner, status, before, jobs, &count) != STORE_OK)
            return fail_store(faults);
        for (int i = 0; i < count; before = jobs[i++].number)
            print_row(known, &jobs[i]);
    }
    return true;
}

static bool check(StoreResult result, Faults *faults) {
    if (result == STORE_MISSING)
        return fail(faults, STATUS_INVALID, "there is no such job; see arcroute jobs list");
    return result == STORE_OK || fail_store(faults);
}

static bool show(const Administration *known, const char *id, Faults *faults) {
    Job job;
    if (!check(store_find(known->store, ANY_OWNER, id, &job), faults))
        return false;
    const Key *key = key_of(known, &job);
    json_t *json = job_to_json(&job);
    json_put(&json, "threads", json_integer(job.threads));
    json_put(&json, "key",
             key ? json_pack("{ss ss}", "id", key->id, "name", key->name) : json_null());
    char *text = json_to_text(json, NULL);
    bool is_made = text || fail_memory(faults);
    if (text)
        fputs(text, stdout);
    free(text);
    json_decref(json);
    return is_made;
}

static bool cancel(Store *store, const char *id, Faults *faults) {
    Job job;
    if (!check(store_cancel(store, ANY_OWNER, id), faults) ||
        !check(store_find(store, ANY_OWNER, id, &job), faults))
        return false;
    fprintf(stderr, "The job is %s.\n",
            job_has_ended(job.status) ? JOB_STATUS_NAMES[job.status] : "being cancelled");
    return true;
}

/* There may be no service to free the job's space. */
static bool delete_job(Store *store, const char *id, Faults *faults) {
    if (!check(store_delete(store, ANY_OWNER, id), faults))
        return false;
    while (store_tidy(store) == STORE_OK)
        sleep_seconds(0.002);
    fputs("The job is deleted.\n", stderr);
    return true;
}

static bool manage_jobs(const Settings *settings, Faults *faults) {
    const char *verb = settings->operands[0];
    const char *id = settings->operands[1];
    if (!word_in(verb, id ? "show cancel delete" : "list"))
        return fail(faults, STATUS_INVALID,
                    "jobs takes list, or show, cancel or delete and a job's id");
    Administration known;
    bool done = administration_open(&known, settings->texts[FLAG_DB], false, faults);
    if (done && !id)
        done = list(&known, settings, faults);
    else if (done && word_in(verb, "show"))
        done = show(&known, id, faults);
    else if (done)
        done = (word_in(verb, "cancel") ? cancel : delete_job)(known.store, id, faults);
    administration_close(&known);
    return done;
}

int jobs_command(int argc, char **argv) {
    static const StoreCommand command = {
        "jobs",
        "list | show JOB | cancel JOB | delete JOB",
        "Manages the jobs of every key, also while the service runs. show writes a job as JSON.\n"
        "cancel keeps its best plan.",
        1,
        2,
        FLAG(DB) | FLAGS_FROM(STATUS, HOST),
        manage_jobs};
    return run_store_command(&command, argc, argv);
}
