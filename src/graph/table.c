#include "graph/table.h"

#include <assert.h>
#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "base/cpu.h"
#include "base/minmax.h"
#include "base/parallel.h"
#include "graph/hierarchy_sweep.h"

typedef struct {
    const Paths *paths;
    const int *points;
    int count;
    float time_cost;
    Deadline deadline;
    Selection selection;                 /* if the paths come from a hierarchy */
    int32_t *costs, *costs_into, *times; /* the last two only where they are tables of their own */
    size_t stride;
    int open_end; /* its place among the points, or NONE */
    bool mirrors; /* the rows are filled in order, and each equals its column */
    atomic_int next_row, rows_done;
    atomic_bool failed;
} Filling;

/* The paths from a batch of points to one. */
typedef struct {
    int32_t costs[SWEEP_SOURCES], times[SWEEP_SOURCES];
} Column;

/* An odd number of cache lines, so that the rows of one batch do not evict each other. */
static size_t stride_for(int count) {
    return (size_t)((count + 15) / 16 | 1) * 16;
}

static bool is_swept(const Paths *paths) {
    return paths->hierarchy && !paths->table.costs;
}

static inline void put(Column *column, int lane, Leg leg) {
    column->costs[lane] = (int32_t)leg.cost;
    column->times[lane] = (int32_t)leg.time;
}

/* Takes the hops to the points before a batch from those points' own rows. */
static void mirror_columns(const Filling *filling, int first, Column *columns) {
    for (int to = 0; to < first; to++) {
        size_t cell = (size_t)to * filling->stride + (size_t)first;
        memcpy(columns[to].costs, &filling->costs[cell], sizeof columns[to].costs);
        if (filling->times)
            memcpy(columns[to].times, &filling->times[cell], sizeof columns[to].times);
    }
}

static void look_up_row(const Filling *filling, Dijkstra *search, int from, Column *columns) {
    const Paths *paths = filling->paths;
    const Point *source = &paths->points[filling->points[from]];
    int lane = from % SWEEP_SOURCES;
    if (paths->table.costs) {
        for (int to = 0; to < filling->count; to++)
            put(&columns[to], lane,
                table_leg(&paths->table, filling->points[from], filling->points[to]));
    } else if (paths->network.instance->travel.kind != TRAVEL_LINKS) {
        for (int to = filling->mirrors ? from - lane : 0; to < filling->count; to++)
            put(&columns[to], lane,
                paths_hop(paths, source->node, paths->points[filling->points[to]].node));
    } else {
        dijkstra_all(search, &paths->network.forward, source->leaving);
        for (int to = 0; to < filling->count; to++)
            put(&columns[to], lane,
                paths_leg_to(paths, search, paths->points[filling->points[to]].reaching));
    }
}

#define INLINE static inline __attribute__((always_inline))

INLINE void unpack_columns(const Filling *filling, const Lanes *lanes, Column *restrict columns) {
    for (int to = 0; to < filling->count; to++) {
        const Lanes *reached = &lanes[filling->selection.targets[to]];
        for (int lane = 0; lane < SWEEP_SOURCES; lane++)
            put(&columns[to], lane, leg_unpack(reached->from[lane]));
    }
    for (int to = 0; filling->paths->network.profile != PROFILE_CHEAPEST && to < filling->count;
         to++)
        for (int lane = 0; lane < SWEEP_SOURCES; lane++)
            put(&columns[to], lane,
                paths_leg_of(filling->paths,
                             (Leg){columns[to].costs[lane], columns[to].times[lane]}));
}

INLINE int32_t cost_of_time(int32_t time, float time_cost) {
    float cost = time_cost * (float)time;
    return (int32_t)(cost < (float)NARROW_NO_WAY ? cost : (float)NARROW_NO_WAY);
}

/* The sum is capped below NARROW_NO_WAY, so that the cost of time never makes a path look
 * missing. */
INLINE void add_time_cost(Column *column, float time_cost) {
    for (int lane = 0; lane < SWEEP_SOURCES; lane++) {
        int32_t sum = column->costs[lane] + cost_of_time(column->times[lane], time_cost);
        int32_t most = column->costs[lane] < NARROW_NO_WAY ? NARROW_NO_WAY - 1 : NARROW_NO_WAY;
        column->costs[lane] = sum < most ? sum : most;
    }
}

INLINE void write_batch(const Filling *filling, const Lanes *lanes, Column *columns, int first) {
    size_t stride = filling->stride;
    int count = filling->count;
    if (lanes)
        unpack_columns(filling, lanes, columns);
    if (filling->open_end != NONE)
        columns[filling->open_end] = (Column){0};
    for (int to = 0; filling->time_cost > 0 && to < count; to++)
        add_time_cost(&columns[to], filling->time_cost);
    for (int to = 0; filling->costs_into && to < count; to++)
        for (int lane = 0; lane < SWEEP_SOURCES; lane++)
            filling->costs_into[(size_t)to * stride + (size_t)(first + lane)] =
                columns[to].costs[lane];
    for (int lane = 0; lane < min_int(SWEEP_SOURCES, count - first); lane++) {
        size_t row = (size_t)(first + lane) * stride;
        for (int to = 0; to < count; to++)
            filling->costs[row + (size_t)to] = columns[to].costs[lane];
        for (int to = 0; filling->times && to < count; to++)
            filling->times[row + (size_t)to] = columns[to].times[lane];
    }
}

WITH_AVX2 static void write_batch_avx2(const Filling *filling, const Lanes *lanes, Column *columns,
                                       int first) {
    write_batch(filling, lanes, columns, first);
}

