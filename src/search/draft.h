/* A plan that is being edited: linked lists of visits, running totals, and a journal that takes
 * edits back. A draft may break rules, and its totals say by how much. A slot is the place between
 * two consecutive visits, and is named by the first of them.
 *
 * Visits are numbered: tasks, then the routes' starts, then facility visits, then the routes' ends.
 * A start or a facility visit opens a trip, which runs to the next. With facilities one trip of
 * each route must stay empty: the last when collecting, the first when delivering. */
#pragma once

#include "base/subset.h"
#include "graph/territory.h"
#include "graph/timetable.h"
#include "model/balance.h"
#include "search/plan.h"

typedef struct {
    int exit, next_entry; /* the points at the ends of the slot after this visit */
    int trip;             /* of that slot; NONE while the visit is in no route */
    int mode;
    Cost deadhead; /* the cost of driving across that slot */
    int previous, next;
} Visit;

typedef struct {
    Load room[MAX_DIMENSIONS]; /* below 0 when overloaded */
    int route;
    int size;       /* in tasks */
    Oracle *oracle; /* for the profile of the route's vehicle */
} Trip;

typedef struct {
    int fleet;
    int size;      /* in tasks */
    int windows;   /* how many of them have a time window */
    int edited;    /* the slot of the last edit */
    Time busy;     /* driving and serving */
    Time duration; /* with waiting */
    Time lateness;
    Cost time_cost;    /* see fleet_cost_of_time */
    Cost waiting_cost; /* the part of it that more work could take the place of */
    Cost imbalance;
    int id;        /* see PlanRoute */
    int pinned;    /* how many of its tasks are pinned to that id */
    int unchanged; /* how many tasks would change route if it lost the id */
} DraftRoute;

/* A visit's schedules from its route's start to it, and from it to the end. Each is worked out when
 * it is first needed, and forgotten when an edit changes it. */
typedef struct {
    Schedule head, tail;
    bool head_is_known, tail_is_known;
} Timing;

/* A timetable needs only a route's timing points, which are its start, its facility visits and its
 * tasks with windows. All that lies between two of them counts as travel. */
typedef struct {
    int last;    /* the timing point at or before this visit */
    int next;    /* of a timing point: the next one, or the route's end */
    Time travel; /* to that */
} TimingPoint;

/* A day's work under the option balance. */
typedef struct {
    double target;
    Time outside;  /* of the routes that the draft does not hold */
    Time duration; /* of those that it does */
    Cost imbalance;
} DraftDay;

/* What can be in excess: each dimension of the load, then time. */
enum { EXCESS_TIME = MAX_DIMENSIONS, EXCESS_KINDS };

typedef struct {
    Cost cost;        /* the penalties of tasks left out included */
    Cost fixed_costs; /* the part of it that the vehicles cost */
    int64_t excess[EXCESS_KINDS];
    int64_t split_pairs;         /* pairs of adjacent tasks that are in different routes */
    int64_t trip_use, route_use; /* see draft_use; 0 unless the draft counts them */
    Time overrun;                /* of the routes, past the target duration */
    Cost imbalance;              /* see draft_set_balance */
    int64_t
        changes; /* tasks that are not in their earlier route, and those not on their earlier day */
    int64_t missing; /* see Score */
    int broken; /* faults that have no size: slots with no way across, and those of draft_rules.h */
} Totals;

typedef struct {
    const Problem *problem;
    Oracle *oracle;
    int task_count, route_capacity, trip_capacity;
    bool timed;
    bool has_side_rules;  /* a task affects its trip by more than one kind of load */
    bool has_order_rules; /* priorities or timetables */
    bool has_rows;        /* every profile has a table of the same shape, with costs_into */
    bool counts_trip_use, counts_route_use;
    bool has_schedules;    /* there are windows, and no timetables */
    bool prices_durations; /* a route's duration counts for more than its lateness and overrun */

    Visit *visits;
    Trip *trips;
    DraftRoute *routes;
    Subset open_routes;
    Subset open_trips;          /* that facility visits open; counted from the first such trip */
    Subset left_out;            /* tasks */
    int *spare_vehicles;        /* by Fleet.owner */
    Loads *depot_rooms;         /* by Fleet.depot_day */
    Time *deadhead_times;       /* by visit, when times matter */
    Timing *timings;            /* by visit, with schedules */
    TimingPoint *timing_points; /* by visit, with timetables */
    Stage *stages;              /* room for those of one route */
    Subset stale_routes;        /* those whose duration is out of date */
    int *holders;               /* by id: the route that has it, or NONE */
    Day *task_days;             /* by task; NULL if there is only one day */
    DraftDay days[MAX_DAYS];
    int *passes_left_out;         /* by the task of a first pass */
    Time *durations;              /* room for those of all routes */
    Cost penalties, waiting_cost; /* parts of the totals' cost */
    double mean_duration, imbalance_price;
    Totals totals;

    /* Limits beside the problem's own; set them before loading. */
    int most_routes;
    Time longest_allowed;

    Time target; /* a duration that routes may pass, but the totals count by how much */

    struct Edit *journal;
    int edit_count, edit_capacity;
} Draft;

