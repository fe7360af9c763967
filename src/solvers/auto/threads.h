/* The threads of one run, each with an annealer of its own. They work in rounds of fixed numbers of
 * iterations and share nothing within a round, so timing never changes the result. */
#pragma once

#include "search/run.h"
#include "solvers/auto/collector.h"

enum { AUTO_AVX2, AUTO_PARAM_COUNT };

typedef struct {
    Run *run;
    bool leads; /* it works on the solver's own thread, and reports progress */
    Oracle *oracle;
    Random random;
    Annealer annealer;    /* of the whole problem, if that is searched */
    bool ejects;          /* as its annealers do, judged by the whole problem */
    Collector *collector; /* NULL unless routes are recombined */
    int64_t iterations;   /* in this round */
    int64_t allowance;    /* the most that the iteration limit leaves it in this round */
} Worker;

/* What the search has reached in its objective, and must keep. */
typedef struct {
    int most_routes;
    Time longest;
} GoalLimits;

typedef struct {
    Run *run;
    Worker **workers;
    int size;
    bool searches_whole; /* the workers have annealers of the whole problem */
    bool is_in_round;
    Prices prices; /* for an annealer to start with */
    GoalLimits limits;
    double rate; /* iterations a second, of all workers */
    double recent_iterations, recent_seconds;
    int64_t last_gain;         /* the run's iterations at its last improvement */
    int64_t improvements;      /* the run's count of improvements at that time */
    bool is_ruled_by_windows;  /* see WINDOWS_COLD */
    double next_recombination; /* as a share of the search */
} ThreadPool;

bool threads_init(ThreadPool *pool, Run *run, bool searches_whole);

/* Calls work(context, worker, index) for every worker, side by side. */
void threads_round(ThreadPool *pool, void (*work)(void *context, Worker *worker, int index),
                   void *context);

/* Whether the run is over or, if the user limited neither time nor iterations, has long stopped
 * improving. */
bool threads_is_done(ThreadPool *pool);

/* The iterations without a gain after which the search ends. The count begins anew for each
 * goal. */
double threads_patience(const ThreadPool *pool);
void threads_renew_patience(ThreadPool *pool);

/* Offers the run each worker's best, which must be a whole plan. */
void threads_offer_bests(ThreadPool *pool);

/* About how many iterations are left until the run's progress reaches `until`. Only between
 * rounds, since the first worker changes the count as it goes. */
double threads_budget(const ThreadPool *pool, double until);

/* Temperatures are in units of the problem's spacing. */
typedef struct {
    double hot, cold;
} Cooling;

/* The temperature after this share of a cooling. */
double cooling_at(Cooling cooling, double share);

bool worker_init_annealer(Worker *worker, Annealer *annealer, Arena *arena, const Problem *problem,
                          Oracle *oracle, const Prices *prices);

/* Anneals a draft; false if the run ended first. */
bool worker_anneal(Worker *worker, Annealer *annealer, Cooling cooling, int64_t iterations);
