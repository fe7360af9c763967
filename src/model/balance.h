/* What the option `balance` makes the search pay for uneven routes. */
#pragma once

#include <math.h>

/* A route's imbalance rises with the square of its difference from the mean duration. At this share
 * of the mean it rises as fast as the difference does. */
#define BALANCE_BAND 0.03

/* The imbalance of a short route rises at most so many times as fast as the difference. */
#define BALANCE_STEEPEST 2.5

/* A route that is more than BALANCE_LONG bands too long pays BALANCE_LONG_PRICE times more for the
 * square of the rest, since the longest day is the one that crews notice. */
#define BALANCE_LONG 1.5
#define BALANCE_LONG_PRICE 10.0

/* At balance 1, a unit of imbalance costs this many times the plan's cost for a unit of time. */
#define BALANCE_PRICE 1.3

/* A day's imbalance is measured like a route's, from its share of the whole, and counts this much.
 */
#define BALANCE_OF_DAYS 0.25

/* A route's imbalance, in units of time. */
static inline double balance_deviation(double duration, double mean) {
    double band = BALANCE_BAND * mean;
    double excess = duration - mean;
    if (excess < -BALANCE_STEEPEST * band)
        return BALANCE_STEEPEST * (-excess - BALANCE_STEEPEST * band / 2);
    double beyond = fmax(excess - BALANCE_LONG * band, 0);
    return (excess * excess + BALANCE_LONG_PRICE * beyond * beyond) / fmax(2 * band, 1e-300);
}

/* The imbalance with a price on time itself, so that the sum never falls as a route gets longer.
 * Without that, the search pads short routes with needless detours. */
static inline double balance_with_duration(double duration, double mean) {
    return BALANCE_STEEPEST * duration + balance_deviation(duration, mean);
}

/* The price of a unit of imbalance, in a plan whose routes together have this cost and duration. */
static inline double balance_price(double balance, double cost, double duration) {
    return duration > 0 ? BALANCE_PRICE * balance * cost / duration : 0;
}