bool draft_init(Draft *draft, Arena *arena, const Problem *problem, Oracle *oracle);

/* Removes all routes, counts no task as left out, and frees every vehicle and depot. */
void draft_clear(Draft *draft);

/* Makes an empty draft keep these totals; see draft_use. */
void draft_count_use(Draft *draft, bool of_trips, bool of_routes);

/* Adds the plan's routes, for which there must be vehicles, and commits. */
void draft_load(Draft *draft, const Plan *plan);
void draft_export(const Draft *draft, Plan *plan);

/* Edits. Between two commits each visit may be inserted and removed a few times only. */
int draft_open_route(Draft *draft, int fleet);
void draft_close_route(Draft *draft, int route);     /* which must be empty */
int draft_insert(Draft *draft, int after, int mode); /* returns the visit */
void draft_remove(Draft *draft, int visit);
void draft_leave_out(Draft *draft, int task);
void draft_recall(Draft *draft, int task); /* it no longer counts as left out */

/* Gives a route an id, which may be NONE. A route that has that id loses it. */
void draft_rename(Draft *draft, int route, int id);

void draft_set_target(Draft *draft, Time target);

/* Makes each route pay so much for a unit of its duration, and for a unit of its deviation from
 * this mean. The first part keeps the search from wasting time in a short route. Each day pays
 * likewise, for its deviation from the target in `days`. */
void draft_set_balance(Draft *draft, double mean, double price);

/* The same with the draft's own mean, at the price that the problem's balance asks for. */
void draft_balance_around_mean(Draft *draft);

/* Brings the durations of routes with windows or timetables, and so the totals, up to date. */
void draft_settle(Draft *draft);

/* A task that could be added to a route, perhaps with a facility visit. */
typedef struct {
    int first, second; /* modes; the second may be NONE */
    Schedule schedule;
    Time in, out; /* the deadheads into it and out of it */
    Time busy;    /* with those */
} Addition;

/* The schedule that a route would have with the addition in the slot after a visit. */
Schedule draft_schedule_with(Draft *draft, int after, Addition addition);

/* For a problem with timetables: the schedule of a new route that has only these modes. */
Schedule draft_timetable_alone(const Draft *draft, const Fleet *fleet, int first, int second);

/* Takes edits back until the journal holds so many. */
void draft_undo_to(Draft *draft, int edit_count);

/* Takes back every edit since the last commit. */
static inline void draft_undo(Draft *draft) {
    draft_undo_to(draft, 0);
}

static inline void draft_commit(Draft *draft) {
    draft->edit_count = 0;
}

/* Works a settled draft out again from its lists of visits alone. Returns the name of the first
 * thing that differs from what the draft holds, or NULL. */
const char *draft_find_fault(const Draft *draft);

/* Builds with CHECK_DRAFTS call draft_find_fault after every move, and abort on a fault. */
#ifdef CHECK_DRAFTS
void draft_check(const Draft *draft);
#else
static inline void draft_check(const Draft *draft) {
    (void)draft;
}
#endif

/* Writes the modes of a route's visits, and returns how many. */
int draft_list_route(const Draft *draft, int route, int *modes);

Score draft_score(const Draft *draft);

static inline bool draft_is_feasible(const Draft *draft) {
    int64_t any = draft->totals.broken;
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        any |= draft->totals.excess[kind];
    return any == 0;
}

static inline int draft_start(const Draft *draft, int route) {
    return draft->task_count + route;
}

