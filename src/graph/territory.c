#include "graph/territory.h"

#include <math.h>
#include <string.h>

#include "base/minmax.h"
#include "graph/table.h"

/* A task is adjacent to its nearest few, and to all that it touches among its nearest many. */
enum { NEAR_TASKS_PAIRED = 3, TOUCHING_TASKS = 16 };

/* How many pairs two adjacent tasks count as, on top of one. */
enum { TOUCHING_PAIRS = 2, SAME_STREET_PAIRS = 2 };

/* The task distance is a mean over samples. They are smaller where paths have to be searched. */
enum {
    MEASURED_TASKS = 64,
    SEARCHED_TASKS = 8,
    SEARCHED_ROUTES = 100,
    MOST_POINTS = 2 * MEASURED_TASKS
};

/* At compactness 1, a pair of adjacent tasks in different routes costs this many spacings. */
#define OVERLAP_PRICE 0.65

static bool touch(const Task *a, const Task *b) {
    return a->nodes[0] == b->nodes[0] || a->nodes[0] == b->nodes[1] || a->nodes[1] == b->nodes[0] ||
           a->nodes[1] == b->nodes[1];
}

void adjacency_add(Adjacency *adjacency, int task, AdjacentTask other) {
    int *end = &adjacency->first[task + 1];
    for (int i = adjacency->first[task]; i < *end; i++) {
        if (adjacency->items[i].task == other.task) {
            adjacency->items[i].pairs += other.pairs;
            return;
        }
    }
    adjacency->items[(*end)++] = other;
}

/* For tasks that touch: two sides of a link, two stops at a node, or two links of one name. */
static bool share_street(const Instance *instance, const Task *a, const Task *b) {
    if (a->is_stop || b->is_stop)
        return a->is_stop && b->is_stop;
    const char *names[] = {instance->links[a->item].label.name,
                           instance->links[b->item].label.name};
    return a->item == b->item || (names[0] && names[1] && strcmp(names[0], names[1]) == 0);
}

static int count_pairs(const Problem *problem, const Task *a, const Task *b) {
    if (!touch(a, b))
        return 1;
    return 1 + TOUCHING_PAIRS + SAME_STREET_PAIRS * share_street(problem->instance, a, b);
}

static bool adjacency_from_graph(Problem *problem, const Graph *graph) {
    Adjacency *adjacency = &problem->adjacency;
    *adjacency = (Adjacency){ARENA_NEW(&problem->arena, int, graph->vertex_count + 1),
                             ARENA_NEW(&problem->arena, AdjacentTask, graph->arc_count)};
    for (int task = 0; !problem->arena.failed && task < graph->vertex_count; task++) {
        adjacency->first[task + 1] = adjacency->first[task];
        for (int i = graph->first[task]; i < graph->first[task + 1]; i++) {
            int other = graph->arcs[i].head;
            adjacency_add(adjacency, task,
                          (AdjacentTask){other, count_pairs(problem, &problem->tasks[task],
                                                            &problem->tasks[other])});
        }
    }
    return !problem->arena.failed;
}

bool territory_compile(Problem *problem, double compactness) {
    if (compactness == 0)
        return true;
    Arena scratch = {0};
    Arc *pairs = ARENA_NEW(&scratch, Arc, 2 * (size_t)TOUCHING_TASKS * (size_t)problem->task_count);
    int count = 0;
    for (int task = 0; pairs && task < problem->task_count; task++) {
        for (int i = 0; i < min_int(problem->neighbour_counts[task], TOUCHING_TASKS); i++) {
            int other = problem_neighbours(problem, task)[i];
            if (i >= NEAR_TASKS_PAIRED && !touch(&problem->tasks[task], &problem->tasks[other]))
                continue;
            pairs[count++] = (Arc){.tail = task, .head = other};
            pairs[count++] = (Arc){.tail = other, .head = task};
        }
    }
    Graph graph;
    /* Balance puts a price on time, beside which overlap would otherwise count for too little. */
    problem->overlap_price =
        compactness * OVERLAP_PRICE * problem->spacing * (1 + problem->balance);
    bool built = pairs && graph_build(&graph, &scratch, problem->task_count, pairs, count, false) &&
                 adjacency_from_graph(problem, &graph);
    arena_free(&scratch);
    return built;
}

