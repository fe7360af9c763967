#include "solvers/auto/insert.h"

#include <math.h>

/* Where a task could go, and what that would add. */
typedef struct {
    double price;
    Cost detour; /* the price less that of the excess */
    int mode;    /* NONE: nowhere */
    int after;   /* the visit before the slot; NONE in a new route */
    int fleet;   /* of a new route */
    int facility;
    bool facility_first;
} Place;

/* What goes into a slot: a task, or a task and a facility visit. */
typedef struct {
    int entry, exit;
    Cost cost;
    Schedule schedule;
} Piece;

static double overload_price(const Annealer *annealer, const Load *room, const Task *task) {
    double price = 0;
    for (int dimension = 0; dimension < annealer->problem->dimensions; dimension++) {
        Load over = task->demand[dimension] - max_i64(room[dimension], 0);
        price += annealer_price(annealer, dimension) * (double)max_i64(over, 0);
    }
    return price;
}

/* For a trip with this much room, of a vehicle of the fleet. */
static double load_price(const Annealer *annealer, const Fleet *fleet, const Load *room,
                         const Task *task) {
    if (!fleet_is_skilled(fleet, task))
        return INFINITY;
    double price = overload_price(annealer, room, task);
    if (annealer->problem->has_depot_capacities)
        price += overload_price(annealer, annealer->draft.depot_rooms[fleet->depot].of, task);
    return price;
}

/* For the route's becoming `whole`. */
static double duration_price(const Annealer *annealer, const Fleet *fleet, const DraftRoute *route,
                             Schedule whole) {
    const Draft *draft = &annealer->draft;
    return annealer_price(annealer, EXCESS_TIME) *
               (double)(draft_lateness(draft, fleet, whole) - route->lateness) +
           annealer->stretch_price * (double)(draft_stretch(draft, whole.duration) -
                                              draft_stretch(draft, route->duration));
}

static double time_price(const Annealer *annealer, int after, int entry, int exit, Schedule piece) {
    const Draft *draft = &annealer->draft;
    const Visit *slot = &draft->visits[after];
    int index = draft_route_of(draft, after);
    const DraftRoute *route = &draft->routes[index];
    Time in = oracle_leg(annealer->oracle, slot->exit, entry).time;
    Time out = oracle_leg(annealer->oracle, exit, slot->next_entry).time;
    Schedule whole = {.duration =
                          route->busy + in + piece.duration + out - draft->deadhead_times[after]};
    if (annealer->problem->has_windows)
        whole = schedule_join(schedule_join(draft->heads[after], in, piece), out,
                              draft->tails[slot->next]);
    return duration_price(annealer, draft_fleet(draft, index), route, whole);
}

/* For a place in the route; NONE for a new one. */
static double overlap_price(const Annealer *annealer, const Task *task, int route) {
    const Problem *problem = annealer->problem;
    return problem->adjacent_tasks.first
               ? annealer->overlap_price *
                     draft_split_pairs(&annealer->draft, (int)(task - problem->tasks), route)
               : 0;
}

static void try_slot(const Annealer *annealer, const Task *task, int after, Place *best) {
    const Problem *problem = annealer->problem;
    const Draft *draft = &annealer->draft;
    const Visit *slot = &draft->visits[after];
    for (int index = task->first_mode; index < task->first_mode + task->mode_count; index++) {
        const Mode *mode = &problem->modes[index];
        if (!annealer->oracle->table.costs &&
            (double)(oracle_estimate(annealer->oracle, slot->exit, mode->entry) + mode->cost +
                     oracle_estimate(annealer->oracle, mode->exit, slot->next_entry) -
                     slot->deadhead) >= best->price)
            continue;
        Cost in = oracle_cost(annealer->oracle, slot->exit, mode->entry);
        Cost out = oracle_cost(annealer->oracle, mode->exit, slot->next_entry);
        Cost detour = in + mode->cost + out - slot->deadhead;
        if ((double)detour >= best->price || max_i64(in, out) >= problem_no_way(problem) ||
            !draft_trip_takes_tasks(draft, slot->trip))
            continue;
        const Trip *trip = &draft->trips[slot->trip];
        double price = (double)detour +
                       load_price(annealer, draft_fleet(draft, trip->route), trip->room, task) +
                       overlap_price(annealer, task, trip->route);
        if (draft->timed && price < best->price)
            price += time_price(annealer, after, mode->entry, mode->exit,
                                schedule_of_mode(problem, mode));
        if (price < best->price)
            *best = (Place){price, detour, index, after, NONE, NONE, false};
    }
}

