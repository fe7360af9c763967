/* A solution as users see it: whole walks, in the instance's own numbers. Items are positions in
 * the instance's lists. */
#pragma once

#include "model/instance.h"

typedef enum { STEP_DRIVE, STEP_SERVE, STEP_STOP, STEP_FACILITY, STEP_BREAK } StepType;

/* As solutions spell them; the list ends in NULL. */
extern const char *const STEP_NAMES[];

typedef struct {
    StepType type;
    int item;     /* the link, stop or facility; NONE for a break, or a drive without links */
    int from, to; /* nodes; the same for a stop, a facility or a break */
    Direction direction;         /* over the link */
    double time;                 /* when it starts, after any turn and any waiting */
    double load[MAX_DIMENSIONS]; /* on board after it */
} Step;

typedef struct {
    const char *id, *name; /* the name may be NULL, and so may the id until the routes are named */
    bool locked;           /* re-planning leaves it as it is */
    int vehicle, depot;
    double cost, start_time, duration;
    double distance; /* what its passes and hops would cost without serving, before any rates */
    double waiting, break_time;  /* parts of the duration */
    int trips;                   /* runs of tasks between facility visits */
    double load[MAX_DIMENSIONS]; /* the demand of all its tasks */
    Step *steps;
    int step_count;
} Route;

typedef enum {
    REASON_CLOSED,
    REASON_UNREACHABLE,
    REASON_NO_RETURN,
    REASON_TOO_LARGE,
    REASON_SKILLS,
    REASON_OVER_CAPACITY,
    REASON_TIME_WINDOW,
    REASON_OVER_DURATION,
    REASON_FLEET_FULL,
    REASON_SKIPPED,
    REASON_COUNT,
} Reason;

/* A link that is served both ways has an entry for each way left out, however many passes that
 * takes. */
typedef struct {
    bool is_stop;
    int item;
    Direction direction; /* means something only for SERVICE_BOTH */
    Reason reason;
    const char *detail;
} Unserved;

typedef struct Solution {
    Arena arena; /* owns the solution and all that it points to */
    /* cost = service_cost + deadhead_cost + facility_cost + fixed_cost + penalty_cost + time_cost +
     * overtime_cost; turns count as deadhead */
    double cost, service_cost, deadhead_cost, facility_cost, fixed_cost, penalty_cost;
    double time_cost, overtime_cost;

    double duration;               /* of all routes together */
    double overlap, task_distance; /* of the routes' territories */
    double overlap_cost;           /* what the search adds to the cost for compactness */
    double missing;                /* the mandatory tasks left out, each weighted by its priority */
    double lower_bound;            /* NAN if there is none */
    bool replanned;
    int moved_tasks; /* set only if replanned */
    bool complete, final;
    const char *solver;
    uint64_t seed;
    int64_t iterations;

    Route *routes;
    Unserved *unserved;
    const char **warnings;
    int route_count, unserved_count, warning_count;
} Solution;

/* An empty solution, or NULL. */
Solution *solution_new(void);
void solution_free(Solution *solution);

bool solution_is_optimal(const Solution *solution);

/* The cost's excess over the lower bound, as a share of that bound; NAN if it is not known. */
double solution_gap(const Solution *solution);

bool solution_has_locked_routes(const Solution *solution); /* which may be NULL */

/* With their steps, ids and names. NULL when memory runs out. */
Route *solution_copy_routes(const Solution *solution, Arena *arena);

static inline const Need *unserved_need(const Instance *instance, const Unserved *entry) {
    return entry->is_stop ? &instance->stops[entry->item].need : &instance->links[entry->item].need;
}

/* What the step serves; NULL if it is neither a stop nor a serving pass. */
static inline const Need *step_need(const Instance *instance, const Step *step) {
    if (step->type == STEP_STOP)
        return &instance->stops[step->item].need;
    return step->type == STEP_SERVE ? &instance->links[step->item].need : NULL;
}

/* For a step that serves a task. */
static inline const double *step_demand(const Instance *instance, const Step *step) {
    return step->type == STEP_STOP ? instance->stops[step->item].need.demand
                                   : link_demand(&instance->links[step->item], step->direction);
}

/* The reason as solutions spell it, such as "no_return". */
const char *reason_name(Reason reason);
