/* One trajectory of simulated annealing over ruin and recreate (SISR: Christiaens and Vanden Berghe
 * 2020). An iteration may first reshape whole routes, then removes strings of neighbouring tasks
 * and puts each back where it costs least. Capacities and times may be broken at a price. */
#pragma once

#include "base/random.h"
#include "base/ranking.h"
#include "search/facilities.h"
#include "search/orient.h"
#include "solvers/auto/prices.h"

/* What the search needs to know of a task again and again. */
typedef struct {
    double size;     /* its largest share of a vehicle */
    Cost round_trip; /* the cheapest way from a depot through it and back */
    double heat;     /* multiplies the temperature of an iteration that starts from it */
} TaskFacts;

typedef struct {
    const Problem *problem;
    Oracle *oracle;
    Draft draft;
    Random random;
    Prices prices;
    TaskFacts *facts;
    double one_way_share; /* of the tasks that a reversed route would still serve the old way */

    int *seeds; /* the tasks that an iteration may start from, in the problem's order */
    int seed_count;

    Objective objective;   /* by which its best is kept */
    bool building;         /* it is building the first plan */
    bool replans;          /* the run began with an earlier plan */
    bool keeps_latest;     /* `best` is the latest feasible draft instead */
    bool ejects;           /* see eject.h */
    bool tries_full_trips; /* at their ends, for a task that finds no room nearby */
    bool uses_avx2;

    Plan best; /* since the draft was loaded */
    Score score;
    int64_t saving_credit; /* the visits that it may still copy into `best` */

    /* Room for one iteration. */
    Ranked *removed;
    int removed_count;
    Days barred_days; /* of the task that is being inserted */
    int *slots;
    uint32_t *listed, listings; /* by visit, the last list of slots that had it */
    int *strings[3];
    int64_t *ruined; /* by trip, the last iteration that took a string from it */
    int64_t iteration;
    Placer placer;
    Orienter orienter;
} Annealer;

bool annealer_init(Annealer *annealer, Arena *arena, const Problem *problem, Oracle *oracle,
                   const Prices *prices, uint64_t seed);

/* Makes the plan the draft, and its best if it is feasible. The tasks that it lacks are left out.
 */
void annealer_load(Annealer *annealer, const Plan *plan);

/* Call this after the draft was changed from outside. It forgets the old best. */
void annealer_begin(Annealer *annealer);

/* Inserts the tasks left out wherever they can go. False if the deadline, which may be NULL, was
 * cancelled. */
bool annealer_insert_left_out(Annealer *annealer, const Deadline *deadline);

/* The same for a first plan, which may break no rule. */
bool annealer_build(Annealer *annealer, const Deadline *deadline);

void annealer_iterate(Annealer *annealer, double temperature, int iterations);

/* Copies a feasible draft to `best` if it is better, or in any case if `keeps_latest` is set. */
void annealer_save(Annealer *annealer);

/* Whether the task that is being inserted may not join the route, because of its day. */
static inline bool annealer_bars_route(const Annealer *annealer, int route) {
    return annealer->barred_days &&
           days_have(annealer->barred_days, draft_fleet(&annealer->draft, route)->day);
}

static inline bool annealer_chance(Annealer *annealer, double probability) {
    return random_unit(&annealer->random) < probability;
}

/* By how much the draft's priced totals are above these. */
static inline double annealer_rise(const Annealer *annealer, const Totals *before) {
    return price_of_change(&annealer->prices, before, &annealer->draft.totals);
}

static inline bool annealer_accepts(Annealer *annealer, const Totals *before, double allowed) {
    draft_settle(&annealer->draft);
    return !annealer->draft.totals.broken && annealer_rise(annealer, before) <= allowed;
}
