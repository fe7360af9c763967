#include "graph/tasks.h"

#include <math.h>

#include "graph/known_ids.h"
#include "graph/patterns.h"
#include "graph/zones.h"

/* The importances of all tasks together stay below this. */
#define MOST_IMPORTANCE 0x1p60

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
    task.daily_passes = task.is_stop ? 1 : problem->instance->links[task.item].passes;
    task.first_priority = task.last_priority = need->priority;
    task.pin = known_ids_find(&problem->route_ids, need->route);
    task.earlier_route = NONE;
    return task;
}

/* The days that no pattern has. With only one pattern, each pass is given one of its days. */
static Days days_barred(const Problem *problem, DayPatterns patterns, int day) {
    Days open = patterns.count == 1 ? days_of_one(day) : 0;
    for (int i = 0; patterns.count > 1 && i < patterns.count; i++)
        open |= patterns.items[i];
    return all_days(problem->instance) & ~open;
}

/* Gives each earlier pass to the first pass that is free and could be on its day, or else to any.
 */
static void note_earlier_routes(const Problem *problem, const Services *services, Task *passes) {
    size_t slot = task_slot(problem->instance, passes);
    Task *end = passes + passes->passes;
    for (const EarlierPass *earlier = services_first(services, slot); earlier;
         earlier = services_next(services, earlier)) {
        Task *match = NULL;
        for (Task *pass = end; !earlier->locked && pass-- > passes;)
            if (pass->earlier_route == NONE &&
                (!match || earlier->day == NONE || !days_have(pass->barred_days, earlier->day)))
                match = pass;
        if (!match)
            continue;
        match->earlier_route = earlier->route;
        match->changes = 1;
        match->earlier_days = services_days(services, slot, false);
        match->day_changes = problem->day_count > 1 && earlier->day != NONE;
    }
}

static int count_locked_passes(const Services *services, size_t slot, int day) {
    int count = 0;
    for (const EarlierPass *pass = services_first(services, slot); pass;
         pass = services_next(services, pass))
        count += pass->locked && pass->day == day;
    return count;
}

/* Adds the passes of a task that no locked route makes, for the days of a pattern. Once one does,
 * the rest are mandatory. A task with no pattern gets one pass, so that its reason can be found. */
static void add_passes(Problem *problem, const Services *services, Task task, Days pattern) {
    size_t slot = task_slot(problem->instance, &task);
    Task *passes = &problem->tasks[problem->task_count];
    int count = 0;
    task.is_begun = services_days(services, slot, true) != 0;
    task.optional &= !task.is_begun;
    for (Days rest = pattern ? pattern : 1; rest; rest &= rest - 1) {
        task.planned_day = days_first(rest);
        task.barred_days = days_barred(problem, task.group.patterns, task.planned_day);
        int needed =
            pattern ? task.daily_passes - count_locked_passes(services, slot, task.planned_day) : 1;
        for (int i = 0; i < needed; i++)
            passes[count++] = task;
    }
    for (int pass = 0; pass < count; pass++, problem->task_count++) {
        passes[pass].pass = pass;
        passes[pass].passes = count;
        passes[pass].penalty =
            task.optional ? task.penalty / count + (pass < task.penalty % count) : 0;
    }
    if (count > 0 && problem->change_price > 0)
        note_earlier_routes(problem, services, passes);
    problem->has_passes |= count > 1;
    problem->has_restrictions |= task.skills != 0 || task.barred_days != 0;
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

/* Gives each listed task its needs, its patterns, and the one of them that it starts with. Returns
 * the tasks' order, or NULL when memory runs out. */
static const Ranked *prepare_tasks(Problem *problem, const Services *services, Task *listed,
                                   Days *chosen, Arena *scratch, const Deadline *deadline) {
    PatternFinder finder = patterns_begin(problem, services);
    for (int i = 0; i < problem->task_count; i++) {
        listed[i] = with_need(problem, listed[i]);
        DayPatterns patterns = listed[i].group.patterns = patterns_find(&finder, &listed[i]);
        chosen[i] = patterns.count ? patterns.items[0] : 0;
    }
    Curve *curve = curve_new(problem, listed, scratch, deadline);
    bool has_zones = problem->day_count > 1 &&
                     instance_task_count(problem->instance) > MOST_TASKS_SEARCHED_WHOLE;
    return curve && (!has_zones || zones_choose_patterns(problem, listed, curve, scratch, chosen))
               ? curve_order(curve)
               : NULL;
}

/* Whether a listed task is a link's second side, and must follow the first to share its days. */
static bool follows_other_side(const Problem *problem, const Task *listed, int index) {
    return problem->day_count > 1 && index > 0 && !listed[index].is_stop &&
           listed[index].item == listed[index - 1].item;
}

static bool add_tasks(Problem *problem, const Services *services, Arena *scratch,
                      const Deadline *deadline) {
    const Instance *instance = problem->instance;
    Task *listed = ARENA_NEW(scratch, Task, task_slot_count(instance));
    Days *chosen = ARENA_NEW(scratch, Days, task_slot_count(instance));
    if (scratch->failed)
        return false;
    int count = problem->task_count = list_tasks(instance, listed);
    const Ranked *order = prepare_tasks(problem, services, listed, chosen, scratch, deadline);
    problem->tasks = ARENA_NEW(&problem->arena, Task, instance_task_count(instance));
    if (!order || problem->arena.failed)
        return false;
    problem->task_count = 0;
    for (const Ranked *next = order; next < order + count; next++) {
        int index = next->item;
        if (follows_other_side(problem, listed, index))
            continue;
        add_passes(problem, services, listed[index], chosen[index]);
        if (index + 1 < count && follows_other_side(problem, listed, index + 1))
            add_passes(problem, services, listed[index + 1], chosen[index]);
    }
    return true;
}

static double rank_of(const Task *task) {
    if (task->is_begun)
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
        order[i] = (Ranked){rank_of(&problem->tasks[i]), i};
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
                    services_list(&services, &scratch, problem->instance, earlier) &&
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