/* A slot's candidate is nearly always its price, so the lowest is tried first and others only if
 * they can still win. */
static void try_slots(Annealer *annealer, const Task *task, int count, Place *best) {
    if (count == 0)
        return;
    uint64_t bits = random_bits(&annealer->random);
    /* Blinking at a slot now and then lets the second best have its turn. */
    int blink = (int)((bits >> 32) * (uint64_t)max_int(BLINK_PERIOD, 2 * count) >> 32);
    if (blink < count && count > 1)
        annealer->slots[blink] = annealer->slots[--count];
    Scan scan = {task, annealer_price(annealer, 0), annealer->slots, count,
                 (int)(bits % MAX_SLOTS)};
    Candidate candidates[MAX_SLOTS];
    for (int lane = 0; lane < SCAN_LANES; lane++)
        annealer->slots[count + lane] = annealer->slots[0];
    Candidate least = annealer->uses_avx2 ? scan_slots_avx2(&annealer->draft, &scan, candidates)
                                          : scan_slots(&annealer->draft, &scan, candidates);
    if ((double)candidate_cost(least) >= best->price)
        return;
    int first = candidate_place(&scan, least);
    try_slot(annealer, task, annealer->slots[first], best);
    if (best->price < (double)(candidate_cost(least) + 1))
        return;
    /* Without a table a candidate may be far too low, and trying it may take a long search. */
    if (!annealer->oracle->table.costs && best->mode != NONE) {
        for (int tries = 0; tries < BLIND_TRIES; tries++) {
            candidates[first] = least = INT64_MAX;
            for (int place = 0; place < count; place++)
                least = min_i64(least, candidates[place]);
            if (least == INT64_MAX || (double)candidate_cost(least) >= best->price)
                return;
            first = candidate_place(&scan, least);
            try_slot(annealer, task, annealer->slots[first], best);
        }
        return;
    }
    for (int place = 0; place < count; place++)
        if ((double)candidate_cost(candidates[place]) < best->price && place != first)
            try_slot(annealer, task, annealer->slots[place], best);
}

/* The slots beside the nearest tasks. */
static int list_near_slots(Annealer *annealer, int task) {
    const Problem *problem = annealer->problem;
    const Draft *draft = &annealer->draft;
    const int *neighbours = problem_neighbours(problem, task);
    int *slots = annealer->slots;
    int count = 0;
    uint32_t *listed = annealer->listed;
    uint32_t mark = ++annealer->listings;
    for (int i = 0; i < problem->neighbour_counts[task] &&
                    count < (problem->has_windows ? NEAR_TASKS_WITH_WINDOWS : NEAR_TASKS);
         i++) {
        slots[count] = neighbours[i];
        listed[neighbours[i]] = mark;
        count += draft_has(draft, neighbours[i]);
    }
    /* Near tasks often follow each other, and then the slot before one is listed already. */
    for (int i = 0, after = count; i < after; i++) {
        slots[count] = draft->visits[slots[i]].previous;
        count += listed[slots[count]] != mark;
    }
    /* When plans are built in the tasks' order, this is where the route being filled is. */
    if (annealer->building && task > 0 && draft_has(draft, task - 1))
        slots[count++] = task - 1;
    return count;
}

/* The long slots at the ends of some trips, which may pass the task far from both their own ends.
 */
static int list_end_slots(Annealer *annealer, int count, int most) {
    const Draft *draft = &annealer->draft;
    int *slots = annealer->slots;
    int trips = draft_trip_count(draft);
    int sampled = !annealer->building && annealer->oracle->table.costs ? min_int(trips, most) : 0;
    int first = random_below(&annealer->random, trips);
    for (int i = 0; i < sampled; i++) {
        int trip = draft_trip_at(draft, first + i - (first + i < trips ? 0 : trips));
        int opener = draft_opener(draft, trip);
        slots[count++] = opener;
        slots[count++] =
            draft->visits[trip < draft->route_capacity ? draft_end(draft, trip) : opener].previous;
    }
    return count;
}

