/* What a type of vehicle makes of the instance's links, costs and times. The time of driving and
 * working is paid where it is spent, so that a least-cost path is the cheapest with wages counted.
 */
#pragma once

#include <math.h>

#include "model/instance.h"

static inline bool vehicle_fits_link(const Vehicle *vehicle, const Link *link) {
    bool fits = true;
    for (int kind = 0; kind < SIZE_KINDS; kind++)
        fits &= vehicle->size[kind] <= link->max_size[kind];
    return fits;
}

/* A stop, or a facility visit. */
static inline Effort effort_of_work(Rates rates, Effort effort) {
    return (Effort){effort.cost + rates.time_cost * effort.time, effort.time};
}

/* A serving pass, or a turn. */
static inline Effort effort_of_move(Rates rates, Effort effort) {
    return effort_of_work(rates, (Effort){rates.cost_factor * effort.cost, effort.time});
}

/* A pass or a hop without serving. A hop that does not exist stays infinite. */
static inline Effort effort_of_drive(Rates rates, Effort effort) {
    if (isinf(effort.cost))
        return effort;
    return effort_of_move(rates, (Effort){effort.cost, effort.time / rates.speed_factor});
}
