#include "search/facilities.h"

int facility_between(const Problem *problem, Oracle *oracle, int from, int to, Cost *cost) {
    int best = problem->first_facility_mode;
    *cost = INT64_MAX;
    for (int site = 0; site < problem->facility_count; site++) {
        const Mode *mode = &oracle->modes[problem->first_facility_mode + site];
        Cost in = oracle_cost(oracle, from, mode->entry);
        Cost out = oracle_cost(oracle, mode->exit, to);
        /* A facility that can be reached ranks before one that cannot, however much its visit
         * costs. */
        Cost way =
            in + out +
            (max_i64(in, out) < problem_no_way(problem) ? mode->cost : problem->dearest_facility);
        if (way < *cost) {
            *cost = way;
            best = problem->first_facility_mode + site;
        }
    }
    return best;
}

bool placer_init(Placer *placer, Arena *arena, const Problem *problem) {
    int slots = problem->task_count + 1;
    *placer = (Placer){ARENA_NEW(arena, Cost, slots), ARENA_NEW(arena, int, slots),
                       ARENA_NEW(arena, int, slots), ARENA_NEW(arena, int, slots)};
    return placer->costs && placer->sites && placer->previous && placer->queue;
}

static void add_demand(const Problem *problem, Loads *load, int mode, int sign) {
    const Task *task = &problem->tasks[problem->modes[mode].task];
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        load->of[dimension] += sign * task->demand[dimension];
}

static bool fits(const Problem *problem, const Loads *load, const Fleet *fleet) {
    bool all = true;
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        all &= load->of[dimension] <= fleet->capacity[dimension];
    return all;
}

/* Slot i lies before task i. Gives each its site and what a visit there adds; the slot at the end
 * of the route that needs no visit gets none. */
static void price_slots(Placer *placer, const Problem *problem, Oracle *oracle, const Fleet *fleet,
                        const int *modes, int count) {
    for (int slot = 0; slot <= count; slot++) {
        int from = problem->modes[slot ? modes[slot - 1] : fleet->start].exit;
        int to = problem->modes[slot < count ? modes[slot] : fleet->end].entry;
        placer->sites[slot] = NONE;
        placer->costs[slot] = 0;
        if (slot != (problem->delivers ? count : 0)) {
            placer->sites[slot] = facility_between(problem, oracle, from, to, &placer->costs[slot]);
            placer->costs[slot] -= oracle_cost(oracle, from, to);
        }
    }
}

/* A shortest path over the slots. The queue holds the slots where the trip at hand could begin, by
 * rising cost, which makes this linear. */
static void link_slots(Placer *placer, const Problem *problem, const Fleet *fleet, const int *modes,
                       int count) {
    Loads load = {{0}};
    int earliest = 0;
    int head = 0;
    int tail = 0;
    for (int slot = 1; slot <= count; slot++) {
        while (tail > head && placer->costs[placer->queue[tail - 1]] > placer->costs[slot - 1])
            tail--;
        placer->queue[tail++] = slot - 1;
        add_demand(problem, &load, modes[slot - 1], 1);
        while (earliest < slot - 1 && !fits(problem, &load, fleet))
            add_demand(problem, &load, modes[earliest++], -1);
        while (placer->queue[head] < earliest)
            head++;
        placer->previous[slot] = placer->queue[head];
        placer->costs[slot] += placer->costs[placer->queue[head]];
    }
}

int facilities_place(Placer *placer, const Problem *problem, Oracle *oracle, int fleet,
                     const int *modes, int count, int *visits) {
    if (count == 0)
        return 0;
    price_slots(placer, problem, oracle_for(oracle, problem->fleets[fleet].profile),
                &problem->fleets[fleet], modes, count);
    link_slots(placer, problem, &problem->fleets[fleet], modes, count);
    for (int slot = count; slot > 0; slot = placer->previous[slot])
        for (int unused = placer->previous[slot] + 1; unused < slot; unused++)
            placer->sites[unused] = NONE;
    int written = 0;
    for (int slot = 0; slot <= count; slot++) {
        if (placer->sites[slot] != NONE)
            visits[written++] = placer->sites[slot];
        if (slot < count)
            visits[written++] = modes[slot];
    }
    return written;
}
