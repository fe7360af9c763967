#include "graph/profiles.h"

#include <assert.h>
#include <math.h>

#include "graph/hops.h"
#include "graph/modes.h"
#include "graph/rates.h"
#include "model/geometry.h"

/* A search through all hops takes quadratic time, which is too long for a larger metric. */
enum { MOST_SEARCHED_NODES = 5000 };

bool quickest_paths_differ(const Problem *problem) {
    const Paths *paths = &problem->paths;
    bool has_choices = problem->instance->travel.kind == TRAVEL_LINKS || paths->closure;
    return (has_choices && paths->units.timed && !paths->units.time_is_cost) ||
           (paths->network.has_turns && problem->facility_count > 0);
}

/* The problem's units and points, on the network of another profile. */
static bool begin_paths(Paths *paths, Arena *arena, const Problem *problem, const Vehicle *vehicle,
                        PathProfile profile, Faults *faults) {
    const Paths *first = &problem->paths;
    *paths = (Paths){.units = first->units,
                     .points = first->points,
                     .point_at = first->point_at,
                     .point_count = first->point_count,
                     .hub_count = first->hub_count,
                     .open_end = first->open_end};
    return network_build(&paths->network, arena, problem->instance, vehicle, &paths->units, profile,
                         faults);
}

static bool add_profile(Problem *problem, const Vehicle *vehicle, PathProfile profile, int threads,
                        const Deadline *deadline, Faults *faults) {
    Arena *arena = &problem->arena;
    bool is_first = problem->profile_count == 0;
    Paths *paths = is_first ? &problem->paths : ARENA_NEW(arena, Paths, 1);
    if (!paths)
        return fail_memory(faults);
    if (!is_first && !begin_paths(paths, arena, problem, vehicle, profile, faults))
        return false;
    problem->profiles[problem->profile_count++] = paths;
    return paths_prepare(paths, arena, threads, deadline) || fail_memory(faults);
}

bool profiles_add_cheapest(Problem *problem, const VehicleKinds *kinds, int threads,
                           const Deadline *deadline, Faults *faults) {
    problem->cheapest_count = kinds->count;
    for (int kind = 0; kind < kinds->count; kind++)
        if (!add_profile(problem, kinds->first[kind], PROFILE_CHEAPEST, threads, deadline, faults))
            return false;
    return modes_price(problem) || fail_memory(faults);
}

bool profiles_add_quickest(Problem *problem, int threads, const Deadline *deadline,
                           Faults *faults) {
    int kinds = problem->cheapest_count;
    Fleet *fleets = ARENA_NEW(&problem->arena, Fleet, 2 * (size_t)problem->fleet_count);
    if (!fleets)
        return fail_memory(faults);
    for (int kind = 0; kind < kinds; kind++) {
        if (!add_profile(problem, problem->profiles[kind]->network.vehicle, PROFILE_QUICKEST,
                         threads, deadline, faults))
            return false;
        problem->profile_modes[kinds + kind] = problem->profile_modes[kind];
    }
    for (int i = 0; i < problem->fleet_count; i++) {
        fleets[i] = fleets[problem->fleet_count + i] = problem->fleets[i];
        fleets[problem->fleet_count + i].profile += kinds;
    }
    for (int task = 0; task < problem->task_count; task++)
        problem->tasks[task].barred |= problem->tasks[task].barred << kinds;
    problem->fleets = fleets;
    problem->fleet_count *= 2;
    return true;
}

/* Writes each node's least time from a node, or to it. Rounding can make a way through other nodes
 * quicker than the direct hop; without rounding, a metric's direct hop is the quickest. */
static bool least_hop_times(const Instance *instance, Rates rates, int hub, bool outward,
                            double *times) {
    bool is_rounded = instance->travel.kind == TRAVEL_EUCLIDEAN_ROUNDED;
    if (instance->travel.kind == TRAVEL_MATRIX ||
        (is_rounded && instance->node_count <= MOST_SEARCHED_NODES))
        return hops_search(instance, rates, hub, outward, HOPS_BY_TIME, times);
    for (int node = 0; node < instance->node_count; node++)
        times[node] = is_rounded ? 0 : effort_of_drive(rates, travel_hop(instance, hub, node)).time;
    return true;
}

/* Once the run is cancelled, the trees are still allocated but mean nothing. */
static Tree *hop_trees(const Paths *bounds, Arena *arena, bool outward, const Deadline *deadline) {
    const Instance *instance = bounds->network.instance;
    Tree *trees = ARENA_NEW(arena, Tree, bounds->hub_count);
    double *times = ARENA_NEW(arena, double, instance->node_count);
    for (int hub = 0; !arena->failed && hub < bounds->hub_count; hub++) {
        Leg *legs = trees[hub].legs = ARENA_NEW(arena, Leg, bounds->point_count);
        if (!legs || (!deadline_cancelled(deadline) &&
                      !least_hop_times(instance, bounds->network.vehicle->rates,
                                       bounds->points[hub].node, outward, times)))
            return NULL;
        for (int point = 0; point < bounds->point_count; point++) {
            double time = times[bounds->points[point].node];
            legs[point] = isinf(time) ? (Leg){bounds->units.no_way, 0}
                                      : (Leg){0, scale_time_down(&bounds->units, time)};
        }
    }
    return arena->failed ? NULL : trees;
}

bool profiles_hub_trees(Paths *paths, Arena *arena, const Problem *problem, const Vehicle *vehicle,
                        PathProfile profile, int threads, const Deadline *deadline,
                        Faults *faults) {
    if (!begin_paths(paths, arena, problem, vehicle, profile, faults))
        return false;
    if (problem->instance->travel.kind == TRAVEL_LINKS)
        return paths_grow_trees(paths, arena, threads, deadline) || fail_memory(faults);
    assert(profile == PROFILE_BOUND);
    paths->from_hubs = hop_trees(paths, arena, true, deadline);
    paths->to_hubs = hop_trees(paths, arena, false, deadline);
    return (paths->from_hubs && paths->to_hubs) || fail_memory(faults);
}
