#include "jobs/workers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/event.h"
#include "base/minmax.h"
#include "base/random.h"

/* Notifications can be lost, so an idle worker also polls the store at this interval, in
 * seconds. */
#define POLL_INTERVAL 1.0

/* Every idle node is notified of every job. A node that keeps losing the race to claim one backs
 * off by up to this many seconds for each loss in a row, so that only about the square root of the
 * number of nodes compete. */
#define BACKOFF_PER_LOSS 0.002

typedef struct {
    Workers *workers;
    pthread_t thread;
    Work work;
    char job_id[JOB_ID_LENGTH + 1]; /* empty until the work's first write */
    int held;                       /* threads */
} Slot;

struct Workers {
    void (*wrote)(void *context, const Job *job);
    void *context;
    WorkerSettings settings;
    atomic_bool draining;
    Event wakeup; /* a ticket was queued, or threads came free */

    pthread_mutex_t claiming; /* held by the one idle worker that watches the store */
    int losses;
    Random random;

    pthread_mutex_t mutex; /* guards the load, and each slot's job and threads */
    Workload load;
    int started;
    Slot slots[];
};

static void hold(Slot *slot, int threads) {
    slot->workers->load.busy += threads - slot->held;
    slot->held = threads;
}

static void on_write(void *context, const Job *job) {
    Slot *slot = context;
    Workers *workers = slot->workers;
    pthread_mutex_lock(&workers->mutex);
    memcpy(slot->job_id, job->id, sizeof slot->job_id);
    bool frees_threads = slot->work.is_stable && slot->held > slot->work.cores;
    if (frees_threads)
        hold(slot, slot->work.cores);
    pthread_mutex_unlock(&workers->mutex);
    if (frees_threads)
        workers_wake(workers);
    workers->wrote(workers->context, job);
}

/* A ticket that asks for more threads than there are workers gets them all. A ticket with
 * SUSPECT_STRIKES crashes reserves them all too, so that it runs alone. */
static bool try_claim(Slot *slot, bool *tried) {
    Workers *workers = slot->workers;
    Work *work = &slot->work;
    Workload load = workers_load(workers);
    *tried = load.busy < load.workers;
    Vacancy vacancy = {load.workers - load.busy, workers->settings.memory - load.memory,
                       load.busy == 0, workers->settings.per_key};
    if (!*tried ||
        store_claim(work->store, &vacancy, workers->settings.lease, &work->ticket) != STORE_OK)
        return false;
    pthread_mutex_lock(&workers->mutex);
    work->interrupted = work->is_stable = false;
    workers->load.memory += work->ticket.memory;
    work->cores = min_int(work->ticket.threads, load.workers);
    hold(slot, work->ticket.strikes >= SUSPECT_STRIKES ? load.workers : work->cores);
    pthread_mutex_unlock(&workers->mutex);
    return true;
}

static bool await_ticket(Slot *slot) {
    Workers *workers = slot->workers;
    bool claimed = false;
    pthread_mutex_lock(&workers->claiming);
    for (bool woken = false; !claimed;) {
        bool tried = false;
        uint64_t seen = event_count(&workers->wakeup);
        if (workers->draining)
            break;
        claimed = try_claim(slot, &tried);
        workers->losses = woken && tried && !claimed ? min_int(workers->losses + 1, 250) : 0;
        if (workers->losses > 1 && store_is_shared(slot->work.store))
            sleep_seconds(random_unit(&workers->random) * BACKOFF_PER_LOSS * workers->losses);
        woken = !claimed && event_wait(&workers->wakeup, seen, POLL_INTERVAL) != seen;
    }
    pthread_mutex_unlock(&workers->claiming);
    return claimed;
}

static void *run_worker(void *argument) {
    Slot *slot = argument;
    Workers *workers = slot->workers;
    while (await_ticket(slot)) {
        double began = clock_seconds();
        Outcome outcome = work_on(&slot->work);
        pthread_mutex_lock(&workers->mutex);
        slot->job_id[0] = '\0';
        hold(slot, 0);
        workers->load.memory -= slot->work.ticket.memory;
        workers->load.attempts[outcome]++;
        workers->load.seconds += clock_seconds() - began;
        pthread_mutex_unlock(&workers->mutex);
        workers_wake(workers);
    }
    return NULL;
}

Workers *workers_start(const Work *model, const WorkerSettings *settings, Faults *faults) {
    int count = settings->count;
    Workers *workers = calloc(1, sizeof *workers + (size_t)count * sizeof(Slot));
    if (!workers) {
        fail_memory(faults);
        return NULL;
    }
    *workers = (Workers){model->wrote,
                         model->context,
                         *settings,
                         .wakeup = NEW_EVENT,
                         .claiming = PTHREAD_MUTEX_INITIALIZER,
                         .random = {(uint64_t)(clock_seconds() * 1e9)},
                         .mutex = PTHREAD_MUTEX_INITIALIZER,
                         .load = {count}};
    for (int i = 0; i < count; i++)
        workers->slots[i] =
            (Slot){workers, .work = {model->store, model->stopping, model->max_time_limit, on_write,
                                     &workers->slots[i], model->instances}};
    for (; workers->started < count; workers->started++) {
        Slot *slot = &workers->slots[workers->started];
        if (pthread_create(&slot->thread, NULL, run_worker, slot) != 0) {
            fail(faults, STATUS_INTERNAL, "cannot start %d worker threads", count);
            break;
        }
    }
    return workers;
}

void workers_wake(Workers *workers) {
    event_raise(&workers->wakeup);
}

void workers_interrupt(Workers *workers, const char *job_id) {
    pthread_mutex_lock(&workers->mutex);
    for (int i = 0; i < workers->load.workers; i++)
        if (*job_id && strcmp(workers->slots[i].job_id, job_id) == 0)
            workers->slots[i].work.interrupted = true;
    pthread_mutex_unlock(&workers->mutex);
}

void workers_drain(Workers *workers) {
    workers->draining = true;
    workers_wake(workers);
}

void workers_free(Workers *workers) {
    if (!workers)
        return;
    workers_drain(workers);
    for (int i = 0; i < workers->started; i++)
        pthread_join(workers->slots[i].thread, NULL);
    free(workers);
}

Workload workers_load(Workers *workers) {
    pthread_mutex_lock(&workers->mutex);
    Workload load = workers->load;
    pthread_mutex_unlock(&workers->mutex);
    return load;
}
