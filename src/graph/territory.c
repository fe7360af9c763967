#include "graph/territory.h"

#include <math.h>

#include "base/minmax.h"

enum { FEWEST_ADJACENT = 3, MOST_ADJACENT = 8, MEASURED_TASKS = 64 };

/* At compactness 1, a pair of adjacent_tasks in different routes costs this many spacings. */
#define OVERLAP_PRICE 0.35

static bool touch(const Task *a, const Task *b) {
    return a->nodes[0] == b->nodes[0] || a->nodes[0] == b->nodes[1] || a->nodes[1] == b->nodes[0] ||
           a->nodes[1] == b->nodes[1];
}

bool territory_compile(Problem *problem, double compactness) {
    if (compactness == 0)
        return true;
    Arena scratch = {0};
    Arc *pairs = ARENA_NEW(&scratch, Arc, 2 * (size_t)MOST_ADJACENT * (size_t)problem->task_count);
    int count = 0;
    for (int task = 0; pairs && task < problem->task_count; task++) {
        for (int i = 0; i < min_int(problem->neighbour_counts[task], MOST_ADJACENT); i++) {
            int other = problem_neighbours(problem, task)[i];
            if (i < FEWEST_ADJACENT || touch(&problem->tasks[task], &problem->tasks[other])) {
                pairs[count++] = (Arc){.tail = task, .head = other};
                pairs[count++] = (Arc){.tail = other, .head = task};
            }
        }
    }
    problem->overlap_price = compactness * OVERLAP_PRICE * problem->spacing;
    bool built = pairs && graph_build(&problem->adjacent_tasks, &problem->arena,
                                      problem->task_count, pairs, count, false);
    arena_free(&scratch);
    return built;
}

Cost territory_overlap_cost(const Problem *problem, const int *route_of) {
    int64_t ends = 0;
    for (const Arc *pair = problem->adjacent_tasks.arcs;
         pair && pair < problem->adjacent_tasks.arcs + problem->adjacent_tasks.arc_count; pair++)
        ends += route_of[pair->tail] != NONE && route_of[pair->head] != NONE &&
                route_of[pair->tail] != route_of[pair->head];
    return problem_overlap_cost(problem, ends / 2);
}

/* A stop shares no node with others, so it also counts as being at its nearest task's. */
static int touched_node(const Problem *problem, int task, int side) {
    const Task *details = &problem->tasks[task];
    if (details->is_stop && side && problem->neighbour_counts[task])
        return problem->tasks[problem_neighbours(problem, task)[0]].nodes[0];
    return details->nodes[side];
}

/* The route overlapping index of Constantino, Gouveia, Mourão and Nunes 2015. `last_route` is by
 * node, and starts as 0. */
static double overlap(const Problem *problem, const Graph *routes, int *last_route) {
    double nodes = 0;
    double touches = 0;
    for (const Arc *member = routes->arcs; member < routes->arcs + routes->arc_count; member++) {
        for (int side = 0; side < 2; side++) {
            int *last = &last_route[touched_node(problem, member->head, side)];
            nodes += *last == 0;
            touches += *last != member->tail + 1;
            *last = member->tail + 1;
        }
    }
    double ideal = pow(sqrt(routes->vertex_count) + sqrt(nodes) - 1, 2);
    return touches > nodes ? (touches - nodes) / (ideal - nodes) : 0;
}

/* The cheapest way from one task to the other, in any of their modes. */
static Cost cost_between(const Problem *problem, Oracle *oracle, const Task *from, const Task *to) {
    Cost least = problem_no_way(problem);
    for (int a = from->first_mode; a < from->first_mode + from->mode_count; a++)
        for (int b = to->first_mode; b < to->first_mode + to->mode_count; b++)
            least = min_i64(
                least, oracle_estimate(oracle, problem->modes[a].exit, problem->modes[b].entry));
    return least;
}

/* Their average task distance: the mean over the routes of the mean over a route's pairs. */
static double task_distance(const Problem *problem, Oracle *oracle, const Graph *routes) {
    int most = oracle->table.costs ? MEASURED_TASKS : MEASURED_TASKS / 8;
    double total = 0;
    for (int route = 0; route < routes->vertex_count; route++) {
        const Arc *members = &routes->arcs[routes->first[route]];
        int size = routes->first[route + 1] - routes->first[route];
        int sample = min_int(size, most);
        double sum = 0;
        double pairs = 0;
        for (int i = 0; i < sample; i++) {
            const Task *a = &problem->tasks[members[(int64_t)i * size / sample].head];
            for (int j = 0; j < i; j++) {
                const Task *b = &problem->tasks[members[(int64_t)j * size / sample].head];
                Cost cost = min_i64(cost_between(problem, oracle, a, b),
                                    cost_between(problem, oracle, b, a));
                sum += cost < problem_no_way(problem) ? (double)cost : 0;
                pairs += cost < problem_no_way(problem);
            }
        }
        total += sum / fmax(pairs, 1);
    }
    return total / max_int(routes->vertex_count, 1) / problem->paths.units.cost.factor;
}

bool territory_measure(const Problem *problem, Oracle *oracle, const int *route_of, int route_count,
                       Solution *solution) {
    Arena scratch = {0};
    Arc *members = ARENA_NEW(&scratch, Arc, problem->task_count);
    int *last_route = ARENA_NEW(&scratch, int, problem->instance->node_count);
    int count = 0;
    for (int task = 0; members && task < problem->task_count; task++)
        if (route_of[task] != NONE)
            members[count++] = (Arc){.tail = route_of[task], .head = task};
    Graph routes;
    bool ready =
        members && last_route && graph_build(&routes, &scratch, route_count, members, count, false);
    if (ready) {
        solution->overlap = overlap(problem, &routes, last_route);
        solution->task_distance = task_distance(problem, oracle, &routes);
    }
    arena_free(&scratch);
    return ready;
}