static void fill_batches(void *context, int thread) {
    (void)thread;
    Filling *filling = context;
    const Paths *paths = filling->paths;
    Arena scratch = {0};
    Dijkstra search;
    Column *columns = ARENA_NEW(&scratch, Column, filling->count);
    Lanes *lanes =
        is_swept(paths) ? ARENA_NEW(&scratch, Lanes, filling->selection.vertex_count) : NULL;
    bool *reached = ARENA_NEW(&scratch, bool, filling->selection.vertex_count);
    if (!table_part_is_quick(paths))
        dijkstra_init(&search, &scratch, &paths->network.forward);
    while (!scratch.failed && !deadline_passed(&filling->deadline)) {
        int first = atomic_fetch_add(&filling->next_row, SWEEP_SOURCES);
        int count = min_int(SWEEP_SOURCES, filling->count - first);
        if (count <= 0)
            break;
        if (lanes)
            hierarchy_sweep(&filling->selection, first, count, lanes, reached);
        if (filling->mirrors)
            mirror_columns(filling, first, columns);
        for (int row = first; !lanes && row < first + count; row++)
            look_up_row(filling, &search, row, columns);
        if (cpu_has_avx2())
            write_batch_avx2(filling, lanes, columns, first);
        else
            write_batch(filling, lanes, columns, first);
        filling->rows_done += count;
    }
    if (scratch.failed)
        filling->failed = true;
    arena_free(&scratch);
}

static bool select_hierarchy(Filling *filling, Arena *scratch) {
    const Paths *paths = filling->paths;
    int *sources = ARENA_NEW(scratch, int, filling->count);
    int *targets = ARENA_NEW(scratch, int, filling->count);
    for (int i = 0; !scratch->failed && i < filling->count; i++) {
        sources[i] = paths->points[filling->points[i]].leaving;
        targets[i] = paths->points[filling->points[i]].reaching;
    }
    return !scratch->failed && hierarchy_select(&filling->selection, scratch, paths->hierarchy,
                                                sources, targets, filling->count);
}

/* Sets the table unless the deadline comes first. False when memory runs out. */
static bool fill(Filling *filling, Table *table, int threads) {
    const Paths *paths = filling->paths;
    Arena scratch = {0};
    filling->open_end = NONE;
    for (int i = 0; i < filling->count; i++)
        if (paths_is_open_end(paths, filling->points[i]))
            filling->open_end = i;
    TravelKind kind = paths->network.instance->travel.kind;
    filling->mirrors = threads == 1 && kind != TRAVEL_LINKS && kind != TRAVEL_MATRIX &&
                       paths->symmetric && !paths->table.costs && !paths->closure &&
                       filling->time_cost == 0;
    filling->failed = is_swept(paths) && !select_hierarchy(filling, &scratch);
    if (!filling->failed)
        parallel_run(min_int(threads, 1 + filling->count / 256), threads, fill_batches, filling);
    arena_free(&scratch);
    if (filling->rows_done == filling->count)
        *table = (Table){filling->costs, paths->symmetric ? filling->costs : filling->costs_into,
                         filling->times || !paths->units.timed ? filling->times : filling->costs,
                         filling->stride};
    return !filling->failed;
}

bool table_build(Paths *paths, Arena *arena, double most_bytes, int threads,
                 const Deadline *deadline) {
    const Units *units = &paths->units;
    Filling filling = {paths, NULL,      paths->point_count,
                       0,     *deadline, .stride = stride_for(paths->point_count)};
    size_t cells = filling.stride * (size_t)paths->point_count;
    bool own_times = units->timed && !units->time_is_cost;
    double tables = most_bytes / ((double)cells * sizeof(int32_t));
    if (!units->narrow || tables < 1 + own_times)
        return true;
    int *points = ARENA_NEW(arena, int, paths->point_count);
    for (int point = 0; points && point < paths->point_count; point++)
        points[point] = point;
    filling.points = points;
    filling.costs = ARENA_NEW(arena, int32_t, cells);
    if (own_times)
        filling.times = ARENA_NEW(arena, int32_t, cells);
    if (!paths->symmetric && tables >= 2 + own_times)
        filling.costs_into = ARENA_NEW(arena, int32_t, cells);

    /* Half of the time belongs to the search, but a small table is always worth having. */
    double now = clock_seconds();
    filling.deadline.at = now + 0.02 + (deadline->at > now ? (deadline->at - now) / 2 : 0);
    return !arena->failed && fill(&filling, &paths->table, threads);
}

bool table_part_is_quick(const Paths *paths) {
    return paths->units.narrow && (paths->hierarchy || paths->table.costs ||
                                   paths->network.instance->travel.kind != TRAVEL_LINKS);
}

size_t table_part_cells(const Paths *paths, int count) {
    return stride_for(count) * (size_t)count * (1 + !paths->symmetric + paths->units.timed);
}

bool table_build_part(Table *table, int32_t *cells, const Paths *paths, const int *points,
                      int count, double time_cost) {
    assert(table_part_is_quick(paths));
    Filling filling = {
        paths, points, count, (float)time_cost, {INFINITY}, .stride = stride_for(count)};
    size_t size = filling.stride * (size_t)count;
    filling.costs = cells;
    if (!paths->symmetric)
        filling.costs_into = cells += size;
    if (paths->units.timed && (time_cost > 0 || !paths->units.time_is_cost))
        filling.times = cells + size;
    return fill(&filling, table, 1);
}

Leg table_leg_without_time_cost(Leg leg, double time_cost) {
    assert(leg.cost < NARROW_NO_WAY - 1);
    return (Leg){leg.cost - cost_of_time((int32_t)leg.time, (float)time_cost), leg.time};
}
