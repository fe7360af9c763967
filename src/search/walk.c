#include "search/walk.h"

#include <math.h>
#include <stdlib.h>

#include "base/minmax.h"
#include "graph/diagnose.h"
#include "graph/territory.h"
#include "search/deadheads.h"

typedef struct {
    const Problem *problem;
    Oracle *oracle;
    Arena scratch;
    DeadheadChooser chooser;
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

static void add_facility_visit(Walker *walker, int facility) {
    int node = walker->problem->instance->facilities[facility].node;
    add_step(walker, (Step){.type = STEP_FACILITY, .item = facility, .from = node, .to = node});
}

static void deadhead(Walker *walker, const Deadhead *chosen, int from, int to) {
    Oracle *oracle = oracle_for(walker->oracle, chosen->profile);
    const Paths *paths = oracle->paths;
    if (walker->problem->instance->travel.kind == TRAVEL_LINKS) {
        ParetoPath path = chosen->path;
        if (!path.passes)
            path = (ParetoPath){path.leg, oracle->passes, oracle_passes(oracle, from, to)};
        for (const int *pass = path.passes; pass < path.passes + path.pass_count; pass++) {
            int facility = network_pass_facility(&paths->network, *pass);
            if (facility != NONE)
                add_facility_visit(walker, facility);
            else
                add_pass(walker, STEP_DRIVE, pass_link(*pass), pass_direction(*pass));
        }
        return;
    }
    int goal = paths->points[paths_is_open_end(paths, to) ? from : to].node;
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
    if (problem->modes[mode].kind == VISIT_FACILITY)
        add_facility_visit(walker, problem->modes[mode].facility);
    else if (problem->tasks[task].is_stop)
        add_step(
            walker,
            (Step){.type = STEP_STOP, .item = problem->tasks[task].item, .from = node, .to = node});
    else
        add_pass(walker, STEP_SERVE, problem->tasks[task].item, problem->modes[mode].direction);
}

/* The earliest departure that avoids all the waiting that can be avoided. */
static double departure(const Problem *problem, const Fleet *fleet, Schedule schedule) {
    Time start = schedule.earliest;
    double opens = problem->instance->vehicles[fleet->vehicle].shift.open;
    return start > fleet->open || fleet->break_count > 0
               ? fmax((double)start / problem->paths.units.time.factor, opens)
               : opens;
}

/* Copies the steps at hand into the route, with a break after so many of them at each place. */
static bool keep_steps(const Walker *walker, const int *places, int breaks, Arena *arena,
                       Route *route) {
    route->steps = ARENA_NEW(arena, Step, walker->step_count + breaks);
    int node = walker->problem->instance->depots[route->depot].node;
    for (int i = 0, taken = 0; route->steps && i <= walker->step_count; i++) {
        for (; taken < breaks && places[taken] == i; taken++)
            route->steps[route->step_count++] =
                (Step){.type = STEP_BREAK, .item = NONE, .from = node, .to = node};
        if (i < walker->step_count) {
            route->steps[route->step_count++] = walker->steps[i];
            node = walker->steps[i].to;
        }
    }
    return route->steps != NULL;
}

static bool walk_route(Walker *walker, const Plan *plan, int index, Solution *solution) {
    const Problem *problem = walker->problem;
    const Fleet *fleet = &problem->fleets[plan->routes[index].fleet];
    Itinerary itinerary = {fleet, plan_visits(plan, index), plan->routes[index].count};
    Arena scratch = {0};
    Schedule schedule = {0};
    itinerary.deadheads = deadheads_choose(&walker->chooser, itinerary, &scratch, &schedule);
    walker->step_count = 0;
    for (int i = 0; itinerary.deadheads && i <= itinerary.count; i++) {
        deadhead(walker, &itinerary.deadheads[i], itinerary_from(problem, &itinerary, i),
                 problem->modes[itinerary_mode(&itinerary, i)].entry);
        if (i < itinerary.count)
            visit(walker, itinerary.visits[i]);
    }
    bool walked = itinerary.deadheads && !walker->scratch.failed;
    int places[MAX_BREAKS];
    int breaks =
        walked ? route_place_breaks(problem, walker->oracle, &itinerary, schedule.earliest, places)
               : 0;
    arena_free(&scratch);
    Route *route = &solution->routes[solution->route_count++];
    *route = (Route){.vehicle = fleet->vehicle,
                     .depot = fleet->depot,
                     .day = fleet->day,
                     .start_time = departure(problem, fleet, schedule)};
    return walked && keep_steps(walker, places, breaks, &solution->arena, route);
}

int64_t walk_count_approaches(const Problem *problem, Oracle *oracle, const Plan *plan) {
    int64_t count = 0;
    for (int route = 0; problem->instance->travel.kind == TRAVEL_LINKS && route < plan->route_count;
         route++) {
        Itinerary itinerary = {&problem->fleets[plan->routes[route].fleet],
                               plan_visits(plan, route), plan->routes[route].count};
        for (int i = 0; i <= itinerary.count; i++) {
            int from = itinerary_from(problem, &itinerary, i);
            int to = problem->modes[itinerary_mode(&itinerary, i)].entry;
            if (min_int(from, to) < problem->paths.hub_count)
                count += oracle_passes(oracle_for(oracle, itinerary.fleet->profile), from, to);
        }
    }
    return count;
}

Ranked *walk_order(const Problem *problem, const Plan *plan, Arena *arena) {
    Ranked *order = ARENA_NEW(arena, Ranked, plan->route_count);
    for (int i = 0; order && i < plan->route_count; i++) {
        const Fleet *fleet = &problem->fleets[plan->routes[i].fleet];
        order[i] = (Ranked){(double)fleet->day * problem->fleet_count + fleet->owner, i};
    }
    if (order)
        ranking_sort(order, plan->route_count);
    return order;
}

static bool walk_routes(Walker *walker, const Plan *plan, Solution *solution) {
    const Ranked *order = walk_order(walker->problem, plan, &walker->scratch);
    solution->routes = ARENA_NEW(&solution->arena, Route, plan->route_count);

    if (!order || !solution->routes ||
        !deadheads_init(&walker->chooser, &walker->scratch, walker->problem, walker->oracle, plan))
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
        solution->missing += !unserved_need(problem->instance, &list[count])->optional;
    }
    for (int task = 0; task < problem->task_count; task++) {
        if (route_of[task] == NONE && problem->tasks[task].pass == 0) {
            list[count++] = diagnose_left_out(problem, walker->oracle, task, &solution->arena);
            solution->missing += (double)problem->tasks[task].importance;
        }
    }
    qsort(list, (size_t)count, sizeof *list, compare_unserved);
    solution->unserved = list;
    solution->unserved_count = count;
    return !solution->arena.failed;
}

