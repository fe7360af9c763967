/* The aggregated relaxation of Belenguer and Benavent 2003, whose variables count the deadhead
 * passes of all routes over each street. Every plan that serves the problem's mandatory tasks gives
 * values to the columns that meet all the cuts and balances, at no more than its cost. Each pass
 * has the cost of the vehicle for which it is cheapest. Sizes, windows, breaks, overtime, skills,
 * priorities, manoeuvres, fleet sizes and the assignment of tasks to routes are left out, which can
 * only lower the bound. */
#pragma once

#include "bound/approaches.h"
#include "graph/problem.h"

/* The resources that tasks consume: the load dimensions, followed by the service time. */
enum { SERVICE_TIME = MAX_DIMENSIONS, MEASURES };

typedef struct {
    int tasks; /* mandatory ones */
    double of[MEASURES];
    Approach approach; /* at most that of any of the tasks */
} Workload;

/* A unit of flow between two vertices, at each of which the flows must balance. The vertices are
 * the junctions and, with turns, also the starts and ends of passes. */
typedef struct {
    int tail, head;
} Passage;

typedef struct {
    int ends[2];
    Passage flows[2]; /* of a pass, by Direction */
    Workload workload;
    int first_column, column_count;
    double cheapest; /* of the columns that are passes */
} Street;

typedef struct {
    Workload workload; /* of its stops and loops */
    bool is_depot, is_facility;
    int first; /* its streets are incident[first] up to the next junction's first */
} Junction;

/* A variable of the linear program. If `is_pass` is set, it counts passes over a street; otherwise
 * it is the share of the street's service that goes in the dearer direction, or with no street it
 * counts turns. No cost is negative. */
typedef struct {
    int street;
    bool is_pass;
    Passage added;
    double cost, upper;
    Passage removed; /* one from a vertex to itself stands for none */
} Column;

/* What the columns' costs measure. By time, the bound is on the sum of all durations. With
 * spread fixed costs, each unit of time pays its share of a route of the longest duration, so the
 * routes need not be counted. Their number is then not rounded up. */
typedef enum { BY_COST, BY_TIME, BY_SPREAD_COST } Valuation;

typedef struct {
    Junction *junctions;
    Street *streets;
    Column *columns;
    int *incident;
    /* By vertex: the serving passes that leave it minus those that arrive, with each task served in
     * its cheaper direction. */
    int *surpluses;
    int task_count, junction_count, street_count, column_count, vertex_count;
    /* The streets from this one on are empty legs, and each route passes over one of them. */
    int first_empty_leg;
    Workload workload; /* of all tasks */
    Valuation valuation;
    bool is_directed; /* else flows mean nothing, and there are no balances */
    bool has_facilities;
    int facility_junctions, routes; /* `routes` is the fewest that any plan has */
    double limits[MEASURES];        /* the largest of any vehicle */
    double constant;                /* what every plan pays whatever the columns are */
    double fixed_cost, visit_cost;  /* the least of a route, and of a facility visit */
    int trips;                      /* the fewest of any plan */
    double most_passes;             /* over any one street in an optimal plan */
} Relaxation;

/* Turns get columns only if there are at most `most_turns`. Otherwise each pass pays for the
 * cheapest turn that can follow it. */
bool relax(Relaxation *relaxation, Arena *arena, const Problem *problem, Valuation valuation,
           double most_turns);

/* Takes it as known that the routes last so long together. Returns whether that takes more routes
 * than was known. */
bool require_duration(Relaxation *relaxation, double duration);

static inline int street_other_end(const Street *street, int junction) {
    return street->ends[street->ends[0] == junction];
}

/* Lowers the junctions' labels as lower_labels does, along every street in both directions. A
 * street is as long as its entry in `lengths` or, if that is NULL, as its cheapest pass. */
bool lower_along_streets(const Relaxation *relaxation, double *labels, const double *lengths);

static inline void workload_add(Workload *sum, const Workload *part, int sign) {
    if (sign > 0 && part->tasks)
        sum->approach = sum->tasks == 0
                            ? part->approach
                            : (Approach){min_real(sum->approach.out, part->approach.out),
                                         min_real(sum->approach.home, part->approach.home)};
    sum->tasks += sign * part->tasks;
    for (int measure = 0; part->tasks && measure < MEASURES; measure++)
        sum->of[measure] += sign * part->of[measure];
}

/* How many vehicles the workload fills in one measure, without rounding. */
static inline double vehicles_filled(const Relaxation *relaxation, const Workload *workload,
                                     int measure) {
    double limit = relaxation->limits[measure];
    return limit > 0 ? workload->of[measure] / limit : 0;
}

/* Whether vehicles unload at the junction, so that a region that contains it has no capacity
 * cut. */
static inline bool is_unloading_point(const Relaxation *relaxation, int junction) {
    return relaxation->has_facilities ? relaxation->junctions[junction].is_facility
                                      : relaxation->junctions[junction].is_depot;
}

/* The fewest trips, and the fewest routes, that can serve the workload. */
int fewest_trips(const Relaxation *relaxation, const Workload *workload);
int fewest_routes(const Relaxation *relaxation, const Workload *workload);

/* The totals of a set of junctions that determine its cut. */
typedef struct {
    Workload workload; /* of the tasks inside it or on its border */
    int crossing;      /* mandatory tasks on its border */
    int depots, facilities;
} Region;

Region region_of_junction(const Relaxation *relaxation, int junction);

/* The number of passes over the region's border that every plan makes, besides serving the
 * mandatory tasks on that border. */
int passes_needed(const Relaxation *relaxation, const Region *region);
