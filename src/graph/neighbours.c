#include "graph/neighbours.h"

#include <math.h>
#include <stdatomic.h>

#include "base/minmax.h"
#include "base/parallel.h"
#include "graph/point_tree.h"
#include "graph/tasks.h"

/* The spacing is the mean cost to the neighbour of this rank. */
enum { SPACING_RANK = 5 };

/* The spacing around a task is the mean over it and so many of its nearest. */
enum { SPARSENESS_NEIGHBOURS = 16 };

typedef struct {
    Problem *problem;
    const Deadline *deadline;
    int threads;
    Graph touching; /* with links */
    PointTree tree; /* with a metric */
    Cost *spacings;
    atomic_bool failed;
} Finder;

/* One task's list while it grows. */
typedef struct {
    Ranked tasks[MAX_NEIGHBOURS]; /* by cost */
    int count;
} Nearest;

static void offer(Nearest *nearest, int task, Cost cost) {
    ranking_offer(nearest->tasks, &nearest->count, MAX_NEIGHBOURS, (Ranked){(double)cost, task});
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
        /* Each task starts elsewhere in the node's list. Otherwise many tasks at one node would all
         * have the same few neighbours. */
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

static Cost hop_between(const Problem *problem, int task, int other) {
    const Paths *paths = &problem->paths;
    int from = problem->tasks[task].nodes[0];
    int to = problem->tasks[other].nodes[0];
    Cost cost = paths_hop(paths, from, to).cost;
    return paths->symmetric ? cost : min_i64(cost, paths_hop(paths, to, from).cost);
}

/* The tasks nearest in the problem's order come first: they are likely to stay, and they win ties.
 */
static int nth_in_order(int task, int n, int count) {
    int other = task + (n % 2 ? (n + 1) / 2 : -n / 2);
    return other < 0 ? other + count : other - (other >= count) * count;
}

static void search_matrix(const Problem *problem, int task, Nearest *nearest) {
    for (int n = 1; n < problem->task_count; n++) {
        int other = nth_in_order(task, n, problem->task_count);
        Cost cost = hop_between(problem, task, other);
        if (cost < problem_no_way(problem))
            offer(nearest, other, cost);
    }
}

/* Returns the task that is at that place in the tree. */
static int search_tree(const Finder *finder, int place, Nearest *nearest) {
    int task = finder->tree.items[place];
    nearest->count = point_tree_nearest(&finder->tree, place, nearest->tasks, MAX_NEIGHBOURS);
    /* The spacing needs the costs of the first few only. */
    for (int i = 0; i < nearest->count && (i < SPACING_RANK || nearest->tasks[i - 1].key == 0); i++)
        nearest->tasks[i].key = (double)hop_between(finder->problem, task, nearest->tasks[i].item);
    return task;
}

static void keep(Problem *problem, int task, const Nearest *nearest) {
    for (int i = 0; i < nearest->count; i++)
        problem->neighbours[(size_t)task * MAX_NEIGHBOURS + (size_t)i] = nearest->tasks[i].item;
    problem->neighbour_counts[task] = nearest->count;
}

/* Neighbours that touch the task say nothing about the spacing. */
static Cost spacing_of(const Nearest *nearest) {
    int rank = min_int(SPACING_RANK, nearest->count) - 1;
    while (rank >= 0 && rank + 1 < nearest->count && nearest->tasks[rank].key == 0)
        rank++;
    return rank < 0 ? 0 : (Cost)nearest->tasks[rank].key;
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
        int task = i;
        if (finder->tree.count)
            task = search_tree(finder, i, &nearest);
        else if (problem->instance->travel.kind == TRAVEL_MATRIX)
            search_matrix(problem, task, &nearest);
        else
            search_streets(finder, &search, task, &nearest);
        keep(finder->problem, task, &nearest);
        finder->spacings[task] = spacing_of(&nearest);
    }
    arena_free(&scratch);
}

static void build_tree(PointTree *tree, Arena *scratch, const Problem *problem) {
    const Instance *instance = problem->instance;
    Position *positions = ARENA_NEW(scratch, Position, problem->task_count);
    for (int task = 0; positions && task < problem->task_count; task++)
        positions[task] = instance->nodes[problem->tasks[task].nodes[0]].position;
    if (positions)
        point_tree_build(tree, scratch, positions, problem->task_count,
                         instance->travel.kind == TRAVEL_HAVERSINE ? COORDINATES_LON_LAT
                                                                   : COORDINATES_PLANE);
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

static void measure_sparseness(const Finder *finder) {
    Problem *problem = finder->problem;
    for (int task = 0; task < problem->task_count; task++) {
        int count = min_int(problem->neighbour_counts[task], SPARSENESS_NEIGHBOURS);
        double sum = (double)finder->spacings[task];
        for (int i = 0; i < count; i++)
            sum += (double)finder->spacings[problem_neighbours(problem, task)[i]];
        /* Tasks that all touch each other have no spacing of their own. */
        problem->tasks[task].sparseness =
            sum > 0 ? (float)(sum / (count + 1) / problem->spacing) : 1;
    }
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
    else if (problem->instance->travel.kind != TRAVEL_MATRIX)
        build_tree(&finder.tree, &scratch, problem);
    finder.failed = scratch.failed || problem->arena.failed;
    if (!finder.failed) {
        parallel_run(finder.threads, threads, find_share, &finder);
        problem->spacing = mean_spacing(&finder);
        measure_sparseness(&finder);
    }
    arena_free(&scratch);
    return !finder.failed;
}
