#include "graph/tasks.h"

#include "base/minmax.h"
#include "graph/curve.h"

static int point_at(Problem *problem, int node, int reaching, int leaving) {
    Paths *paths = &problem->paths;
    /* The vertex reached names a point: no two kinds of point share one. */
    int *known = &problem->paths.point_at[reaching];
    if (!*known) {
        paths->points[paths->point_count] = (Point){node, reaching, leaving};
        *known = ++paths->point_count;
    }
    return *known - 1;
}

static void add_mode(Problem *problem, Mode mode, Effort effort) {
    Leg leg = scale_effort(&problem->paths.units, effort);
    mode.cost = leg.cost;
    mode.time = leg.time;
    mode.reverse = problem->mode_count;
    problem->modes[problem->mode_count++] = mode;
}

static void add_hub(Problem *problem, int node, Mode mode, Effort effort) {
    const Network *network = &problem->paths.network;
    mode.entry = mode.exit =
        point_at(problem, node, network_reaching(network, node), network_leaving(network, node));
    add_mode(problem, mode, effort);
}

static void add_link_mode(Problem *problem, int task, Direction direction) {
    const Network *network = &problem->paths.network;
    const Link *link = &problem->instance->links[problem->tasks[task].item];
    int pass = pass_of(problem->tasks[task].item, direction);
    int before = network_before(network, pass);
    int after = network_after(network, pass);
    int entry =
        point_at(problem, link_tail(link, direction), before, network->has_turns ? after : before);
    int exit = network->has_turns ? entry : point_at(problem, after, after, after);
    add_mode(problem, (Mode){entry, exit, VISIT_TASK, {task}}, link->serve[direction]);
}

static void add_link_modes(Problem *problem, int task) {
    const Link *link = &problem->instance->links[problem->tasks[task].item];
    add_link_mode(problem, task, problem->tasks[task].direction);
    if (link->service == SERVICE_EITHER && !link->oneway) {
        add_link_mode(problem, task, BACKWARD);
        problem->modes[problem->mode_count - 2].reverse++;
        problem->modes[problem->mode_count - 1].reverse--;
    }
}

/* Under turn rules a vehicle keeps its heading through a stop, so each way in is a mode. At a hub
 * it may also have no heading yet. */
static void add_stop_modes(Problem *problem, int task) {
    const Network *network = &problem->paths.network;
    const Stop *stop = &problem->instance->stops[problem->tasks[task].item];
    if (!network->has_turns) {
        int point = point_at(problem, stop->node, stop->node, stop->node);
        add_mode(problem, (Mode){point, point, VISIT_TASK, {task}}, stop->serve);
        return;
    }
    const Graph *backward = &network->backward;
    int reaching = network_reaching(network, stop->node);
    bool at_hub = problem->paths.point_at[reaching] != 0;
    for (int arc = backward->first[reaching]; arc < backward->first[reaching + 1]; arc++) {
        int vertex = backward->arcs[arc].head;
        if (at_hub || vertex != network_leaving(network, stop->node)) {
            int point = point_at(problem, stop->node, vertex, vertex);
            add_mode(problem, (Mode){point, point, VISIT_TASK, {task}}, stop->serve);
        }
    }
}

static Task with_need(const Problem *problem, Task task) {
    const Units *units = &problem->paths.units;
    const Need *need = task_need(problem->instance, &task);
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        task.demand[dimension] = scale_amount(units->load[dimension], need->demand[dimension]);
    task.open = scale_amount(units->time, need->window.open);
    task.close = scale_limit(units->time, need->window.close);
    task.skills = need->skills;
    task.optional = need->optional;
    task.penalty = need->optional ? scale_amount(units->cost, need->penalty) : 0;
    return task;
}

static int list_tasks(const Instance *instance, Task *tasks) {
    int count = 0;
    for (int i = 0; i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        Task task = {.item = i, .direction = FORWARD, .nodes = {link->from, link->to}};
        if (link->required && link->service != SERVICE_BACKWARD)
            tasks[count++] = task;
        task.direction = BACKWARD;
        if (link->required && (link->service == SERVICE_BACKWARD || link->service == SERVICE_BOTH))
            tasks[count++] = task;
    }
    for (int i = 0; i < instance->stop_count; i++) {
        int node = instance->stops[i].node;
        tasks[count++] = (Task){.is_stop = true, .item = i, .nodes = {node, node}};
    }
    return count;
}

