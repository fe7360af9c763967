#include "jobs/locked.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/verify.h"
#include "search/adopt.h"
#include "search/repair.h"
#include "search/walk.h"

/* What finding new paths needs. It is made only when a route needs them. */
typedef struct {
    const Instance *instance;
    Options options;
    Problem *problem;
    Run run;
    Plan plan;
} Mender;

static bool start_mender(Mender *mender, Faults *faults) {
    /* The time is up from the start, so no large table is built for these few paths. */
    Deadline deadline = {clock_seconds()};
    mender->options = (Options){.threads = 1};
    mender->problem = problem_compile(mender->instance, &mender->options, &deadline, faults);
    return mender->problem &&
           ((run_init(&mender->run, mender->problem, &mender->options, deadline) &&
             plan_init(&mender->plan, &mender->run.arena, mender->problem)) ||
            fail_memory(faults));
}

static int count_tasks(const Instance *instance, const Route *route) {
    int count = 0;
    for (const Step *step = route->steps; step < route->steps + route->step_count; step++)
        count += step->type == STEP_STOP ||
                 (step->type == STEP_SERVE && instance->links[step->item].required);
    return count;
}

/* Gives the route a new walk for the same vehicle and tasks, if one is found. False when memory
 * runs out. */
static bool mend(Mender *mender, Route *route, Arena *arena) {
    Route unlocked = *route;
    unlocked.locked = false;
    Solution *walked = solution_new();
    bool ready = walked &&
                 plan_from_solution(&mender->plan, mender->problem,
                                    &(Solution){.routes = &unlocked, .route_count = 1}) &&
                 repair_routes(&mender->run, &mender->plan) &&
                 walk_routes_into(mender->problem, &mender->run.oracle, &mender->plan, walked);
    const Route *found =
        ready && walked->route_count == 1 ? solution_copy_routes(walked, arena) : NULL;
    if (found && found->vehicle == route->vehicle && found->depot == route->depot &&
        found->day == route->day &&
        count_tasks(mender->instance, found) == count_tasks(mender->instance, route)) {
        route->steps = found->steps;
        route->step_count = found->step_count;
        route->start_time = found->start_time;
    }
    solution_free(walked);
    return ready && !arena->failed;
}

static bool verify_some(const Instance *instance, Route *routes, int count, Faults *broken) {
    Solution some = {.routes = routes, .route_count = count};
    return verify_routes(instance, &some, broken);
}

static bool mend_where_needed(const Instance *instance, Solution *earlier, Faults *faults) {
    Mender mender = {instance};
    bool ready = true;
    for (Route *route = earlier->routes; ready && route < earlier->routes + earlier->route_count;
         route++) {
        if (!route->locked)
            continue;
        if (isnan(route->start_time))
            route->start_time = instance->vehicles[route->vehicle].shift.open;
        if (!verify_some(instance, route, 1, &(Faults){0}))
            ready = (mender.problem || start_mender(&mender, faults)) &&
                    (mend(&mender, route, &earlier->arena) || fail_memory(faults));
    }
    run_free(&mender.run);
    problem_free(mender.problem);
    return ready;
}

/* The verifier's pointers count only the locked routes, whose places among all are `places`. */
static void report_causes(const Faults *broken, const Route *locked, const int *places,
                          Faults *faults) {
    static const char prefix[] = "/routes/";
    for (int i = 0; i < broken->count; i++) {
        const char *pointer = broken->items[i].pointer;
        if (strncmp(pointer, prefix, strlen(prefix)) != 0) {
            fail_at(faults, STATUS_INVALID, "/start_from/routes", 0,
                    "the locked routes cannot be kept: %s", broken->items[i].message);
            continue;
        }
        char *rest;
        long route = strtol(pointer + strlen(prefix), &rest, 10);
        char whole[sizeof broken->items[i].pointer];
        snprintf(whole, sizeof whole, "/start_from/routes/%d%.100s", places[route], rest);
        fail_at(faults, STATUS_INVALID, whole, 0, "the locked route \"%s\" cannot be kept: %s",
                locked[route].id, broken->items[i].message);
    }
}

static bool verify_together(const Instance *instance, Solution *earlier, Faults *faults) {
    Route *locked = ARENA_NEW(&earlier->arena, Route, earlier->route_count);
    int *places = ARENA_NEW(&earlier->arena, int, earlier->route_count);
    if (!locked || !places)
        return fail_memory(faults);
    int count = 0;
    for (int i = 0; i < earlier->route_count; i++) {
        locked[count] = earlier->routes[i];
        places[count] = i;
        count += earlier->routes[i].locked;
    }
    Faults broken = {0};
    bool valid = verify_some(instance, locked, count, &broken);
    if (broken.status == STATUS_NO_MEMORY)
        return fail_memory(faults);
    report_causes(&broken, locked, places, faults);
    for (int i = 0; i < count; i++)
        earlier->routes[places[i]] = locked[i];
    return valid;
}

bool locked_routes_prepare(const Instance *instance, Solution *earlier, Faults *faults) {
    return !solution_has_locked_routes(earlier) || (mend_where_needed(instance, earlier, faults) &&
                                                    verify_together(instance, earlier, faults));
}

double locked_routes_cost(const Solution *earlier) {
    double cost = 0;
    for (int i = 0; earlier && i < earlier->route_count; i++)
        cost += earlier->routes[i].locked ? earlier->routes[i].cost : 0;
    return cost;
}

static bool has_all_passes(const Instance *instance, const Route *route, const bool *is_unserved,
                           Faults *faults) {
    for (const Step *step = route->steps; step < route->steps + route->step_count; step++) {
        bool is_stop = step->type == STEP_STOP;
        if (step_need(instance, step) &&
            is_unserved[is_stop ? stop_slot(instance, step->item)
                                : link_slot(instance, step->item, step->direction)])
            return fail_at(faults, STATUS_INVALID, "/start_from/routes", 0,
                           "the locked route \"%s\" makes only some of the %s \"%s\", and no other "
                           "route was found for the rest",
                           route->id, is_stop ? "visits to stop" : "passes over link",
                           is_stop ? instance->stops[step->item].label.id
                                   : instance->links[step->item].label.id);
    }
    return true;
}

bool locked_routes_add(const Instance *instance, const Solution *earlier, Solution *solution,
                       Faults *faults) {
    if (!solution_has_locked_routes(earlier))
        return true;
    const Route *copies = solution_copy_routes(earlier, &solution->arena);
    Route *routes =
        ARENA_NEW(&solution->arena, Route, solution->route_count + earlier->route_count);
    bool *is_unserved = ARENA_NEW(&solution->arena, bool, task_slot_count(instance));
    if (!copies || !routes || !is_unserved)
        return fail_memory(faults);
    for (const Unserved *entry = solution->unserved;
         entry < solution->unserved + solution->unserved_count; entry++)
        is_unserved[entry->is_stop ? stop_slot(instance, entry->item)
                                   : link_slot(instance, entry->item, entry->direction)] = true;
    solution->routes =
        memcpy(routes, solution->routes, (size_t)solution->route_count * sizeof *routes);
    for (const Route *route = copies; route < copies + earlier->route_count; route++) {
        if (route->locked && !has_all_passes(instance, route, is_unserved, faults))
            return false;
        if (route->locked)
            routes[solution->route_count++] = *route;
    }
    return true;
}
