#include "search/walk.h"

#include <math.h>
#include <stdlib.h>

#include "base/minmax.h"
#include "graph/diagnose.h"
#include "graph/territory.h"

typedef struct {
    const Problem *problem;
    Oracle *oracle;
    Arena scratch;
    int *passes;
    Step *steps; /* of the route at hand */
    int step_count, step_capacity;
} Walker;

static void add_step(Walker *walker, Step step) {
    Step *steps = arena_grow(&walker->scratch, walker->steps, walker->step_count,
                             &walker->step_capacity, sizeof step);
    if (steps) {
        walker->steps = steps;
        steps[walker->step_count++] = step;
    }
}

static void add_pass(Walker *walker, StepType type, int item, Direction direction) {
    const Link *link = &walker->problem->instance->links[item];
    add_step(walker, (Step){.type = type,
                            .item = item,
                            .from = link_tail(link, direction),
                            .to = link_head(link, direction),
                            .direction = direction});
}

static void deadhead(Walker *walker, int from, int to) {
    const Paths *paths = &walker->problem->paths;
    if (walker->problem->instance->travel.kind == TRAVEL_LINKS) {
        int count = oracle_passes(walker->oracle, from, to, walker->passes);
        for (int i = 0; i < count; i++)
            add_pass(walker, STEP_DRIVE, pass_link(walker->passes[i]),
                     pass_direction(walker->passes[i]));
        return;
    }
    int goal = paths->points[to].node;
    for (int node = paths->points[from].node; node != goal;) {
        int next = paths_next_node(paths, node, goal);
        add_step(walker, (Step){.type = STEP_DRIVE, .item = NONE, .from = node, .to = next});
        node = next;
    }
}

static void visit(Walker *walker, int mode) {
    const Problem *problem = walker->problem;
    int task = problem->modes[mode].task;
    int node = problem->paths.points[problem->modes[mode].entry].node;
    if (task == NONE)
        add_step(walker, (Step){.type = STEP_FACILITY,
                                .item = mode - problem->first_facility_mode,
                                .from = node,
                                .to = node});
    else if (problem->tasks[task].is_stop)
        add_step(
            walker,
            (Step){.type = STEP_STOP, .item = problem->tasks[task].item, .from = node, .to = node});
    else
        add_pass(walker, STEP_SERVE, problem->tasks[task].item, mode_direction(problem, mode));
}

/* The earliest departure that avoids all the waiting that can be avoided. */
static double departure(const Walker *walker, const PlanRoute *route, const int *visits) {
    const Problem *problem = walker->problem;
    const Fleet *fleet = &problem->fleets[route->fleet];
    Time start = route_measure(problem, walker->oracle, route->fleet, visits, route->count)
                     .schedule.earliest;
    double opens = problem->instance->vehicles[fleet->vehicle].shift.open;
    return start > fleet->open ? fmax((double)start / problem->paths.units.time.factor, opens)
                               : opens;
}

static bool walk_route(Walker *walker, const Plan *plan, int index, Solution *solution) {
    const Problem *problem = walker->problem;
    const PlanRoute *planned = &plan->routes[index];
    const Fleet *fleet = &problem->fleets[planned->fleet];
    const int *visits = plan_visits(plan, index);
    walker->step_count = 0;
    int here = problem->modes[fleet->start].exit;
    for (int i = 0; i < planned->count; i++) {
        deadhead(walker, here, problem->modes[visits[i]].entry);
        visit(walker, visits[i]);
        here = problem->modes[visits[i]].exit;
    }
    deadhead(walker, here, problem->modes[fleet->end].entry);
    Step *steps = ARENA_NEW(&solution->arena, Step, walker->step_count);
    if (!steps || walker->scratch.failed)
        return false;
    for (int i = 0; i < walker->step_count; i++)
        steps[i] = walker->steps[i];
    solution->routes[solution->route_count++] =
        (Route){.vehicle = fleet->vehicle,
                .depot = fleet->depot,
                .start_time = departure(walker, planned, visits),
                .steps = steps,
                .step_count = walker->step_count};
    return true;
}

