/* The work of a plan, day by day. */
#pragma once

#include "model/solution.h"

typedef struct {
    int routes;
    double cost, duration, distance;
    double load[MAX_DIMENSIONS];
} DayTotals;

/* The sums over the routes of one day. */
DayTotals day_totals(const Solution *solution, int day);

/* The longest day's duration less the shortest one's, of the days on which some vehicle works. */
double day_spread(const Instance *instance, const Solution *solution);
