#include "search/draft.h"

#include <assert.h>
#include <string.h>

#include "search/draft_rules.h"
#include "search/draft_timing.h"

typedef enum {
    EDIT_INSERT,
    EDIT_REMOVE,
    EDIT_OPEN,
    EDIT_CLOSE,
    EDIT_LEAVE_OUT,
    EDIT_RECALL,
    EDIT_RENAME
} EditKind;

typedef struct Edit {
    EditKind kind;
    int subject; /* the visit, route or task */
    int after;
    int choice; /* the mode, the fleet, or the id that the route had */
} Edit;

/* Room for routes and trips that are briefly empty, and for edits of each visit. */
enum { SPARE_ROUTES = 4, EDITS_PER_VISIT = 12 };

static int count_route_capacity(const Problem *problem) {
    int64_t vehicles = 0;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        vehicles += problem->fleets[fleet].owner == fleet ? problem->fleets[fleet].count : 0;
    return (int)min_i64(vehicles, problem->task_count + SPARE_ROUTES);
}

static bool all_have_rows(const Problem *problem, Oracle *oracle) {
    bool have = true;
    for (int profile = 0; profile < problem->profile_count; profile++) {
        const Table *table = &oracle_for(oracle, profile)->table;
        have &= table->costs_into && table->stride == oracle->table.stride;
    }
    return have;
}

bool draft_init(Draft *draft, Arena *arena, const Problem *problem, Oracle *oracle) {
    int tasks = problem->task_count;
    int routes = count_route_capacity(problem);
    int facility_visits = problem->facility_count ? 2 * tasks + SPARE_ROUTES : 0;
    size_t visits = (size_t)tasks + 2 * (size_t)routes + (size_t)facility_visits;
    *draft = (Draft){
        .problem = problem,
        .oracle = oracle,
        .task_count = tasks,
        .route_capacity = routes,
        .trip_capacity = routes + facility_visits,
        .timed = problem->paths.units.timed,
        .has_side_rules = problem->dimensions > 1 || problem->has_windows ||
                          problem->has_restrictions || problem->route_ids.count > 0 ||
                          problem->has_depot_capacities || problem->adjacency.first ||
                          problem->day_count > 1,
        .has_order_rules = problem->has_priorities || problem->has_timetables,
        .has_rows = all_have_rows(problem, oracle),
        .has_schedules = problem->has_windows && !problem->has_timetables,
        .prices_durations = problem->pays_for_time,
        .most_routes = UNLIMITED,
        .longest_allowed = BOUNDLESS,
        .target = BOUNDLESS,
        .visits = ARENA_NEW(arena, Visit, visits),
        .trips = ARENA_NEW(arena, Trip, routes + facility_visits),
        .routes = ARENA_NEW(arena, DraftRoute, routes),
        .spare_vehicles = ARENA_NEW(arena, int, problem->fleet_count),
        .depot_rooms = ARENA_NEW(arena, Loads, problem->depot_day_count),
        .deadhead_times = ARENA_NEW(arena, Time, visits),
        .timings = ARENA_NEW(arena, Timing, problem->has_windows ? visits : 0),
        .timing_points = problem->has_timetables ? ARENA_NEW(arena, TimingPoint, visits) : NULL,
        .stages = problem->has_timetables ? ARENA_NEW(arena, Stage, visits + 2) : NULL,
        .holders = ARENA_NEW(arena, int, problem->route_ids.count),
        .task_days = problem->day_count > 1 ? ARENA_NEW(arena, Day, tasks) : NULL,
        .passes_left_out = ARENA_NEW(arena, int, tasks),
        .durations = ARENA_NEW(arena, Time, routes),
        .journal = ARENA_NEW(arena, Edit, EDITS_PER_VISIT * visits),
        .edit_capacity = (int)min_i64(EDITS_PER_VISIT * (int64_t)visits, INT32_MAX),
    };
    subset_init(&draft->open_routes, arena, routes);
    subset_init(&draft->stale_routes, arena, routes);
    subset_init(&draft->open_trips, arena, facility_visits);
    subset_init(&draft->left_out, arena, tasks);
    if (!arena->failed)
        draft_clear(draft);
    return !arena->failed;
}

