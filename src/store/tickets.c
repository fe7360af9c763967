/* A transaction that changes both a job and its tickets locks the job first. A claim changes only
 * the ticket, and so can neither deadlock nor wait. */
#include "store/tickets.h"

#include <math.h>
#include <sodium.h>
#include <stdio.h>

#include "store/parts.h"

bool rank_beats(Rank a, Rank b) {
    if (isnan(a.cost) || isnan(b.cost))
        return !isnan(a.cost);
    if (a.missing != b.missing)
        return a.missing < b.missing;
    return a.goal != b.goal ? a.goal < b.goal : a.cost < b.cost;
}

#define CLAIM(condition) \
    "UPDATE tickets SET token = $1, lease_until = unix_now() + $2, starts = starts + 1" \
    " WHERE (job, replica) = (SELECT job, replica FROM tickets WHERE token IS NULL " condition \
    " ORDER BY turn, job, replica LIMIT 1 {FOR UPDATE SKIP LOCKED})" \
    " AND ($3 = 1 OR ((threads <= $4 OR (owner > 0 AND $7 BETWEEN 1 AND $4))" \
    " AND strikes < $5 AND memory <= $6))" \
    " RETURNING job, replica, CASE WHEN owner > 0 AND $7 BETWEEN 1 AND threads THEN $7" \
    " ELSE threads END, starts, strikes, elapsed, iterations, memory"

/* Only a key's first ticket is asked about, so that its narrow jobs cannot starve a wide one. */
#define KEY_HAS_ROOM \
    "AND owner NOT IN (SELECT owner FROM tickets AS held WHERE token IS NOT NULL AND owner > 0" \
    " GROUP BY owner HAVING sum(threads) + (SELECT threads FROM tickets WHERE owner = held.owner" \
    " AND token IS NULL ORDER BY turn, job, replica LIMIT 1) > $7)"

StoreResult store_claim(Store *store, const Vacancy *vacancy, double lease, Ticket *ticket) {
    /* The token is random, since a counter could repeat after a restore from a backup. */
    int64_t token = 0;
    randombytes_buf(&token, sizeof token);
    bool is_capped = vacancy->threads_per_key > 0;
    BEGIN(workers_pool(store), is_capped ? ACCESS_WRITE_LAZY : ACCESS_STATEMENT);
    /* Two nodes that counted a key's threads at the same time could both find room. */
    if (is_capped && store_is_shared(store))
        connection_query(connection, "SELECT pg_advisory_xact_lock(1095910228, 0)", "");
    bool found = connection_query(connection, is_capped ? CLAIM(KEY_HAS_ROOM) : CLAIM(""),
                                  "idiiidi", token, lease, (int64_t)vacancy->is_idle,
                                  (int64_t)vacancy->threads, (int64_t)SUSPECT_STRIKES,
                                  vacancy->memory, (int64_t)vacancy->threads_per_key);
    if (found)
        *ticket = (Ticket){row_integer(connection, 0),
                           token,
                           (int)row_integer(connection, 1),
                           (int)row_integer(connection, 2),
                           (int)row_integer(connection, 3),
                           (int)row_integer(connection, 4),
                           row_real(connection, 5),
                           row_integer(connection, 6),
                           lease,
                           row_real(connection, 7)};
    return finish(connection, found);
}

static void drop_waiting_tickets(Connection *connection, const Job *job) {
    connection_query(connection, "DELETE FROM tickets WHERE job = $1 AND token IS NULL", "i",
                     job->number);
}

static JobStatus status_by(const Job *job, int64_t tickets, int64_t claimed) {
    if (tickets > 0)
        return claimed > 0 ? JOB_RUNNING : JOB_QUEUED;
    if (job->cancelling)
        return JOB_CANCELLED;
    return job->successes > 0 ? JOB_DONE : JOB_FAILED;
}

void settle_job(Connection *connection, Job *job) {
    if (job->cancelling)
        drop_waiting_tickets(connection, job);
    if (!connection_query(connection,
                          "SELECT count(*), count(token), sum(iterations), unix_now() FROM tickets "
                          "WHERE job = $1",
                          "i", job->number))
        return;
    job->status = status_by(job, row_integer(connection, 0), row_integer(connection, 1));
    int64_t iterations = job->spent + row_integer(connection, 2);
    job->iterations = iterations > job->iterations ? iterations : job->iterations;
    if (job->status == JOB_RUNNING && isnan(job->started_at))
        job->started_at = row_real(connection, 3);
    if (job_has_ended(job->status))
        job->finished_at = row_real(connection, 3);
    if (job->status == JOB_DONE || job->status == JOB_CANCELLED)
        job->error[0] = '\0';
    connection_query(
        connection,
        "UPDATE jobs SET status = $2, cancelling = $3, started_at = $4, finished_at = $5, elapsed "
        "= $6,"
        " best_cost = $7, iterations = $8, error = nullif($9, ''), revision = $10, holder = $11,"
        " rank_missing = $12, rank_goal = $13, rank_cost = $14, successes = $15, spent = $16, "
        "lower_bound = $17 WHERE "
        "number = $1",
        "isiddddisiidddiid", job->number, JOB_STATUS_NAMES[job->status], (int64_t)job->cancelling,
        job->started_at, job->finished_at, job->elapsed, job->best_cost, job->iterations,
        job->error, job->revision, (int64_t)job->holder, job->rank.missing, job->rank.goal,
        job->rank.cost, (int64_t)job->successes, job->spent, job->lower_bound);
    if (job_has_ended(job->status))
        announce(connection, NOTIFY_ENDED, job->id);
}

