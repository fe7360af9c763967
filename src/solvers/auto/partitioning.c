/* An exchange begins with one column, and takes out the plan's routes that share a task with it. A
 * depth-first search then covers the rest of their tasks, and may take out more routes to do so. As
 * in Lin and Kernighan's method, it goes on only while the gain so far is positive; reduced costs
 * make that gain meaningful before all tasks are covered. */
#include "solvers/auto/partitioning.h"

#include "solvers/auto/multipliers.h"
#include "solvers/auto/tuning.h"

/* Each column starts an exchange with this much work. Those that run out get this many times more
 * in the next sweep. */
enum { FIRST_ALLOWANCE = 20000, ALLOWANCE_GROWTH = 3 };

typedef struct {
    int owner;       /* of its fleet */
    bool is_removed; /* it is in the plan, and the exchange takes it out */
    bool is_barred;  /* it shares a task with a column that the exchange puts in */
    int exhausted;   /* the last version of the plan in which no exchange can begin with it */
} ColumnState;

typedef struct {
    const Problem *problem;
    const RoutePool *pool;
    const Deadline *deadline;
    Arena arena;
    RouteColumn *columns; /* one for each route of the pool */
    ColumnState *states;
    int *holders;        /* by task: the column that serves it in the plan */
    int *spare_vehicles; /* by Fleet.owner, with the exchange so far */
    int version;         /* of the plan, from 1 */

    /* The core holds the columns that the search may use, the lowest reduced cost first. Those with
     * task t are listed[first[t]] up to listed[first[t + 1]], in the same order. */
    Ranked *core;
    int core_count;
    int *first, *listed;
    int *choices;     /* by task: how many of those are not barred */
    bool *is_covered; /* by task: the exchange has put in a column with it */
    int *added, *removed, *barred;
    int added_count, removed_count, barred_count;
    int64_t work, work_limit;
} Partitioner;

/* `tasks` has room for all the pool's visits. */
static void list_columns(Partitioner *partitioner, int *tasks) {
    const Problem *problem = partitioner->problem;
    const RoutePool *pool = partitioner->pool;
    for (int i = 0; i < pool->count; i++) {
        const PooledRoute *pooled = &pool->routes[i];
        const int *visits = route_pool_visits(pool, i);
        int count = 0;
        for (int at = 0; at < pooled->route.count; at++)
            if (problem_is_task(problem, visits[at]))
                tasks[count++] = problem->modes[visits[at]].task;
        partitioner->columns[i] = (RouteColumn){tasks, count, (double)pooled->cost};
        partitioner->states[i].owner = problem->fleets[pooled->route.fleet].owner;
        tasks += count;
    }
}

static void hold_tasks(Partitioner *partitioner, int column) {
    for (int i = 0; i < partitioner->columns[column].task_count; i++)
        partitioner->holders[partitioner->columns[column].tasks[i]] = column;
}

/* Returns whether the pool has all the plan's routes. */
static bool locate_plan(Partitioner *partitioner, const Plan *plan) {
    const Problem *problem = partitioner->problem;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        partitioner->spare_vehicles[fleet] = problem->fleets[fleet].count;
    int served = 0;
    for (int route = 0; route < plan->route_count; route++) {
        int column = route_pool_find(partitioner->pool, plan, route);
        if (column == NONE)
            return false;
        partitioner->spare_vehicles[partitioner->states[column].owner]--;
        hold_tasks(partitioner, column);
        served += partitioner->columns[column].task_count;
    }
    return served == problem->task_count;
}

static bool is_in_plan(const Partitioner *partitioner, int index) {
    const RouteColumn *column = &partitioner->columns[index];
    return column->task_count > 0 && partitioner->holders[column->tasks[0]] == index;
}

static void choose_core(Partitioner *partitioner) {
    Ranked *core = partitioner->core;
    for (int i = 0; i < partitioner->pool->count; i++)
        core[i] = (Ranked){partitioner->columns[i].reduced, i};
    ranking_sort(core, partitioner->pool->count);
    for (int i = 0; i < partitioner->pool->count; i++)
        if (partitioner->columns[core[i].item].task_count > 0 &&
            (i < CORE_PER_TASK * partitioner->problem->task_count ||
             is_in_plan(partitioner, core[i].item)))
            core[partitioner->core_count++] = core[i];
}