void draft_clear(Draft *draft) {
    const Problem *problem = draft->problem;
    for (int task = 0; task < draft->task_count; task++)
        draft->visits[task].trip = NONE;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        draft->spare_vehicles[fleet] = problem->fleets[fleet].count;
    for (int depot = 0; depot < problem->depot_day_count; depot++)
        draft->depot_rooms[depot] = problem->depot_capacities[depot];
    for (int id = 0; id < problem->route_ids.count; id++)
        draft->holders[id] = NONE;
    memset(draft->passes_left_out, 0, (size_t)draft->task_count * sizeof *draft->passes_left_out);
    if (draft->task_days)
        memset(draft->task_days, NONE, (size_t)draft->task_count * sizeof *draft->task_days);
    for (int day = 0; day < problem->day_count; day++)
        draft->days[day].duration = draft->days[day].imbalance = 0;
    draft->penalties = draft->waiting_cost = 0;
    draft->open_routes.count = draft->stale_routes.count = 0;
    draft->open_trips.count = draft->left_out.count = 0;
    draft->totals = (Totals){0};
    draft_commit(draft);
}

void draft_count_use(Draft *draft, bool of_trips, bool of_routes) {
    assert(draft->open_routes.count == 0);
    draft->counts_trip_use = of_trips;
    draft->counts_route_use = of_routes;
    draft->has_side_rules |= of_trips;
    draft->prices_durations |= of_routes;
}

/* ---- Totals ---- */

static inline void take_room(Draft *draft, Load *room, int dimension, Load amount) {
    Load before = room[dimension];
    room[dimension] = before - amount;
    draft->totals.excess[dimension] += max_i64(amount - before, 0) - max_i64(-before, 0);
}

/* The part of load_trip that most problems do without. It is kept out of line, so that the edits
 * stay small enough to be inlined. */
__attribute__((noinline)) static void load_side_rules(Draft *draft, Trip *trip, int index,
                                                      int sign) {
    const Problem *problem = draft->problem;
    const Task *task = &problem->tasks[index];
    const Fleet *fleet = draft_fleet(draft, trip->route);
    draft->routes[trip->route].windows += sign * task_has_window(task);
    draft->totals.broken += sign * !fleet_may_serve_task(fleet, task);
    if (draft->task_days)
        draft_count_day(draft, index, fleet->day, sign);
    if (problem->route_ids.count > 0)
        draft_count_identity(draft, trip->route, task, sign);
    if (problem->adjacency.first)
        draft->totals.split_pairs +=
            sign * draft_split_pairs(draft, index, trip->route, fleet->day);
    if (draft->counts_trip_use)
        draft->totals.trip_use +=
            draft_use(trip->room[0] - sign * task->demand[0], fleet->capacity[0]) -
            draft_use(trip->room[0], fleet->capacity[0]);
    for (int dimension = 1; dimension < problem->dimensions; dimension++)
        take_room(draft, trip->room, dimension, sign * task->demand[dimension]);
    for (int dimension = 0; problem->has_depot_capacities && dimension < problem->dimensions;
         dimension++)
        take_room(draft, draft->depot_rooms[fleet->depot_day].of, dimension,
                  sign * task->demand[dimension]);
}

/* Counts a task into a trip, or with sign -1 out of it. */
static inline void load_trip(Draft *draft, Trip *trip, int task, int sign) {
    trip->size += sign;
    draft->routes[trip->route].size += sign;
    if (draft->has_side_rules)
        load_side_rules(draft, trip, task, sign);
    take_room(draft, trip->room, 0, sign * draft->problem->tasks[task].demand[0]);
}

static inline void count_deadhead(Draft *draft, const Visit *visit, int sign) {
    draft->totals.cost += sign * visit->deadhead;
    draft->totals.broken += sign * (visit->deadhead >= problem_no_way(draft->problem));
}

/* Makes `to`, which begins at the point `entry`, follow `from`; returns the time between them. */
static inline Time join(Draft *draft, Oracle *oracle, int from, int to, int entry) {
    Visit *visit = &draft->visits[from];
    visit->next = to;
    visit->next_entry = entry;
    draft->visits[to].previous = from;
    Leg leg = oracle_leg(oracle, visit->exit, entry);
    visit->deadhead = leg.cost;
    count_deadhead(draft, visit, 1);
    if (draft->timed)
        draft->deadhead_times[from] = leg.time;
    return leg.time;
}

