#include "solvers/auto/insert.h"

#include "search/draft_rules.h"
#include "search/strings.h"
#include "solvers/auto/place.h"

/* Whether a visit is a task whose priority differs from this one. */
static bool has_other_priority(const Draft *draft, int visit, int priority) {
    const Task *task = draft_is_task(draft, visit) ? &draft->problem->tasks[visit] : NULL;
    return task && task->first_priority && task->first_priority != priority &&
           task->last_priority != priority;
}

/* Whether a served task is so far inside a run of another priority that neither of its slots can
 * take this one. */
static bool is_amid_other_priority(const Draft *draft, int visit, int priority) {
    if (!has_other_priority(draft, visit, priority))
        return false;
    bool is_earlier = draft->problem->tasks[visit].first_priority < priority;
    int beyond = is_earlier ? draft->visits[visit].next : draft->visits[visit].previous;
    return has_other_priority(draft, beyond, priority) &&
           (draft->problem->tasks[beyond].first_priority < priority) == is_earlier;
}

/* The slots after the nearest tasks that are served. It is inlined, so that tasks without a
 * priority or barred days pay nothing for those rules. */
__attribute__((always_inline)) static inline int list_near_tasks(Annealer *annealer, int task,
                                                                 int priority, Days barred_days) {
    const Problem *problem = annealer->problem;
    const Draft *draft = &annealer->draft;
    const int *neighbour = problem_neighbours(problem, task);
    const int *end = neighbour + problem->neighbour_counts[task];
    int most = problem->has_windows ? NEAR_TASKS_WITH_WINDOWS : NEAR_TASKS;
    int *slots = annealer->slots;
    int count = 0;
    uint32_t mark = annealer->listings;
    for (; neighbour < end && count < most; neighbour++) {
        int near = *neighbour;
        slots[count] = near;
        annealer->listed[near] = mark;
        count += draft_has(draft, near) &&
                 !(barred_days && days_have(barred_days, draft->task_days[near])) &&
                 !(priority && is_amid_other_priority(draft, near, priority));
    }
    return count;
}

/* The slots beside the nearest tasks. */
static int list_near_slots(Annealer *annealer, int task) {
    const Draft *draft = &annealer->draft;
    int *slots = annealer->slots;
    const uint32_t *listed = annealer->listed;
    uint32_t mark = ++annealer->listings;
    int priority = annealer->problem->tasks[task].first_priority;
    int count = priority || annealer->barred_days
                    ? list_near_tasks(annealer, task, priority, annealer->barred_days)
                    : list_near_tasks(annealer, task, 0, 0);
    /* Near tasks often follow each other, and then the slot before one is listed already. */
    for (int i = 0, after = count; i < after; i++) {
        slots[count] = draft->visits[slots[i]].previous;
        count += listed[slots[count]] != mark;
    }
    /* When plans are built in the tasks' order, this is where the route being filled is. */
    if (annealer->building && task > 0 && draft_has(draft, task - 1) &&
        !annealer_bars_route(annealer, draft_route_of(draft, task - 1)))
        slots[count++] = task - 1;
    return count;
}

static bool has_room(const Draft *draft, int slot, Load room) {
    int trip = draft->visits[slot].trip;
    return draft->trips[trip].room[0] >= room && draft_trip_takes_tasks(draft, trip);
}

/* Without facilities or days a route is one trip, and only its room matters. Most have none when
 * capacity is tight, so their slots are not even looked at. */
static int list_ends_of_routes(Annealer *annealer, int first, int count, int wanted, Load room) {
    const Draft *draft = &annealer->draft;
    const Subset *routes = &draft->open_routes;
    int *slots = annealer->slots;
    int end = count;
    for (int i = first; i < first + routes->count && end < wanted; i++) {
        int route = slots[end] = routes->items[i - (i < routes->count ? 0 : routes->count)];
        end += 2 * (draft->trips[route].room[0] >= room);
    }
    for (; count < end; count += 2) {
        slots[count + 1] = draft->visits[draft_end(draft, slots[count])].previous;
        slots[count] = draft_start(draft, slots[count]);
    }
    return count;
}

/* The two slots beside a facility visit belong to different trips. */
int list_end_slots(Annealer *annealer, int count, int most, Load room) {
    const Draft *draft = &annealer->draft;
    int *slots = annealer->slots;
    int trips = draft_trip_count(draft);
    int wanted = annealer->building ? 0 : count + 2 * most;
    int first = random_below(&annealer->random, trips);
    if (!annealer->problem->facility_count && !annealer->barred_days)
        return list_ends_of_routes(annealer, first, count, wanted, room);
    for (int i = 0; i < trips && count < wanted; i++) {
        int trip = draft_trip_at(draft, first + i - (first + i < trips ? 0 : trips));
        if (annealer_bars_route(annealer, draft->trips[trip].route))
            continue;
        int opener = draft_opener(draft, trip);
        slots[count] = opener;
        count += has_room(draft, opener, room);
        slots[count] =
            draft->visits[trip < draft->route_capacity ? draft_end(draft, trip) : opener].previous;
        count += has_room(draft, slots[count], room);
    }
    return count;
}

