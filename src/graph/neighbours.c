#include "graph/neighbours.h"

#include <math.h>
#include <stdatomic.h>

#include "base/minmax.h"
#include "base/parallel.h"
#include "base/ranking.h"
#include "graph/tasks.h"
#include "model/geometry.h"

/* The spacing is the mean cost to the neighbour of this rank. */
enum { SPACING_RANK = 5 };

typedef struct {
    Problem *problem;
    const Deadline *deadline;
    int threads;
    Graph touching;    /* with links */
    Ranked *northward; /* without: the tasks from south to north */
    Cost *spacings;
    atomic_bool failed;
} Finder;

/* One task's list while it grows. */
typedef struct {
    int tasks[MAX_NEIGHBOURS];
    Cost costs[MAX_NEIGHBOURS];
    int count;
} Nearest;

static bool would_enter(const Nearest *nearest, Cost cost) {
    return nearest->count < MAX_NEIGHBOURS || cost < nearest->costs[MAX_NEIGHBOURS - 1];
}

static void offer(Nearest *nearest, int task, Cost cost) {
    if (!would_enter(nearest, cost))
        return;
    int place = min_int(nearest->count, MAX_NEIGHBOURS - 1);
    nearest->count = place + 1;
    for (; place > 0 && cost < nearest->costs[place - 1]; place--) {
        nearest->tasks[place] = nearest->tasks[place - 1];
        nearest->costs[place] = nearest->costs[place - 1];
    }
    nearest->tasks[place] = task;
    nearest->costs[place] = cost;
}

static void search_streets(const Finder *finder, Dijkstra *search, int task, Nearest *nearest) {
    const Problem *problem = finder->problem;
    const Graph *touching = &finder->touching;
    int wanted = min_int(MAX_NEIGHBOURS, problem->task_count - 1);
    dijkstra_start(search, &problem->paths.network.streets, problem->tasks[task].nodes[0]);
    dijkstra_add_source(search, problem->tasks[task].nodes[1]);
    while (nearest->count < wanted) {
        int node = dijkstra_next(search);
        if (node == NONE)
            return;
        /* Each task starts elsewhere in the list, or a crowd at one node would all know the same
         * few of their number. */
        int crowd = touching->first[node + 1] - touching->first[node];
        for (int i = 0; i < crowd && nearest->count < wanted; i++) {
            int other = touching->arcs[touching->first[node] + (task + i) % crowd].head;
            const int *ends = problem->tasks[other].nodes;
            int far_end = ends[0] == node ? ends[1] : ends[0];
            if (other != task && (far_end == node || !dijkstra_settled(search, far_end)))
                offer(nearest, other, search->reach[node].leg.cost);
        }
    }
}

/* Tries the tasks on one side of a place in the order, until they are too far north or south. */
static void sweep(const Finder *finder, int place, int step, Nearest *nearest) {
    const Problem *problem = finder->problem;
    const Paths *paths = &problem->paths;
    const Ranked *order = finder->northward;
    int node = problem->tasks[order[place].item].nodes[0];
    for (int at = place + step; at >= 0 && at < problem->task_count; at += step) {
        if (!would_enter(nearest, (Cost)fabs(order[at].key - order[place].key)))
            return;
        int other = problem->tasks[order[at].item].nodes[0];
        Cost cost = paths_hop(paths, node, other).cost;
        if (!paths->symmetric)
            cost = min_i64(cost, paths_hop(paths, other, node).cost);
        if (cost < paths->units.no_way)
            offer(nearest, order[at].item, cost);
    }
}

static void keep(const Finder *finder, int task, const Nearest *nearest) {
    Problem *problem = finder->problem;
    for (int i = 0; i < nearest->count; i++)
        problem->neighbours[(size_t)task * MAX_NEIGHBOURS + (size_t)i] = nearest->tasks[i];
    problem->neighbour_counts[task] = nearest->count;
    /* Neighbours that touch the task say nothing about the spacing. */
    int rank = min_int(SPACING_RANK, nearest->count) - 1;
    while (rank >= 0 && rank + 1 < nearest->count && nearest->costs[rank] == 0)
        rank++;
    finder->spacings[task] = rank < 0 ? 0 : nearest->costs[rank];
}

static void find_share(void *context, int thread) {
    Finder *finder = context;
    const Problem *problem = finder->problem;
    Arena scratch = {0};
    Dijkstra search;
    if (!dijkstra_init(&search, &scratch, &problem->paths.network.streets))
        finder->failed = true;
    for (int i = thread; i < problem->task_count; i += finder->threads) {
        if (finder->failed || deadline_cancelled(finder->deadline))
            break;
        Nearest nearest = {.count = 0};
        if (finder->northward) {
            sweep(finder, i, 1, &nearest);
            sweep(finder, i, -1, &nearest);
        } else {
            search_streets(finder, &search, i, &nearest);
        }
        keep(finder, finder->northward ? finder->northward[i].item : i, &nearest);
    }
    arena_free(&scratch);
}

/* Keys are scaled costs, so that two tasks are at least their difference apart. */
static Ranked *order_northward(const Problem *problem, Arena *scratch) {
    const Instance *instance = problem->instance;
    double unit = problem->paths.units.cost.factor;
    if (instance->travel.kind == TRAVEL_HAVERSINE)
        unit *= position_distance(COORDINATES_LON_LAT, (Position){0, 0}, (Position){0, 1});
    Ranked *order = ARENA_NEW(scratch, Ranked, problem->task_count);
    if (!order)
        return NULL;
    for (int task = 0; task < problem->task_count; task++) {
        double north = instance->nodes[problem->tasks[task].nodes[0]].position.y;
        order[task] = (Ranked){instance->travel.kind == TRAVEL_MATRIX ? 0 : north * unit, task};
    }
    ranking_sort(order, problem->task_count);
    return order;
}

static double mean_spacing(const Finder *finder) {
    const Problem *problem = finder->problem;
    double between = 0;
    double along = 0;
    for (int task = 0; task < problem->task_count; task++) {
        between += (double)finder->spacings[task];
        along += (double)problem->modes[problem->tasks[task].first_mode].cost;
    }
    return fmax((between > 0 ? between : along) / fmax(problem->task_count, 1), 1);
}

bool neighbours_find(Problem *problem, int threads, const Deadline *deadline) {
    size_t tasks = (size_t)problem->task_count;
    Arena scratch = {0};
    Finder finder = {problem, deadline, .threads = min_int(threads, 1 + problem->task_count / 512)};
    problem->neighbours = ARENA_NEW(&problem->arena, int, tasks *MAX_NEIGHBOURS);
    problem->neighbour_counts = ARENA_NEW(&problem->arena, int, tasks);
    finder.spacings = ARENA_NEW(&scratch, Cost, tasks);
    if (problem->instance->travel.kind == TRAVEL_LINKS)
        tasks_by_node(&finder.touching, &scratch, problem);
    else
        finder.northward = order_northward(problem, &scratch);
    finder.failed = scratch.failed || problem->arena.failed;
    if (!finder.failed) {
        parallel_run(finder.threads, threads, find_share, &finder);
        problem->spacing = mean_spacing(&finder);
    }
    arena_free(&scratch);
    return !finder.failed;
}