static void index_core(Partitioner *partitioner) {
    for (int i = 0; i < partitioner->core_count; i++) {
        const RouteColumn *column = &partitioner->columns[partitioner->core[i].item];
        for (int at = 0; at < column->task_count; at++)
            partitioner->choices[column->tasks[at]]++;
    }
    for (int task = 0, total = 0; task <= partitioner->problem->task_count; task++) {
        total += partitioner->choices[task];
        partitioner->first[task] = total;
    }
    for (int i = partitioner->core_count - 1; i >= 0; i--) {
        const RouteColumn *column = &partitioner->columns[partitioner->core[i].item];
        for (int at = 0; at < column->task_count; at++)
            partitioner->listed[--partitioner->first[column->tasks[at]]] =
                partitioner->core[i].item;
    }
}

static void set_barred(Partitioner *partitioner, int index, bool is_barred) {
    const RouteColumn *column = &partitioner->columns[index];
    partitioner->states[index].is_barred = is_barred;
    for (int i = 0; i < column->task_count; i++)
        partitioner->choices[column->tasks[i]] += is_barred ? -1 : 1;
    partitioner->work += column->task_count;
}

static void put_in(Partitioner *partitioner, int index) {
    const RouteColumn *column = &partitioner->columns[index];
    partitioner->added[partitioner->added_count++] = index;
    partitioner->spare_vehicles[partitioner->states[index].owner]--;
    for (const int *task = column->tasks; task < column->tasks + column->task_count; task++) {
        partitioner->is_covered[*task] = true;
        partitioner->work += partitioner->first[*task + 1] - partitioner->first[*task];
        for (int at = partitioner->first[*task]; partitioner->choices[*task] > 0; at++) {
            int rival = partitioner->listed[at];
            if (partitioner->states[rival].is_barred)
                continue;
            partitioner->barred[partitioner->barred_count++] = rival;
            set_barred(partitioner, rival, true);
        }
    }
}

/* Undoes the last put_in, before which so many columns were barred. */
static void take_back(Partitioner *partitioner, int barred_count) {
    int index = partitioner->added[--partitioner->added_count];
    partitioner->spare_vehicles[partitioner->states[index].owner]++;
    for (int i = 0; i < partitioner->columns[index].task_count; i++)
        partitioner->is_covered[partitioner->columns[index].tasks[i]] = false;
    while (partitioner->barred_count > barred_count)
        set_barred(partitioner, partitioner->barred[--partitioner->barred_count], false);
}

/* Takes out the plan's routes that share a task with the column, and returns their reduced cost. */
static double remove_holders(Partitioner *partitioner, const RouteColumn *column) {
    double gain = 0;
    for (int i = 0; i < column->task_count; i++) {
        int holder = partitioner->holders[column->tasks[i]];
        ColumnState *state = &partitioner->states[holder];
        if (state->is_removed)
            continue;
        state->is_removed = true;
        partitioner->removed[partitioner->removed_count++] = holder;
        partitioner->spare_vehicles[state->owner]++;
        gain += partitioner->columns[holder].reduced;
    }
    partitioner->work += column->task_count;
    return gain;
}

static void restore_holders(Partitioner *partitioner, int removed_count) {
    while (partitioner->removed_count > removed_count) {
        ColumnState *state =
            &partitioner->states[partitioner->removed[--partitioner->removed_count]];
        state->is_removed = false;
        partitioner->spare_vehicles[state->owner]--;
    }
}

/* Of the tasks that have lost their route, the one with the fewest choices; NONE if none has. */
static int hardest_task(Partitioner *partitioner) {
    int hardest = NONE;
    for (int i = 0; i < partitioner->removed_count; i++) {
        const RouteColumn *column = &partitioner->columns[partitioner->removed[i]];
        partitioner->work += column->task_count;
        for (const int *task = column->tasks; task < column->tasks + column->task_count; task++)
            if (!partitioner->is_covered[*task] &&
                (hardest == NONE || partitioner->choices[*task] < partitioner->choices[hardest]))
                hardest = *task;
    }
    return hardest;
}

/* Makes a complete exchange part of the plan, if it saves cost and finds its vehicles. */
static bool close_exchange(Partitioner *partitioner) {
    Cost saving = 0;
    for (int i = 0; i < partitioner->removed_count; i++)
        saving += partitioner->pool->routes[partitioner->removed[i]].cost;
    for (int i = 0; i < partitioner->added_count; i++) {
        saving -= partitioner->pool->routes[partitioner->added[i]].cost;
        if (partitioner->spare_vehicles[partitioner->states[partitioner->added[i]].owner] < 0)
            return false;
    }
    if (saving <= 0)
        return false;
    /* The search is about to undo its own changes to the spare vehicles, so they are made again. */
    for (int i = 0; i < partitioner->removed_count; i++)
        partitioner->spare_vehicles[partitioner->states[partitioner->removed[i]].owner]++;
    for (int i = 0; i < partitioner->added_count; i++) {
        partitioner->spare_vehicles[partitioner->states[partitioner->added[i]].owner]--;
        hold_tasks(partitioner, partitioner->added[i]);
    }
    partitioner->version++;
    return true;
}