static bool lock_job(Connection *connection, int64_t number, Job *job) {
    return read_job(connection,
                    connection_query(connection,
                                     "SELECT " JOB_COLUMNS
                                     " FROM jobs WHERE number = $1 {FOR UPDATE}",
                                     "i", number),
                    job);
}

static bool end_ticket(Connection *connection, const Ticket *ticket) {
    return connection_query(
        connection,
        "DELETE FROM tickets WHERE job = $1 AND replica = $2 AND token = $3 RETURNING 1", "iii",
        ticket->job, (int64_t)ticket->replica, ticket->token);
}

static void return_ticket(Connection *connection, const Ticket *ticket, int64_t more_strikes) {
    connection_query(connection,
                     "UPDATE tickets SET token = NULL, turn = 0, strikes = strikes + $3 WHERE job "
                     "= $1 AND replica = $2",
                     "iii", ticket->job, (int64_t)ticket->replica, more_strikes);
    announce(connection, NOTIFY_WORK, "");
}

/* Whether the claim still holds. */
static bool write_ticket(Connection *connection, const Ticket *ticket, const Report *report) {
    if (report->outcome >= OUTCOME_DONE)
        return end_ticket(connection, ticket);
    bool holds = connection_query(connection,
                                  "UPDATE tickets SET lease_until = unix_now() + $4, elapsed = $5, "
                                  "iterations = $6, strikes = $7"
                                  " WHERE job = $1 AND replica = $2 AND token = $3 RETURNING 1",
                                  "iiiddii", ticket->job, (int64_t)ticket->replica, ticket->token,
                                  ticket->lease, report->elapsed, report->iterations,
                                  (int64_t)(report->is_stable ? 0 : ticket->strikes));
    if (holds && report->outcome == OUTCOME_RETURNED)
        return_ticket(connection, ticket, 0);
    return holds;
}

/* Among equal solutions the lowest-numbered replica wins, whichever reported first, so that results
 * are reproducible. */
static bool replaces_best(const Job *job, int replica, Rank rank) {
    return replica <= job->holder ? job->replicas == 1 || !rank_beats(job->rank, rank)
                                  : rank_beats(rank, job->rank);
}

static void apply(Connection *connection, Job *job, int replica, const Report *report,
                  const Staged *solution) {
    if (report->solution && replaces_best(job, replica, report->rank)) {
        attach_document(connection, job, solution);
        job->revision++;
        job->holder = replica;
        job->rank = report->rank;
        job->best_cost = report->best_cost;
    } else if (job->replicas == 1 && !isnan(job->best_cost) && !isnan(report->best_cost)) {
        job->best_cost = report->best_cost;
    }
    job->lower_bound = fmax(job->lower_bound, report->lower_bound);
    job->elapsed = fmax(job->elapsed, report->elapsed);
    job->iterations = job->replicas == 1 ? report->iterations : job->iterations;
    job->successes += report->outcome == OUTCOME_DONE;
    job->spent += report->outcome >= OUTCOME_DONE ? report->iterations : 0;
    if (report->outcome == OUTCOME_FAILED)
        snprintf(job->error, sizeof job->error, "%s", report->error);
    if (report->time_is_up && job->replicas > 1)
        drop_waiting_tickets(connection, job);
    settle_job(connection, job);
}

static StoreResult commit_report(Store *store, const Ticket *ticket, const Report *report,
                                 const Staged *solution, Job *job) {
    BEGIN(workers_pool(store), report->outcome == OUTCOME_GOING ? ACCESS_WRITE_LAZY : ACCESS_WRITE);
    bool holds = lock_job(connection, ticket->job, job) && write_ticket(connection, ticket, report);
    if (holds)
        apply(connection, job, ticket->replica, report, solution);
    return finish(connection, holds);
}

StoreResult store_report(Store *store, const Ticket *ticket, const Report *report, Job *job) {
    Staged solution = {PART_SOLUTION, report->solution, report->outline};
    StoreResult result = stage_document(store, &solution, ticket);
    if (result == STORE_OK)
        result = commit_report(store, ticket, report, &solution, job);
    unstage_document(store, &solution);
    return result;
}

/* store_reap calls this twice: once to find the job, and again after locking the job, to check that
 * the claim is still lapsed. */
static bool find_lapsed(Connection *connection, bool all, Ticket *ticket) {
    bool found = connection_query(
        connection,
        "SELECT job, token, replica, strikes, iterations FROM tickets WHERE token IS NOT NULL"
        " AND ($1 = 1 OR lease_until < unix_now()) ORDER BY token LIMIT 1",
        "i", (int64_t)all);
    if (found)
        *ticket = (Ticket){
            row_integer(connection, 0), row_integer(connection, 1), (int)row_integer(connection, 2),
            .strikes = (int)row_integer(connection, 3), .iterations = row_integer(connection, 4)};
    return found;
}

StoreResult store_reap(Store *store, bool all, int max_strikes, Job *job) {
    BEGIN(workers_pool(store), ACCESS_WRITE);
    Ticket ticket;
    bool found = find_lapsed(connection, all, &ticket) && lock_job(connection, ticket.job, job) &&
                 find_lapsed(connection, all, &ticket) && ticket.job == job->number;
    if (found && ticket.strikes + 1 < max_strikes) {
        return_ticket(connection, &ticket, 1);
    } else if (found) {
        end_ticket(connection, &ticket);
        job->spent += ticket.iterations;
        snprintf(job->error, sizeof job->error,
                 "the worker died %d times in a row while it solved this job, which may need more "
                 "memory than there is",
                 max_strikes);
    }
    if (found)
        settle_job(connection, job);
    return finish(connection, found);
}

StoreResult store_ping(Store *store) {
    BEGIN(workers_pool(store), ACCESS_READ);
    return finish(connection, connection_query(connection, "SELECT 1", ""));
}
