/* The rules that span routes: their ids, and each day's fleet and depots. */
#include "model/verify.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/day_names.h"
#include "model/days.h"
#include "model/verify_parts.h"

bool verify_broken(Verifier *verifier, const char *field, const char *format, ...) {
    char pointer[80];
    if (verifier->step != NONE)
        snprintf(pointer, sizeof pointer, "/routes/%d/steps/%d%s", verifier->route, verifier->step,
                 field);
    else if (verifier->route != NONE)
        snprintf(pointer, sizeof pointer, "/routes/%d%s", verifier->route, field);
    else
        snprintf(pointer, sizeof pointer, "%s", field);
    char message[sizeof verifier->faults->items[0].message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    verifier->valid = false;
    return fail_at(verifier->faults, STATUS_INVALID, pointer, 0, "%s", message);
}

const char *verify_dimension_phrase(const Instance *instance, int dimension) {
    static const char *const phrases[MAX_DIMENSIONS] = {" in dimension 1", " in dimension 2",
                                                        " in dimension 3", " in dimension 4"};
    return instance->dimensions > 1 ? phrases[dimension] : "";
}

static void check_claim(Verifier *verifier, double stated, double measured) {
    if (verifier->check_claims && !isnan(stated) && !costs_agree(stated, measured))
        verify_broken(verifier, "/cost", "the cost is given as %.15g, but comes to %.15g", stated,
                      measured);
}

typedef struct {
    int day, vehicle, depot;
} Base;

static int compare_bases(const void *left, const void *right) {
    const Base *a = left;
    const Base *b = right;
    if (a->day != b->day)
        return a->day - b->day;
    return a->vehicle != b->vehicle ? a->vehicle - b->vehicle : a->depot - b->depot;
}

static void check_fleet(Verifier *verifier, Base *bases, int count) {
    qsort(bases, (size_t)count, sizeof *bases, compare_bases);
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && compare_bases(&bases[first], &bases[end]) == 0)
            end++;
        const Vehicle *vehicle = &verifier->instance->vehicles[bases[first].vehicle];
        const char *depot = verifier->instance->depots[bases[first].depot].label.id;
        if (vehicle->depot != NONE && vehicle->depot != bases[first].depot)
            verify_broken(verifier, "/routes", "vehicle %s is not based at depot %s",
                          vehicle->label.id, depot);
        else if (end - first > vehicle->count)
            verify_broken(verifier, "/routes",
                          "vehicle %s drives %d of the routes from depot %s%s, but its count is %d",
                          vehicle->label.id, end - first, depot,
                          days_phrase(verifier->instance, days_of_one(bases[first].day)).text,
                          vehicle->count);
    }
}

static void check_depots(Verifier *verifier, int day) {
    const Instance *instance = verifier->instance;
    for (int i = 0; i < instance->depot_count; i++) {
        const Depot *depot = &instance->depots[i];
        const double *load = verify_depot_load(verifier, i, day);
        for (int k = 0; k < instance->dimensions; k++)
            if (!within_limit(load[k], depot->capacity[k]))
                verify_broken(verifier, "/routes",
                              "the routes of depot %s carry %.15g%s%s, over its capacity %.15g",
                              depot->label.id, load[k], verify_dimension_phrase(instance, k),
                              days_phrase(instance, days_of_one(day)).text, depot->capacity[k]);
    }
}

static void check_route_ids(Verifier *verifier) {
    const RouteId *ids = verifier->route_ids.items;
    for (int i = 1; i < verifier->route_ids.count; i++) {
        verifier->route = ids[i].route;
        if (strcmp(ids[i].id, ids[i - 1].id) == 0)
            verify_broken(verifier, "/id", "/routes/%d already has the id \"%s\"", ids[i - 1].route,
                          ids[i].id);
    }
    verifier->route = NONE;
}

static void check_working_day(Verifier *verifier, const Route *route) {
    const Instance *instance = verifier->instance;
    const Vehicle *vehicle = &instance->vehicles[route->vehicle];
    if (!days_have(vehicle_days(instance, vehicle), route->day))
        verify_broken(verifier, "/day", "vehicle %s does not work on %s, only on %s",
                      vehicle->label.id, instance->days[route->day],
                      days_list(instance, vehicle->days).text);
}

/* Returns whether every route could be driven, so that the totals mean something. */
static bool check_routes(Verifier *verifier, Base *bases) {
    Solution *solution = verifier->solution;
    int driven = 0;
    for (verifier->route = 0; verifier->route < solution->route_count; verifier->route++) {
        Route *route = &solution->routes[verifier->route];
        if (!verify_references(verifier, route))
            continue;
        check_working_day(verifier, route);
        double stated = route->cost;
        verify_drive(verifier, route);
        check_claim(verifier, stated, route->cost);
        bases[driven++] = (Base){route->day, route->vehicle, route->depot};
    }
    verifier->route = NONE;
    check_route_ids(verifier);
    check_fleet(verifier, bases, driven);
    for (int day = 0; day < cycle_length(verifier->instance); day++)
        check_depots(verifier, day);
    return driven == solution->route_count;
}

static void check_solution(Verifier *verifier, Base *bases) {
    Solution *solution = verifier->solution;
    double stated = solution->cost;
    solution->service_cost = solution->deadhead_cost = solution->facility_cost = 0;
    solution->fixed_cost = solution->penalty_cost = solution->duration = 0;
    solution->time_cost = solution->overtime_cost = 0;
    solution->complete = false;
    /* The tasks of a route that cannot be driven would all be reported missing, to no purpose. */
    bool driven = check_routes(verifier, bases);
    if (driven)
        verify_schedules(verifier);
    if (driven && !verifier->is_partial)
        verify_left_out(verifier);
    solution->cost = solution->service_cost + solution->deadhead_cost + solution->facility_cost +
                     solution->fixed_cost + solution->penalty_cost + solution->time_cost +
                     solution->overtime_cost;
    if (driven)
        check_claim(verifier, stated, solution->cost);
}

/* The caller sets what is to be verified, and how. */
static bool verify(Verifier verifier) {
    const Instance *instance = verifier.instance;
    Arena *arena = &verifier.arena;
    verifier.valid = true;
    verifier.route = verifier.step = NONE;
    verifier.served = ARENA_NEW(arena, Served, task_slot_count(instance));
    size_t depot_days = (size_t)instance->depot_count * (size_t)cycle_length(instance);
    verifier.depot_load = ARENA_NEW(arena, double, depot_days *MAX_DIMENSIONS);
    Base *bases = ARENA_NEW(arena, Base, verifier.solution->route_count);
    bool ready = !arena->failed && route_ids_init(&verifier.route_ids, arena, verifier.solution) &&
                 verify_index_junctions(&verifier);
    if (ready)
        check_solution(&verifier, bases);
    if (!ready || arena->failed)
        verifier.valid = fail_memory(verifier.faults);
    arena_free(arena);
    return verifier.valid;
}

bool verify_and_measure(const Instance *instance, Solution *solution, Faults *faults) {
    return verify((Verifier){instance, solution, faults});
}

bool verify_routes(const Instance *instance, Solution *solution, Faults *faults) {
    return verify((Verifier){instance, solution, faults, .is_partial = true});
}

bool verify_claims(const Instance *instance, Solution *solution, Faults *faults) {
    return verify((Verifier){instance, solution, faults, .check_claims = true});
}