/* ---- Trips ---- */

static void start_trip(Draft *draft, int trip, int route) {
    draft->trips[trip] = (Trip){
        .route = route, .oracle = oracle_for(draft->oracle, draft_fleet(draft, route)->profile)};
    for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++)
        draft->trips[trip].room[dimension] = draft_fleet(draft, route)->capacity[dimension];
}

/* Moves the tasks after a visit, up to the next facility visit or the end, into a trip. */
static void move_rest(Draft *draft, int visit, int trip) {
    for (visit = draft->visits[visit].next; draft_is_task(draft, visit);
         visit = draft->visits[visit].next) {
        load_trip(draft, &draft->trips[draft->visits[visit].trip], visit, -1);
        load_trip(draft, &draft->trips[trip], visit, 1);
        draft->visits[visit].trip = trip;
    }
    if (!draft_is_facility(draft, visit))
        draft->visits[visit].trip = trip;
}

static void split_trip(Draft *draft, int visit) {
    int trip = visit - draft->task_count;
    subset_add(&draft->open_trips, trip - draft->route_capacity);
    start_trip(draft, trip, draft_route_of(draft, visit));
    draft->visits[visit].trip = trip;
    move_rest(draft, visit, trip);
}

static void merge_trips(Draft *draft, int visit) {
    subset_remove(&draft->open_trips, visit - draft->task_count - draft->route_capacity);
    move_rest(draft, visit, draft->visits[draft->visits[visit].previous].trip);
}

/* ---- Edits, without the journal ---- */

static void count_priority(Draft *draft, int index, int sign) {
    const Visit *visit = &draft->visits[index];
    if (draft->problem->has_priorities && draft_is_task(draft, index))
        draft->totals.broken +=
            sign * draft_priority_falls(draft, index, visit->previous, visit->next);
}

/* The parts of link_visit and unlink_visit for the rules that depend on the order of visits. */
__attribute__((noinline)) static void link_in_order(Draft *draft, int visit, Time time) {
    count_priority(draft, visit, 1);
    if (draft->timing_points)
        draft_link_timing_point(draft, visit, time);
}

__attribute__((noinline)) static void unlink_in_order(Draft *draft, int visit, const Mode *mode,
                                                      Time time) {
    count_priority(draft, visit, -1);
    if (draft->timing_points)
        draft_unlink_timing_point(draft, visit, mode, time);
}

static inline void link_visit(Draft *draft, int visit, int after, int mode_index) {
    Visit *before = &draft->visits[after];
    Trip *trip = &draft->trips[before->trip];
    const Mode *mode = &trip->oracle->modes[mode_index];
    Time time = draft->timed ? mode->time - draft->deadhead_times[after] : 0;
    count_deadhead(draft, before, -1);
    draft->totals.cost += mode->cost;
    draft->visits[visit].exit = mode->exit;
    draft->visits[visit].trip = before->trip;
    draft->visits[visit].mode = mode_index;
    time += join(draft, trip->oracle, visit, before->next, before->next_entry);
    time += join(draft, trip->oracle, after, visit, mode->entry);
    if (draft_is_task(draft, visit))
        load_trip(draft, trip, visit, 1);
    else
        split_trip(draft, visit);
    if (draft->has_order_rules)
        link_in_order(draft, visit, time);
    if (draft->has_schedules) {
        draft->timings[visit].head_is_known = draft->timings[visit].tail_is_known = false;
        draft_forget_schedules(draft, visit);
    }
    if (draft->timed)
        draft_add_time(draft, trip->route, after, time);
}

static inline void unlink_visit(Draft *draft, int index) {
    Visit *visit = &draft->visits[index];
    Trip *trip = &draft->trips[visit->trip];
    const Mode *mode = &trip->oracle->modes[visit->mode];
    int before = visit->previous;
    Time time = draft->timed
                    ? -mode->time - draft->deadhead_times[before] - draft->deadhead_times[index]
                    : 0;
    if (draft_is_task(draft, index))
        load_trip(draft, trip, index, -1);
    else
        merge_trips(draft, index);
    count_deadhead(draft, &draft->visits[before], -1);
    count_deadhead(draft, visit, -1);
    draft->totals.cost -= mode->cost;
    time += join(draft, trip->oracle, before, visit->next, visit->next_entry);
    visit->trip = NONE;
    if (draft->has_order_rules)
        unlink_in_order(draft, index, mode, time);
    if (draft->timed)
        draft_add_time(draft, trip->route, before, time);
}