static bool copy_routes(const Solution *earlier, Solution *solution) {
    solution->routes = solution_copy_routes(earlier, &solution->arena);
    solution->route_count = earlier->route_count;
    return solution->routes != NULL;
}

static Solution *make_solution(const Problem *problem, Oracle *oracle, const Plan *plan,
                               const Solution *earlier) {
    Walker walker = {.problem = problem, .oracle = oracle};
    Solution *solution = solution_new();
    int *route_of = ARENA_NEW(&walker.scratch, int, problem->task_count);
    Day *days = ARENA_NEW(&walker.scratch, Day, problem->task_count);
    if (route_of && days) {
        plan_locate_tasks(plan, problem, route_of);
        plan_find_days(plan, problem, route_of, days);
    }
    bool walked =
        solution && route_of && days &&
        (earlier ? copy_routes(earlier, solution) : walk_routes(&walker, plan, solution)) &&
        list_unserved(&walker, route_of, solution) &&
        territory_measure(problem, oracle, route_of, days, plan->route_count, solution);
    arena_free(&walker.scratch);
    if (walked)
        return solution;
    solution_free(solution);
    return NULL;
}

Solution *walk_plan(const Problem *problem, Oracle *oracle, const Plan *plan) {
    return make_solution(problem, oracle, plan, NULL);
}

bool walk_routes_into(const Problem *problem, Oracle *oracle, const Plan *plan,
                      Solution *solution) {
    Walker walker = {.problem = problem, .oracle = oracle};
    bool walked = walk_routes(&walker, plan, solution);
    arena_free(&walker.scratch);
    return walked;
}

Solution *walk_as_before(const Problem *problem, Oracle *oracle, const Plan *plan,
                         const Solution *earlier) {
    return make_solution(problem, oracle, plan, earlier);
}
