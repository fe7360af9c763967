#include "solvers/ghiani/postman.h"

#include "graph/matching.h"

/* With more odd points than this, an exact matching takes seconds, so each point is matched
 * greedily to its nearest unmatched one. */
enum { MAX_EXACT_MATCHING = 600 };

/* A multigraph on the problem's points. Edge e has the half-edges 2e and 2e + 1. The first edges
 * are the tasks, with the same numbers. */
typedef struct {
    Run *run;
    int *heads, *next; /* by half */
    int *first;        /* by point: its halves, plus one */
    int *degrees;
    int half_count;
    int *points; /* the depot, and those that tasks touch */
    int point_count;
} Postman;

static void add_edge(Postman *postman, int a, int b) {
    for (int side = 0; side < 2; side++) {
        int half = postman->half_count++;
        int tail = side ? b : a;
        postman->heads[half] = side ? a : b;
        postman->next[half] = postman->first[tail];
        postman->first[tail] = half + 1;
        postman->degrees[tail]++;
    }
}

/* Appends the points of the component that contains `point` to `joined`, which holds `count`
 * points, and returns the new count. */
static int join_component(const Postman *postman, int point, bool *is_joined, int *joined,
                          int count) {
    is_joined[point] = true;
    joined[count] = point;
    for (int at = count++; at < count; at++) {
        for (int half = postman->first[joined[at]]; half; half = postman->next[half - 1]) {
            int head = postman->heads[half - 1];
            if (!is_joined[head])
                joined[count++] = head;
            is_joined[head] = true;
        }
    }
    return count;
}

/* Prim's method, adding a whole component at a time. */
static bool connect_components(Postman *postman, Arena *arena) {
    Run *run = postman->run;
    int all = run->problem->paths.point_count;
    bool *is_joined = ARENA_NEW(arena, bool, all);
    int *joined = ARENA_NEW(arena, int, all);
    int *nearest = ARENA_NEW(arena, int, all); /* the nearest joined point; at first the depot */
    if (!is_joined || !joined || !nearest)
        return false;
    int count = join_component(postman, postman->points[0], is_joined, joined, 0);
    for (int seen = 0; count < postman->point_count; seen++) {
        int best = NONE;
        Cost least = INT64_MAX;
        for (int i = 0; i < postman->point_count; i++) {
            int point = postman->points[i];
            if (is_joined[point])
                continue;
            if (seen == 0 || oracle_cost(&run->oracle, joined[seen], point) <
                                 oracle_cost(&run->oracle, nearest[point], point))
                nearest[point] = joined[seen];
            if (seen + 1 == count && oracle_cost(&run->oracle, nearest[point], point) < least) {
                least = oracle_cost(&run->oracle, nearest[point], point);
                best = point;
            }
            if (i % 256 == 255 && run_is_cut_short(run))
                return false;
        }
        if (best != NONE) {
            add_edge(postman, nearest[best], best);
            count = join_component(postman, best, is_joined, joined, count);
        }
    }
    return true;
}

static bool match_greedily(Postman *postman, int *odd, int count) {
    Oracle *oracle = &postman->run->oracle;
    for (; count > 0; count -= 2) {
        int point = odd[count - 1];
        int best = 0;
        for (int i = 1; i < count - 1; i++) {
            best = oracle_cost(oracle, point, odd[i]) < oracle_cost(oracle, point, odd[best])
                       ? i
                       : best;
            if (i % 256 == 255 && run_is_cut_short(postman->run))
                return false;
        }
        add_edge(postman, point, odd[best]);
        odd[best] = odd[count - 2];
    }
    return true;
}

static bool match_odd_points(Postman *postman, Arena *arena) {
    Run *run = postman->run;
    int *odd = ARENA_NEW(arena, int, postman->point_count);
    int count = 0;
    for (int i = 0; odd && i < postman->point_count; i++)
        if (postman->degrees[postman->points[i]] % 2)
            odd[count++] = postman->points[i];
    if (count > MAX_EXACT_MATCHING)
        return match_greedily(postman, odd, count);
    Cost *costs = ARENA_NEW(arena, Cost, count * count);
    int *mates = ARENA_NEW(arena, int, count);
    if (!odd || !costs || !mates)
        return false;
    for (int cell = 0; cell < count * count; cell++) {
        costs[cell] = oracle_cost(&run->oracle, odd[cell / count], odd[cell % count]);
        if (cell % 256 == 255 && run_is_cut_short(run))
            return false;
    }
    if (!match_perfectly(costs, count, mates, arena, &run->deadline))
        return false;
    for (int i = 0; i < count; i++)
        if (i < mates[i])
            add_edge(postman, odd[i], odd[mates[i]]);
    return true;
}

/* Hierholzer's method, which finds the tour back to front. */
static bool find_euler_tour(Postman *postman, Arena *arena, int *tour) {
    const Problem *problem = postman->run->problem;
    bool *used = ARENA_NEW(arena, bool, postman->half_count / 2);
    int *trail = ARENA_NEW(arena, int, postman->half_count / 2);
    if (!used || !trail)
        return false;
    int place = problem->task_count;
    for (int length = 0, point = postman->points[0]; length > 0 || postman->first[point];) {
        int half = postman->first[point] - 1;
        if (half == NONE) {
            half = trail[--length];
            point = postman->heads[half ^ 1];
            if (half / 2 < problem->task_count)
                tour[--place] = problem->tasks[half / 2].first_mode + half % 2;
            continue;
        }
        postman->first[point] = postman->next[half];
        if (!used[half / 2]) {
            used[half / 2] = true;
            trail[length++] = half;
            point = postman->heads[half];
        }
    }
    return true;
}

bool postman_tour(Run *run, int *tour) {
    const Problem *problem = run->problem;
    Arena *arena = &run->arena;
    int points = problem->paths.point_count;
    size_t halves = 2 * ((size_t)problem->task_count + 2 * (size_t)points);
    Postman postman = {run,
                       ARENA_NEW(arena, int, halves),
                       ARENA_NEW(arena, int, halves),
                       ARENA_NEW(arena, int, points),
                       ARENA_NEW(arena, int, points),
                       .points = ARENA_NEW(arena, int, points)};
    if (arena->failed)
        return false;
    for (int task = 0; task < problem->task_count; task++) {
        const Mode *mode = &problem->modes[problem->tasks[task].first_mode];
        add_edge(&postman, mode->entry, mode->exit);
    }
    postman.points[postman.point_count++] = problem->modes[problem->fleets[0].start].exit;
    for (int point = 0; point < points; point++)
        if (postman.degrees[point] && point != postman.points[0])
            postman.points[postman.point_count++] = point;
    return connect_components(&postman, arena) && match_odd_points(&postman, arena) &&
           find_euler_tour(&postman, arena, tour);
}