static void open_route(Draft *draft, int route, int fleet_index) {
    const Fleet *fleet = &draft->problem->fleets[fleet_index];
    const Mode *modes = draft->problem->modes;
    int start = draft_start(draft, route);
    int end = draft_end(draft, route);
    subset_add(&draft->open_routes, route);
    draft->spare_vehicles[fleet->owner]--;
    draft->routes[route] = (DraftRoute){.fleet = fleet_index, .id = NONE};
    start_trip(draft, route, route);
    draft->visits[start] = (Visit){
        .exit = modes[fleet->start].exit, .trip = route, .mode = fleet->start, .previous = NONE};
    draft->visits[end] = (Visit){.trip = route, .mode = fleet->end, .next = NONE};
    draft->totals.cost += fleet->fixed_cost;
    draft->totals.fixed_costs += fleet->fixed_cost;
    Time time = join(draft, draft->trips[route].oracle, start, end, modes[fleet->end].entry);
    if (draft->timing_points)
        draft->timing_points[start] = (TimingPoint){start, end, time};
    if (draft->has_schedules) {
        draft->timings[start] = (Timing){.head = schedule_of_shift(fleet), .head_is_known = true};
        draft->timings[end] = (Timing){.tail = schedule_of_shift(fleet), .tail_is_known = true};
    }
    if (draft->timed)
        draft_add_time(draft, route, start, time);
}

static void close_route(Draft *draft, int route) {
    assert(draft->visits[draft_start(draft, route)].next == draft_end(draft, route));
    subset_remove(&draft->open_routes, route);
    if (subset_has(&draft->stale_routes, route))
        subset_remove(&draft->stale_routes, route);
    draft->spare_vehicles[draft_fleet(draft, route)->owner]++;
    draft->totals.cost -= draft_fleet(draft, route)->fixed_cost;
    draft->totals.fixed_costs -= draft_fleet(draft, route)->fixed_cost;
    count_deadhead(draft, &draft->visits[draft_start(draft, route)], -1);
    draft_set_duration(draft, route, 0, 0);
}

/* ---- Edits ---- */

static inline void record(Draft *draft, EditKind kind, int subject, int after, int choice) {
    assert(draft->edit_count < draft->edit_capacity);
    draft->journal[draft->edit_count++] = (Edit){kind, subject, after, choice};
}

int draft_insert(Draft *draft, int after, int mode) {
    const Mode *way = &draft->problem->modes[mode];
    int visit =
        way->kind == VISIT_TASK
            ? way->task
            : draft_opener(draft, draft->route_capacity + subset_outsider(&draft->open_trips));
    assert(way->kind != VISIT_DEPOT && draft_has(draft, after));
    assert(way->kind != VISIT_TASK || !draft_has(draft, visit));
    record(draft, EDIT_INSERT, visit, after, mode);
    link_visit(draft, visit, after, mode);
    return visit;
}

void draft_remove(Draft *draft, int visit) {
    assert(draft_has(draft, visit) &&
           (draft_is_task(draft, visit) || draft_is_facility(draft, visit)));
    record(draft, EDIT_REMOVE, visit, draft->visits[visit].previous, draft->visits[visit].mode);
    unlink_visit(draft, visit);
}

int draft_open_route(Draft *draft, int fleet) {
    assert(draft_has_vehicle(draft, fleet) && draft->open_routes.count < draft->route_capacity);
    int route = subset_outsider(&draft->open_routes);
    record(draft, EDIT_OPEN, route, NONE, fleet);
    open_route(draft, route, fleet);
    return route;
}

static void rename_route(Draft *draft, int route, int id) {
    record(draft, EDIT_RENAME, route, NONE, draft->routes[route].id);
    draft_set_id(draft, route, id);
}

