#include "search/adopt.h"

#include "graph/known_ids.h"

/* The likeness in find_fleet when the day matches, and when the depot and the type do too. */
enum { SAME_DAY = 4, SAME_FLEET = 7 };

typedef struct {
    const Problem *problem;
    int *tasks; /* by task slot: its first pass, plus one; 0 for what is no task */
    bool *taken;
    int *visits;
    int *used;     /* by fleet */
    bool *adopted; /* by route */
} Adoption;

/* Under turn rules, the vertex after a step. */
static int vertex_after(const Network *network, int vertex, const Step *step) {
    if (!network->has_turns || step->type == STEP_STOP || step->type == STEP_BREAK)
        return vertex;
    if (step->type == STEP_FACILITY)
        return network_leaving(network, network->instance->facilities[step->item].node);
    int pass = pass_of(step->item, step->direction);
    const Graph *graph = &network->forward;
    for (int copy = network_next_copy(network, pass); copy != NONE;
         copy = network_next_copy(network, copy))
        for (int arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
            if (graph->arcs[arc].head == network_before(network, copy))
                return network_after(network, copy);
    return network_after(network, pass);
}

/* The mode that leaves the vehicle at the vertex where the step did, or else one in the step's
 * direction if there is one. */
static int matching_mode(const Problem *problem, const Task *task, const Step *step, int vertex) {
    int match = task->first_mode;
    for (int mode = task->first_mode; mode < task->first_mode + task->mode_count; mode++) {
        if (problem->paths.network.has_turns &&
            problem->paths.points[problem->modes[mode].exit].leaving == vertex)
            return mode;
        if (!task->is_stop && problem->modes[match].direction != step->direction &&
            problem->modes[mode].direction == step->direction)
            match = mode;
    }
    return match;
}

/* Takes the next free pass of the step's task that may be on the day, and returns its mode; NONE if
 * there is none. */
static int take_task(Adoption *adoption, const Step *step, int vertex, int day) {
    const Problem *problem = adoption->problem;
    if (step->type != STEP_SERVE && step->type != STEP_STOP)
        return NONE;
    int first = adoption->tasks[step->type == STEP_STOP
                                    ? stop_slot(problem->instance, step->item)
                                    : link_slot(problem->instance, step->item, step->direction)] -
                1;
    for (int task = first; first != NONE && task < first + problem->tasks[first].passes; task++) {
        if (!adoption->taken[task] && !days_have(problem->tasks[task].barred_days, day)) {
            adoption->taken[task] = true;
            return matching_mode(problem, &problem->tasks[task], step, vertex);
        }
    }
    return NONE;
}

/* A facility visit counts only where it ends a trip that has tasks or, delivering, starts one. */
static int list_visits(Adoption *adoption, const Route *route, int day) {
    const Problem *problem = adoption->problem;
    int count = 0;
    const Network *network = &problem->paths.network;
    int vertex = network_leaving(network, route->step_count ? max_int(route->steps[0].from, 0) : 0);
    int loading = NONE;
    for (const Step *step = route->steps; step < route->steps + route->step_count; step++) {
        vertex = vertex_after(network, vertex, step);
        int mode = take_task(adoption, step, vertex, day);
        if (mode != NONE) {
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
    }
    return count;
}

/* The most similar fleet that has a vehicle left: the same day counts for most, and the same depot
 * for more than the same type. */
static int find_fleet(const Adoption *adoption, const Route *route, int least_likeness) {
    const Problem *problem = adoption->problem;
    int best = NONE;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++) {
        int likeness = SAME_DAY * (problem->fleets[fleet].day == route->day) +
                       2 * (problem->fleets[fleet].depot == route->depot) +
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
        int fleet = adoption->adopted[i] || solution->routes[i].locked
                        ? NONE
                        : find_fleet(adoption, &solution->routes[i], least_likeness);
        int count = fleet == NONE ? 0
                                  : list_visits(adoption, &solution->routes[i],
                                                adoption->problem->fleets[fleet].day);
        if (count > 0) {
            int id = known_ids_find(&adoption->problem->route_ids, solution->routes[i].id);
            plan_add_route_like(plan, (PlanRoute){fleet, .id = id}, adoption->visits, count);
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
        .tasks = ARENA_NEW(&scratch, int, task_slot_count(instance)),
        .taken = ARENA_NEW(&scratch, bool, problem->task_count),
        .used = ARENA_NEW(&scratch, int, problem->fleet_count),
        .adopted = ARENA_NEW(&scratch, bool, solution->route_count),
        .visits = ARENA_NEW(&scratch, int, plan_capacity(problem)),
    };
    bool ready = !scratch.failed;
    plan_clear(plan);
    if (ready) {
        for (int task = 0; task < problem->task_count; task += problem->tasks[task].passes)
            adoption.tasks[task_slot(instance, &problem->tasks[task])] = task + 1;
        adopt_routes(&adoption, solution, SAME_FLEET, plan);
        adopt_routes(&adoption, solution, SAME_DAY, plan);
        adopt_routes(&adoption, solution, 0, plan);
    }
    arena_free(&scratch);
    return ready;
}