int64_t walk_count_approaches(const Problem *problem, Oracle *oracle, const Plan *plan) {
    if (problem->instance->travel.kind != TRAVEL_LINKS)
        return 0;
    Arena scratch = {0};
    int *passes = ARENA_NEW(&scratch, int, 2 * (size_t)problem->instance->link_count);
    int64_t count = 0;
    for (int index = 0; passes && index < plan->route_count; index++) {
        const PlanRoute *route = &plan->routes[index];
        const Fleet *fleet = &problem->fleets[route->fleet];
        int here = problem->modes[fleet->start].exit;
        for (int i = 0; i <= route->count; i++) {
            const Mode *next =
                &problem->modes[i < route->count ? plan_visits(plan, index)[i] : fleet->end];
            if (min_int(here, next->entry) < problem->paths.hub_count)
                count += oracle_passes(oracle, here, next->entry, passes);
            here = next->exit;
        }
    }
    arena_free(&scratch);
    return count;
}

Ranked *walk_order(const Plan *plan, Arena *arena) {
    Ranked *order = ARENA_NEW(arena, Ranked, plan->route_count);
    for (int i = 0; order && i < plan->route_count; i++)
        order[i] = (Ranked){plan->routes[i].fleet, i};
    if (order)
        ranking_sort(order, plan->route_count);
    return order;
}

static bool walk_routes(Walker *walker, const Plan *plan, Solution *solution) {
    const Ranked *order = walk_order(plan, &walker->scratch);
    solution->routes = ARENA_NEW(&solution->arena, Route, plan->route_count);
    if (!order || !solution->routes)
        return false;
    for (int i = 0; i < plan->route_count; i++)
        if (!walk_route(walker, plan, order[i].item, solution))
            return false;
    return true;
}

static int compare_unserved(const void *left, const void *right) {
    const Unserved *a = left;
    const Unserved *b = right;
    if (a->is_stop != b->is_stop)
        return a->is_stop - b->is_stop;
    return a->item != b->item ? a->item - b->item : (int)a->direction - (int)b->direction;
}

static bool list_unserved(Walker *walker, const int *route_of, Solution *solution) {
    const Problem *problem = walker->problem;

    Unserved *list =
        ARENA_NEW(&solution->arena, Unserved, problem->unservable_count + problem->task_count);
    if (!list)
        return false;
    int count = 0;
    for (; count < problem->unservable_count; count++) {
        list[count] = problem->unservable[count];
        list[count].detail = arena_text(&solution->arena, list[count].detail);
    }
    for (int task = 0; task < problem->task_count; task++)
        if (route_of[task] == NONE)
            list[count++] = diagnose_left_out(problem, walker->oracle, task, &solution->arena);
    qsort(list, (size_t)count, sizeof *list, compare_unserved);
    solution->unserved = list;
    solution->unserved_count = count;
    return !solution->arena.failed;
}

Solution *walk_plan(const Problem *problem, Oracle *oracle, const Plan *plan) {
    Walker walker = {.problem = problem, .oracle = oracle};
    walker.passes = ARENA_NEW(&walker.scratch, int, 2 * (size_t)problem->instance->link_count);
    Solution *solution = solution_new();
    int *route_of = ARENA_NEW(&walker.scratch, int, problem->task_count);
    if (route_of)
        plan_locate_tasks(plan, problem, route_of);
    bool walked = solution && walker.passes && route_of && walk_routes(&walker, plan, solution) &&
                  list_unserved(&walker, route_of, solution) &&
                  territory_measure(problem, oracle, route_of, plan->route_count, solution);
    arena_free(&walker.scratch);
    if (walked)
        return solution;
    solution_free(solution);
    return NULL;
}
