/* What the verifier's files share. Everyone else includes verify.h. */
#pragma once

#include <math.h>

#include "model/route_ids.h"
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
    int *first_manoeuvre,
        *next_manoeuvre; /* lists by last link, of positions plus one; NULL if there are none */
} Junctions;

/* The passes that a task has had on one day. */
typedef struct Visit {
    int day, passes, first_route;
    struct Visit *next;
} Visit;

/* How a task has been served so far. */
typedef struct {
    Days days;
    Visit *visits; /* one for each of them */
} Served;

typedef struct {
    const Instance *instance;
    Solution *solution;
    Faults *faults;
    bool check_claims;
    bool is_partial; /* other routes may serve what these do not */
    bool valid;
    int route, step; /* where the replay is, or NONE */

    Arena arena;
    Junctions junctions;
    RouteIds route_ids;
    Served *served; /* by task slot */
    int *trail; /* the links that the route has passed since its depot or last facility; only with
                   manoeuvres */
    double *depot_load; /* MAX_DIMENSIONS for each day and depot */
} Verifier;

/* A vehicle on its way. */
typedef struct {
    Verifier *verifier;
    const Instance *instance;
    const Vehicle *vehicle;
    Route *route;
    int node;
    Pass heading; /* its link is NONE when the vehicle may leave in any direction */
    int trail_length;
    double clock, cost;
    int breaks_taken;
    int priority;                /* of the last task that had one */
    double load[MAX_DIMENSIONS]; /* served since the last facility */
    bool on_trip;                /* it has served a task since the last facility */
    bool overloaded;             /* reported once a trip */
    int first_visit, last_visit; /* steps that serve or visit a facility, or NONE */
} Drive;

/* `account` is the part of the solution's cost that pays. */
static inline void drive_spend(Drive *drive, Effort effort, double *account) {
    drive->cost += effort.cost;
    drive->clock += effort.time;
    *account += effort.cost;
}

static inline double *verify_depot_load(const Verifier *verifier, int depot, int day) {
    size_t place = (size_t)day * (size_t)verifier->instance->depot_count + (size_t)depot;
    return &verifier->depot_load[place * MAX_DIMENSIONS];
}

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

/* The same for the manoeuvres that end with the last link of the trail. */
Effort verify_manoeuvres(Verifier *verifier, int trail_length);

/* Whether every position in the route is in its list, and every step matches its item. */
bool verify_references(Verifier *verifier, Route *route);

/* Drives a route whose references are sound, and adds its costs to the solution's. */
void verify_drive(Verifier *verifier, Route *route);

/* Each waits for the window of the step's task, and checks all that the task asks of the route. */
void verify_begin_street(Drive *drive, const Step *step);
void verify_begin_stop(Drive *drive, const Step *step);

/* Records a pass of the current route over a task that takes so many `passes` a day. */
void verify_count_pass(Verifier *verifier, const char *kind, const char *id, size_t slot,
                       int passes);

/* After the last route: checks the days and passes of the tasks that are served. */
void verify_schedules(Verifier *verifier);

/* Checks that `unserved` lists the other tasks, adds their penalties and sets `complete`. */
void verify_left_out(Verifier *verifier);

/* After the last step: checks the first or last facility visit, and sets the loads of a delivery.
 */
void verify_flow(const Drive *drive);

/* Sets the clock to the start of the route, which must be in the shift. */
void verify_start(Drive *drive);

/* Waits for the first window that is not yet closed. `kind` and `id` are for the message. */
void verify_windows(Drive *drive, Windows windows, const char *kind, const char *id);

void verify_break(Drive *drive, Step *step);

/* After the last step: checks the duration and the breaks, and pays for the time. */
void verify_end(Drive *drive);
