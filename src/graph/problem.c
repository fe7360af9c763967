#include "graph/problem.h"

#include <math.h>

#include "base/minmax.h"
#include "graph/day_groups.h"
#include "graph/diagnose.h"
#include "graph/diameter.h"
#include "graph/modes.h"
#include "graph/neighbours.h"
#include "graph/profiles.h"
#include "graph/table.h"
#include "graph/tasks.h"
#include "graph/territory.h"

/* With up to this many tasks, also trying the quickest paths costs little time. */
enum { FEW_TASKS = 100 };

static void note_need(Problem *problem, const Need *need) {
    problem->has_windows |= need->windows.count > 0;
    problem->has_timetables |= need->windows.count > 1;
    problem->has_optional_tasks |= need->optional;
    problem->has_priorities |= need->priority > 0;
}

/* Returns whether times matter. */
static bool note_rules(Problem *problem) {
    const Instance *instance = problem->instance;
    for (int i = 0; i < instance->link_count; i++)
        if (instance->links[i].required)
            note_need(problem, &instance->links[i].need);
    for (int i = 0; i < instance->stop_count; i++)
        note_need(problem, &instance->stops[i].need);
    for (int i = 0; i < instance->facility_count; i++)
        problem->has_timetables |= instance->facilities[i].windows.count > 0;
    bool timed = problem->objective == OBJECTIVE_LONGEST_ROUTE || problem->balance > 0;
    bool has_wages = false;
    for (const Vehicle *vehicle = instance->vehicles;
         vehicle < instance->vehicles + instance->vehicle_count; vehicle++) {
        timed |= isfinite(vehicle->max_duration) || isfinite(vehicle->shift.close);
        has_wages |= vehicle->rates.time_cost > 0;
        problem->has_timetables |= vehicle->break_count > 0;
        problem->pays_for_time |= vehicle->overtime.cost > 0;
    }
    problem->pays_for_time |= has_wages && (problem->has_windows || problem->has_timetables);
    return timed || problem->has_windows || problem->has_timetables || problem->pays_for_time;
}

/* A diameter that was measured has a margin, for paths between places that it does not cover. */
static bool choose_units(Problem *problem, const VehicleKinds *kinds, Faults *faults) {
    const Instance *instance = problem->instance;
    Units *units = &problem->paths.units;
    *units = units_choose(instance, kinds->first, kinds->count, note_rules(problem), INFINITY);
    if (units->narrow)
        return true;
    double diameter = 0;
    for (int kind = 0; kind < kinds->count; kind++) {
        double bound;
        if (!diameter_bound(instance, kinds->first[kind], units, &bound, faults))
            return false;
        diameter = fmax(diameter, bound);
    }
    if (isfinite(diameter))
        *units = units_choose(instance, kinds->first, kinds->count, units->timed, 2 * diameter);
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
        double bytes = (small_will_do ? SMALL_TABLE_BYTES : MAX_TABLE_BYTES) /
                       ((problem->cheapest_count + 1) / 2.0);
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

static bool compile_tasks_and_fleets(Problem *problem, const VehicleKinds *kinds,
                                     const Options *options, const Deadline *deadline,
                                     Faults *faults) {
    Paths *paths = &problem->paths;
    if (!choose_units(problem, kinds, faults))
        return false;
    problem->change_price = options->change_cost * paths->units.cost.factor;
    return network_build(&paths->network, &problem->arena, problem->instance, kinds->first[0],
                         &paths->units, PROFILE_CHEAPEST, faults) &&
           fleets_compile(problem, kinds, options->earlier, faults) &&
           passed(tasks_compile(problem, options->earlier, deadline) && modes_compile(problem),
                  deadline, faults);
}

static bool compile(Problem *problem, const Options *options, const Deadline *deadline,
                    Faults *faults) {
    int threads = options_cores(options);
    VehicleKinds kinds;
    int doubtful = 0;
    if (!vehicle_kinds_find(&kinds, &problem->arena, problem->instance, faults) ||
        !compile_tasks_and_fleets(problem, &kinds, options, deadline, faults) ||
        !profiles_add_cheapest(problem, &kinds, threads, deadline, faults) ||
        !passed(true, deadline, faults) ||
        !diagnose_unservable(problem, options, deadline, &doubtful, faults) ||
        !passed(true, deadline, faults))
        return false;
    day_groups_link(problem);
    if (!options->published && needs_quickest_paths(problem, doubtful) &&
        !profiles_add_quickest(problem, threads, deadline, faults))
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
        .balance = options->balance,
        .depot_count = instance->depot_count,
        .facility_count = instance->facility_count,
        .day_count = cycle_length(instance),
        .depot_day_count = instance->depot_count * cycle_length(instance),
        .dimensions = instance->dimensions,
        .objective = options->objective,
        .delivers = instance->flow == FLOW_DELIVER,
    };
    find_day_shares(instance, problem->day_shares);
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
        if (profiles[i] && oracle_init(profiles[i], arena, problem->profiles[i])) {
            profiles[i]->profiles = profiles;
            profiles[i]->modes = problem->profile_modes[i];
        }
    }
    return !arena->failed;
}
