/* The search of a plan by districts goes in rounds. In each, every thread gets a district, makes a
 * subproblem of it, and searches that; then the new routes replace the old. */
#pragma once

#include "solvers/auto/district.h"
#include "solvers/auto/threads.h"

/* What one thread is to do in a round, and what came of it. */
typedef struct {
    District district;
    Subproblem subproblem;
    Prices prices;                         /* they carry over from one district to the next */
    int most_routes;                       /* its share of the limit */
    double mean_duration, imbalance_price; /* see draft_set_balance */
    DraftDay days[MAX_DAYS];
    Time target; /* see Draft */
    bool searched;
    bool failed; /* for lack of memory */
    Plan result;
    RouteMeasure *measures; /* by route of the result */
} Assignment;

typedef struct Rounds Rounds;

/* Searches a district that the annealer has loaded, and returns a feasible plan of it. */
typedef const Plan *DistrictSearch(void *context, Worker *worker, Annealer *annealer);

struct Rounds {
    ThreadPool *pool;
    Arena arena;
    Decomposition decomposition;
    Assignment *assignments; /* by worker */
    int assigned;            /* in this round */
    Plan next_plan;
    /* The first plan may have more routes than there are vehicles, since the search saves some. */
    int surplus_routes;
    int *spare_vehicles; /* by Fleet.owner; below 0 where there is a surplus */
    Ranked *route_order;
    Loads *depot_rooms;
    DistrictSearch *search;
    void *context;
};

/* Whether districts can get tables of their own quickly enough. */
bool rounds_are_possible(const Problem *problem);

/* Starts from the run's best plan. `rounds` must not move afterwards. Call rounds_free even if this
 * fails. */
bool rounds_init(Rounds *rounds, ThreadPool *pool);
void rounds_free(Rounds *rounds);

/* Goes on from another plan, which is feasible but for surplus routes. */
void rounds_load(Rounds *rounds, const Plan *plan);

/* Offers the run the plan, without the least important routes of the fleets that have a surplus.
 * False when memory runs out. */
bool rounds_offer(Rounds *rounds);

/* Removes the surplus routes from the plan, so that their tasks are left out. False likewise. */
bool rounds_drop_surplus(Rounds *rounds);

/* The next worker's district for this round, empty; NULL if every worker has one. The caller fills
 * it and cuts it out. */
District *rounds_assign(Rounds *rounds);

/* Searches the districts, puts their routes into the plan, and begins a new round. False when
 * memory runs out. */
bool rounds_search(Rounds *rounds, DistrictSearch *search, void *context);
