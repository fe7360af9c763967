#include "solvers/kansou/tours.h"

/* A task's best insertion. */
typedef struct BestInsertion {
    Cost cost;
    int after, mode;
    int fleet; /* NONE once it is inserted */
} BestInsertion;

bool tours_init(Tours *tours, Run *run) {
    Arena *arena = &run->arena;
    int tasks = run->problem->task_count;
    int entries = tasks + run->problem->fleet_count;
    *tours = (Tours){run, .modes = ARENA_NEW(arena, int, entries),
                     .next = ARENA_NEW(arena, int, entries), .tour = ARENA_NEW(arena, int, tasks),
                     .insertions = ARENA_NEW(arena, BestInsertion, tasks)};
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

static void try_slot(const Tours *tours, int task, int after, BestInsertion *insertion) {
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
        if (cost < insertion->cost)
            *insertion = (BestInsertion){cost, after, index, insertion->fleet};
    }
}

static void try_tour(const Tours *tours, int task, int fleet, BestInsertion *insertion) {
    int after = depot_of(tours, fleet);
    do {
        try_slot(tours, task, after, insertion);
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
    BestInsertion insertion = {.cost = INT64_MAX};
    for (int fleet = 0; fleet < run->problem->fleet_count; fleet++)
        if (single_route(run->problem, &run->oracle, fleet, task).count)
            try_tour(tours, task, fleet, &insertion);
    place(tours, insertion.after, insertion.mode);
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

/* An insertion replaces one slot by two, so each waiting task tries only those two. It rescans its
 * tour only if its best slot was the replaced one and both new ones are worse. */
static bool update_insertions(Tours *tours, int inserted, BestInsertion taken) {
    for (int task = 0; task < tours->run->problem->task_count; task++) {
        BestInsertion *insertion = &tours->insertions[task];
        if (task % 64 == 63 && run_is_cut_short(tours->run))
            return false;
        if (insertion->fleet != taken.fleet)
            continue;
        bool is_stale = insertion->after == taken.after;
        Cost old = insertion->cost;
        insertion->cost += is_stale;
        try_slot(tours, task, taken.after, insertion);
        try_slot(tours, task, inserted, insertion);
        if (is_stale && insertion->cost > old) {
            insertion->cost = INT64_MAX;
            try_tour(tours, task, taken.fleet, insertion);
        }
    }
    return true;
}

bool tours_construct(Tours *tours, Plan *plan) {
    Run *run = tours->run;
    BestInsertion *insertions = tours->insertions;
    tours_clear(tours);
    for (int task = 0; task < run->problem->task_count; task++) {
        insertions[task] = (BestInsertion){
            .cost = INT64_MAX, .fleet = nearest_fleet(run->problem, &run->oracle, task)};
        try_tour(tours, task, insertions[task].fleet, &insertions[task]);
    }
    for (int inserted = 0; inserted < run->problem->task_count; inserted++) {
        int best = NONE;
        for (int task = 0; task < run->problem->task_count; task++)
            if (insertions[task].fleet != NONE &&
                (best == NONE || insertions[task].cost < insertions[best].cost))
                best = task;
        BestInsertion taken = insertions[best];
        insertions[best].fleet = NONE;
        if (!update_insertions(tours, place(tours, taken.after, taken.mode), taken))
            return false;
    }
    return tours_split(tours, plan);
}
