/* The compiled problem that solvers see: tasks, the modes of serving each, fleets, and paths
 * between points, all in scaled integers. Every variant of the instance takes this one form. */
#pragma once

#include "base/minmax.h"
#include "graph/oracle.h"
#include "model/days.h"
#include "model/options.h"
#include "model/solution.h"

typedef enum {
    VISIT_TASK,
    VISIT_FACILITY,
    VISIT_DEPOT,
    VISIT_UNUSED, /* the mode of a task that no plan can serve */
} VisitKind;

/* One way to make a visit, such as serving a street in one of its directions. Each profile has the
 * same modes, with its own costs and times. */
typedef struct Mode {
    int entry, exit; /* points */
    VisitKind kind;
    union {
        int task;            /* in the problem */
        int facility, depot; /* in the instance */
    };
    Cost cost;
    Time time;
    int reverse; /* the mode for a route driven the other way round; itself if there is none */
    Direction direction; /* over the link, if it serves one */
} Mode;

typedef struct {
    Time open, close;
} TimeWindow;

/* In order. None means any time. */
typedef struct {
    const TimeWindow *items;
    int count;
} TimeWindows;

/* A set of profiles. */
typedef uint64_t Profiles;

/* The tasks that share a choice of days: the passes of a stop, or of a link on both of its sides.
 * They follow each other, and each day of the chosen pattern gets its passes on each side. */
typedef struct {
    DayPatterns patterns; /* all of one size */
    int place, size;      /* the size is 0 for a task whose day depends on no other's */
} DayGroup;

/* One pass over a link, or a stop. The passes of one of the instance's tasks, on all its days,
 * follow each other. */
typedef struct {
    int first_mode, mode_count;
    Load demand[MAX_DIMENSIONS];
    Cost least_increase; /* of the cost when it is inserted, or left out if it may be */
    Time open, close;    /* of its first window, and of its last */
    bool optional;
    bool is_stop;
    bool must_stay;     /* leaving it out breaks a rule */
    int pass, passes;   /* which it is, from 0, and how many are served all or none */
    Cost penalty;       /* its share */
    int64_t importance; /* what leaving out the passes counts as; see Score.missing */
    uint64_t skills;
    Profiles barred; /* those that cannot serve it */
    Days barred_days;
    TimeWindows windows;
    int first_priority, last_priority; /* the same, except in a string; 0 if there is none */
    int pin;                           /* the id of the only route that may serve it, or NONE */
    int earlier_route;                 /* the id of the route that it had, or NONE */
    int changes;                       /* how many tasks change route if it leaves that one */
    int item;                          /* the instance's link or stop; NONE for a string */
    Direction direction;               /* of a link's first mode */
    int nodes[2];                      /* its ends; the same for a stop */
    bool is_begun;                     /* a locked route makes some of the passes */
    int daily_passes;                  /* that the instance asks for */
    int planned_day;                   /* in the first plan of a large problem */
    int day_changes; /* how many tasks change day if it is on none of its earlier days */
    Days earlier_days;
    DayGroup group;
    float sparseness; /* the spacing around it, as a multiple of the problem's */
} Task;

typedef struct {
    Time duration;
    Time earliest; /* when it may begin, counted from the start of the route */
    Time latest;   /* the same; early enough for the breaks after it too */
    Time due;      /* a route that lasts longer must take it */
} FleetBreak;

