#include "graph/modes.h"

#include "graph/rates.h"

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

static void add_mode(Problem *problem, Mode mode) {
    mode.reverse = problem->mode_count;
    problem->modes[problem->mode_count++] = mode;
}

static void add_hub(Problem *problem, int node, Mode mode) {
    const Network *network = &problem->paths.network;
    mode.entry = mode.exit =
        point_at(problem, node, network_reaching(network, node), network_leaving(network, node));
    add_mode(problem, mode);
}

/* Only the paths to this hub mean anything, and no vertex stands for it. */
static void add_open_end(Problem *problem) {
    Paths *paths = &problem->paths;
    paths->open_end = paths->point_count++;
    paths->points[paths->open_end] = paths->points[0];
    add_mode(problem, (Mode){paths->open_end, paths->open_end, VISIT_DEPOT, {NONE}});
}

static void add_hubs(Problem *problem) {
    const Instance *instance = problem->instance;
    for (int i = 0; i < instance->depot_count; i++)
        add_hub(problem, instance->depots[i].node, (Mode){.kind = VISIT_DEPOT, .depot = i});
    for (int i = 0; i < instance->vehicle_count && !problem->paths.open_end; i++)
        if (instance->vehicles[i].open_end)
            add_open_end(problem);
    problem->first_facility_mode = problem->mode_count;
    for (int i = 0; i < instance->facility_count; i++)
        add_hub(problem, instance->facilities[i].node,
                (Mode){.kind = VISIT_FACILITY, .facility = i});
    problem->paths.hub_count = problem->paths.point_count;
}

/* `pass` may be a copy. */
static void add_link_mode(Problem *problem, int task, Direction direction, int pass) {
    const Network *network = &problem->paths.network;
    const Link *link = &problem->instance->links[problem->tasks[task].item];
    int before = network_before(network, pass);
    int after = network_after(network, pass);
    int entry =
        point_at(problem, link_tail(link, direction), before, network->has_turns ? after : before);
    int exit = network->has_turns ? entry : point_at(problem, after, after, after);
    add_mode(problem, (Mode){entry, exit, VISIT_TASK, {task}, .direction = direction});
}

/* A link that is served in the middle of a manoeuvre is left with other turns, so each copy of its
 * passes is a mode too. They come last. */
static void add_link_modes(Problem *problem, int index) {
    const Network *network = &problem->paths.network;
    const Task *task = &problem->tasks[index];
    const Link *link = &problem->instance->links[task->item];
    Direction directions[] = {task->direction, BACKWARD};
    int ways = link->service == SERVICE_EITHER && !link->oneway ? 2 : 1;
    for (int way = 0; way < ways; way++)
        add_link_mode(problem, index, directions[way], pass_of(task->item, directions[way]));
    for (int way = 0; way < ways; way++)
        for (int copy = network_next_copy(network, pass_of(task->item, directions[way]));
             copy != NONE; copy = network_next_copy(network, copy))
            add_link_mode(problem, index, directions[way], copy);
    for (int mode = task->first_mode; ways == 2 && mode < problem->mode_count; mode++)
        problem->modes[mode].reverse =
            task->first_mode + (problem->modes[mode].direction == FORWARD);
}

/* Under turn rules a vehicle keeps its heading through a stop, so each way in is a mode. At a hub
 * it may also have no heading yet. */
static void add_stop_modes(Problem *problem, int task) {
    const Network *network = &problem->paths.network;
    const Stop *stop = &problem->instance->stops[problem->tasks[task].item];
    if (!network->has_turns) {
        int point = point_at(problem, stop->node, stop->node, stop->node);
        add_mode(problem, (Mode){point, point, VISIT_TASK, {task}});
        return;
    }
    const Graph *backward = &network->backward;
    int reaching = network_reaching(network, stop->node);
    bool at_hub = problem->paths.point_at[reaching] != 0;
    for (int arc = backward->first[reaching]; arc < backward->first[reaching + 1]; arc++) {
        int vertex = backward->arcs[arc].head;
        if (at_hub || vertex != network_leaving(network, stop->node)) {
            int point = point_at(problem, stop->node, vertex, vertex);
            add_mode(problem, (Mode){point, point, VISIT_TASK, {task}});
        }
    }
}

