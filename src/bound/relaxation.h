/* All routes added up: how often each street is driven without serving it (Belenguer and Benavent
 * 2003). Every plan that serves the problem's mandatory tasks gives values to the columns that meet
 * all the cuts and balances, at no more than its cost. Turns, windows, skills, fleet sizes and
 * which route does what are left out, and leaving a rule out can only lower the bound. */
#pragma once

#include "graph/problem.h"

/* What tasks use up: the loads, and then the time of serving. */
enum { SERVICE_TIME = MAX_DIMENSIONS, MEASURES };

typedef struct {
    int tasks; /* mandatory ones */
    double of[MEASURES];
} Workload;

typedef struct {
    int ends[2];
    Workload workload;
    int first_column, column_count;
    double cheapest; /* of the columns that are passes */
} Street;

typedef struct {
    Workload workload; /* of its stops and loops */
    bool is_depot, is_facility;
    int surplus; /* serving passes that leave it, less those that arrive, each its cheaper way */
    int first;   /* its streets are incident[first] up to the next junction's first */
} Junction;

/* A number of passes over a street; or, if it is no pass, the share of its service that goes the
 * dearer way. No cost is negative. */
typedef struct {
    int street;
    bool is_pass;
    int flow; /* what it adds to the flow from ends[0] to ends[1] */
    double cost, upper;
} Column;

typedef struct {
    Junction *junctions;
    Street *streets;
    Column *columns;
    int *incident;
    int junction_count, street_count, column_count;
    bool is_directed; /* else flows mean nothing, and there are no balances */
    bool has_facilities;
    int facility_junctions, routes; /* the second is the fewest that any plan has */
    double limits[MEASURES];        /* the largest of any vehicle */
    double constant;                /* what every plan pays whatever the columns are */
    double most_passes;             /* that a best plan needs over any one street */
} Relaxation;

bool relax(Relaxation *relaxation, Arena *arena, const Problem *problem);

static inline int street_other_end(const Street *street, int junction) {
    return street->ends[street->ends[0] == junction];
}

static inline void workload_add(Workload *sum, const Workload *part, int sign) {
    sum->tasks += sign * part->tasks;
    for (int measure = 0; part->tasks && measure < MEASURES; measure++)
        sum->of[measure] += sign * part->of[measure];
}

/* The fewest trips, and the fewest routes, that can bear it. */
int fewest_trips(const Relaxation *relaxation, const Workload *workload);
int fewest_routes(const Relaxation *relaxation, const Workload *workload);

/* A set of junctions, as far as its cut depends on it. */
typedef struct {
    Workload workload; /* of all that touches it */
    int crossing;      /* mandatory tasks on its border */
    int depots, facilities;
} Region;

/* The passes over its border that every plan makes besides those tasks. */
int passes_needed(const Relaxation *relaxation, const Region *region);
