/* A link's costs and times as files give them, and their defaults. */
#pragma once

#include "model/instance.h"

/* Each one's default depends only on those before it. */
typedef enum {
    EFFORT_COST,
    EFFORT_REVERSE_COST,
    EFFORT_TIME,
    EFFORT_REVERSE_TIME,
    EFFORT_SERVICE_COST,
    EFFORT_REVERSE_SERVICE_COST,
    EFFORT_SERVICE_TIME,
    EFFORT_REVERSE_SERVICE_TIME,
    EFFORT_FIELDS,
} EffortField;

extern const char *const EFFORT_NAMES[EFFORT_FIELDS];

/* NAN where a number is not given. */
typedef struct {
    double of[EFFORT_FIELDS];
} GivenEfforts;

GivenEfforts efforts_from_cost(double cost);
void link_set_efforts(Link *link, const GivenEfforts *given);
double link_effort(const Link *link, EffortField field);
