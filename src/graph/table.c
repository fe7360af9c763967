#include "graph/table.h"

#include <stdatomic.h>

#include "base/minmax.h"
#include "base/parallel.h"
#include "graph/hierarchy.h"

/* Dijkstra's method spends about this many steps of a contraction on an arc. */
#define STEPS_PER_ARC 4.0

typedef struct {
    const Paths *paths;
    Deadline deadline;
    const Hierarchy *hierarchy;          /* or NULL */
    int32_t *costs, *costs_into, *times; /* the last two only where they are tables of their own */
    size_t stride;
    atomic_int next_row, rows_done;
} Filling;

static inline void put(const Filling *filling, int from, int to, Leg leg) {
    size_t cell = (size_t)from * filling->stride + (size_t)to;
    filling->costs[cell] = (int32_t)leg.cost;
    if (filling->times)
        filling->times[cell] = (int32_t)leg.time;
    if (filling->costs_into)
        filling->costs_into[(size_t)to * filling->stride + (size_t)from] = (int32_t)leg.cost;
}

static void fill_row(const Filling *filling, Dijkstra *search, int from) {
    const Paths *paths = filling->paths;
    const Point *points = paths->points;
    if (paths->network.instance->travel.kind != TRAVEL_LINKS) {
        for (int to = 0; to < paths->point_count; to++)
            put(filling, from, to, paths_hop(paths, points[from].node, points[to].node));
        return;
    }
    dijkstra_all(search, &paths->network.forward, points[from].leaving);
    for (int to = 0; to < paths->point_count; to++)
        put(filling, from, to, dijkstra_leg(search, points[to].reaching, paths->units.no_way));
}

static void sweep_rows(const Filling *filling, Lanes *lanes, int first, int count) {
    const Paths *paths = filling->paths;
    int sources[SWEEP_SOURCES];
    for (int lane = 0; lane < count; lane++)
        sources[lane] = paths->points[first + lane].leaving;
    hierarchy_sweep(filling->hierarchy, sources, count, lanes);
    for (int to = 0; to < paths->point_count; to++) {
        const Lanes *reached = &lanes[filling->hierarchy->ranks[paths->points[to].reaching]];
        for (int lane = 0; lane < count; lane++)
            put(filling, first + lane, to, leg_unpack(reached->from[lane]));
    }
}

static void fill_rows(void *context, int thread) {
    (void)thread;
    Filling *filling = context;
    const Graph *graph = &filling->paths->network.forward;
    Arena scratch = {0};
    Dijkstra search;
    Lanes *lanes = ARENA_NEW(&scratch, Lanes, filling->hierarchy ? graph->vertex_count : 0);
    bool ready = lanes && dijkstra_init(&search, &scratch, graph);
    int batch = filling->hierarchy ? SWEEP_SOURCES : 1;
    while (ready && !deadline_passed(&filling->deadline)) {
        int first = atomic_fetch_add(&filling->next_row, batch);
        int count = min_int(batch, filling->paths->point_count - first);
        if (count <= 0)
            break;
        if (filling->hierarchy)
            sweep_rows(filling, lanes, first, count);
        else
            fill_row(filling, &search, first);
        filling->rows_done += count;
    }
    arena_free(&scratch);
}

static void fill(Filling *filling, int threads) {
    const Paths *paths = filling->paths;
    const Graph *graph = &paths->network.forward;
    Arena scratch = {0};
    Hierarchy hierarchy;
    double work = STEPS_PER_ARC * graph->arc_count * paths->point_count;
    if (graph->arc_count && hierarchy_build(&hierarchy, &scratch, graph, work, &filling->deadline))
        filling->hierarchy = &hierarchy;
    parallel_run(1 + paths->point_count / 256, threads, fill_rows, filling);
    filling->hierarchy = NULL;
    arena_free(&scratch);
}

bool table_build(Paths *paths, Arena *arena, int threads, const Deadline *deadline) {
    const Units *units = &paths->units;
    /* An odd number of cache lines, so that the rows of one sweep do not evict each other. */
    Filling filling = {paths, *deadline,
                       .stride = (size_t)((paths->point_count + 15) / 16 | 1) * 16};
    size_t cells = filling.stride * (size_t)paths->point_count;
    bool own_times = units->timed && !units->time_is_cost;
    double tables = paths->table_limit / ((double)cells * sizeof(int32_t));
    if (!units->narrow || tables < 1 + own_times)
        return true;
    filling.costs = ARENA_NEW(arena, int32_t, cells);
    if (own_times)
        filling.times = ARENA_NEW(arena, int32_t, cells);
    if (!paths->symmetric && tables >= 2 + own_times)
        filling.costs_into = ARENA_NEW(arena, int32_t, cells);
    if (arena->failed)
        return false;

    /* Half of the time belongs to the search, but a small table is always worth having. */
    double now = clock_seconds();
    filling.deadline.at = now + 0.02 + (deadline->at > now ? (deadline->at - now) / 2 : 0);
    fill(&filling, threads);
    if (filling.rows_done == paths->point_count)
        paths->table = (Table){filling.costs, paths->symmetric ? filling.costs : filling.costs_into,
                               units->time_is_cost ? filling.costs : filling.times, filling.stride};
    return true;
}