static inline int draft_end(const Draft *draft, int route) {
    return draft->task_count + draft->trip_capacity + route;
}

/* The start or the facility visit that opens the trip. */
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

/* The paths that the vehicle of a visit's route follows. */
static inline Oracle *draft_oracle(const Draft *draft, int visit) {
    return draft->trips[draft->visits[visit].trip].oracle;
}

/* With the cost and time that it has for that vehicle. */
static inline const Mode *draft_mode(const Draft *draft, int visit) {
    return &draft_oracle(draft, visit)->modes[draft->visits[visit].mode];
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

static inline Time draft_overrun(const Draft *draft, Time duration) {
    return max_i64(duration - draft->target, 0);
}

static inline Cost draft_imbalance(const Draft *draft, Time duration) {
    double time = (double)duration;
    return draft->imbalance_price > 0
               ? (Cost)(draft->imbalance_price * balance_with_duration(time, draft->mean_duration))
               : 0;
}

/* What a day would pay with so much more work, beyond what it would without the draft's routes. */
static inline Cost draft_day_imbalance(const Draft *draft, int index, Time more) {
    const DraftDay *day = &draft->days[index];
    if (!draft->task_days || draft->imbalance_price == 0)
        return 0;
    return (
        Cost)(BALANCE_OF_DAYS * draft->imbalance_price *
              (balance_with_duration((double)(day->outside + day->duration + more), day->target) -
               balance_with_duration((double)day->outside, day->target)));
}

#define WHOLE_USE ((int64_t)1 << 40)

/* How much of a limit is used, from 0 to WHOLE_USE: a trip's capacity in the first dimension, or a
 * route's duration. The measure is concave, so a price on it moves work from emptier trips or
 * routes to fuller ones, until one can be dropped. */
static inline int64_t draft_use(int64_t room, int64_t limit) {
    double unused = (double)min_i64(max_i64(room, 0), limit) / (double)max_i64(limit, 1);
    return room >= limit ? 0 : WHOLE_USE - (int64_t)(unused * unused * (double)WHOLE_USE);
}

static inline int64_t draft_route_use(const Fleet *fleet, Time duration) {
    return draft_use(fleet->max_duration - duration, fleet->max_duration);
}

/* How many of the tasks adjacent to one are in routes other than this one, which may be NONE, and
 * is on this day. */
static inline int draft_split_pairs(const Draft *draft, int task, int route, int day) {
    const Adjacency *adjacency = &draft->problem->adjacency;
    int count = 0;
    for (int i = adjacency->first[task]; i < adjacency->first[task + 1]; i++) {
        AdjacentTask other = adjacency->items[i];
        if (draft_has(draft, other.task) && draft_route_of(draft, other.task) != route)
            count +=
                other.pairs *
                (draft->task_days && draft->task_days[other.task] != day ? OTHER_DAY_PAIRS : 1);
    }
    return count;
}

/* What a task's mode would add to the cost in the slot after a visit. */
static inline Cost draft_detour(const Draft *draft, int after, int mode) {
    const Visit *slot = &draft->visits[after];
    Oracle *oracle = draft_oracle(draft, after);
    const Mode *way = &oracle->modes[mode];
    return oracle_cost(oracle, slot->exit, way->entry) + way->cost +
           oracle_cost(oracle, way->exit, slot->next_entry) - slot->deadhead;
}

static inline bool draft_has_vehicle(const Draft *draft, int fleet) {
    return draft->spare_vehicles[draft->problem->fleets[fleet].owner] > 0;
}

static inline bool draft_can_open(const Draft *draft, int fleet) {
    return draft_has_vehicle(draft, fleet) &&
           draft->open_routes.count < min_int(draft->route_capacity, draft->most_routes);
}

/* The cost of the deadheads into a visit and out of it. */
static inline Cost draft_deadheads_beside(const Draft *draft, int index) {
    const Visit *visit = &draft->visits[index];
    return draft->visits[visit->previous].deadhead + visit->deadhead;
}

/* What the plan saves without a visit. */
static inline Cost draft_saving(const Draft *draft, int index) {
    const Visit *visit = &draft->visits[index];
    const Visit *before = &draft->visits[visit->previous];
    return before->deadhead + draft_mode(draft, index)->cost + visit->deadhead -
           oracle_cost(draft_oracle(draft, index), before->exit, visit->next_entry);
}
