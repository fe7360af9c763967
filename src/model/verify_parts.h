/* What the verifier's files share. Everyone else includes verify.h. */
#pragma once

#include <math.h>

#include "model/verify.h"

/* One way over a link. */
typedef struct {
    int link;
    Direction direction;
} Pass;

typedef struct {
    Turn *turns;    /* sorted by from_link, via and to_link */
    int *first_way; /* by node, into `ways_out`; only when U-turns need a dead end */
    Pass *ways_out;
} Junctions;

typedef struct {
    const Instance *instance;
    Solution *solution;
    Faults *faults;
    bool check_claims, valid;
    int route, step; /* where the replay is, or NONE */

    Arena arena;
    Junctions junctions;
    int *serving_route; /* by task slot: the serving route's position plus one, or 0 */
    double *depot_load; /* MAX_DIMENSIONS a depot */
} Verifier;

/* Floating-point sums depend on their order, so limits and costs are compared with a small
 * tolerance. */
static inline bool within_limit(double value, double limit) {
    return value <= limit + 1e-6 + 1e-9 * fabs(limit);
}

static inline bool costs_agree(double stated, double measured) {
    return fabs(stated - measured) <= 1e-3 + 1e-6 * fabs(measured);
}

static inline bool in_list(int index, int count) {
    return index >= 0 && index < count;
}

/* A link has two task slots, of which only SERVICE_BOTH uses the second. The stops follow. */
static inline size_t link_slot(const Instance *instance, int link, Direction direction) {
    return 2 * (size_t)link +
           (instance->links[link].service == SERVICE_BOTH && direction == BACKWARD);
}

static inline size_t stop_slot(const Instance *instance, int stop) {
    return 2 * (size_t)instance->link_count + (size_t)stop;
}

/* Records a broken rule at `field` ("/cost", or "") of the current step, route or solution, and
 * returns false. */
bool verify_broken(Verifier *verifier, const char *field, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For messages: " in dimension 2", or nothing when there is only one. */
const char *verify_dimension_phrase(const Instance *instance, int dimension);

/* False when memory runs out. */
bool verify_index_junctions(Verifier *verifier);

/* Returns the turn's cost and time. A turn that is not allowed is recorded as a broken rule. */
Effort verify_turn(Verifier *verifier, Pass in, Pass out);

/* Whether every position in the route is in its list, and every step matches its item. */
bool verify_references(Verifier *verifier, Route *route);

/* Drives a route whose references are sound, and adds its costs to the solution's. */
void verify_drive(Verifier *verifier, Route *route);
