#include "solvers/kansou/tours.h"

/* A task's best insertion. */
typedef struct Offer {
    Cost cost;
    int after, mode;
    int fleet; /* NONE once it is inserted */
} Offer;

bool tours_init(Tours *tours, Run *run) {
    Arena *arena = &run->arena;
    int tasks = run->problem->task_count;
    int entries = tasks + run->problem->fleet_count;
    *tours = (Tours){run, .modes = ARENA_NEW(arena, int, entries),
                     .next = ARENA_NEW(arena, int, entries), .tour = ARENA_NEW(arena, int, tasks),
                     .offers = ARENA_NEW(arena, Offer, tasks)};
    return splitter_init(&tours->splitter, run);
}

static int depot_of(const Tours *tours, int fleet) {
    return tours->run->problem->task_count + fleet;
}

void tours_clear(Tours *tours) {
    for (int fleet = 0; fleet < tours->run->problem->fleet_count; fleet++) {
        tours->modes[depot_of(tours, fleet)] = tours->run->problem->fleets[fleet].start;
        tours->next[depot_of(tours, fleet)] = depot_of(tours, fleet);
    }
}

static void try_slot(const Tours *tours, int task, int after, Offer *offer) {
    const Problem *problem = tours->run->problem;
    Oracle *oracle = &tours->run->oracle;
    const Task *details = &problem->tasks[task];
    int from = problem->modes[tours->modes[after]].exit;
    int to = problem->modes[tours->modes[tours->next[after]]].entry;
    for (int index = details->first_mode; index < details->first_mode + details->mode_count;
         index++) {
        const Mode *mode = &problem->modes[index];
        Cost cost = oracle_cost(oracle, from, mode->entry) + mode->cost +
                    oracle_cost(oracle, mode->exit, to) - oracle_cost(oracle, from, to);
        if (cost < offer->cost)
            *offer = (Offer){cost, after, index, offer->fleet};
    }
}

static void try_tour(const Tours *tours, int task, int fleet, Offer *offer) {
    int after = depot_of(tours, fleet);
    do {
        try_slot(tours, task, after, offer);
        after = tours->next[after];
    } while (after != depot_of(tours, fleet));
}

static int place(Tours *tours, int after, int mode) {
    int task = tours->run->problem->modes[mode].task;
    tours->modes[task] = mode;
    tours->next[task] = tours->next[after];
    tours->next[after] = task;
    return task;
}

void tours_insert(Tours *tours, int task) {
    Run *run = tours->run;
    Offer offer = {.cost = INT64_MAX};
    for (int fleet = 0; fleet < run->problem->fleet_count; fleet++)
        if (single_route(run->problem, &run->oracle, fleet, task).count)
            try_tour(tours, task, fleet, &offer);
    place(tours, offer.after, offer.mode);
}

void tours_from_plan(Tours *tours, const Plan *plan) {
    Run *run = tours->run;
    tours_clear(tours);
    for (int route = 0; route < plan->route_count; route++) {
        int fleet = plan->routes[route].fleet;
        for (int i = 0, after = depot_of(tours, fleet); i < plan->routes[route].count; i++) {
            int mode = plan_visits(plan, route)[i];
            /* With a longest duration, a task may fit a route of a depot that cannot serve it
             * alone. */
            if (single_route(run->problem, &run->oracle, fleet, run->problem->modes[mode].task)
                    .count)
                after = place(tours, after, mode);
            else
                tours_insert(tours, run->problem->modes[mode].task);
        }
    }
}

bool tours_split(Tours *tours, Plan *plan) {
    plan_clear(plan);
    for (int fleet = 0; fleet < tours->run->problem->fleet_count; fleet++) {
        int count = 0;
        for (int task = tours->next[depot_of(tours, fleet)]; task != depot_of(tours, fleet);
             task = tours->next[task])
            tours->tour[count++] = tours->modes[task];
        if (!split_tour(&tours->splitter, tours->tour, count, fleet, plan))
            return false;
    }
    return true;
}

/* After an insertion only two slots are new, and only the offers for the old one are void. */
static bool renew_offers(Tours *tours, int inserted, Offer taken) {
    for (int task = 0; task < tours->run->problem->task_count; task++) {
        Offer *offer = &tours->offers[task];
        if (task % 64 == 63 && run_is_cut_short(tours->run))
            return false;
        if (offer->fleet != taken.fleet)
            continue;
        bool is_void = offer->after == taken.after;
        Cost old = offer->cost;
        offer->cost += is_void;
        try_slot(tours, task, taken.after, offer);
        try_slot(tours, task, inserted, offer);
        if (is_void && offer->cost > old) {
            offer->cost = INT64_MAX;
            try_tour(tours, task, taken.fleet, offer);
        }
    }
    return true;
}

bool tours_construct(Tours *tours, Plan *plan) {
    Run *run = tours->run;
    Offer *offers = tours->offers;
    tours_clear(tours);
    for (int task = 0; task < run->problem->task_count; task++) {
        offers[task] =
            (Offer){.cost = INT64_MAX, .fleet = nearest_fleet(run->problem, &run->oracle, task)};
        try_tour(tours, task, offers[task].fleet, &offers[task]);
    }
    for (int inserted = 0; inserted < run->problem->task_count; inserted++) {
        int best = NONE;
        for (int task = 0; task < run->problem->task_count; task++)
            if (offers[task].fleet != NONE &&
                (best == NONE || offers[task].cost < offers[best].cost))
                best = task;
        Offer taken = offers[best];
        offers[best].fleet = NONE;
        if (!renew_offers(tours, place(tours, taken.after, taken.mode), taken))
            return false;
    }
    return tours_split(tours, plan);
}
