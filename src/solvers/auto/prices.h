/* What the search pays beside the cost: for broken rules, for tasks left out, and for routes that
 * overlap or run long. Moves see only these prices, and know nothing of the rules behind them. */
#pragma once

#include "search/draft.h"
#include "solvers/auto/tuning.h"

/* Once in `period` iterations, each price of excess changes by at most the fraction `step`. The aim
 * is that `feasible_share` of the iterations end without excess. */
typedef struct {
    int period;
    double step, feasible_share;
} Adaptation;

/* Steady prices let a plan converge. Oscillating prices drive it in and out of excess, which helps
 * a small plan to reach another number of routes but would keep a large one from converging. */
#define STEADY_PRICES ((Adaptation){PRICING_PERIOD, PRICE_STEP, FEASIBLE_SHARE})
#define GOAL_PRICES ((Adaptation){OSCILLATING_PERIOD, OSCILLATING_STEP, 0.5})
#define OSCILLATING_PRICES \
    ((Adaptation){OSCILLATING_PERIOD, OSCILLATING_STEP, OSCILLATING_FEASIBLE_SHARE})

typedef struct {
    double excess[EXCESS_KINDS]; /* of a unit */
    double first_excess[EXCESS_KINDS];
    double missing;     /* of a mandatory task left out: more than any plan costs */
    double prohibitive; /* of a unit of excess under strict prices: more than that of any task */
    double change;      /* of a task that leaves its earlier route */
    double overlap;     /* of a split pair, at this temperature */
    double overrun;     /* of a unit of time past the draft's target */
    double trip_use, route_use; /* of a unit of each */
    double cost_per_time;       /* on average */
    bool waives_fixed_costs;    /* while a goal that needs more vehicles comes first */
    bool strict;                /* no excess is worth its price */

    Adaptation adaptation;
    /* Iterations since the prices changed: all, those with each excess, and those with none. */
    int iterations, exceeded[EXCESS_KINDS], feasible;
} Prices;

Prices prices_for(const Problem *problem, Oracle *oracle);
void prices_reset(Prices *prices);
void prices_raise(Prices *prices, double factor); /* those of excess */

/* Counts an iteration that has left the draft as it is now. */
void prices_adapt(Prices *prices, const Draft *draft);

static inline double price_of_excess(const Prices *prices, int kind) {
    return prices->strict ? prices->prohibitive : prices->excess[kind];
}

static inline Cost price_of_vehicle(const Prices *prices, const Fleet *fleet) {
    return prices->waives_fixed_costs ? 0 : fleet->fixed_cost;
}

/* By how much the priced totals have risen. */
static inline double price_of_change(const Prices *prices, const Totals *before,
                                     const Totals *now) {
    double rise = (double)(now->cost - before->cost) +
                  prices->missing * (double)(now->missing - before->missing);
    rise += (double)(now->imbalance - before->imbalance) +
            prices->change * (double)(now->changes - before->changes);
    rise += prices->overlap * (double)(now->split_pairs - before->split_pairs) +
            prices->overrun * (double)(now->overrun - before->overrun);
    rise += prices->trip_use * (double)(now->trip_use - before->trip_use) +
            prices->route_use * (double)(now->route_use - before->route_use);
    if (prices->waives_fixed_costs)
        rise -= (double)(now->fixed_costs - before->fixed_costs);
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        rise += price_of_excess(prices, kind) * (double)(now->excess[kind] - before->excess[kind]);
    return rise;
}

/* The price that a task adds in any slot of the trip; INFINITY if the route may not serve it. */
double price_of_joining(const Prices *prices, const Draft *draft, int task, int trip);

/* The same for a trip of its own in a route, and for a new route of the fleet if the route is NONE.
 */
double price_of_starting(const Prices *prices, const Draft *draft, int task, const Fleet *fleet,
                         int route);

/* What more time in a route adds, beyond the costs of paths and visits. */
typedef struct {
    double excess;
    Cost cost; /* of waiting, breaks, overtime and imbalance; below 0 if the route waits less */
} TimePrice;

TimePrice price_of_addition(const Prices *prices, Draft *draft, int after, Addition addition);
TimePrice price_of_new_route(const Prices *prices, const Draft *draft, const Fleet *fleet,
                             Time busy, Schedule route);