/* Lists the slots of the trips, however far, that the task can join for less than `price`. */
static int list_far_slots(Annealer *annealer, int task, double price) {
    const Draft *draft = &annealer->draft;
    /* Without a table each far slot is a long search. */
    int most = annealer->oracle->table.costs ? MAX_SLOTS : 8;
    int trips = draft_trip_count(draft);
    int first = random_below(&annealer->random, trips);
    int count = 0;
    for (int i = 0; i < trips && count < most; i++) {
        int index = draft_trip_at(draft, (first + i) % trips);
        if (annealer_bars_route(annealer, draft->trips[index].route) ||
            price_of_joining(&annealer->prices, draft, task, index) >= price)
            continue;
        int visit = draft_opener(draft, index);
        do {
            annealer->slots[count++] = visit;
            visit = draft->visits[visit].next;
        } while (draft_is_task(draft, visit) && count < most);
    }
    return count;
}

/* A task with several days, or beside one, always has neighbours in other routes. That is then no
 * sign that a better place lies farther away. */
static bool has_excess(const Annealer *annealer, int task, const Place *best) {
    const Draft *draft = &annealer->draft;
    if (best->mode == NONE || best->price <= (double)best->detour)
        return best->mode == NONE;
    if (!annealer->problem->has_passes || !draft->task_days ||
        !annealer->problem->adjacency.first || best->after == NONE)
        return true;
    int route = draft_route_of(draft, best->after);
    return best->price >
           (double)best->detour + 1 +
               annealer->prices.overlap *
                   draft_split_pairs(draft, task, route, draft_fleet(draft, route)->day);
}

static void find_place(Annealer *annealer, int task, Place *best) {
    const Problem *problem = annealer->problem;
    Load demand = problem->tasks[task].demand[0];
    int count = list_near_slots(annealer, task);
    int near = count ? annealer->slots[annealer->building ? count - 1 : 0] : NONE;
    try_slots(annealer, task,
              annealer->iteration % (1 + problem->task_count / END_TASKS) == 0
                  ? list_end_slots(annealer, count, END_TRIPS, demand)
                  : count,
              best);
    Load room = annealer->tries_full_trips ? INT64_MIN : demand;
    if (has_excess(annealer, task, best))
        try_slots(annealer, task, list_end_slots(annealer, 0, EXCESS_TRIPS, room), best);
    /* The tasks that an earlier plan lacks are scattered, and each would get a route of its own. */
    if (annealer->building && annealer->replans && has_excess(annealer, task, best))
        try_slots(annealer, task, list_far_slots(annealer, task, best->price), best);
    bool in_excess = has_excess(annealer, task, best);

    for (int fleet = 0;
         best->price > (double)annealer->facts[task].round_trip && fleet < problem->fleet_count;
         fleet++)
        try_new_route(annealer, task, fleet, best);
    /* Under turn rules a vehicle may leave a facility in any direction, so an extra visit can save
     * cost even when there is no excess. */
    if (problem->facility_count &&
        (in_excess || (problem->paths.network.has_turns && annealer_chance(annealer, FAR_SHARE))))
        try_new_trips(annealer, task, near, best);
    if ((best->mode == NONE && !problem->tasks[task].optional) ||
        (in_excess && annealer_chance(annealer, FAR_SHARE)))
        try_slots(annealer, task, list_far_slots(annealer, task, best->price), best);
}

static Days days_barred_now(const Draft *draft, int task) {
    const Problem *problem = draft->problem;
    return task_is_bound_to_days(&problem->tasks[task])
               ? (days_of_one(problem->day_count) - 1) &
                     ~task_open_days(problem, task, draft->task_days)
               : 0;
}

static void occupy(Draft *draft, const Task *task, const Place *place) {
    int after = place->after != NONE ? place->after
                                     : draft_start(draft, draft_open_route(draft, place->fleet));
    if (task->pin != NONE || place->after == NONE)
        draft_rename(draft, draft_route_of(draft, after), draft_id_for(draft, task));
    int facility = place->facility != NONE ? draft_insert(draft, after, place->facility) : after;
    draft_insert(draft, place->facility_first ? facility : after, place->mode);
}

void insert_task(Annealer *annealer, int task, Insertion insertion) {
    const Problem *problem = annealer->problem;
    const Task *details = &problem->tasks[task];
    bool may_skip = details->optional && insertion == INSERT_CHEAPEST;
    Place best = {
        .price = may_skip ? (double)details->penalty +
                                annealer->prices.change * (details->changes + details->day_changes)
                          : annealer->prices.missing * (double)max_i64(details->importance, 1),
        .mode = NONE};
    draft_settle(&annealer->draft);
    annealer->barred_days = days_barred_now(&annealer->draft, task);
    if (insertion == INSERT_ALONE)
        try_new_route(annealer, task, random_below(&annealer->random, problem->fleet_count), &best);
    if (best.mode == NONE)
        find_place(annealer, task, &best);
    if (best.mode == NONE)
        draft_leave_out(&annealer->draft, task);
    else
        occupy(&annealer->draft, details, &best);
}

void leave_out_other_passes(Draft *draft, int task) {
    const Task *details = &draft->problem->tasks[task];
    for (int pass = task - details->pass; pass < task - details->pass + details->passes &&
                                          draft_has_some_passes_left_out(draft, task);
         pass++) {
        if (draft_has(draft, pass)) {
            remove_task(draft, pass);
            draft_leave_out(draft, pass);
        }
    }
}