void draft_rename(Draft *draft, int route, int id) {
    if (draft->routes[route].id == id)
        return;
    if (id != NONE && draft->holders[id] != NONE)
        rename_route(draft, draft->holders[id], NONE);
    rename_route(draft, route, id);
}

void draft_close_route(Draft *draft, int route) {
    draft_rename(draft, route, NONE);
    record(draft, EDIT_CLOSE, route, NONE, draft->routes[route].fleet);
    close_route(draft, route);
}

void draft_leave_out(Draft *draft, int task) {
    assert(!subset_has(&draft->left_out, task));
    record(draft, EDIT_LEAVE_OUT, task, NONE, NONE);
    draft_count_left_out(draft, task, 1);
}

void draft_recall(Draft *draft, int task) {
    assert(subset_has(&draft->left_out, task));
    record(draft, EDIT_RECALL, task, NONE, NONE);
    draft_count_left_out(draft, task, -1);
}

void draft_undo_to(Draft *draft, int edit_count) {
    while (draft->edit_count > edit_count) {
        Edit edit = draft->journal[--draft->edit_count];
        if (edit.kind == EDIT_INSERT)
            unlink_visit(draft, edit.subject);
        else if (edit.kind == EDIT_REMOVE)
            link_visit(draft, edit.subject, edit.after, edit.choice);
        else if (edit.kind == EDIT_OPEN)
            close_route(draft, edit.subject);
        else if (edit.kind == EDIT_CLOSE)
            open_route(draft, edit.subject, edit.choice);
        else if (edit.kind == EDIT_RENAME)
            draft_set_id(draft, edit.subject, edit.choice);
        else
            draft_count_left_out(draft, edit.subject, edit.kind == EDIT_RECALL ? 1 : -1);
    }
}

/* ---- Whole plans ---- */

void draft_load(Draft *draft, const Plan *plan) {
    for (int i = 0; i < plan->route_count; i++) {
        int route = draft_open_route(draft, plan->routes[i].fleet);
        draft_rename(draft, route, plan->routes[i].id);
        int last = draft_start(draft, route);
        for (int visit = 0; visit < plan->routes[i].count; visit++)
            last = draft_insert(draft, last, plan_visits(plan, i)[visit]);
    }
    draft_settle(draft);
    draft_commit(draft);
}

int draft_list_route(const Draft *draft, int route, int *modes) {
    int count = 0;
    int end = draft_end(draft, route);
    for (int at = draft->visits[draft_start(draft, route)].next; at != end;
         at = draft->visits[at].next)
        modes[count++] = draft->visits[at].mode;
    return count;
}

void draft_export(const Draft *draft, Plan *plan) {
    plan_clear(plan);
    for (int i = 0; i < draft->open_routes.count; i++) {
        int route = draft->open_routes.items[i];
        plan_open_route(plan, draft->routes[route].fleet);
        plan->routes[i].id = draft->routes[route].id;
        plan->routes[i].count = draft_list_route(draft, route, &plan->visits[plan->visit_count]);
        plan->visit_count += plan->routes[i].count;
    }
}

/* A district has no balance of its own: it is given the mean of the whole plan. */
static Cost imbalance_of(const Draft *draft) {
    if (draft->problem->balance == 0)
        return draft->totals.imbalance;
    Time day_durations[MAX_DAYS] = {0};
    for (int i = 0; i < draft->open_routes.count; i++) {
        int route = draft->open_routes.items[i];
        draft->durations[i] = draft->routes[route].duration;
        day_durations[draft_fleet(draft, route)->day] += draft->durations[i];
    }
    return price_of_imbalance(draft->problem, draft->totals.cost - draft->penalties,
                              draft->durations, draft->open_routes.count, day_durations);
}

Score draft_score(const Draft *draft) {
    Score score = {draft->totals.missing, draft->open_routes.count, 0, draft->totals.cost,
                   problem_overlap_cost(draft->problem, draft->totals.split_pairs) +
                       imbalance_of(draft)};
    if (draft->totals.changes)
        score.preferences += price_of_changes(draft->problem, draft->totals.changes);
    for (int i = 0; draft->problem->objective == OBJECTIVE_LONGEST_ROUTE && i < score.routes; i++)
        score.longest = max_i64(score.longest, draft->routes[draft->open_routes.items[i]].duration);
    return score;
}
