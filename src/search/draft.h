/* A plan that is being edited: linked lists of visits, running totals, and a journal that takes
 * edits back. Capacities and times may be broken; the totals say by how much.
 *
 * Visits are numbered: tasks, then the routes' starts, then facility visits, then the routes' ends.
 * A start or a facility visit opens a trip, which runs to the next. With facilities one trip of
 * each route must stay empty: the last when collecting, the first when delivering. */
#pragma once

#include "base/subset.h"
#include "search/plan.h"

typedef struct {
    int exit, next_entry; /* the points at the ends of the slot after this visit */
    int trip;             /* of that slot; NONE while the visit is in no route */
    int mode;
    Cost deadhead; /* its cost */
    int previous, next;
} Visit;

typedef struct {
    Load room[MAX_DIMENSIONS]; /* below 0 when overloaded */
    int route;
    int size; /* in tasks */
} Trip;

typedef struct {
    int fleet;
    int size;      /* in tasks */
    Time busy;     /* driving and serving */
    Time duration; /* with waiting */
    Time lateness;
} DraftRoute;

/* What can be in excess: each dimension of the load, then time. */
enum { EXCESS_TIME = MAX_DIMENSIONS, EXCESS_KINDS };

typedef struct {
    Cost cost; /* the penalties of tasks left out included */
    int64_t excess[EXCESS_KINDS];
    int64_t split_pairs; /* pairs of adjacent_tasks in different routes */
    Time stretch;        /* of the routes, past the target */
    int missing;         /* mandatory tasks left out */
    int broken;          /* slots with no way across */
} Totals;

typedef struct {
    const Problem *problem;
    Oracle *oracle;
    int task_count, route_capacity, trip_capacity;
    bool timed;

    Visit *visits;
    Trip *trips;
    DraftRoute *routes;
    Subset open_routes;
    Subset open_trips;       /* that facility visits open; counted from the first such trip */
    Subset left_out;         /* any other task that is in no route is not this draft's concern */
    int *spare_vehicles;     /* by fleet */
    Loads *depot_rooms;      /* by depot */
    Time *deadhead_times;    /* by visit, when times matter */
    Schedule *heads, *tails; /* with windows, by visit: from the start to it; from it to the end */
    Subset stale_routes;     /* whose schedules are out of date */
    Totals totals;

    /* Limits beside the problem's own; set them before loading. */
    int most_routes;
    Time longest_allowed;
    Time target; /* a duration that routes may pass, but the totals count by how much */

    struct Edit *journal;
    int edit_count;
} Draft;

bool draft_init(Draft *draft, Arena *arena, const Problem *problem, Oracle *oracle);

/* No routes, no tasks left out, and every vehicle and depot free. */
void draft_clear(Draft *draft);

/* Adds the plan's routes, for which there must be vehicles, and commits. */
void draft_load(Draft *draft, const Plan *plan);
void draft_export(const Draft *draft, Plan *plan);

/* Edits. Between two commits each visit may be inserted and removed a few times only. */
int draft_open_route(Draft *draft, int fleet);
void draft_close_route(Draft *draft, int route);     /* which must be empty */
int draft_insert(Draft *draft, int after, int mode); /* returns the visit */
void draft_remove(Draft *draft, int visit);
void draft_leave_out(Draft *draft, int task);
void draft_recall(Draft *draft, int task); /* no longer counts as left out */

void draft_set_target(Draft *draft, Time target);

/* Brings schedules, and with them the totals, up to date; needed only with windows. */
void draft_settle(Draft *draft);

/* Takes edits back until the journal holds so many. */
void draft_undo_to(Draft *draft, int edit_count);

/* Takes back every edit since the last commit. */
static inline void draft_undo(Draft *draft) {
    draft_undo_to(draft, 0);
}

static inline void draft_commit(Draft *draft) {
    draft->edit_count = 0;
}

/* The modes of a route's visits; returns how many. */
int draft_list_route(const Draft *draft, int route, int *modes);

bool draft_is_feasible(const Draft *draft);
Score draft_score(const Draft *draft);

static inline int draft_start(const Draft *draft, int route) {
    return draft->task_count + route;
}

static inline int draft_end(const Draft *draft, int route) {
    return draft->task_count + draft->trip_capacity + route;
}

static inline int draft_opener(const Draft *draft, int trip) {
    return draft->task_count + trip;
}

static inline bool draft_is_task(const Draft *draft, int visit) {
    return visit < draft->task_count;
}

static inline bool draft_is_facility(const Draft *draft, int visit) {
    return visit >= draft->task_count + draft->route_capacity && visit < draft_end(draft, 0);
}

static inline bool draft_has(const Draft *draft, int visit) {
    return draft->visits[visit].trip != NONE;
}

static inline int draft_route_of(const Draft *draft, int visit) {
    return draft->trips[draft->visits[visit].trip].route;
}

static inline const Fleet *draft_fleet(const Draft *draft, int route) {
    return &draft->problem->fleets[draft->routes[route].fleet];
}

static inline int draft_trip_count(const Draft *draft) {
    return draft->open_routes.count + draft->open_trips.count;
}

/* The trips in use, from 0 to draft_trip_count() - 1. */
static inline int draft_trip_at(const Draft *draft, int index) {
    int routes = draft->open_routes.count;
    return index < routes ? draft->open_routes.items[index]
                          : draft->route_capacity + draft->open_trips.items[index - routes];
}

static inline bool draft_trip_takes_tasks(const Draft *draft, int trip) {
    if (!draft->problem->facility_count)
        return true;
    int route = draft->trips[trip].route;
    return trip != (draft->problem->delivers ? route : draft->visits[draft_end(draft, route)].trip);
}

static inline Time draft_lateness(const Draft *draft, const Fleet *fleet, Schedule route) {
    return route.warp +
           max_i64(route.duration - min_i64(fleet->max_duration, draft->longest_allowed), 0);
}

static inline Time draft_stretch(const Draft *draft, Time duration) {
    return max_i64(duration - draft->target, 0);
}

/* How many of a task's adjacent_tasks are in routes other than this one, which may be NONE. */
static inline int draft_split_pairs(const Draft *draft, int task, int route) {
    const Graph *adjacent_tasks = &draft->problem->adjacent_tasks;
    int count = 0;
    for (int i = adjacent_tasks->first[task]; i < adjacent_tasks->first[task + 1]; i++)
        count += draft_has(draft, adjacent_tasks->arcs[i].head) &&
                 draft_route_of(draft, adjacent_tasks->arcs[i].head) != route;
    return count;
}

/* What a task's mode would add in the slot after a visit. */
static inline Cost draft_detour(const Draft *draft, int after, int mode) {
    const Visit *slot = &draft->visits[after];
    const Mode *way = &draft->problem->modes[mode];
    return oracle_cost(draft->oracle, slot->exit, way->entry) + way->cost +
           oracle_cost(draft->oracle, way->exit, slot->next_entry) - slot->deadhead;
}

static inline bool draft_can_open(const Draft *draft, int fleet) {
    return draft->spare_vehicles[fleet] > 0 &&
           draft->open_routes.count < min_int(draft->route_capacity, draft->most_routes);
}

/* What the plan saves without a visit. */
static inline Cost draft_saving(const Draft *draft, int index) {
    const Visit *visit = &draft->visits[index];
    const Visit *before = &draft->visits[visit->previous];
    return before->deadhead + draft->problem->modes[visit->mode].cost + visit->deadhead -
           oracle_cost(draft->oracle, before->exit, visit->next_entry);
}
