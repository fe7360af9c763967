/* One trajectory of simulated annealing over ruin and recreate (SISR: Christiaens and Vanden Berghe
 * 2020). An iteration may first reshape whole routes, then removes strings of neighbouring tasks
 * and puts each back where it costs least. Capacities and times may be broken at a price. */
#pragma once

#include "base/random.h"
#include "base/ranking.h"
#include "search/draft.h"
#include "search/facilities.h"
#include "search/orient.h"
#include "solvers/auto/tuning.h"

/* What the search needs to know of a task again and again. */
typedef struct {
    double size;   /* its largest share of a vehicle */
    Cost alone;    /* the cheapest way to and from a depot */
    Cost at_least; /* that inserting it adds, wherever that is */
} TaskFacts;

/* Every period, a price moves by up to the step, until this share of iterations has no excess. */
typedef struct {
    int period;
    double step, feasible_share;
} Pricing;

/* Steady prices let a plan settle. Oscillating ones shake it, which gets a small plan to another
 * number of routes but would keep a large one from cooling. */
#define STEADY_PRICING ((Pricing){PRICING_PERIOD, PRICE_STEP, FEASIBLE_SHARE})
#define GOAL_PRICING ((Pricing){OSCILLATING_PERIOD, OSCILLATING_STEP, 0.5})
#define OSCILLATING_PRICING \
    ((Pricing){OSCILLATING_PERIOD, OSCILLATING_STEP, OSCILLATING_FEASIBLE_SHARE})

typedef struct {
    const Problem *problem;
    Oracle *oracle;
    Draft draft;
    Random random;
    TaskFacts *facts;
    double one_way_share; /* of the tasks that a reversed route would still serve the old way */

    int *members; /* the tasks that the draft is about */
    int member_count;
    int seed_count; /* an iteration starts from one of the first so many members */

    Objective objective; /* by which its best is kept */
    Pricing pricing;
    double prices[EXCESS_KINDS]; /* of a unit of excess */
    double first_prices[EXCESS_KINDS];
    double missing_price; /* of a mandatory task left out: more than any plan costs */
    double overlap_price; /* of a pair of adjacent_tasks in different routes, at this temperature */
    double stretch_price; /* of a unit of time past the draft's target */
    double cost_per_time; /* on average */
    bool building;        /* the first plan */
    bool strict;          /* no excess at any price */
    /* Iterations since the prices changed: all, those with each excess, and those with none. */
    int since_pricing, exceeded[EXCESS_KINDS], feasible;

    Plan best; /* since the draft was loaded */
    Score score;
    int64_t saving_credit;

    /* Room for one iteration. */
    Ranked *removed;
    int removed_count;
    int *slots;
    uint32_t *listed, listings; /* by visit, the last list of slots that had it */
    bool uses_avx2;
    int *strings[3];
    int64_t *ruined; /* by trip, the last iteration that took a string from it */
    int64_t iteration;
    Placer placer;
    Orienter orienter;
} Annealer;

bool annealer_init(Annealer *annealer, Arena *arena, const Problem *problem, Oracle *oracle,
                   uint64_t seed);

/* Makes the plan, with the tasks that it lacks left out, the draft, and its best if feasible. */
void annealer_load(Annealer *annealer, const Plan *plan);

/* After the draft was changed from outside: searches all its tasks, and forgets the old best. */
void annealer_begin(Annealer *annealer);

/* Inserts the tasks left out wherever they can go. False if the deadline, which may be NULL, was
 * cancelled. */
bool annealer_insert_left_out(Annealer *annealer, const Deadline *deadline);

void annealer_reset_prices(Annealer *annealer);
void annealer_iterate(Annealer *annealer, double temperature, int iterations);

/* Keeps the draft as the best if it is. */
void annealer_save(Annealer *annealer);

static inline bool annealer_chance(Annealer *annealer, double probability) {
    return random_unit(&annealer->random) < probability;
}

static inline double annealer_price(const Annealer *annealer, int kind) {
    return annealer->strict ? 4 * annealer->missing_price : annealer->prices[kind];
}

/* By how much the draft's priced totals are above these. */
static inline double annealer_rise(const Annealer *annealer, const Totals *before) {
    const Totals *now = &annealer->draft.totals;
    double rise = (double)(now->cost - before->cost) +
                  annealer->missing_price * (now->missing - before->missing);
    rise += annealer->overlap_price * (double)(now->split_pairs - before->split_pairs) +
            annealer->stretch_price * (double)(now->stretch - before->stretch);
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        rise += annealer_price(annealer, kind) * (double)(now->excess[kind] - before->excess[kind]);
    return rise;
}

static inline bool annealer_accepts(Annealer *annealer, const Totals *before, double allowed) {
    draft_settle(&annealer->draft);
    return !annealer->draft.totals.broken && annealer_rise(annealer, before) <= allowed;
}
