#include "search/first_pass.h"

#include <string.h>

#include "search/walk.h"

typedef struct {
    const Problem *problem;
    int *pending; /* by link: its task, plus one, while the trip at hand has yet to serve it */
} Trip;

static const Task *street_task(const Problem *problem, int mode) {
    const Task *task = problem_task_of(problem, mode);
    return task && !task->is_stop && task->mode_count == 2 && task->daily_passes == 1 &&
                   problem->modes[mode].reverse != mode
               ? task
               : NULL;
}

static void begin_trip(Trip *trip, const int *visits, int count) {
    const Problem *problem = trip->problem;
    for (int i = 0; i < count && problem_is_task(problem, visits[i]); i++)
        if (street_task(problem, visits[i]))
            trip->pending[street_task(problem, visits[i])->item] =
                problem->modes[visits[i]].task + 1;
}

/* Only streets that may be served either way move; all else keeps its place in the walk. */
static void reorder(Trip *trip, const Route *route, const int *visits, int count, int *reordered) {
    const Problem *problem = trip->problem;
    int passed = 0;
    begin_trip(trip, visits, count);
    for (const Step *step = route->steps; step < route->steps + route->step_count; step++) {
        if (step->type <= STEP_SERVE && trip->pending[step->item]) {
            int mode = problem->tasks[trip->pending[step->item] - 1].first_mode;
            *reordered++ = mode + (problem->modes[mode].direction != step->direction);
            trip->pending[step->item] = 0;
        }
        if (step->type != STEP_DRIVE && step->type != STEP_BREAK &&
            !street_task(problem, visits[passed++]))
            *reordered++ = visits[passed - 1];
        if (step->type == STEP_FACILITY)
            begin_trip(trip, visits + passed, count - passed);
    }
}

bool serve_on_first_pass(Run *run, const Solution *walked) {
    const Problem *problem = run->problem;
    Trip trip = {problem, ARENA_NEW(&run->arena, int, problem->instance->link_count)};
    int *reordered = ARENA_NEW(&run->arena, int, plan_capacity(problem));
    const Ranked *order = walk_order(problem, &run->best, &run->arena);
    bool changed = false;
    for (int i = 0; trip.pending && reordered && order && i < run->best.route_count; i++) {
        const PlanRoute *route = &run->best.routes[order[i].item];
        /* Only on the cheapest paths is the walk the same whichever pass serves. */
        if (fleet_takes_quickest_paths(problem, &problem->fleets[route->fleet]))
            continue;
        int *visits = &run->best.visits[route->first];
        size_t size = (size_t)route->count * sizeof *visits;
        reorder(&trip, &walked->routes[i], visits, route->count, reordered);
        RouteMeasure before =
            route_measure(problem, &run->oracle, route->fleet, visits, route->count);
        RouteMeasure after =
            route_measure(problem, &run->oracle, route->fleet, reordered, route->count);
        if (after.feasible && after.cost <= before.cost &&
            after.schedule.duration <= before.schedule.duration &&
            memcmp(visits, reordered, size) != 0) {
            memcpy(visits, reordered, size);
            changed = true;
        }
    }
    return changed;
}
