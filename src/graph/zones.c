#include "graph/zones.h"

#include "model/geometry.h"

/* The visits to other zones change a day's work, so the zones are resized so many times. */
enum { RESIZINGS = 8 };

/* Driving between tasks is taken to add this share to the time of serving them. */
#define DEADHEAD_SHARE 0.2

/* A visit outside the day's zone counts so many times, since such tasks lie far apart. */
#define OTHER_DAY_WEIGHT 1.2

static double serving_time(const Instance *instance, const Task *task) {
    return task->is_stop ? instance->stops[task->item].serve.time
                         : instance->links[task->item].serve[task->direction].time;
}

/* The time that a unit of cost takes in the graph of streets, which knows only costs. */
static double time_per_cost(const Problem *problem) {
    const Graph *streets = &problem->paths.network.streets;
    double time = 0;
    double cost = 0;
    for (const Arc *arc = streets->arcs; arc < streets->arcs + streets->arc_count; arc++) {
        time += problem->instance->links[pass_link(arc->pass)].drive[FORWARD].time;
        cost += (double)arc->leg.cost;
    }
    return time / fmax(cost, 1);
}

static int hub_node(const Instance *instance, bool is_facility, int index) {
    return is_facility ? instance->facilities[index].node : instance->depots[index].node;
}

/* Writes for each task about how long it takes to drive to the nearest depot or facility and back.
 */
static void find_round_trips(const Problem *problem, const Task *tasks, Dijkstra *search,
                             bool to_facility, double *times) {
    const Instance *instance = problem->instance;
    int hubs = to_facility ? instance->facility_count : instance->depot_count;
    if (instance->travel.kind == TRAVEL_LINKS) {
        dijkstra_start(search, &problem->paths.network.streets, hub_node(instance, to_facility, 0));
        for (int hub = 1; hub < hubs; hub++)
            dijkstra_add_source(search, hub_node(instance, to_facility, hub));
        while (dijkstra_next(search) != NONE) {
        }
    }
    double pace = time_per_cost(problem);
    for (int i = 0; i < problem->task_count; i++) {
        int node = tasks[i].nodes[0];
        double least = instance->link_count && dijkstra_settled(search, node)
                           ? pace * (double)search->reach[node].leg.cost
                           : INFINITY;
        for (int hub = 0; !instance->link_count && hub < hubs; hub++)
            least =
                fmin(least, travel_hop(instance, hub_node(instance, to_facility, hub), node).time);
        times[i] = 2 * least;
    }
}

static double share_of_load(const Instance *instance, const Task *task) {
    double share = 0;
    for (int k = 0; k < instance->dimensions; k++)
        share = fmax(share, task_demand(instance, task)[k] / instance->vehicles[0].capacity[k]);
    return fmin(share, 1);
}

/* A task's time, with its share of the way to unload and of the way to the depot, for the first
 * type of vehicle. A task that cannot be reached weighs nothing. False when memory runs out. */
static bool weigh_work(const Problem *problem, const Task *tasks, Arena *scratch, double *weights) {
    const Instance *instance = problem->instance;
    const Vehicle *vehicle = &instance->vehicles[0];
    double *to_depot = ARENA_NEW(scratch, double, problem->task_count);
    double *to_unload = ARENA_NEW(scratch, double, problem->task_count);
    Dijkstra search;
    if (!dijkstra_init(&search, scratch, &problem->paths.network.streets) || scratch->failed)
        return false;
    find_round_trips(problem, tasks, &search, false, to_depot);
    find_round_trips(problem, tasks, &search, instance->facility_count > 0, to_unload);
    double unloading = instance->facility_count ? instance->facilities[0].visit.time : 0;
    double shift = fmin(vehicle->max_duration, vehicle->shift.close - vehicle->shift.open);
    for (int i = 0; i < problem->task_count; i++) {
        double time = (1 + DEADHEAD_SHARE) * serving_time(instance, &tasks[i]) +
                      share_of_load(instance, &tasks[i]) * (to_unload[i] + unloading);
        time *= 1 + fmin(to_depot[i] / shift, 1) / 2;
        weights[i] = isfinite(time) ? fmax(time, 1e-9) * tasks[i].daily_passes : 0;
    }
    return true;
}

/* The pattern that has the day, and whose later days come soonest, so that neighbours agree. */
static Days pattern_from(const Problem *problem, DayPatterns patterns, int day) {
    Days best = patterns.count ? patterns.items[day % patterns.count] : 0;
    Days least = UINT64_MAX;
    for (int i = 0; i < patterns.count; i++) {
        Days pattern = patterns.items[i];
        Days rotated = pattern >> day | (pattern & (days_of_one(day) - 1))
                                            << (problem->day_count - day);
        if (days_have(pattern, day) && rotated < least) {
            least = rotated;
            best = pattern;
        }
    }
    return best;
}

bool zones_choose_patterns(const Problem *problem, const Task *tasks, Curve *curve, Arena *scratch,
                           Days *chosen) {
    double *weights = ARENA_NEW(scratch, double, problem->task_count);
    if (!weights || !weigh_work(problem, tasks, scratch, weights))
        return false;
    int days[MAX_DAYS] = {0};
    double shares[MAX_DAYS];
    Division division = {weights, shares};
    for (int day = 0; day < problem->day_count; day++) {
        days[division.zone_count] = day;
        shares[division.zone_count] = problem->day_shares[day];
        division.zone_count += problem->day_shares[day] > 0;
    }
    for (int round = 0; division.zone_count > 0 && round < RESIZINGS; round++) {
        const int *zones = curve_divide(curve, &division);
        double work[MAX_DAYS] = {0};
        double total = 0;
        for (int i = 0; i < problem->task_count; i++) {
            chosen[i] = pattern_from(problem, tasks[i].group.patterns, days[zones[i]]);
            for (Days rest = chosen[i]; rest; rest &= rest - 1) {
                double weight =
                    weights[i] * (days_first(rest) == days[zones[i]] ? 1 : OTHER_DAY_WEIGHT);
                work[days_first(rest)] += weight;
                total += weight;
            }
        }
        for (int zone = 0; total > 0 && zone < division.zone_count; zone++)
            shares[zone] *=
                fmin(fmax(problem->day_shares[days[zone]] * total / work[days[zone]], 0.5), 2);
    }
    return true;
}