/* The slots of any trips that have the room to beat a price. */
static int list_far_slots(Annealer *annealer, const Task *task, double price) {
    const Draft *draft = &annealer->draft;
    /* Without a table each far slot is a long search. */
    int most = annealer->oracle->table.costs ? MAX_SLOTS : 8;
    int trips = draft_trip_count(draft);
    int first = random_below(&annealer->random, trips);
    int count = 0;
    for (int i = 0; i < trips && count < most; i++) {
        int index = draft_trip_at(draft, (first + i) % trips);
        const Trip *trip = &draft->trips[index];
        if (load_price(annealer, draft_fleet(draft, trip->route), trip->room, task) >= price)
            continue;
        int visit = draft_opener(draft, index);
        do {
            annealer->slots[count++] = visit;
            visit = draft->visits[visit].next;
        } while (draft_is_task(draft, visit) && count < most);
    }
    return count;
}

/* The task's mode with a facility visit before or after it, unless `facility` is NONE. False if
 * there is no way between the two. */
static bool make_piece(const Annealer *annealer, const Place *place, Piece *piece) {
    const Problem *problem = annealer->problem;
    const Mode *first = &problem->modes[place->mode];
    *piece = (Piece){first->entry, first->exit, first->cost, schedule_of_mode(problem, first)};
    if (place->facility == NONE)
        return true;
    const Mode *second = place->facility_first ? first : &problem->modes[place->facility];
    first = place->facility_first ? &problem->modes[place->facility] : first;
    Leg leg = oracle_leg(annealer->oracle, first->exit, second->entry);
    *piece = (Piece){first->entry, second->exit, first->cost + leg.cost + second->cost,
                     schedule_join(schedule_of_mode(problem, first), leg.time,
                                   schedule_of_mode(problem, second))};
    return leg.cost < problem_no_way(problem);
}

/* Prices a place in a new trip or route, which runs between two points. */
static void try_piece(const Annealer *annealer, const Task *task, Place place, int from, int to,
                      Place *best) {
    const Problem *problem = annealer->problem;
    const Fleet *fleet = &problem->fleets[place.fleet];
    Piece piece;
    if (!make_piece(annealer, &place, &piece))
        return;
    Leg in = oracle_leg(annealer->oracle, from, piece.entry);
    Leg out = oracle_leg(annealer->oracle, piece.exit, to);
    place.detour =
        in.cost + piece.cost + out.cost +
        (place.after == NONE ? fleet->fixed_cost : -annealer->draft.visits[place.after].deadhead);
    if ((double)place.detour >= best->price ||
        max_i64(in.cost, out.cost) >= problem_no_way(problem))
        return;
    place.price =
        (double)place.detour + load_price(annealer, fleet, fleet->capacity, task) +
        overlap_price(annealer, task,
                      place.after == NONE ? NONE : draft_route_of(&annealer->draft, place.after));
    if (annealer->draft.timed && place.after != NONE) {
        place.price += time_price(annealer, place.after, piece.entry, piece.exit, piece.schedule);
    } else if (annealer->draft.timed) {
        Schedule shift = schedule_of_shift(fleet);
        Schedule whole =
            schedule_join(schedule_join(shift, in.time, piece.schedule), out.time, shift);
        place.price += duration_price(annealer, fleet, &(DraftRoute){0}, whole);
    }
    if (place.price < best->price)
        *best = place;
}

/* Every mode of the task, with every facility. */
static void try_pieces(const Annealer *annealer, const Task *task, Place place, int from, int to,
                       Place *best) {
    const Problem *problem = annealer->problem;
    for (place.mode = task->first_mode; place.mode < task->first_mode + task->mode_count;
         place.mode++) {
        for (int site = 0; site < max_int(problem->facility_count, 1); site++) {
            place.facility = problem->facility_count ? problem->first_facility_mode + site : NONE;
            try_piece(annealer, task, place, from, to, best);
        }
    }
}

static void try_new_route(const Annealer *annealer, const Task *task, int fleet, Place *best) {
    const Problem *problem = annealer->problem;
    Place place = {.after = NONE, .fleet = fleet, .facility_first = problem->delivers};
    if (draft_can_open(&annealer->draft, fleet))
        try_pieces(annealer, task, place, problem->modes[problem->fleets[fleet].start].exit,
                   problem->modes[problem->fleets[fleet].end].entry, best);
}

