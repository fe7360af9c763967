#include "formats/efforts.h"

#include <math.h>

const char *const EFFORT_NAMES[EFFORT_FIELDS] = {
    "cost",         "reverse_cost",         "time",         "reverse_time",
    "service_cost", "reverse_service_cost", "service_time", "reverse_service_time",
};

GivenEfforts efforts_from_cost(double cost) {
    return (GivenEfforts){{cost, NAN, NAN, NAN, NAN, NAN, NAN, NAN}};
}

/* A missing reverse value takes the forward value, and the fallback only if that is missing too. */
static double given_or(const GivenEfforts *given, EffortField forward, int direction,
                       double fallback) {
    double value =
        isnan(given->of[forward + direction]) ? given->of[forward] : given->of[forward + direction];
    return isnan(value) ? fallback : value;
}

void link_set_efforts(Link *link, const GivenEfforts *given) {
    for (int direction = FORWARD; direction <= BACKWARD; direction++) {
        double cost = given_or(given, EFFORT_COST, direction, 0);
        double service_cost = given_or(given, EFFORT_SERVICE_COST, direction, cost);
        double service_time = given_or(given, EFFORT_TIME, direction, service_cost);
        link->drive[direction] = (Effort){cost, given_or(given, EFFORT_TIME, direction, cost)};
        link->serve[direction] =
            (Effort){service_cost, given_or(given, EFFORT_SERVICE_TIME, direction, service_time)};
    }
}

double link_effort(const Link *link, EffortField field) {
    Effort effort = (field < EFFORT_SERVICE_COST ? link->drive : link->serve)[field % 2];
    return field / 2 % 2 ? effort.time : effort.cost;
}
