/* The rules that span routes: their ids, the fleet, the depots, and every task in full or not at
 * all. */
#include "model/verify.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
    int vehicle, depot;
} Base;

static int compare_bases(const void *left, const void *right) {
    const Base *a = left;
    const Base *b = right;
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
                          "vehicle %s drives %d of the routes from depot %s, but its count is %d",
                          vehicle->label.id, end - first, depot, vehicle->count);
    }
}

static void check_depots(Verifier *verifier) {
    const Instance *instance = verifier->instance;
    for (int i = 0; i < instance->depot_count; i++) {
        const Depot *depot = &instance->depots[i];
        const double *load = &verifier->depot_load[(size_t)i * MAX_DIMENSIONS];
        for (int k = 0; k < instance->dimensions; k++)
            if (!within_limit(load[k], depot->capacity[k]))
                verify_broken(verifier, "/routes",
                              "the routes of depot %s carry %.15g%s, over its capacity %.15g",
                              depot->label.id, load[k], verify_dimension_phrase(instance, k),
                              depot->capacity[k]);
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

/* Returns whether every route could be driven, so that the totals mean something. */
static bool check_routes(Verifier *verifier, Base *bases) {
    Solution *solution = verifier->solution;
    int driven = 0;
    for (verifier->route = 0; verifier->route < solution->route_count; verifier->route++) {
        Route *route = &solution->routes[verifier->route];
        if (!verify_references(verifier, route))
            continue;
        double stated = route->cost;
        verify_drive(verifier, route);
        check_claim(verifier, stated, route->cost);
        bases[driven++] = (Base){route->vehicle, route->depot};
    }
    verifier->route = NONE;
    check_route_ids(verifier);
    check_fleet(verifier, bases, driven);
    check_depots(verifier);
    return driven == solution->route_count;
}

/* How many of the link's tasks (none, one or two) no route serves. */
static int missed_on_link(const Verifier *verifier, int index) {
    const Instance *instance = verifier->instance;
    const Link *link = &instance->links[index];
    if (!link->required)
        return 0;
    return !verifier->served[link_slot(instance, index, FORWARD)].passes +
           (link->service == SERVICE_BOTH &&
            !verifier->served[link_slot(instance, index, BACKWARD)].passes);
}

static void mark_listed(Verifier *verifier, bool *listed) {
    const Instance *instance = verifier->instance;
    for (int i = 0; i < verifier->solution->unserved_count; i++) {
        const Unserved *entry = &verifier->solution->unserved[i];
        int item = entry->item;
        char pointer[32];
        snprintf(pointer, sizeof pointer, "/unserved/%d", i);
        if (!in_list(item, entry->is_stop ? instance->stop_count : instance->link_count)) {
            verify_broken(verifier, pointer, "the entry names no task of the instance");
        } else if (entry->is_stop) {
            listed[stop_slot(instance, item)] = true;
            if (verifier->served[stop_slot(instance, item)].passes)
                verify_broken(verifier, pointer, "stop %s is listed as unserved, but is served",
                              instance->stops[item].label.id);
        } else {
            listed[link_slot(instance, item, FORWARD)] = true;
            if (missed_on_link(verifier, item) == 0)
                verify_broken(verifier, pointer, "link %s is listed as unserved, but %s",
                              instance->links[item].label.id,
                              instance->links[item].required ? "is served" : "needs no service");
        }
    }
}

static void leave_out(Verifier *verifier, const char *kind, const char *id, const Need *need,
                      int tasks, bool listed) {
    if (tasks == 0)
        return;
    if (need->optional)
        verifier->solution->penalty_cost += tasks * need->penalty;
    else
        verifier->solution->complete = false;
    if (!listed)
        verify_broken(verifier, "/unserved", "%s %s is neither served nor listed as unserved", kind,
                      id);
}

static void check_passes(Verifier *verifier, int index) {
    const Instance *instance = verifier->instance;
    const Link *link = &instance->links[index];
    bool has_sides = link->service == SERVICE_BOTH;
    for (int side = 0; side <= has_sides; side++) {
        static const char *const sides[] = {" forward", " backward"};
        int passes = verifier->served[link_slot(instance, index, (Direction)side)].passes;
        if (passes > 0 && passes < link->passes)
            verify_broken(verifier, "/routes",
                          "link %s gets %d of its %d passes%s, and must get all or none",
                          link->label.id, passes, link->passes, has_sides ? sides[side] : "");
    }
}

static void check_tasks(Verifier *verifier, bool *listed) {
    const Instance *instance = verifier->instance;
    mark_listed(verifier, listed);
    verifier->solution->complete = true;
    for (int i = 0; i < instance->link_count; i++) {
        check_passes(verifier, i);
        leave_out(verifier, "link", instance->links[i].label.id, &instance->links[i].need,
                  missed_on_link(verifier, i), listed[link_slot(instance, i, FORWARD)]);
    }
    for (int i = 0; i < instance->stop_count; i++)
        leave_out(verifier, "stop", instance->stops[i].label.id, &instance->stops[i].need,
                  !verifier->served[stop_slot(instance, i)].passes, listed[stop_slot(instance, i)]);
}

static void check_solution(Verifier *verifier, Base *bases, bool *listed) {
    Solution *solution = verifier->solution;
    double stated = solution->cost;
    solution->service_cost = solution->deadhead_cost = solution->facility_cost = 0;
    solution->fixed_cost = solution->penalty_cost = solution->duration = 0;
    solution->time_cost = solution->overtime_cost = 0;
    solution->complete = false;
    /* The tasks of a route that cannot be driven would all be reported missing, to no purpose. */
    bool driven = check_routes(verifier, bases);
    if (driven && !verifier->is_partial)
        check_tasks(verifier, listed);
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
    verifier.depot_load = ARENA_NEW(arena, double, (size_t)instance->depot_count *MAX_DIMENSIONS);
    Base *bases = ARENA_NEW(arena, Base, verifier.solution->route_count);
    bool *listed = ARENA_NEW(arena, bool, task_slot_count(instance));
    if (!arena->failed && route_ids_init(&verifier.route_ids, arena, verifier.solution) &&
        verify_index_junctions(&verifier))
        check_solution(&verifier, bases, listed);
    else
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
