/* A solution as users see it: whole walks, in the instance's own numbers. Items are positions in
 * the instance's lists. */
#pragma once

#include "model/instance.h"

typedef enum { STEP_DRIVE, STEP_SERVE, STEP_STOP, STEP_FACILITY } StepType;

/* As solutions spell them; the list ends in NULL. */
extern const char *const STEP_NAMES[];

typedef struct {
    StepType type;
    int item;                    /* the link, stop or facility; NONE for a drive without links */
    int from, to;                /* nodes; the same for a stop or a facility */
    Direction direction;         /* over the link */
    double time;                 /* when it starts, after any turn and any waiting */
    double load[MAX_DIMENSIONS]; /* on board after it */
} Step;

typedef struct {
    int vehicle, depot;
    double cost, start_time, duration;
    double load[MAX_DIMENSIONS]; /* the demand of all its tasks */
    Step *steps;
    int step_count;
} Route;

typedef enum {
    REASON_UNREACHABLE,
    REASON_NO_RETURN,
    REASON_SKILLS,
    REASON_OVER_CAPACITY,
    REASON_TIME_WINDOW,
    REASON_OVER_DURATION,
    REASON_FLEET_FULL,
    REASON_SKIPPED,
    REASON_COUNT,
} Reason;

/* A link that is served both ways has an entry for each way left out. */
typedef struct {
    bool is_stop;
    int item;
    Direction direction; /* means something only for SERVICE_BOTH */
    Reason reason;
    const char *detail;
} Unserved;

typedef struct {
    Arena arena; /* owns the solution and all that it points to */
    /* cost = service_cost + deadhead_cost + facility_cost + fixed_cost + penalty_cost; turns
     * count as deadhead */
    double cost, service_cost, deadhead_cost, facility_cost, fixed_cost, penalty_cost;
    double duration;               /* of all routes together */
    double overlap, task_distance; /* of the routes' territories */
    double overlap_cost;           /* what the search adds to the cost for compactness */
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

/* NULL when memory runs out. */
Route *solution_copy_routes(const Solution *solution, Arena *arena);

static inline const Need *unserved_need(const Instance *instance, const Unserved *entry) {
    return entry->is_stop ? &instance->stops[entry->item].need : &instance->links[entry->item].need;
}

/* The reason as solutions spell it, such as "no_return". */
const char *reason_name(Reason reason);