static bool order_tasks(Problem *problem, Arena *scratch, const Deadline *deadline) {
    const Instance *instance = problem->instance;
    size_t most = 2 * (size_t)instance->link_count + (size_t)instance->stop_count;
    Task *listed = ARENA_NEW(scratch, Task, most);
    if (!listed)
        return false;
    problem->task_count = list_tasks(instance, listed);
    const Ranked *order = curve_order(problem, listed, scratch, deadline);
    if (!order)
        return false;
    problem->tasks = ARENA_NEW(&problem->arena, Task, problem->task_count);
    for (int i = 0; problem->tasks && i < problem->task_count; i++)
        problem->tasks[i] = with_need(problem, listed[order[i].item]);
    return problem->tasks != NULL;
}

static size_t count_modes(const Problem *problem) {
    const Network *network = &problem->paths.network;
    size_t modes = (size_t)problem->depot_count + (size_t)problem->facility_count;
    for (int i = 0; i < problem->task_count; i++) {
        const int *first =
            &network->backward.first[network_reaching(network, problem->tasks[i].nodes[0])];
        modes +=
            problem->tasks[i].is_stop && network->has_turns ? (size_t)(first[1] - first[0]) : 2;
    }
    return modes;
}

/* A lower bound on what a task adds to the cost. In the best case a route already drives along the
 * link, and pays only the difference between serving and driving. */
static Cost least_increase(const Problem *problem, const Task *task) {
    Cost least = task->optional ? task->penalty : BOUNDLESS;
    for (int mode = task->first_mode; mode < task->first_mode + task->mode_count; mode++) {
        Effort drive =
            task->is_stop
                ? (Effort){0}
                : problem->instance->links[task->item].drive[mode_direction(problem, mode)];
        least = min_i64(least, problem->modes[mode].cost -
                                   scale_effort(&problem->paths.units, drive).cost);
    }
    return least;
}

static bool compile(Problem *problem, Arena *scratch, const Deadline *deadline) {
    const Instance *instance = problem->instance;
    Paths *paths = &problem->paths;
    if (!order_tasks(problem, scratch, deadline))
        return false;
    size_t modes = count_modes(problem);
    paths->point_at = ARENA_NEW(&problem->arena, int, paths->network.forward.vertex_count);
    problem->modes = modes < INT32_MAX ? ARENA_NEW(&problem->arena, Mode, modes) : NULL;
    paths->points = ARENA_NEW(&problem->arena, Point, modes);
    if (!paths->point_at || !problem->modes || !paths->points)
        return false;
    for (int i = 0; i < instance->depot_count; i++)
        add_hub(problem, instance->depots[i].node, (Mode){.kind = VISIT_DEPOT, .depot = i},
                (Effort){0});
    problem->first_facility_mode = problem->mode_count;
    for (int i = 0; i < instance->facility_count; i++) {
        add_hub(problem, instance->facilities[i].node,
                (Mode){.kind = VISIT_FACILITY, .facility = i}, instance->facilities[i].visit);
        problem->dearest_facility =
            max_i64(problem->dearest_facility, problem->modes[problem->mode_count - 1].cost);
    }
    paths->hub_count = paths->point_count;
    for (int i = 0; i < problem->task_count; i++) {
        Task *task = &problem->tasks[i];
        task->first_mode = problem->mode_count;
        if (task->is_stop)
            add_stop_modes(problem, i);
        else
            add_link_modes(problem, i);
        task->mode_count = problem->mode_count - task->first_mode;
        task->least_increase = least_increase(problem, task);
    }
    return true;
}

bool tasks_compile(Problem *problem, const Deadline *deadline) {
    Arena scratch = {0};
    bool compiled = compile(problem, &scratch, deadline);
    arena_free(&scratch);
    return compiled;
}

bool tasks_by_node(Graph *touching, Arena *arena, const Problem *problem) {
    Arc *arcs = ARENA_NEW(arena, Arc, 2 * (size_t)problem->task_count);
    if (!arcs)
        return false;
    int count = 0;
    for (int task = 0; task < problem->task_count; task++) {
        const int *nodes = problem->tasks[task].nodes;
        arcs[count++] = (Arc){.tail = nodes[0], .head = task};
        if (nodes[1] != nodes[0])
            arcs[count++] = (Arc){.tail = nodes[1], .head = task};
    }
    return graph_build(touching, arena, problem->instance->node_count, arcs, count, false);
}
