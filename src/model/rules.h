/* The rules that an instance and its options use, so that a solver can refuse what it cannot
 * honour. */
#pragma once

#include <stddef.h>

#include "model/instance.h"
#include "model/options.h"

typedef enum {
    RULE_STREETS, /* required links */
    RULE_STOPS,   /* point stops */
    RULE_SEVERAL_DEPOTS,
    RULE_ONE_WAY,       /* one-way links */
    RULE_WINDY,         /* a cost or time that differs by direction, in links or in a matrix */
    RULE_VEHICLE_COUNT, /* a limited fleet */
    RULE_MIXED_FLEET,   /* several types at one depot, or types that differ between depots */
    RULE_FIXED_COST,
    RULE_MAX_DURATION,
    RULE_FACILITIES,
    RULE_DELIVER, /* facilities with the flow "deliver" */
    RULE_TURNS,   /* turns at a node, turn_costs or u_turns */
    RULE_KERBS,   /* a link's `service` */
    RULE_SEVERAL_CAPACITIES,
    RULE_SKILLS,
    RULE_END_DEPOT,
    RULE_SHIFT,
    RULE_DEPOT_CAPACITY,
    RULE_TIME_WINDOWS,
    RULE_OPTIONAL_TASKS,
    RULE_CLOSED_LINKS,
    RULE_SIZE_LIMITS, /* a link that some vehicle is too large for */
    RULE_VIA_LINKS,
    RULE_COST_FACTOR,
    RULE_TIME_COST,
    RULE_OVERTIME,
    RULE_SPEED_FACTOR,
    RULE_BREAKS,
    RULE_OPEN_END,
    RULE_SEVERAL_WINDOWS, /* of one task or facility */
    RULE_FACILITY_HOURS,
    RULE_PRIORITIES,
    RULE_PASSES,
    RULE_REVERSE_DEMAND,
    RULE_PINNED_TASKS, /* a task's `route` */
    RULE_DAYS,
    RULE_OBJECTIVE, /* one other than the cost */
    RULE_COMPACTNESS,
    RULE_BALANCE,
    RULE_CHANGE_COST,
    RULE_START_FROM,
    RULE_COUNT,
} Rule;

typedef uint64_t Rules;
#define RULE(name) ((Rules)1 << RULE_##name)
#define ALL_RULES (((Rules)1 << RULE_COUNT) - 1)

/* The rule as /v1/solvers lists it, such as "time_windows". */
const char *rule_name(Rule rule);

/* Whether the rule is used and, if so, the JSON pointer of its first use: into the instance
 * ("/links/3/time_window") or to an option ("/objective"). Never true for RULE_START_FROM, which
 * only the request knows of. */
bool rule_is_used(Rule rule, const Instance *instance, const Options *options, char *pointer,
                  size_t pointer_size);
