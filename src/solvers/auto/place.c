#include "solvers/auto/place.h"

#include "solvers/auto/scan.h"

/* Every call in this function is inlined, since passing schedules through memory makes it a tenth
 * slower. */
__attribute__((flatten)) static void try_slot(Annealer *annealer, int task, int after,
                                              Place *best) {
    const Problem *problem = annealer->problem;
    const Task *details = &problem->tasks[task];
    Draft *draft = &annealer->draft;
    const Visit *slot = &draft->visits[after];
    Oracle *oracle = draft_oracle(draft, after);
    if (!draft_trip_takes_tasks(draft, slot->trip))
        return;

    for (int index = details->first_mode; index < details->first_mode + details->mode_count;
         index++) {
        const Mode *mode = &problem->modes[index];
        Cost in = oracle_cost(oracle, slot->exit, mode->entry);
        Cost out = oracle_cost(oracle, mode->exit, slot->next_entry);
        Cost detour = in + mode->cost + out - slot->deadhead;
        if ((double)detour >= best->price || max_i64(in, out) >= problem_no_way(problem))
            continue;
        double price =
            (double)detour + price_of_joining(&annealer->prices, draft, task, slot->trip);
        if (draft->timed && price < best->price)
            price += price_of_time(&annealer->prices, draft, after,
                                   oracle_leg(oracle, slot->exit, mode->entry).time,
                                   schedule_of_mode(problem, mode),
                                   oracle_leg(oracle, mode->exit, slot->next_entry).time);
        if (price < best->price)
            *best = (Place){price, detour, index, after, NONE, NONE, false};
    }
}

/* The scan's bound for a slot is nearly always its price, so the lowest is tried first and others
 * only if they can still win. */
void try_slots(Annealer *annealer, int task, int count, Place *best) {
    if (count == 0)
        return;
    uint64_t bits = random_bits(&annealer->random);
    /* Overlooking a slot now and then (a blink, in SISR) lets the second best have its turn. */
    int blink = (int)((bits >> 32) * (uint64_t)max_int(BLINK_PERIOD, 2 * count) >> 32);
    if (blink < count && count > 1)
        annealer->slots[blink] = annealer->slots[--count];
    Scan scan = {&annealer->problem->tasks[task], price_of_excess(&annealer->prices, 0),
                 annealer->slots, count, (int)(bits % MAX_SLOTS)};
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
    for (int place = 0; place < count; place++)
        if ((double)candidate_cost(candidates[place]) < best->price && place != first)
            try_slot(annealer, task, annealer->slots[place], best);
}

/* The place's task with its facility visit, if it has one. */
static Segment segment_of_place(const Problem *problem, Oracle *oracle, const Place *place) {
    Segment segment = segment_of_mode(
        problem, &problem->modes[place->facility_first && place->facility != NONE ? place->facility
                                                                                  : place->mode]);
    if (place->facility != NONE)
        segment_add_visit(problem, oracle, &segment,
                          place->facility_first ? place->mode : place->facility);
    return segment;
}

/* The cost of the way from one point through the place's visits to another. */
static Cost cost_through(const Problem *problem, Oracle *oracle, const Place *place, int from,
                         int to) {
    const Mode *first = &problem->modes[place->mode];
    if (place->facility == NONE)
        return oracle_cost(oracle, from, first->entry) + first->cost +
               oracle_cost(oracle, first->exit, to);
    const Mode *second = place->facility_first ? first : &problem->modes[place->facility];
    first = place->facility_first ? &problem->modes[place->facility] : first;
    return oracle_cost(oracle, from, first->entry) + first->cost +
           oracle_cost(oracle, first->exit, second->entry) + second->cost +
           oracle_cost(oracle, second->exit, to);
}

/* Moves the place on to the task's next mode or the next facility; false after the last. */
static bool next_choice(const Problem *problem, const Task *task, Place *place) {
    if (place->facility != NONE &&
        ++place->facility < problem->first_facility_mode + problem->facility_count)
        return true;
    place->facility = problem->facility_count ? problem->first_facility_mode : NONE;
    place->mode = place->mode == NONE ? task->first_mode : place->mode + 1;
    return place->mode < task->first_mode + task->mode_count;
}

void try_new_route(const Annealer *annealer, int task, int fleet_index, Place *best) {
    const Problem *problem = annealer->problem;
    const Fleet *fleet = &problem->fleets[fleet_index];
    if (!draft_can_open(&annealer->draft, fleet_index))
        return;
    Oracle *oracle = oracle_for(annealer->oracle, fleet->profile);
    Place place = {0, 0, NONE, NONE, fleet_index, NONE, problem->delivers};
    while (next_choice(problem, &problem->tasks[task], &place)) {
        place.detour = price_of_vehicle(&annealer->prices, fleet) +
                       cost_through(problem, oracle, &place, problem->modes[fleet->start].exit,
                                    problem->modes[fleet->end].entry);
        if ((double)place.detour >= best->price)
            continue;
        Segment route = segment_of_start(problem, fleet);
        Segment trip = segment_of_place(problem, oracle, &place);
        Segment end = segment_of_end(problem, fleet);
        segment_drive_to(problem, oracle, &route, &trip);
        segment_drive_to(problem, oracle, &route, &end);
        place.price = (double)place.detour +
                      price_of_new_route(&annealer->prices, &annealer->draft, task, fleet, &route);
        if (place.price < best->price && !route.broken)
            *best = place;
    }
}

static void try_new_trip(Annealer *annealer, int task, int after, bool facility_first,
                         Place *best) {
    const Problem *problem = annealer->problem;
    Draft *draft = &annealer->draft;
    const Visit *slot = &draft->visits[after];
    Oracle *oracle = draft_oracle(draft, after);
    Place place = {0, 0, NONE, after, NONE, NONE, facility_first};
    while (next_choice(problem, &problem->tasks[task], &place)) {
        place.detour =
            cost_through(problem, oracle, &place, slot->exit, slot->next_entry) - slot->deadhead;
        if ((double)place.detour >= best->price)
            continue;
        Segment trip = segment_of_place(problem, oracle, &place);
        Leg in = oracle_leg(oracle, slot->exit, trip.entry);
        Leg out = oracle_leg(oracle, trip.exit, slot->next_entry);
        place.price = (double)place.detour +
                      price_of_new_trip(&annealer->prices, draft, task, after, in, &trip, out);
        if (place.price < best->price && !trip.broken &&
            max_i64(in.cost, out.cost) < problem_no_way(problem))
            *best = place;
    }
}

/* On either side of the trip's facility visit, or at the end of a route that has none. */
static void try_beside_trip(Annealer *annealer, int task, int trip, Place *best) {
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

void try_new_trips(Annealer *annealer, int task, int near, Place *best) {
    const Draft *draft = &annealer->draft;
    if (near != NONE) {
        int route = draft_route_of(draft, near);
        try_beside_trip(annealer, task, route, best);
        try_beside_trip(annealer, task, draft->visits[draft_end(draft, route)].trip, best);
    }
    int trips = draft_trip_count(draft);
    int first = random_below(&annealer->random, trips);
    /* With nowhere else to go, any route with time to spare will do. */
    bool has_no_place = best->mode == NONE && !annealer->problem->tasks[task].optional;
    int tries = annealer->building ? 0 : NEW_TRIP_TRIES;
    for (int i = 0; i < (has_no_place ? trips : min_int(trips, tries)); i++)
        try_beside_trip(annealer, task, draft_trip_at(draft, (first + i) % trips), best);
}
