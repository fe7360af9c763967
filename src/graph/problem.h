/* The compiled problem that solvers see: tasks, the modes of serving each, fleets, and paths
 * between points, all in scaled integers. Every variant of the instance takes this one form. */
#pragma once

#include "graph/oracle.h"
#include "model/options.h"
#include "model/solution.h"

/* One way to make a visit: to serve a task, to use a facility, or to be at a depot. */
typedef struct {
    int entry, exit; /* points */
    int task;        /* NONE for a facility or a depot */
    int reverse;     /* the mode for a route driven the other way round; itself if there is none */
    Cost cost;
    Time time;
} Mode;

typedef struct {
    int first_mode, mode_count;
    Load demand[MAX_DIMENSIONS];
    Time open, close;
    uint64_t skills;
    Cost penalty;
    bool optional;
    bool is_stop;
    int item;            /* the instance's link or stop */
    Direction direction; /* of a link's first mode; a second one is the other way */
    int nodes[2];        /* its ends; the same for a stop */
} Task;

/* The vehicles of one type at one depot. */
typedef struct {
    int vehicle, depot; /* in the instance */
    int start, end;     /* depot modes */
    int count;          /* or UNLIMITED */
    Load capacity[MAX_DIMENSIONS];
    Time max_duration; /* no longer than the shift */
    Time open, close;  /* the shift */
    Cost fixed_cost;
    uint64_t skills;
} Fleet;

typedef struct {
    Load of[MAX_DIMENSIONS];
} Loads;

enum { MAX_NEIGHBOURS = 64 };

#define MAX_TABLE_BYTES 520e6

typedef struct {
    Arena arena;
    const Instance *instance;
    Paths paths;

    /* Only the tasks that some vehicle can serve alone. Any run of them is a compact area. */
    Task *tasks;
    Mode *modes;
    Fleet *fleets;
    Loads *depot_capacities;
    int task_count, mode_count, fleet_count, depot_count, facility_count;
    int first_facility_mode; /* the facilities' modes follow it, in the instance's order */
    Cost dearest_facility;
    int dimensions;
    Objective objective;
    bool delivers; /* a trip begins at a facility; otherwise it ends at one */
    bool has_windows, has_skills, has_depot_capacities, has_optional_tasks;

    Unserved *unservable; /* the other tasks, each with its reason */
    int unservable_count;

    /* For each task its nearest tasks, nearest first, whichever way the streets run. A list has
     * MAX_NEIGHBOURS places. */
    int *neighbours, *neighbour_counts;
    double spacing; /* a typical cost between near tasks; above 0 */
                    /* With compactness: from each task to those that should share its route. */
    Graph adjacent_tasks;
    double overlap_price; /* of a pair of adjacent_tasks in different routes; else 0 */
} Problem;

/* NULL with faults; STATUS_CANCELLED if it was. The instance must outlive the problem. */
Problem *problem_compile(const Instance *instance, const Options *options, const Deadline *deadline,
                         Faults *faults);
void problem_free(Problem *problem);

static inline const int *problem_neighbours(const Problem *problem, int task) {
    return &problem->neighbours[(size_t)task * MAX_NEIGHBOURS];
}

static inline Cost problem_no_way(const Problem *problem) {
    return problem->paths.units.no_way;
}

static inline Cost problem_overlap_cost(const Problem *problem, int64_t pairs) {
    return (Cost)(problem->overlap_price * (double)pairs);
}

/* The way that one of a link task's modes passes over the link. */
static inline Direction mode_direction(const Problem *problem, int mode) {
    const Task *task = &problem->tasks[problem->modes[mode].task];
    return mode == task->first_mode ? task->direction : BACKWARD;
}

static inline bool fleet_is_skilled(const Fleet *fleet, const Task *task) {
    return (task->skills & ~fleet->skills) == 0;
}

static inline const Need *task_need(const Instance *instance, const Task *task) {
    return task->is_stop ? &instance->stops[task->item].need : &instance->links[task->item].need;
}
