#include "graph/fleets.h"

#include <math.h>
#include <string.h>

enum { MAX_FLEETS = 1000 * 1000 };

/* How many links a vehicle exceeds each limit of. A larger vehicle exceeds all the limits that a
 * smaller one does, so equal counts mean the same links. */
typedef struct {
    int of[SIZE_KINDS];
} Exceeded;

static Exceeded count_exceeded(const Instance *instance, const Vehicle *vehicle) {
    Exceeded exceeded = {{0}};
    for (int kind = 0; kind < SIZE_KINDS; kind++)
        for (int i = 0; vehicle->size[kind] > 0 && i < instance->link_count; i++)
            exceeded.of[kind] += vehicle->size[kind] > instance->links[i].max_size[kind];
    return exceeded;
}

static bool same_rates(Rates a, Rates b) {
    return a.cost_factor == b.cost_factor && a.time_cost == b.time_cost &&
           a.speed_factor == b.speed_factor;
}

bool vehicle_kinds_find(VehicleKinds *kinds, Arena *arena, const Instance *instance,
                        Faults *faults) {
    Exceeded limits[MAX_PROFILES / 2];
    *kinds = (VehicleKinds){.kind_of = ARENA_NEW(arena, int, instance->vehicle_count)};
    if (!kinds->kind_of)
        return fail_memory(faults);
    for (int type = 0; type < instance->vehicle_count; type++) {
        const Vehicle *vehicle = &instance->vehicles[type];
        Exceeded exceeded = count_exceeded(instance, vehicle);
        int kind = 0;
        while (kind < kinds->count && !(same_rates(vehicle->rates, kinds->first[kind]->rates) &&
                                        memcmp(&exceeded, &limits[kind], sizeof exceeded) == 0))
            kind++;
        if (kind == MAX_PROFILES / 2)
            return fail(faults, STATUS_TOO_LARGE,
                        "vehicle %s needs paths of its own, but at most %d types may differ in "
                        "their rates or in the links that they fit",
                        vehicle->label.id, MAX_PROFILES / 2);
        if (kind == kinds->count) {
            limits[kind] = exceeded;
            kinds->first[kinds->count++] = vehicle;
        }
        kinds->kind_of[type] = kind;
    }
    return true;
}

static void scale_capacity(const Problem *problem, const double *capacity, Load *scaled) {
    for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++)
        scaled[dimension] =
            dimension < problem->dimensions
                ? scale_limit(problem->paths.units.load[dimension], capacity[dimension])
                : BOUNDLESS;
}

static const FleetBreak *compile_breaks(Problem *problem, const Vehicle *vehicle) {
    Scale scale = problem->paths.units.time;
    FleetBreak *breaks = ARENA_NEW(&problem->arena, FleetBreak, vehicle->break_count);
    FleetBreak next = {.latest = BOUNDLESS, .due = BOUNDLESS};
    for (int i = vehicle->break_count - 1; breaks && i >= 0; i--) {
        const Break *given = &vehicle->breaks[i];
        Time duration = scale_amount(scale, given->duration);
        Time latest = scale_limit(scale, given->after.close);
        next = breaks[i] =
            (FleetBreak){duration, scale_amount(scale, given->after.open),
                         min_i64(latest, next.latest - duration), min_i64(latest, next.due)};
    }
    return breaks;
}

