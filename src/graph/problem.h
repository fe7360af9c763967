/* The compiled problem that solvers see: tasks, the modes of serving each, fleets, and paths
 * between points, all in scaled integers. Every variant of the instance takes this one form. */
#pragma once

#include "graph/oracle.h"
#include "model/options.h"
#include "model/solution.h"

typedef enum {
    VISIT_TASK,
    VISIT_FACILITY,
    VISIT_DEPOT,
    VISIT_UNUSED, /* the mode of a task that no plan can serve */
} VisitKind;

/* One way to make a visit, such as serving a street in one of its directions. */
typedef struct {
    int entry, exit; /* points */
    VisitKind kind;
    union {
        int task;            /* in the problem */
        int facility, depot; /* in the instance */
    };
    Cost cost;
    Time time;
    int reverse; /* the mode for a route driven the other way round; itself if there is none */
} Mode;

typedef struct {
    int first_mode, mode_count;
    Load demand[MAX_DIMENSIONS];
    Time open, close;
    uint64_t skills;
    Cost penalty;
    Cost least_increase; /* of the cost when it is inserted, or left out if it may be */
    bool optional;
    bool is_stop;
    int item;            /* the instance's link or stop */
    Direction direction; /* of a link's first mode; a second one is the other way */
    int nodes[2];        /* its ends; the same for a stop */
} Task;

/* The vehicles of one type at one depot, following the paths of one profile. */
typedef struct {
    int vehicle, depot; /* in the instance */
    int start, end;     /* depot modes */
    int profile;
    int owner; /* the first fleet of this type and depot; fleets with one owner share its count */
    int count; /* or UNLIMITED */
    Load capacity[MAX_DIMENSIONS];
    Time max_duration; /* no longer than the shift */
    Time open, close;  /* the shift */
    Cost fixed_cost;
    uint64_t skills;
} Fleet;

typedef struct {
    Load of[MAX_DIMENSIONS];
} Loads;

/* For each task, those that a compact plan would serve in the same route. */
typedef struct {
    int task;
    int pairs; /* how many pairs the two count as */
} AdjacentTask;

typedef struct {
    int *first; /* task t has items[first[t]] up to items[first[t + 1]]; NULL without compactness */
    AdjacentTask *items;
} Adjacency;

enum { MAX_NEIGHBOURS = 64, MAX_PROFILES = 2 };

#define MAX_TABLE_BYTES 520e6

/* The default solver searches a larger problem district by district. */
enum { MOST_TASKS_SEARCHED_WHOLE = 1000 };

typedef struct {
    Arena arena;
    const Instance *instance;
    Paths paths;                   /* the least-cost paths, which are the first profile */
    Paths *profiles[MAX_PROFILES]; /* all have the same units and points */
    int profile_count;

    /* The tasks are sorted along a space-filling curve, so close indices are close on the map.
     * Those that no plan can serve are not among them. */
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
    Adjacency adjacency;
    double overlap_price; /* of a pair of adjacent tasks in different routes */
} Problem;

/* Returns NULL with faults, whose status is STATUS_CANCELLED if the run was cancelled. The instance
 * must outlive the problem. */
Problem *problem_compile(const Instance *instance, const Options *options, const Deadline *deadline,
                         Faults *faults);
void problem_free(Problem *problem);

/* Prepares an oracle from which oracle_for() reaches every profile. It must not move afterwards. */
bool problem_init_oracle(const Problem *problem, Oracle *oracle, Arena *arena);

/* The task that a mode serves, or NULL if it is another kind of visit. */
static inline const Task *problem_task_of(const Problem *problem, int mode) {
    const Mode *visit = &problem->modes[mode];
    return visit->kind == VISIT_TASK ? &problem->tasks[visit->task] : NULL;
}

static inline bool problem_is_task(const Problem *problem, int mode) {
    return problem->modes[mode].kind == VISIT_TASK;
}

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

static inline bool fleet_has_skills(const Fleet *fleet, uint64_t skills) {
    return (skills & ~fleet->skills) == 0;
}

static inline bool task_has_window(const Task *task) {
    return task->open > 0 || task->close < BOUNDLESS;
}

static inline const Need *task_need(const Instance *instance, const Task *task) {
    return task->is_stop ? &instance->stops[task->item].need : &instance->links[task->item].need;
}
