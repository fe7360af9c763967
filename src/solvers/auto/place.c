#include "solvers/auto/place.h"

#include "search/draft_rules.h"
#include "solvers/auto/scan.h"

static bool keeps_priorities(const Draft *draft, int task, int after) {
    return !draft->problem->has_priorities ||
           draft_priority_falls(draft, task, after, draft->visits[after].next) <= 0;
}

/* By how much the price in a slot can be below the detour, since work takes the place of paid
 * waiting. */
static Cost relief_in(const Draft *draft, int after) {
    return draft->waiting_cost ? draft->routes[draft_route_of(draft, after)].waiting_cost : 0;
}

static void add_time_price(Place *place, TimePrice time) {
    place->detour += time.cost;
    place->price += (double)time.cost;
    place->price += time.excess;
}

/* Every call in this function is inlined, since passing schedules through memory makes it a tenth
 * slower. */
__attribute__((flatten)) static void try_slot(Annealer *annealer, int task, int after,
                                              Place *best) {
    const Problem *problem = annealer->problem;
    const Task *details = &problem->tasks[task];
    Draft *draft = &annealer->draft;
    const Visit *slot = &draft->visits[after];
    Oracle *oracle = draft_oracle(draft, after);
    if (!draft_trip_takes_tasks(draft, slot->trip) || !keeps_priorities(draft, task, after))
        return;
    double relief = (double)relief_in(draft, after);
    for (int index = details->first_mode; index < details->first_mode + details->mode_count;
         index++) {
        const Mode *mode = &oracle->modes[index];
        Cost in = oracle_cost(oracle, slot->exit, mode->entry);
        Cost out = oracle_cost(oracle, mode->exit, slot->next_entry);
        Cost detour = in + mode->cost + out - slot->deadhead;
        if ((double)detour >= best->price + relief || max_i64(in, out) >= problem_no_way(problem))
            continue;
        Place place = {(double)detour +
                           price_of_joining(&annealer->prices, draft, task, slot->trip),
                       detour,
                       index,
                       after,
                       NONE,
                       NONE};
        if (draft->timed && place.price < best->price + relief) {
            Time time_in = oracle_leg(oracle, slot->exit, mode->entry).time;
            Time time_out = oracle_leg(oracle, mode->exit, slot->next_entry).time;
            Schedule schedule = schedule_of_mode(problem, mode);
            Addition addition = {index,   NONE,     schedule,
                                 time_in, time_out, time_in + mode->time + time_out};
            add_time_price(&place, price_of_addition(&annealer->prices, draft, after, addition));
        }
        if (place.price < best->price)
            *best = place;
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
    Cost relief = annealer->draft.waiting_cost;
    if ((double)(candidate_cost(least) - relief) >= best->price)
        return;
    int first = candidate_place(&scan, least);
    try_slot(annealer, task, annealer->slots[first], best);
    if (best->price < (double)(candidate_cost(least) - relief + 1))
        return;
    for (int place = 0; place < count; place++)
        if ((double)(candidate_cost(candidates[place]) -
                     relief_in(&annealer->draft, annealer->slots[place])) < best->price &&
            place != first)
            try_slot(annealer, task, annealer->slots[place], best);
}

static int first_mode_of(const Place *place) {
    return place->facility_first && place->facility != NONE ? place->facility : place->mode;
}

/* NONE without a facility visit. */
static int second_mode_of(const Place *place) {
    return place->facility_first && place->facility != NONE ? place->mode : place->facility;
}

/* The place's task with its facility visit, if it has one. */
static Segment segment_of_place(const Problem *problem, Oracle *oracle, const Place *place) {
    Segment segment = segment_of_mode(problem, &oracle->modes[first_mode_of(place)]);
    if (place->facility != NONE)
        segment_add_visit(problem, oracle, &segment, second_mode_of(place));
    return segment;
}

/* The cost of the way from one point through the place's visits to another. */
static Cost cost_through(Oracle *oracle, const Place *place, int from, int to) {
    const Mode *first = &oracle->modes[first_mode_of(place)];
    Cost cost = oracle_cost(oracle, from, first->entry) + first->cost;
    if (place->facility == NONE)
        return cost + oracle_cost(oracle, first->exit, to);
    const Mode *second = &oracle->modes[second_mode_of(place)];
    return cost + oracle_cost(oracle, first->exit, second->entry) + second->cost +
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
    const Draft *draft = &annealer->draft;
    if (!draft_can_open(draft, fleet_index) || days_have(annealer->barred_days, fleet->day))
        return;
    Oracle *oracle = oracle_for(annealer->oracle, fleet->profile);
    Place place = {0, 0, NONE, NONE, fleet_index, NONE, problem->delivers};
    while (next_choice(problem, &problem->tasks[task], &place)) {
        place.detour = price_of_vehicle(&annealer->prices, fleet) +
                       cost_through(oracle, &place, problem->modes[fleet->start].exit,
                                    problem->modes[fleet->end].entry);
        if ((double)place.detour >= best->price)
            continue;
        Segment route = segment_of_start(problem, fleet);
        Segment trip = segment_of_place(problem, oracle, &place);
        Segment end = segment_of_end(problem, fleet);
        segment_drive_to(problem, oracle, &route, &trip);
        segment_drive_to(problem, oracle, &route, &end);
        if (route.broken)
            continue;
        if (problem->has_timetables)
            route.schedule =
                draft_timetable_alone(draft, fleet, first_mode_of(&place), second_mode_of(&place));
        place.price =
            (double)place.detour + price_of_starting(&annealer->prices, draft, task, fleet, NONE);
        add_time_price(&place, price_of_new_route(&annealer->prices, draft, fleet, route.busy,
                                                  route.schedule));
        if (place.price < best->price)
            *best = place;
    }
}

static void try_new_trip(Annealer *annealer, int task, int after, bool facility_first,
                         Place *best) {
    const Problem *problem = annealer->problem;
    Draft *draft = &annealer->draft;
    const Visit *slot = &draft->visits[after];
    Oracle *oracle = draft_oracle(draft, after);
    int route = draft_route_of(draft, after);
    Place place = {0, 0, NONE, after, NONE, NONE, facility_first};
    while (next_choice(problem, &problem->tasks[task], &place)) {
        place.detour = cost_through(oracle, &place, slot->exit, slot->next_entry) - slot->deadhead;
        if ((double)(place.detour - relief_in(draft, after)) >= best->price ||
            !keeps_priorities(draft, task, after))
            continue;
        Segment trip = segment_of_place(problem, oracle, &place);
        Leg in = oracle_leg(oracle, slot->exit, trip.entry);
        Leg out = oracle_leg(oracle, trip.exit, slot->next_entry);
        if (trip.broken || max_i64(in.cost, out.cost) >= problem_no_way(problem))
            continue;
        place.price = (double)place.detour + price_of_starting(&annealer->prices, draft, task,
                                                               draft_fleet(draft, route), route);
        Addition addition = {
            first_mode_of(&place),         second_mode_of(&place), trip.schedule, in.time, out.time,
            in.time + trip.busy + out.time};
        if (draft->timed)
            add_time_price(&place, price_of_addition(&annealer->prices, draft, after, addition));
        if (place.price < best->price)
            *best = place;
    }
}

/* On either side of the trip's facility visit, or at the end of a route that has none. */
static void try_beside_trip(Annealer *annealer, int task, int trip, Place *best) {
    const Draft *draft = &annealer->draft;
    int opener = draft_opener(draft, trip);
    bool is_start = trip < draft->route_capacity;
    if (annealer_bars_route(annealer, draft->trips[trip].route))
        return;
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
