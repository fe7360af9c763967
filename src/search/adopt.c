#include "search/adopt.h"

enum { SAME_FLEET = 3 }; /* the likeness in find_fleet when depot and type both match */

typedef struct {
    const Problem *problem;
    int *pass_modes, *stop_modes; /* plus one; 0 for what is no task */
    bool *taken;
    int *visits;
    int *used;     /* by fleet */
    bool *adopted; /* by route */
} Adoption;

static void index_modes(Adoption *adoption) {
    const Problem *problem = adoption->problem;
    for (int i = 0; i < problem->task_count; i++) {
        const Task *task = &problem->tasks[i];
        if (task->is_stop)
            adoption->stop_modes[task->item] = task->first_mode + 1;
        for (int mode = task->first_mode;
             !task->is_stop && mode < task->first_mode + task->mode_count; mode++)
            adoption->pass_modes[pass_of(task->item, mode_direction(problem, mode))] = mode + 1;
    }
}

/* The stop's mode that keeps the heading of the last pass. `heading` is NONE if there is no such
 * pass. */
static int way_in(const Problem *problem, int first_mode, int heading) {
    const Network *network = &problem->paths.network;
    const Task *task = &problem->tasks[problem->modes[first_mode].task];
    int vertex = heading == NONE ? network_leaving(network, task->nodes[0])
                                 : network_after(network, heading);
    for (int mode = first_mode; mode < first_mode + task->mode_count; mode++)
        if (problem->paths.points[problem->modes[mode].entry].reaching == vertex)
            return mode;
    return first_mode;
}

static int task_mode(const Adoption *adoption, const Step *step, int heading) {
    if (step->type == STEP_STOP) {
        int mode = adoption->stop_modes[step->item] - 1;
        return mode == NONE ? NONE : way_in(adoption->problem, mode, heading);
    }
    int pass = pass_of(step->item, step->direction);
    return (adoption->pass_modes[pass] ? adoption->pass_modes[pass]
                                       : adoption->pass_modes[pass ^ 1]) -
           1;
}

/* A facility visit counts only where it ends a trip that has tasks or, delivering, starts one. */
static int list_visits(Adoption *adoption, const Route *route) {
    const Problem *problem = adoption->problem;
    int count = 0;
    int heading = NONE;
    int loading = NONE;
    for (const Step *step = route->steps; step < route->steps + route->step_count; step++) {
        int mode = step->type == STEP_SERVE || step->type == STEP_STOP
                       ? task_mode(adoption, step, heading)
                       : NONE;
        if (mode != NONE && !adoption->taken[problem->modes[mode].task]) {
            adoption->taken[problem->modes[mode].task] = true;
            if (loading != NONE)
                adoption->visits[count++] = loading;
            adoption->visits[count++] = mode;
            loading = NONE;
        }
        if (step->type == STEP_FACILITY && problem->delivers)
            loading = problem->first_facility_mode + step->item;
        else if (step->type == STEP_FACILITY && count &&
                 problem_is_task(problem, adoption->visits[count - 1]))
            adoption->visits[count++] = problem->first_facility_mode + step->item;
        if (step->type != STEP_STOP)
            heading = step->type == STEP_FACILITY || step->item == NONE
                          ? NONE
                          : pass_of(step->item, step->direction);
    }
    return count;
}

/* The most similar fleet that has a vehicle left: the same depot counts for more than the same
 * type. */
static int find_fleet(const Adoption *adoption, const Route *route, int least_likeness) {
    const Problem *problem = adoption->problem;
    int best = NONE;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++) {
        int likeness = 2 * (problem->fleets[fleet].depot == route->depot) +
                       (problem->fleets[fleet].vehicle == route->vehicle);
        if (likeness >= least_likeness && problem->fleets[fleet].owner == fleet &&
            adoption->used[fleet] < problem->fleets[fleet].count) {
            least_likeness = likeness + 1;
            best = fleet;
        }
    }
    return best;
}

static void adopt_routes(Adoption *adoption, const Solution *solution, int least_likeness,
                         Plan *plan) {
    for (int i = 0; i < solution->route_count; i++) {
        int fleet = adoption->adopted[i]
                        ? NONE
                        : find_fleet(adoption, &solution->routes[i], least_likeness);
        int count = fleet == NONE ? 0 : list_visits(adoption, &solution->routes[i]);
        if (count > 0) {
            plan_add_route(plan, fleet, adoption->visits, count);
            adoption->used[fleet]++;
            adoption->adopted[i] = true;
        }
    }
}

bool plan_from_solution(Plan *plan, const Problem *problem, const Solution *solution) {
    const Instance *instance = problem->instance;
    Arena scratch = {0};
    Adoption adoption = {
        .problem = problem,
        .pass_modes = ARENA_NEW(&scratch, int, 2 * (size_t)instance->link_count),
        .stop_modes = ARENA_NEW(&scratch, int, instance->stop_count),
        .taken = ARENA_NEW(&scratch, bool, problem->task_count),
        .used = ARENA_NEW(&scratch, int, problem->fleet_count),
        .adopted = ARENA_NEW(&scratch, bool, solution->route_count),
        .visits = ARENA_NEW(&scratch, int, plan_capacity(problem)),
    };
    bool ready = !scratch.failed;
    plan_clear(plan);
    if (ready) {
        index_modes(&adoption);
        adopt_routes(&adoption, solution, SAME_FLEET, plan);
        adopt_routes(&adoption, solution, 0, plan);
    }
    arena_free(&scratch);
    return ready;
}
