#include "graph/tasks.h"

#include <math.h>

#include "graph/curve.h"
#include "graph/known_ids.h"

/* The importances of all tasks together stay below this. */
#define MOST_IMPORTANCE 0x1p60

/* The passes and stops of an earlier solution, as lists by task slot. */
typedef struct {
    const Solution *solution;
    int *first, *next; /* entries, plus one */
    int *routes;       /* by entry */
} Services;

static bool serves_task(const Instance *instance, const Step *step) {
    return step->type == STEP_STOP ||
           (step->type == STEP_SERVE && instance->links[step->item].required);
}

static bool list_services(Services *services, Arena *arena, const Instance *instance,
                          const Solution *earlier) {
    size_t steps = 0;
    for (int route = 0; earlier && route < earlier->route_count; route++)
        steps += (size_t)earlier->routes[route].step_count;
    *services = (Services){earlier, ARENA_NEW(arena, int, task_slot_count(instance)),
                           ARENA_NEW(arena, int, steps), ARENA_NEW(arena, int, steps)};
    int count = 0;
    for (int route = earlier ? earlier->route_count - 1 : NONE; !arena->failed && route >= 0;
         route--) {
        for (int i = 0; i < earlier->routes[route].step_count; i++) {
            const Step *step = &earlier->routes[route].steps[i];
            if (!serves_task(instance, step))
                continue;
            int *first = &services->first[step->type == STEP_STOP
                                              ? stop_slot(instance, step->item)
                                              : link_slot(instance, step->item, step->direction)];
            services->routes[count] = route;
            services->next[count] = *first;
            *first = ++count;
        }
    }
    return !arena->failed;
}

static TimeWindows scale_windows(Problem *problem, Windows given) {
    Scale scale = problem->paths.units.time;
    TimeWindow *items = given.count ? ARENA_NEW(&problem->arena, TimeWindow, given.count) : NULL;
    for (int i = 0; items && i < given.count; i++)
        items[i] = (TimeWindow){scale_amount(scale, given.items[i].open),
                                scale_limit(scale, given.items[i].close)};
    return (TimeWindows){items, items ? given.count : 0};
}

static Task with_need(Problem *problem, Task task) {
    const Units *units = &problem->paths.units;
    const Need *need = task_need(problem->instance, &task);
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        task.demand[dimension] =
            scale_amount(units->load[dimension], task_demand(problem->instance, &task)[dimension]);
    task.windows = scale_windows(problem, need->windows);
    task.open = task.windows.count ? task.windows.items[0].open : 0;
    task.close = task.windows.count ? task.windows.items[task.windows.count - 1].close : BOUNDLESS;
    task.skills = need->skills;
    task.optional = need->optional;
    task.penalty = need->optional ? scale_amount(units->cost, need->penalty) : 0;
    task.passes = task.is_stop ? 1 : problem->instance->links[task.item].passes;
    task.first_priority = task.last_priority = need->priority;
    task.pin = known_ids_find(&problem->route_ids, need->route);
    task.earlier_route = NONE;
    return task;
}

/* Adds the passes of a task that no locked route makes. Once one does, the rest are mandatory. */
static void add_passes(Problem *problem, const Services *services, Task task) {
    Task *passes = &problem->tasks[problem->task_count];
    int earlier_routes[MAX_PASSES];
    int known = 0;
    for (int entry = services->first[task_slot(problem->instance, &task)]; entry;
         entry = services->next[entry - 1]) {
        int route = services->routes[entry - 1];
        if (services->solution && services->solution->routes[route].locked) {
            task.passes--;
            task.optional = false;
        } else if (known < MAX_PASSES && problem->change_price > 0) {
            earlier_routes[known++] = route;
        }
    }
    for (int pass = 0; pass < task.passes; pass++, problem->task_count++) {
        passes[pass] = task;
        passes[pass].pass = pass;
        passes[pass].penalty =
            task.optional ? task.penalty / task.passes + (pass < task.penalty % task.passes) : 0;
        passes[pass].earlier_route = pass < known ? earlier_routes[pass] : NONE;
        passes[pass].changes = pass < known;
    }
    problem->has_passes |= task.passes > 1;
    problem->has_restrictions |= task.skills != 0;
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

static bool add_tasks(Problem *problem, const Services *services, Arena *scratch,
                      const Deadline *deadline) {
    const Instance *instance = problem->instance;
    Task *listed = ARENA_NEW(scratch, Task, task_slot_count(instance));
    if (!listed)
        return false;
    int count = problem->task_count = list_tasks(instance, listed);
    const Ranked *order = curve_order(problem, listed, scratch, deadline);
    problem->tasks = ARENA_NEW(&problem->arena, Task, instance_task_count(instance));
    if (!order || !problem->tasks)
        return false;
    problem->task_count = 0;
    for (int i = 0; i < count; i++)
        add_passes(problem, services, with_need(problem, listed[order[i].item]));
    return true;
}

/* Whether a locked route makes some of the task's passes. */
static bool is_begun(const Problem *problem, const Task *task) {
    return !task->is_stop && task->passes < problem->instance->links[task->item].passes;
}

static double rank_of(const Problem *problem, const Task *task) {
    if (is_begun(problem, task))
        return 0;
    return task->first_priority ? -task->first_priority : -INFINITY;
}

/* A task that is begun matters most, since it must be finished. Any other mandatory task matters
 * more than all those of later priorities together, and those without one come last. With so many
 * priorities that the numbers would overflow, each is only a fixed factor above the next. */
static bool weigh_tasks(Problem *problem, Arena *scratch) {
    int count = problem->task_count;
    Ranked *order = ARENA_NEW(scratch, Ranked, count);
    if (!order)
        return false;
    for (int i = 0; i < count; i++)
        order[i] = (Ranked){rank_of(problem, &problem->tasks[i]), i};
    ranking_sort(order, count);
    int steps = 0;
    for (int i = 1; i < count; i++)
        steps += order[i].key != order[i - 1].key;
    double most_factor = pow(MOST_IMPORTANCE / fmax(count, 1), 1 / fmax(steps, 1));
    double importance = 1;
    double later = 0;
    for (int i = 0; i < count; i++) {
        Task *task = &problem->tasks[order[i].item];
        if (i > 0 && order[i].key != order[i - 1].key)
            importance = fmin(fmax(later + 1, later * (1 + 1e-9)), most_factor * importance);
        task->importance = task->optional ? 0 : (int64_t)importance;
        later += (double)task->importance;
        problem->greatest_importance = max_i64(problem->greatest_importance, task->importance);
    }
    return true;
}

static bool add_facility_hours(Problem *problem) {
    problem->facility_hours = ARENA_NEW(&problem->arena, TimeWindows, problem->facility_count);
    for (int i = 0; problem->facility_hours && i < problem->facility_count; i++)
        problem->facility_hours[i] =
            scale_windows(problem, problem->instance->facilities[i].windows);
    return !problem->arena.failed;
}

bool tasks_compile(Problem *problem, const Solution *earlier, const Deadline *deadline) {
    Arena scratch = {0};
    Services services;
    bool compiled = known_ids_compile(problem, earlier) &&
                    list_services(&services, &scratch, problem->instance, earlier) &&
                    add_tasks(problem, &services, &scratch, deadline) &&
                    weigh_tasks(problem, &scratch) && add_facility_hours(problem);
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
