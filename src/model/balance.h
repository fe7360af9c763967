/* What the option `balance` makes the search pay for uneven routes. */
#pragma once

#include <math.h>

/* The price of a route's duration rises with the square of its difference from the mean. Below this
 * share of the mean it rises only in step, or wasting time would pay. */
#define BALANCE_BAND 0.1

/* At balance 1, a unit of imbalance costs this many times the plan's cost for a unit of time. */
#define BALANCE_PRICE 1.0

/* A route's imbalance, in units of time. With the duration added, it never falls as the route gets
 * longer. */
static inline double balance_deviation(double duration, double mean) {
    double band = BALANCE_BAND * mean;
    double excess = duration - mean;
    return excess < -band ? -excess - band / 2 : excess * excess / fmax(2 * band, 1e-300);
}

/* The price of a unit of imbalance, in a plan whose routes together have this cost and duration. */
static inline double balance_price(double balance, double cost, double duration) {
    return duration > 0 ? BALANCE_PRICE * balance * cost / duration : 0;
}
