/* One suite for both back ends. `make unit` names a PostgreSQL server in ARCROUTE_TEST_POSTGRES. */
#include <criterion/criterion.h>
#include <libpq-fe.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/event.h"
#include "base/parallel.h"
#include "base/random.h"
#include "store/documents.h"
#include "store/tickets.h"

static void on_sqlite(void (*check)(Store *store)) {
    char path[] = "/tmp/arcroute-test-XXXXXX";
    close(mkstemp(path));
    Faults faults = {0};
    Store *store = store_open(path, USE_ALONE, 4, &faults);
    cr_assert(store, "%s", faults.items[0].message);
    check(store);
    store_close(store);
    unlink(path);
}

static void on_postgres(const char *name, void (*check)(Store *store)) {
    const char *server = getenv("ARCROUTE_TEST_POSTGRES");
    if (!server)
        cr_skip_test("ARCROUTE_TEST_POSTGRES is not set");
    char text[300];
    snprintf(text, sizeof text, "CREATE DATABASE %s", name);
    PGconn *connection = PQconnectdb(server);
    PQclear(PQexec(connection, text));
    PQfinish(connection);
    snprintf(text, sizeof text, "%s?dbname=%s", server, name);
    Faults faults = {0};
    Store *store = store_open(text, USE_ALONE, 8, &faults);
    cr_assert(store, "%s", faults.items[0].message);
    check(store);
    store_close(store);
}

