/* Tiny random instances, small enough for the brute force. */
#pragma once

#include "model/rules.h"

/* The rules that need no turns, kerbs, windows or special vehicles. */
#define BASIC_RULES (RULE(TURNS) - 1)

/* Families of further rules, each with those that it most affects. */
#define ROAD_RULES \
    (RULE(CLOSED_LINKS) | RULE(SIZE_LIMITS) | RULE(VIA_LINKS) | RULE(TURNS) | RULE(KERBS))
#define MONEY_RULES \
    (RULE(COST_FACTOR) | RULE(TIME_COST) | RULE(OVERTIME) | RULE(SPEED_FACTOR) | RULE(OPEN_END) | \
     RULE(OPTIONAL_TASKS))
#define CLOCK_RULES \
    (RULE(BREAKS) | RULE(SEVERAL_WINDOWS) | RULE(FACILITY_HOURS) | RULE(TIME_WINDOWS) | RULE(SHIFT))
#define ORDER_RULES \
    (RULE(PRIORITIES) | RULE(PASSES) | RULE(REVERSE_DEMAND) | RULE(PINNED_TASKS) | RULE(KERBS) | \
     RULE(OPTIONAL_TASKS))
#define DAY_RULES \
    (RULE(DAYS) | RULE(KERBS) | RULE(SKILLS) | RULE(DEPOT_CAPACITY) | RULE(OPTIONAL_TASKS))

/* Instance JSON on one line, with at most five serving passes and stops on any day, that uses a
 * random choice of the allowed rules and no others. Networks may have islands, one-way traps, loops
 * and parallel links; with RULE_STOPS some instances have a matrix or a metric instead. The caller
 * frees the text. */
char *random_instance(uint64_t seed, Rules allowed);
