/* A district is an area of the map with the routes that serve it. The search may rearrange the
 * tasks in the area; the rest of those routes is folded into strings, and moves only as such. */
#pragma once

#include "base/random.h"
#include "search/subproblem.h"

/* A whole plan while districts are cut out of it. */
typedef struct {
    const Problem *problem;
    Plan plan;              /* its routes are always feasible */
    RouteMeasure *measures; /* by route */
    int *route_of;          /* by task; NONE if it is left out */
    int *holders;           /* by id: the route that has it, or NONE */
    int *searches;          /* by task: how many districts have had it in their area */
    int *node_tasks;        /* by node: how many tasks touch it */

    /* Districts are numbered from 1 through the whole run. Those from `first_district` on are being
     * searched now, and no two of them share a route or a task. */
    int first_district, last_district;
    int *route_district; /* by route: the last district that had it */
    int *task_district;  /* by task: the last that had it in its area */
    int *queue, *queued; /* room for growing an area */
} Decomposition;

bool decomposition_init(Decomposition *decomposition, Arena *arena, const Problem *problem);

/* How much of its vehicle a route uses up, in load or in time, whichever is more; 0 to 1. */
double route_utilisation(const Decomposition *decomposition, int route);

static inline bool route_is_taken(const Decomposition *decomposition, int route) {
    return decomposition->route_district[route] >= decomposition->first_district;
}

typedef struct {
    int number;
    PlanPart part;
    int *routes; /* in the whole plan */
    int route_count;
    int area_size; /* in tasks */
} District;

bool district_init(District *district, Arena *arena, const Problem *problem);

/* Makes it the next district, with no tasks and no routes. */
void district_begin(District *district, Decomposition *decomposition);

/* Each of these does nothing if another district has the route or the task. A task brings its
 * route, or the one that it is pinned to, and its other passes. A group of tasks that share their
 * days comes whole or not at all. */
void district_add_route(District *district, Decomposition *decomposition, int route);
void district_add_task(District *district, Decomposition *decomposition, int task);

/* Adds up to so many of the routes that have the most room and time to spare. */
void district_add_idle_routes(District *district, Decomposition *decomposition, int count);

/* Adds a few of the routes that are much shorter than the mean, if there are any. */
void district_add_short_routes(District *district, Decomposition *decomposition, Random *random);

/* The task that has been searched least, of those that no district has; NONE if there is none. */
int district_choose_centre(const Decomposition *decomposition, Random *random);

/* The task of a random visit in the longest route that no district has. NONE if there is no such
 * route, or if the visit is to a facility. */
int district_centre_of_longest(const Decomposition *decomposition, Random *random);

/* The same in a route whose duration is far from the mean. */
int district_centre_of_uneven(const Decomposition *decomposition, Random *random);

/* Adds the tasks nearest to the centre, up to so many, from up to so many routes. */
void district_grow(District *district, Decomposition *decomposition, int centre, int most_tasks,
                   int most_routes);

/* Fills in the routes of the district's part, and their folds. A coarse district also folds the
 * chains in its area: streets that follow each other with no junction between them. */
void district_cut_out(District *district, const Decomposition *decomposition, bool is_coarse);