Cost territory_overlap_cost(const Problem *problem, const int *route_of, const Day *days) {
    const Adjacency *adjacency = &problem->adjacency;
    int64_t ends = 0;
    for (int task = 0; adjacency->first && task < problem->task_count; task++) {
        for (int i = adjacency->first[task]; i < adjacency->first[task + 1]; i++) {
            int other = route_of[adjacency->items[i].task];
            if (route_of[task] != NONE && other != NONE && other != route_of[task])
                ends += (int64_t)adjacency->items[i].pairs *
                        (days[task] == days[adjacency->items[i].task] ? 1 : OTHER_DAY_PAIRS);
        }
    }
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

/* The paths between the ends of some tasks: from a table for them alone, or else from the oracle.
 */
typedef struct {
    const Problem *problem;
    Oracle *oracle;
    const Task *tasks[MEASURED_TASKS];
    int count;
    Table table;
    int first_points[MEASURED_TASKS]; /* in that table, which has an entry and an exit for each mode
                                       */
} Sample;

static bool tabulate(Sample *sample, Arena *arena) {
    const Problem *problem = sample->problem;
    int points[MOST_POINTS];
    int count = 0;
    sample->table = (Table){0};
    for (int i = 0; i < sample->count; i++) {
        const Task *task = sample->tasks[i];
        sample->first_points[i] = count;
        if (count + 2 * task->mode_count > MOST_POINTS)
            return true;
        for (int mode = task->first_mode; mode < task->first_mode + task->mode_count; mode++) {
            points[count++] = problem->modes[mode].entry;
            points[count++] = problem->modes[mode].exit;
        }
    }
    int32_t *cells = ARENA_NEW(arena, int32_t, table_part_cells(&problem->paths, count));
    return cells && table_build_part(&sample->table, cells, &problem->paths, points, count, 0);
}

/* The cheapest way from one task of the sample to another, in any of their modes. */
static Cost cost_between(const Sample *sample, int from, int to) {
    const Mode *exits = &sample->problem->modes[sample->tasks[from]->first_mode];
    const Mode *entries = &sample->problem->modes[sample->tasks[to]->first_mode];
    Cost least = problem_no_way(sample->problem);
    for (int a = 0; a < sample->tasks[from]->mode_count; a++)
        for (int b = 0; b < sample->tasks[to]->mode_count; b++)
            least = min_i64(least,
                            sample->table.costs
                                ? table_leg(&sample->table, sample->first_points[from] + 2 * a + 1,
                                            sample->first_points[to] + 2 * b)
                                      .cost
                                : oracle_cost(sample->oracle, exits[a].exit, entries[b].entry));
    return least;
}

static double mean_distance(const Sample *sample) {
    double sum = 0;
    double pairs = 0;
    for (int i = 0; i < sample->count; i++) {
        for (int j = 0; j < i; j++) {
            Cost cost = min_i64(cost_between(sample, i, j), cost_between(sample, j, i));
            sum += cost < problem_no_way(sample->problem) ? (double)cost : 0;
            pairs += cost < problem_no_way(sample->problem);
        }
    }
    return sum / fmax(pairs, 1);
}

/* The average task distance of the same paper: the mean, over the routes, of the mean cost between
 * two tasks of a route. NAN when memory runs out. */
static double task_distance(const Problem *problem, Oracle *oracle, const Graph *routes,
                            Arena *arena) {
    bool is_searched = !oracle->table.costs;
    int measured = min_int(routes->vertex_count, is_searched ? SEARCHED_ROUTES : INT32_MAX);
    double total = 0;
    for (int i = 0; i < measured; i++) {
        int route = (int)((int64_t)i * routes->vertex_count / measured);
        int size = routes->first[route + 1] - routes->first[route];
        Sample sample = {problem, oracle,
                         .count = min_int(size, is_searched ? SEARCHED_TASKS : MEASURED_TASKS)};
        for (int j = 0; j < sample.count; j++)
            sample.tasks[j] =
                &problem->tasks
                     [routes->arcs[routes->first[route] + (int64_t)j * size / sample.count].head];
        if (is_searched && problem->paths.hierarchy && !tabulate(&sample, arena))
            return NAN;
        total += mean_distance(&sample);
    }
    return total / max_int(measured, 1) / problem->paths.units.cost.factor;
}

bool territory_measure(const Problem *problem, Oracle *oracle, const int *route_of, const Day *days,
                       int route_count, Solution *solution) {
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
        solution->overlap_cost = (double)territory_overlap_cost(problem, route_of, days) /
                                 problem->paths.units.cost.factor;
        solution->overlap = overlap(problem, &routes, last_route);
        solution->task_distance = task_distance(problem, oracle, &routes, &scratch);
        ready = !isnan(solution->task_distance);
    }
    arena_free(&scratch);
    return ready;
}
