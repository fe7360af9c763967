#include "graph/problem.h"

#include <math.h>

#include "base/minmax.h"
#include "graph/diagnose.h"
#include "graph/neighbours.h"
#include "graph/tasks.h"
#include "graph/territory.h"

enum { MAX_FLEETS = 1000 * 1000 };

static bool has_window(const Need *need) {
    return need->window.open > 0 || isfinite(need->window.close);
}

static void note_need(Problem *problem, const Need *need) {
    problem->has_windows |= has_window(need);
    problem->has_skills |= need->skills != 0;
    problem->has_optional_tasks |= need->optional;
}

/* Returns whether times matter. */
static bool note_rules(Problem *problem) {
    const Instance *instance = problem->instance;
    for (int i = 0; i < instance->link_count; i++)
        if (instance->links[i].required)
            note_need(problem, &instance->links[i].need);
    for (int i = 0; i < instance->stop_count; i++)
        note_need(problem, &instance->stops[i].need);
    bool timed = problem->has_windows || problem->objective == OBJECTIVE_LONGEST_ROUTE;
    for (int i = 0; i < instance->vehicle_count; i++)
        timed |= isfinite(instance->vehicles[i].max_duration) ||
                 isfinite(instance->vehicles[i].shift.close);
    return timed;
}

static void scale_capacity(const Problem *problem, const double *capacity, Load *scaled) {
    for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++)
        scaled[dimension] =
            dimension < problem->dimensions
                ? scale_limit(problem->paths.units.load[dimension], capacity[dimension])
                : BOUNDLESS;
}

static Fleet compile_fleet(const Problem *problem, int type, int depot) {
    const Units *units = &problem->paths.units;
    const Vehicle *vehicle = &problem->instance->vehicles[type];
    Fleet fleet = {
        .vehicle = type,
        .depot = depot,
        .start = depot,
        .end = vehicle->end_depot == NONE ? depot : vehicle->end_depot,
        .count = vehicle->count,
        .max_duration = scale_limit(units->time, vehicle->max_duration),
        .close = scale_limit(units->time, vehicle->shift.close),
        .fixed_cost = scale_amount(units->cost, vehicle->fixed_cost),
        .skills = vehicle->skills,
    };
    if (units->timed)
        fleet.open = min_i64(scale_amount(units->time, vehicle->shift.open), fleet.close);
    if (fleet.close < BOUNDLESS)
        fleet.max_duration = min_i64(fleet.max_duration, fleet.close - fleet.open);
    scale_capacity(problem, vehicle->capacity, fleet.capacity);
    return fleet;
}

static bool compile_fleets(Problem *problem, Faults *faults) {
    const Instance *instance = problem->instance;
    int64_t fleets = 0;
    for (int type = 0; type < instance->vehicle_count; type++)
        fleets += instance->vehicles[type].depot == NONE ? instance->depot_count : 1;
    if (fleets > MAX_FLEETS)
        return fail(faults, STATUS_TOO_LARGE,
                    "there are %lld pairs of a vehicle type and a depot; the most is %d",
                    (long long)fleets, MAX_FLEETS);
    problem->fleets = ARENA_NEW(&problem->arena, Fleet, fleets);
    problem->depot_capacities = ARENA_NEW(&problem->arena, Loads, instance->depot_count);
    if (!problem->fleets || !problem->depot_capacities)
        return fail_memory(faults);
    for (int depot = 0; depot < instance->depot_count; depot++) {
        Load *capacity = problem->depot_capacities[depot].of;
        scale_capacity(problem, instance->depots[depot].capacity, capacity);
        for (int dimension = 0; dimension < problem->dimensions; dimension++)
            problem->has_depot_capacities |= capacity[dimension] < BOUNDLESS;
    }
    for (int type = 0; type < instance->vehicle_count; type++) {
        int home = instance->vehicles[type].depot;
        int last = home == NONE ? instance->depot_count - 1 : home;
        for (int depot = max_int(home, 0); depot <= last; depot++)
            problem->fleets[problem->fleet_count++] = compile_fleet(problem, type, depot);
    }
    return true;
}

static bool set_aside_unservable(Problem *problem, const Deadline *deadline) {
    Arena scratch = {0};
    Oracle oracle;
    bool done = oracle_init(&oracle, &scratch, &problem->paths) &&
                diagnose_unservable(problem, &oracle, deadline);
    arena_free(&scratch);
    return done;
}

/* Whether to go on after a stage, which returns false when memory runs out. */
static bool passed(bool stage, const Deadline *deadline, Faults *faults) {
    if (!stage)
        return fail_memory(faults);
    return !deadline_cancelled(deadline) ||
           fail(faults, STATUS_CANCELLED, "stopped before the first plan");
}

static bool compile(Problem *problem, const Options *options, const Deadline *deadline,
                    Faults *faults) {
    int threads = options_cores(options);
    Paths *paths = &problem->paths;
    Arena *arena = &problem->arena;
    paths->table_limit = MAX_TABLE_BYTES;
    paths->units = units_choose(problem->instance, note_rules(problem));
    return network_build(&paths->network, arena, problem->instance, &paths->units, faults) &&
           compile_fleets(problem, faults) &&
           passed(tasks_compile(problem, deadline), deadline, faults) &&
           passed(paths_prepare(paths, arena, threads, deadline), deadline, faults) &&
           passed(set_aside_unservable(problem, deadline), deadline, faults) &&
           passed(neighbours_find(problem, threads, deadline), deadline, faults) &&
           passed(territory_compile(problem, options->compactness), deadline, faults);
}

Problem *problem_compile(const Instance *instance, const Options *options, const Deadline *deadline,
                         Faults *faults) {
    Arena arena = {0};
    Problem *problem = ARENA_NEW(&arena, Problem, 1);
    if (!problem) {
        fail_memory(faults);
        return NULL;
    }
    *problem = (Problem){
        .arena = arena,
        .instance = instance,
        .depot_count = instance->depot_count,
        .facility_count = instance->facility_count,
        .dimensions = instance->dimensions,
        .objective = options->objective,
        .delivers = instance->flow == FLOW_DELIVER,
    };
    if (compile(problem, options, deadline, faults))
        return problem;
    problem_free(problem);
    return NULL;
}

void problem_free(Problem *problem) {
    if (problem)
        arena_free(&problem->arena);
}