/* The fleet of a type at no depot yet. */
static Fleet compile_type(Problem *problem, int type, int profile) {
    const Units *units = &problem->paths.units;
    const Vehicle *vehicle = &problem->instance->vehicles[type];
    double rate_factor = units->cost.factor / units->time.factor;
    Fleet fleet = {
        .vehicle = type,
        .end = vehicle->open_end ? problem->depot_count : vehicle->end_depot,
        .profile = profile,
        .count = vehicle->count,
        .max_duration = scale_limit(units->time, vehicle->max_duration),
        .close = scale_limit(units->time, vehicle->shift.close),
        .fixed_cost = scale_amount(units->cost, vehicle->fixed_cost),
        .skills = vehicle->skills,
        .breaks = compile_breaks(problem, vehicle),
        .break_count = vehicle->break_count,
        .time_cost = vehicle->rates.time_cost * rate_factor,
        .overtime_cost = vehicle->overtime.cost * rate_factor,
        .overtime_after = scale_limit(units->time, vehicle->overtime.after),
    };
    if (units->timed)
        fleet.open = min_i64(scale_amount(units->time, vehicle->shift.open), fleet.close);
    if (fleet.close < BOUNDLESS)
        fleet.max_duration = min_i64(fleet.max_duration, fleet.close - fleet.open);
    scale_capacity(problem, vehicle->capacity, fleet.capacity);
    return fleet;
}

static void add_fleets(Problem *problem, Fleet type) {
    const Vehicle *vehicle = &problem->instance->vehicles[type.vehicle];
    int last = vehicle->depot == NONE ? problem->depot_count - 1 : vehicle->depot;
    for (int depot = max_int(vehicle->depot, 0); depot <= last; depot++) {
        for (Days days = vehicle_days(problem->instance, vehicle); days; days &= days - 1) {
            Fleet *fleet = &problem->fleets[problem->fleet_count];
            *fleet = type;
            fleet->depot = fleet->start = depot;
            fleet->day = days_first(days);
            fleet->depot_day = depot * problem->day_count + fleet->day;
            fleet->end = type.end == NONE ? depot : type.end;
            fleet->owner = problem->fleet_count++;
        }
    }
}

static void reserve_for(Problem *problem, const Route *route) {
    for (Fleet *fleet = problem->fleets; fleet < problem->fleets + problem->fleet_count; fleet++)
        fleet->count -= fleet->vehicle == route->vehicle && fleet->depot == route->depot &&
                        fleet->day == route->day && fleet->count != UNLIMITED;
    for (int dimension = 0; dimension < problem->dimensions; dimension++) {
        Load *room = &problem->depot_capacities[route->depot * problem->day_count + route->day]
                          .of[dimension];
        if (*room < BOUNDLESS)
            *room = max_i64(
                *room - scale_amount(problem->paths.units.load[dimension], route->load[dimension]),
                0);
    }
}

bool fleets_compile(Problem *problem, const VehicleKinds *kinds, const Solution *earlier,
                    Faults *faults) {
    const Instance *instance = problem->instance;
    int64_t fleets = 0;
    for (int type = 0; type < instance->vehicle_count; type++)
        fleets += (int64_t)(instance->vehicles[type].depot == NONE ? instance->depot_count : 1) *
                  problem->day_count;
    if (fleets > MAX_FLEETS)
        return fail(faults, STATUS_TOO_LARGE,
                    "there are %lld pairs of a vehicle type and a depot%s; the most is %d",
                    (long long)fleets, instance->day_count ? ", over all days" : "", MAX_FLEETS);
    problem->fleets = ARENA_NEW(&problem->arena, Fleet, fleets);
    problem->depot_capacities = ARENA_NEW(&problem->arena, Loads, problem->depot_day_count);
    if (!problem->fleets || !problem->depot_capacities)
        return fail_memory(faults);
    for (int i = 0; i < problem->depot_day_count; i++) {
        Load *capacity = problem->depot_capacities[i].of;
        scale_capacity(problem, instance->depots[i / problem->day_count].capacity, capacity);
        for (int dimension = 0; dimension < problem->dimensions; dimension++)
            problem->has_depot_capacities |= capacity[dimension] < BOUNDLESS;
    }
    for (int type = 0; type < instance->vehicle_count; type++)
        add_fleets(problem, compile_type(problem, type, kinds->kind_of[type]));
    for (int i = 0; earlier && i < earlier->route_count; i++)
        if (earlier->routes[i].locked)
            reserve_for(problem, &earlier->routes[i]);
    return !problem->arena.failed || fail_memory(faults);
}
