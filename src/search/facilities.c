#include "search/facilities.h"

int facility_between(const Problem *problem, Oracle *oracle, int from, int to, Cost *cost) {
    int best = problem->first_facility_mode;
    *cost = INT64_MAX;
    for (int site = 0; site < problem->facility_count; site++) {
        const Mode *mode = &problem->modes[problem->first_facility_mode + site];
        Cost in = oracle_cost(oracle, from, mode->entry);
        Cost out = oracle_cost(oracle, mode->exit, to);
        /* However dear a visit is, it comes before one that cannot be made. */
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
    int gaps = problem->task_count + 1;
    *placer = (Placer){ARENA_NEW(arena, Cost, gaps), ARENA_NEW(arena, int, gaps),
                       ARENA_NEW(arena, int, gaps), ARENA_NEW(arena, int, gaps)};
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

/* Gap i lies before task i. Gives each its site and what a visit there adds; the gap at the end
 * of the route that needs no visit gets none. */
static void price_gaps(Placer *placer, const Problem *problem, Oracle *oracle, const Fleet *fleet,
                       const int *modes, int count) {
    for (int gap = 0; gap <= count; gap++) {
        int from = problem->modes[gap ? modes[gap - 1] : fleet->start].exit;
        int to = problem->modes[gap < count ? modes[gap] : fleet->end].entry;
        placer->sites[gap] = NONE;
        placer->costs[gap] = 0;
        if (gap != (problem->delivers ? count : 0)) {
            placer->sites[gap] = facility_between(problem, oracle, from, to, &placer->costs[gap]);
            placer->costs[gap] -= oracle_cost(oracle, from, to);
        }
    }
}

/* A shortest path over the gaps. The queue holds the gaps where the trip at hand could begin, by
 * rising cost, which makes this linear. */
static void link_gaps(Placer *placer, const Problem *problem, const Fleet *fleet, const int *modes,
                      int count) {
    Loads load = {{0}};
    int earliest = 0;
    int head = 0;
    int tail = 0;
    for (int gap = 1; gap <= count; gap++) {
        while (tail > head && placer->costs[placer->queue[tail - 1]] > placer->costs[gap - 1])
            tail--;
        placer->queue[tail++] = gap - 1;
        add_demand(problem, &load, modes[gap - 1], 1);
        while (earliest < gap - 1 && !fits(problem, &load, fleet))
            add_demand(problem, &load, modes[earliest++], -1);
        while (placer->queue[head] < earliest)
            head++;
        placer->previous[gap] = placer->queue[head];
        placer->costs[gap] += placer->costs[placer->queue[head]];
    }
}

int facilities_place(Placer *placer, const Problem *problem, Oracle *oracle, int fleet,
                     const int *modes, int count, int *visits) {
    if (count == 0)
        return 0;
    price_gaps(placer, problem, oracle, &problem->fleets[fleet], modes, count);
    link_gaps(placer, problem, &problem->fleets[fleet], modes, count);
    for (int gap = count; gap > 0; gap = placer->previous[gap])
        for (int unused = placer->previous[gap] + 1; unused < gap; unused++)
            placer->sites[unused] = NONE;
    int written = 0;
    for (int gap = 0; gap <= count; gap++) {
        if (placer->sites[gap] != NONE)
            visits[written++] = placer->sites[gap];
        if (gap < count)
            visits[written++] = modes[gap];
    }
    return written;
}
