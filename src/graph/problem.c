#include "graph/problem.h"

#include <math.h>

#include "base/minmax.h"
#include "graph/diagnose.h"
#include "graph/diameter.h"
#include "graph/neighbours.h"
#include "graph/quickest.h"
#include "graph/table.h"
#include "graph/tasks.h"
#include "graph/territory.h"

enum { MAX_FLEETS = 1000 * 1000 };

/* The default solver needs a table of all paths only for a problem that it searches whole, or whose
 * districts cannot get tables of their own quickly. */
#define SMALL_TABLE_BYTES 110e6

/* With up to this many tasks, also trying the quickest paths costs little time. */
enum { FEW_TASKS = 100 };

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
        .owner = problem->fleet_count,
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
        for (int depot = max_int(home, 0); depot <= last; depot++) {
            problem->fleets[problem->fleet_count] = compile_fleet(problem, type, depot);
            problem->fleet_count++;
        }
    }
    return true;
}

/* A diameter that was measured has a margin, for paths between places that it does not cover. */
static bool choose_units(Problem *problem, Faults *faults) {
    Units *units = &problem->paths.units;
    double diameter = INFINITY;
    *units = units_choose(problem->instance, note_rules(problem), INFINITY);
    if (!units->narrow && !diameter_bound(problem->instance, units, &diameter, faults))
        return false;
    if (isfinite(diameter))
        *units = units_choose(problem->instance, units->timed, 2 * diameter);
    return true;
}

/* The quickest paths gain next to nothing in a large plan where another vehicle can always take
 * over. */
static bool needs_quickest_paths(const Problem *problem, int doubtful_tasks) {
    bool is_limited = problem->objective == OBJECTIVE_LONGEST_ROUTE;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        is_limited |= problem->fleets[fleet].count != UNLIMITED;
    return quickest_paths_differ(problem) &&
           (doubtful_tasks > 0 || problem->task_count <= FEW_TASKS ||
            (is_limited && problem->paths.units.timed));
}

static bool build_tables(Problem *problem, const Options *options, const Deadline *deadline) {
    for (int profile = 0; profile < problem->profile_count; profile++) {
        Paths *paths = problem->profiles[profile];
        bool small_will_do = !options->published && table_part_is_quick(paths);
        if (small_will_do && problem->task_count > MOST_TASKS_SEARCHED_WHOLE && paths->hierarchy)
            continue;
        double bytes = small_will_do ? SMALL_TABLE_BYTES : MAX_TABLE_BYTES;
        if (!table_build(paths, &problem->arena, bytes, options_cores(options), deadline))
            return false;
    }
    return true;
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
    int doubtful = 0;
    if (!choose_units(problem, faults) ||
        !network_build(&paths->network, arena, problem->instance, &paths->units, PROFILE_CHEAPEST,
                       faults) ||
        !compile_fleets(problem, faults) ||
        !passed(tasks_compile(problem, deadline), deadline, faults) ||
        !passed(paths_prepare(paths, arena, threads, deadline), deadline, faults) ||
        !diagnose_unservable(problem, options, deadline, &doubtful, faults) ||
        !passed(true, deadline, faults))
        return false;
    if (!options->published && needs_quickest_paths(problem, doubtful) &&
        !quickest_add_profile(problem, threads, deadline, faults))
        return false;
    return passed(build_tables(problem, options, deadline), deadline, faults) &&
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
        .profiles = {&problem->paths},
        .profile_count = 1,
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

bool problem_init_oracle(const Problem *problem, Oracle *oracle, Arena *arena) {
    Oracle **profiles = ARENA_NEW(arena, Oracle *, problem->profile_count);
    for (int i = 0; !arena->failed && i < problem->profile_count; i++) {
        profiles[i] = i ? ARENA_NEW(arena, Oracle, 1) : oracle;
        if (profiles[i] && oracle_init(profiles[i], arena, problem->profiles[i]))
            profiles[i]->profiles = profiles;
    }
    return !arena->failed;
}
