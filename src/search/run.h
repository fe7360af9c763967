/* One run of a solver: what it is given, when it has to stop, and its best plan so far. Only the
 * thread that called the solver may use these functions; others watch `deadline`. */
#pragma once

#include "base/random.h"
#include "search/plan.h"

typedef struct Run {
    const Problem *problem;
    const Options *options;
    Arena arena; /* a solver may allocate here too; it is freed after the run */
    Oracle oracle;
    Random random;
    Deadline deadline;
    double began;
    bool replans; /* `best` begins as an earlier plan, which the user would like to stay near */

    int64_t iterations; /* the solver counts them */
    Plan best;
    Score score; /* of `best`; NO_SCORE until there is one */
    int64_t improvements;
    Cost good_enough; /* a complete plan that costs no more ends the run */

    void (*report)(void *context, struct Run *run);     /* called whenever the solver checks in */
    void (*first_plan)(void *context, struct Run *run); /* called once `best` is first set */
    void (*immigrate)(void *context, struct Run *run);  /* may offer a plan from elsewhere */
    void *context;

    int *route_of; /* the rest is room for judging plans */
    Day *task_days;
    int *fleet_use;
    bool *id_use;
    Time *durations;
    Loads *depot_loads;
} Run;

/* False when memory runs out; call run_free either way. */
bool run_init(Run *run, const Problem *problem, const Options *options, Deadline deadline);
void run_free(Run *run);

/* The plan's score, or NO_SCORE if it breaks a rule. Tasks that it lacks are left out. */
Score run_judge(Run *run, const Plan *plan);

/* Keeps a copy if the plan breaks no rule and is the best so far, and says so. */
bool run_offer(Run *run, const Plan *plan);

/* Like run_offer, but also keeps a plan that is only as good as the best. */
bool run_prefer(Run *run, const Plan *plan);

/* Whether the time is up or the run is cancelled: for use within an iteration. */
bool run_is_cut_short(Run *run);

static inline double run_param(const Run *run, int index) {
    return run->options->params[index];
}

/* A cost in the user's own numbers. */
static inline double run_user_cost(const Run *run, Cost cost) {
    return (double)cost / run->problem->paths.units.cost.factor;
}

/* Whether a plan from another search has just become the best. No other thread may be at work. */
bool run_takes_immigrant(Run *run);

/* Reports progress, if that is due. */
void run_report(Run *run);

/* Whether the time or the iterations are used up, the best is good enough, or the run is cancelled.
 * Ask at least every few milliseconds: this is also when progress gets reported. */
bool run_is_over(Run *run);

/* The share of the run that is done, from 0 to 1. With an iteration limit the clock plays no part
 * while the iterations are on course to end in half the time, so such runs repeat exactly. */
double run_progress(const Run *run);