/* Adds the column to the exchange, searches on from there, and takes it back. Returns whether the
 * plan has changed. The recursion is no deeper than a plan has routes. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool extend(Partitioner *partitioner, int index, double gain) {
    int removed_count = partitioner->removed_count;
    int barred_count = partitioner->barred_count;
    bool changed = false;
    gain += remove_holders(partitioner, &partitioner->columns[index]) -
            partitioner->columns[index].reduced;
    if (gain > 0) {
        put_in(partitioner, index);
        int task = hardest_task(partitioner);
        changed = task == NONE && close_exchange(partitioner);
        int end = task == NONE ? 0 : partitioner->first[task + 1];
        for (int at = task == NONE ? 0 : partitioner->first[task];
             at < end && !changed && partitioner->work < partitioner->work_limit; at++)
            changed = !partitioner->states[partitioner->listed[at]].is_barred &&
                      extend(partitioner, partitioner->listed[at], gain);
        take_back(partitioner, barred_count);
    }
    restore_holders(partitioner, removed_count);
    return changed;
}

/* Returns whether another sweep could find more. */
static bool sweep(Partitioner *partitioner, int64_t allowance, int64_t most_work) {
    bool goes_on = false;
    for (int i = 0; i < partitioner->core_count; i++) {
        int column = partitioner->core[i].item;
        ColumnState *state = &partitioner->states[column];
        if (partitioner->work >= most_work || deadline_passed(partitioner->deadline))
            return false;
        if (state->exhausted == partitioner->version || is_in_plan(partitioner, column))
            continue;
        partitioner->work_limit = min_i64(partitioner->work + allowance, most_work);
        if (extend(partitioner, column, 0) || partitioner->work >= partitioner->work_limit)
            goes_on = true;
        else
            state->exhausted = partitioner->version;
    }
    return goes_on;
}

static void write_plan(const Partitioner *partitioner, Plan *plan) {
    const RoutePool *pool = partitioner->pool;
    plan_clear(plan);
    for (int i = 0; i < pool->count; i++)
        if (is_in_plan(partitioner, i))
            plan_add_route_like(plan, pool->routes[i].route, route_pool_visits(pool, i),
                                pool->routes[i].route.count);
}

static bool partitioner_init(Partitioner *partitioner, const RoutePool *pool,
                             const Deadline *deadline) {
    const Problem *problem = pool->problem;
    Arena *arena = &partitioner->arena;
    *partitioner = (Partitioner){problem, pool, deadline, .version = 1};
    partitioner->columns = ARENA_NEW(arena, RouteColumn, pool->count);
    partitioner->states = ARENA_NEW(arena, ColumnState, pool->count);
    partitioner->core = ARENA_NEW(arena, Ranked, pool->count);
    partitioner->barred = ARENA_NEW(arena, int, pool->count);
    partitioner->listed = ARENA_NEW(arena, int, pool->visit_count);
    partitioner->spare_vehicles = ARENA_NEW(arena, int, problem->fleet_count);
    partitioner->is_covered = ARENA_NEW(arena, bool, problem->task_count);
    int **by_task[] = {&partitioner->holders, &partitioner->first, &partitioner->choices,
                       &partitioner->added, &partitioner->removed};
    for (size_t i = 0; i < sizeof by_task / sizeof *by_task; i++)
        *by_task[i] = ARENA_NEW(arena, int, problem->task_count + 1);
    int *tasks = ARENA_NEW(arena, int, pool->visit_count);
    if (!arena->failed)
        list_columns(partitioner, tasks);
    return !arena->failed;
}

static bool improve(Partitioner *partitioner, Plan *plan, int64_t work) {
    if (!reduce_costs(partitioner->columns, partitioner->pool->count, partitioner->holders,
                      partitioner->problem->task_count, partitioner->deadline))
        return false;
    choose_core(partitioner);
    index_core(partitioner);
    for (int64_t allowance = FIRST_ALLOWANCE; sweep(partitioner, allowance, work);)
        allowance = min_i64(ALLOWANCE_GROWTH * allowance, work);
    write_plan(partitioner, plan);
    return true;
}

bool partition_routes(const RoutePool *pool, Plan *plan, int64_t work, const Deadline *deadline) {
    Partitioner partitioner;
    bool done = partitioner_init(&partitioner, pool, deadline) &&
                (!locate_plan(&partitioner, plan) || improve(&partitioner, plan, work));
    arena_free(&partitioner.arena);
    return done;
}