#define STORE_TEST(name) \
    static void name(Store *store); \
    Test(sqlite, name, .timeout = 120) { \
        on_sqlite(name); \
    } \
    Test(postgres, name, .timeout = 120) { \
        on_postgres(#name, name); \
    } \
    static void name(Store *store)

static Job submit(Store *store, Owner owner, int threads, int replicas) {
    Job job;
    Submission submission = {
        owner, NULL, 1000, "auto", NULL, threads, replicas, 10, {"{}", "{}", "[]"}};
    cr_assert_eq(store_submit(store, &submission, &job), STORE_OK);
    return job;
}

static Ticket claim(Store *store, double lease) {
    Ticket ticket;
    cr_assert_eq(store_claim(store, &(Vacancy){1, 1e9, true}, lease, &ticket), STORE_OK);
    return ticket;
}

static StoreResult report(Store *store, const Ticket *ticket, Outcome outcome, double cost,
                          Job *job) {
    char text[32];
    snprintf(text, sizeof text, "%g", cost);
    return store_report(store, ticket, &(Report){outcome, 1, cost, 10, text, {0, 0, cost}, "broke"},
                        job);
}

static void expect_solution(Store *store, const Job *job, const char *expected) {
    Buffer text = {0};
    cr_assert_eq(store_read(store, job, PART_SOLUTION, &text), STORE_OK);
    cr_expect_str_eq(text.bytes, expected);
    buffer_free(&text);
}

STORE_TEST(a_lapsed_claim_cannot_write) {
    Job job = submit(store, 0, 1, 1);
    Ticket stale = claim(store, 0.01);
    cr_assert_eq(report(store, &stale, OUTCOME_GOING, 9, &job), STORE_OK);
    sleep_seconds(0.03);
    cr_assert_eq(store_reap(store, false, 5, &job), STORE_OK);
    cr_expect_eq(job.status, JOB_QUEUED);
    cr_expect_eq(report(store, &stale, OUTCOME_GOING, 8, &job), STORE_MISSING);
    Ticket fresh = claim(store, 600);
    cr_expect(fresh.elapsed == 1 && fresh.starts == 2 && fresh.strikes == 1);
    cr_expect_eq(store_reap(store, false, 5, &job), STORE_MISSING);
    cr_expect_eq(report(store, &stale, OUTCOME_DONE, 1, &job), STORE_MISSING);
    cr_assert_eq(report(store, &fresh, OUTCOME_DONE, 7, &job), STORE_OK);
    cr_expect(job.status == JOB_DONE && job.best_cost == 7);
    cr_expect_eq(report(store, &fresh, OUTCOME_DONE, 6, &job), STORE_MISSING);
    expect_solution(store, &job, "7");
}

STORE_TEST(replicas_keep_the_best_and_outlive_a_failure) {
    Job job = submit(store, 0, 1, 3);
    Ticket tickets[] = {claim(store, 60), claim(store, 60), claim(store, 60)};
    report(store, &tickets[2], OUTCOME_DONE, 5, &job);
    report(store, &tickets[0], OUTCOME_DONE, 6, &job);
    cr_expect_eq(job.status, JOB_RUNNING);
    report(store, &tickets[1], OUTCOME_FAILED, 7, &job);
    cr_expect(job.status == JOB_DONE && job.best_cost == 5 && job.iterations == 30 &&
              !job.error[0]);
    expect_solution(store, &job, "5");
}

STORE_TEST(nothing_overtakes_a_wide_job_or_a_suspect) {
    Job job = submit(store, 0, 4, 1);
    Ticket ticket;
    submit(store, 0, 1, 1);
    cr_expect_eq(store_claim(store, &(Vacancy){3, 1e9, false}, 60, &ticket), STORE_MISSING);
    for (int strikes = 0; strikes < SUSPECT_STRIKES; strikes++) {
        cr_assert_eq(store_claim(store, &(Vacancy){4, 1e9, false}, 60, &ticket), STORE_OK);
        store_reap(store, true, 3, &job);
    }
    cr_expect_eq(store_claim(store, &(Vacancy){4, 1e9, false}, 60, &ticket), STORE_MISSING);
    cr_expect_eq(claim(store, 60).job, job.number);
    store_reap(store, true, 3, &job);
    cr_expect(job.status == JOB_FAILED && strstr(job.error, "3 times"));
}

/* However the others keep submitting, each owner with a backlog is served within a few rounds. */
STORE_TEST(no_owner_starves) {
    enum { OWNERS = 4 };
    Random random = {3};
    int waiting[OWNERS] = {0};
    int passed_over[OWNERS] = {0};
    for (; waiting[0] < 30; waiting[0]++)
        submit(store, 0, 1, 1);
    for (int step = 0; step < 100; step++) {
        Owner eager = 1 + random_below(&random, OWNERS - 1);
        waiting[submit(store, eager, 1, 1).owner]++;
        Job job;
        Ticket ticket = claim(store, 60);
        report(store, &ticket, OUTCOME_DONE, 1, &job);
        waiting[job.owner]--;
        for (Owner owner = 0; owner < OWNERS; owner++) {
            passed_over[owner] = owner == job.owner || !waiting[owner] ? 0 : passed_over[owner] + 1;
            cr_assert_leq(passed_over[owner], 2 * OWNERS);
        }
    }
}

typedef struct {
    Store *store;
    _Atomic int finished;
} Race;

static void drain(void *context, int part) {
    (void)part;
    Race *race = context;
    Job job;
    for (Ticket ticket;
         store_claim(race->store, &(Vacancy){1, 1e9, true}, 60, &ticket) == STORE_OK;)
        race->finished += report(race->store, &ticket, OUTCOME_DONE, 1, &job) == STORE_OK &&
                          job.status == JOB_DONE;
}

STORE_TEST(racing_workers_finish_each_job_once) {
    for (int i = 0; i < 30; i++)
        submit(store, i % 3, 1, 1 + i % 2);
    Race race = {store};
    parallel_run(4, 4, drain, &race);
    StoreStatistics backlog = {0};
    cr_assert_eq(store_statistics(store, &backlog), STORE_OK);
    cr_expect(race.finished == 30 && backlog.waiting + backlog.claimed == 0);
    sleep_seconds(0.01);
    cr_expect_eq(store_expire(store, 600), STORE_MISSING);
    cr_expect_eq(store_expire(store, 0.001), STORE_OK);
}