static size_t most_modes(const Network *network, const Task *task) {
    if (task->is_stop) {
        const int *first = &network->backward.first[network_reaching(network, task->nodes[0])];
        return network->has_turns ? (size_t)(first[1] - first[0]) : 2;
    }
    size_t modes = 0;
    for (Direction direction = FORWARD; direction <= BACKWARD; direction++)
        for (int pass = pass_of(task->item, direction); pass != NONE;
             pass = network_next_copy(network, pass))
            modes++;
    return modes;
}

bool modes_compile(Problem *problem) {
    Paths *paths = &problem->paths;
    size_t modes = (size_t)problem->depot_count + 1 + (size_t)problem->facility_count;
    for (int i = 0; i < problem->task_count; i++)
        modes += most_modes(&paths->network, &problem->tasks[i]);
    paths->point_at = ARENA_NEW(&problem->arena, int, paths->network.forward.vertex_count);
    problem->modes = modes < INT32_MAX ? ARENA_NEW(&problem->arena, Mode, modes) : NULL;
    paths->points = ARENA_NEW(&problem->arena, Point, modes);
    if (!paths->point_at || !problem->modes || !paths->points)
        return false;

    add_hubs(problem);
    for (int i = 0; i < problem->task_count; i++) {
        Task *task = &problem->tasks[i];
        task->first_mode = problem->mode_count;
        if (task->is_stop)
            add_stop_modes(problem, i);
        else
            add_link_modes(problem, i);
        task->mode_count = problem->mode_count - task->first_mode;
    }
    return true;
}

static Effort effort_of_mode(const Problem *problem, Rates rates, const Mode *mode) {
    const Instance *instance = problem->instance;
    if (mode->kind == VISIT_DEPOT)
        return (Effort){0};
    if (mode->kind == VISIT_FACILITY)
        return effort_of_work(rates, instance->facilities[mode->facility].visit);
    const Task *task = &problem->tasks[mode->task];
    return task->is_stop
               ? effort_of_work(rates, instance->stops[task->item].serve)
               : effort_of_move(rates, instance->links[task->item].serve[mode->direction]);
}

/* A task adds least to the cost if a route already drives along its link, and pays only the
 * difference between serving and driving. */
static void note_task_mode(Problem *problem, int profile, const Mode *mode) {
    const Vehicle *vehicle = problem->profiles[profile]->network.vehicle;
    Task *task = &problem->tasks[mode->task];
    const Link *link = task->is_stop ? NULL : &problem->instance->links[task->item];
    Effort drive =
        link ? effort_of_drive(vehicle->rates, link->drive[mode->direction]) : (Effort){0};
    task->least_increase =
        min_i64(task->least_increase, mode->cost - scale_effort(&problem->paths.units, drive).cost);
    if (link && !vehicle_fits_link(vehicle, link)) {
        task->barred |= (Profiles)1 << profile;
        problem->has_restrictions = true;
    }
}

static void price_profile(Problem *problem, int profile) {
    Rates rates = problem->profiles[profile]->network.vehicle->rates;
    for (int i = 0; i < problem->mode_count; i++) {
        Mode *mode = &problem->profile_modes[profile][i];
        *mode = problem->modes[i];
        Leg leg = scale_effort(&problem->paths.units, effort_of_mode(problem, rates, mode));
        mode->cost = leg.cost;
        mode->time = leg.time;
        if (mode->kind == VISIT_FACILITY)
            problem->dearest_facility = max_i64(problem->dearest_facility, mode->cost);
        if (mode->kind == VISIT_TASK)
            note_task_mode(problem, profile, mode);
    }
}

/* A moment is more likely to fall in a long step, so each counts by its length. */
static Time usual_step(const Problem *problem) {
    double sum = 0;
    double squares = 0;
    for (const Mode *mode = problem->modes; mode < problem->modes + problem->mode_count; mode++) {
        double time = mode->kind == VISIT_TASK ? (double)mode->time : 0;
        sum += time;
        squares += time * time;
    }
    return (Time)(squares / fmax(sum, 1));
}

bool modes_price(Problem *problem) {
    for (Task *task = problem->tasks; task < problem->tasks + problem->task_count; task++)
        task->least_increase = task->optional ? task->penalty : BOUNDLESS;
    for (int profile = 0; profile < problem->cheapest_count; profile++) {
        problem->profile_modes[profile] =
            profile ? ARENA_NEW(&problem->arena, Mode, problem->mode_count) : problem->modes;
        if (!problem->profile_modes[profile])
            return false;
        price_profile(problem, profile);
    }
    problem->usual_step = usual_step(problem);
    return true;
}