/* The vehicles of one type at one depot on one day, following the paths of one profile. */
typedef struct {
    int vehicle, depot, day; /* in the instance */
    int depot_day;  /* numbers the pairs of a depot and a day, each of which has its own capacity */
    int start, end; /* depot modes */
    int profile;
    int owner; /* the first fleet of this type, depot and day; fleets with one owner share its count
                */
    int count; /* or UNLIMITED */
    Load capacity[MAX_DIMENSIONS];
    Time max_duration; /* no longer than the shift */
    Time open, close;  /* the shift */
    Cost fixed_cost;
    uint64_t skills;
    const FleetBreak *breaks;
    int break_count;
    double time_cost, overtime_cost; /* of a unit of time */
    Time overtime_after;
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

/* The ids that routes may have during the search, each held by one route at most. Tasks and routes
 * name them by their position. */
typedef struct {
    const char **names;
    int count;
    int earlier_count; /* the first are those of the earlier solution's routes, in its order */
    int *sorted;       /* the positions, in the order of the names */
    bool *is_taken;    /* by a route outside the problem */
} KnownIds;

enum { MAX_NEIGHBOURS = 64, MAX_PROFILES = 64 };

#define MAX_TABLE_BYTES 520e6

/* The default solver needs a table of all paths only for a problem that it searches whole, or whose
 * districts cannot get tables of their own quickly. */
#define SMALL_TABLE_BYTES 110e6

/* The default solver searches a larger problem district by district. */
enum { MOST_TASKS_SEARCHED_WHOLE = 1000 };

typedef struct {
    Arena arena;
    const Instance *instance;
    Paths paths;                   /* the first profile */
    Paths *profiles[MAX_PROFILES]; /* all have the same units and points */
    Mode *profile_modes[MAX_PROFILES];
    int profile_count;
    /* The first profiles hold the least-cost paths of each kind of vehicle. They may be followed by
     * as many for the quickest paths. */
    int cheapest_count;

    /* The tasks are sorted along a space-filling curve, so close indices are close on the map.
     * Those that no plan can serve are not among them. */
    Task *tasks;
    Mode *modes; /* of the first profile */
    Fleet *fleets;
    Loads *depot_capacities; /* by Fleet.depot_day */
    int task_count, mode_count, fleet_count, depot_count, facility_count;
    int day_count, depot_day_count; /* there is at least one day */
    int first_facility_mode;        /* the facilities' modes follow it, in the instance's order */
    TimeWindows *facility_hours;
    Cost dearest_facility;
    int dimensions;
    Objective objective;
    bool delivers;         /* a trip begins at a facility; otherwise it ends at one */
    bool has_windows;      /* of tasks */
    bool has_restrictions; /* not every vehicle may serve every task */
    bool has_depot_capacities, has_optional_tasks, has_priorities, has_passes;
    bool has_day_groups;
    bool has_timetables; /* a Schedule cannot say how long a route lasts: see timetable.h */
    bool pays_for_time;  /* a route's duration adds to the costs of its paths and visits */
    int64_t greatest_importance;
    Time usual_step; /* how long the step that a vehicle is making at some moment usually lasts */
    KnownIds route_ids;

    Unserved *unservable; /* the other tasks, each with its reason */
    int unservable_count;

    /* For each task its nearest tasks, nearest first, whichever way the streets run. A list has
     * MAX_NEIGHBOURS places. */
    int *neighbours, *neighbour_counts;
    double spacing; /* a typical cost between near tasks; above 0 */
    Adjacency adjacency;
    double overlap_price; /* of a pair of adjacent tasks in different routes */
    double change_price;  /* of a task that leaves its earlier route */
    double balance;
    double day_shares[MAX_DAYS]; /* see find_day_shares */
} Problem;

/* Returns NULL with faults, whose status is STATUS_CANCELLED if the run was cancelled. The instance
 * and any earlier solution must outlive the problem. The locked routes of that solution are no part
 * of it, and nor are their tasks, vehicles and room at depots. */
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

static inline bool fleet_may_serve(const Fleet *fleet, uint64_t skills, Profiles barred,
                                   Days barred_days) {
    return (skills & ~fleet->skills) == 0 && (barred >> fleet->profile & 1) == 0 &&
           !days_have(barred_days, fleet->day);
}

static inline bool fleet_may_serve_task(const Fleet *fleet, const Task *task) {
    return fleet_may_serve(fleet, task->skills, task->barred, task->barred_days);
}

/* Whether the task cannot go to any day by itself. */
static inline bool task_is_bound_to_days(const Task *task) {
    return task->barred_days != 0 || task->group.size > 0;
}

static inline bool fleet_takes_quickest_paths(const Problem *problem, const Fleet *fleet) {
    return fleet->profile >= problem->cheapest_count;
}

/* The fleets on the least-cost paths come first. Each has a copy this much later, if there are
 * quickest paths. */
static inline int problem_owner_count(const Problem *problem) {
    return problem->fleet_count / (problem->profile_count / problem->cheapest_count);
}

/* What a route pays for its duration, beyond the time that it is busy driving and working. */
static inline Cost fleet_cost_of_time(const Fleet *fleet, Time busy, Time duration) {
    double cost = fleet->time_cost * (double)max_i64(duration - busy, 0) +
                  fleet->overtime_cost * (double)max_i64(duration - fleet->overtime_after, 0);
    return (Cost)(cost + 0.5);
}

static inline TimeWindows mode_windows(const Problem *problem, const Mode *mode) {
    if (mode->kind == VISIT_FACILITY)
        return problem->facility_hours[mode->facility];
    return mode->kind == VISIT_TASK ? problem->tasks[mode->task].windows : (TimeWindows){0};
}

static inline bool task_has_window(const Task *task) {
    return task->windows.count > 0;
}

/* Tasks with a higher claim get room first: the important ones, and of those the pinned ones, which
 * have least choice. */
static inline double task_claim(const Task *task) {
    return (double)task->importance * (task->pin == NONE ? 1 : 1 + 1e-10);
}

static inline const Need *task_need(const Instance *instance, const Task *task) {
    return task->is_stop ? &instance->stops[task->item].need : &instance->links[task->item].need;
}

static inline const double *task_demand(const Instance *instance, const Task *task) {
    return task->is_stop ? instance->stops[task->item].need.demand
                         : link_demand(&instance->links[task->item], task->direction);
}

static inline size_t task_slot(const Instance *instance, const Task *task) {
    return task->is_stop ? stop_slot(instance, task->item)
                         : link_slot(instance, task->item, task->direction);
}