static void try_new_trip(const Annealer *annealer, const Task *task, int after, bool facility_first,
                         Place *best) {
    const Draft *draft = &annealer->draft;
    Place place = {.after = after,
                   .fleet = draft->routes[draft_route_of(draft, after)].fleet,
                   .facility_first = facility_first};
    try_pieces(annealer, task, place, draft->visits[after].exit, draft->visits[after].next_entry,
               best);
}

/* On either side of the trip's facility visit, or at the end of a route that has none. */
static void try_beside_trip(const Annealer *annealer, const Task *task, int trip, Place *best) {
    const Draft *draft = &annealer->draft;
    int opener = draft_opener(draft, trip);
    bool is_start = trip < draft->route_capacity;
    if (!is_start || !annealer->problem->delivers)
        try_new_trip(annealer, task, opener, false, best);
    if (!is_start || annealer->problem->delivers)
        try_new_trip(annealer, task,
                     draft->visits[is_start ? draft_end(draft, trip) : opener].previous, true,
                     best);
}

/* A trip of its own: at either end of the route of a near slot, and beside some other trips. */
static void try_new_trips(Annealer *annealer, const Task *task, int near, Place *best) {
    const Draft *draft = &annealer->draft;
    if (near != NONE) {
        int route = draft_route_of(draft, near);
        try_beside_trip(annealer, task, route, best);
        try_beside_trip(annealer, task, draft->visits[draft_end(draft, route)].trip, best);
    }
    int trips = draft_trip_count(draft);
    int first = random_below(&annealer->random, trips);
    /* With nowhere else to go, any route with time to spare will do. */
    bool desperate = best->mode == NONE && !task->optional;
    for (int i = 0;
         i < (desperate ? trips : min_int(trips, annealer->building ? 0 : NEW_TRIP_TRIES)); i++)
        try_beside_trip(annealer, task, draft_trip_at(draft, (first + i) % trips), best);
}

static bool has_excess(const Place *best) {
    return best->mode == NONE || best->price > (double)best->detour;
}

static void find_place(Annealer *annealer, int index, Place *best) {
    const Problem *problem = annealer->problem;
    const Task *task = &problem->tasks[index];
    int count = list_near_slots(annealer, index);
    int near = count ? annealer->slots[annealer->building ? count - 1 : 0] : NONE;
    try_slots(annealer, task,
              annealer->iteration % (1 + problem->task_count / END_TASKS) == 0
                  ? list_end_slots(annealer, count, END_TRIPS)
                  : count,
              best);
    if (has_excess(best))
        try_slots(annealer, task, list_end_slots(annealer, 0, EXCESS_TRIPS), best);
    bool in_excess = has_excess(best);

    for (int fleet = 0;
         best->price > (double)annealer->facts[index].alone && fleet < problem->fleet_count;
         fleet++)
        try_new_route(annealer, task, fleet, best);
    /* Under turn rules a facility visit also frees the heading, which can pay by itself. */
    if (problem->facility_count &&
        (in_excess || (problem->paths.network.has_turns && annealer_chance(annealer, FAR_SHARE))))
        try_new_trips(annealer, task, near, best);
    if ((best->mode == NONE && !task->optional) ||
        (in_excess && annealer->oracle->table.costs && annealer_chance(annealer, FAR_SHARE)))
        try_slots(annealer, task, list_far_slots(annealer, task, best->price), best);
}

static void occupy(Draft *draft, const Place *place) {
    int after = place->after != NONE ? place->after
                                     : draft_start(draft, draft_open_route(draft, place->fleet));
    int facility = place->facility != NONE ? draft_insert(draft, after, place->facility) : after;
    draft_insert(draft, place->facility_first ? facility : after, place->mode);
}

void insert_task(Annealer *annealer, int task, Insertion insertion) {
    const Problem *problem = annealer->problem;
    const Task *details = &problem->tasks[task];
    bool may_skip = details->optional && insertion == INSERT_CHEAPEST;
    Place best = {.price = may_skip ? (double)details->penalty : annealer->missing_price,
                  .mode = NONE};
    draft_settle(&annealer->draft);
    if (insertion == INSERT_ALONE)
        try_new_route(annealer, details, random_below(&annealer->random, problem->fleet_count),
                      &best);
    if (best.mode == NONE)
        find_place(annealer, task, &best);
    if (best.mode == NONE)
        draft_leave_out(&annealer->draft, task);
    else
        occupy(&annealer->draft, &best);
}
