#include "solvers/sharp/savings.h"

#include <stdlib.h>

/* With more pairs than this, a point is paired only with points of a similar number, which are also
 * nearby on the map. */
enum { MAX_SAVINGS = 1 << 19 };

bool savings_init(Savings *savings, Run *run) {
    Arena *arena = &run->arena;
    size_t ends = 2 * (size_t)run->problem->task_count;
    size_t points = (size_t)run->problem->paths.point_count;
    size_t pairs = (size_t)min_i64((int64_t)(points * points), MAX_SAVINGS) + points;
    *savings = (Savings){run,
                         .tasks = ARENA_NEW(arena, int, ends),
                         .savings = ARENA_NEW(arena, Saving, pairs),
                         .points = ARENA_NEW(arena, int, points),
                         .first_end = ARENA_NEW(arena, int, points),
                         .next_end = ARENA_NEW(arena, int, ends),
                         .joined = ARENA_NEW(arena, int, ends),
                         .far = ARENA_NEW(arena, int, ends),
                         .loads = ARENA_NEW(arena, Load, ends),
                         .order = ARENA_NEW(arena, int, pairs)};
    return !arena->failed;
}

/* Returns the mode that enters the street at `end`. */
static int mode_from(const Problem *problem, int end) {
    return problem->tasks[end / 2].first_mode + end % 2;
}

static int point_of(const Problem *problem, int end) {
    return problem->modes[mode_from(problem, end)].entry;
}

static int compare_points(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static int compare_savings(const void *left, const void *right) {
    const Saving *x = left;
    const Saving *y = right;
    if (x->amount != y->amount)
        return x->amount > y->amount ? -1 : 1;
    return x->a != y->a ? x->a - y->a : x->b - y->b;
}

static void list_points(Savings *savings) {
    for (int i = 0; i < savings->point_count; i++)
        savings->first_end[savings->points[i]] = 0;
    savings->point_count = 0;
    for (int i = 0; i < 2 * savings->task_count; i++) {
        int point = point_of(savings->run->problem, 2 * savings->tasks[i / 2] + i % 2);
        if (!savings->first_end[point]++)
            savings->points[savings->point_count++] = point;
    }
    qsort(savings->points, (size_t)savings->point_count, sizeof(int), compare_points);
}

bool savings_prepare(Savings *savings, const int *tasks, int count, const int *assignment,
                     int fleet) {
    Run *run = savings->run;
    const Fleet *vehicles = &run->problem->fleets[fleet];
    int depot = run->problem->modes[vehicles->start].exit;
    savings->fleet = fleet;
    savings->task_count = savings->saving_count = 0;
    for (int i = 0; i < count; i++)
        if (assignment[tasks[i]] == fleet)
            savings->tasks[savings->task_count++] = tasks[i];
    list_points(savings);
    int window = 1 + MAX_SAVINGS / max_int(savings->point_count, 1);
    for (int i = 0; i < savings->point_count; i++) {
        for (int j = i; j < min_int(savings->point_count, i + window); j++) {
            int a = savings->points[i];
            int b = savings->points[j];
            Cost amount = oracle_cost(&run->oracle, a, depot) +
                          oracle_cost(&run->oracle, depot, b) - oracle_cost(&run->oracle, a, b);
            savings->savings[savings->saving_count++] =
                (Saving){amount + vehicles->fixed_cost, a, b};
        }
        if (i > 64 && run_is_cut_short(run))
            return false;
    }
    qsort(savings->savings, (size_t)savings->saving_count, sizeof(Saving), compare_savings);
    return true;
}

int geometric_position(Random *random, double bias, int count) {
    int position = 0;
    while (random_unit(random) >= bias)
        position++;
    return position % count;
}

/* A route for each street. */
static void separate(Savings *savings) {
    const Problem *problem = savings->run->problem;
    for (int i = 0; i < savings->point_count; i++)
        savings->first_end[savings->points[i]] = 0;
    for (int i = 0; i < 2 * savings->task_count; i++) {
        int end = 2 * savings->tasks[i / 2] + i % 2;
        savings->joined[end] = NONE;
        savings->far[end] = end ^ 1;
        savings->loads[end] = problem->tasks[end / 2].demand[0];
        savings->next_end[end] = savings->first_end[point_of(problem, end)];
        savings->first_end[point_of(problem, end)] = end + 1;
    }
}

static void unlist(Savings *savings, int point, int end) {
    int *link = &savings->first_end[point];
    while (*link != end + 1)
        link = &savings->next_end[*link - 1];
    *link = savings->next_end[end];
}

/* Joins one route that ends at the first point to one that ends at the second, if any two fit. */
static bool join(Savings *savings, const Saving *saving) {
    Load capacity = savings->run->problem->fleets[savings->fleet].capacity[0];
    for (int a = savings->first_end[saving->a] - 1; a != NONE; a = savings->next_end[a] - 1) {
        for (int b = savings->first_end[saving->b] - 1; b != NONE; b = savings->next_end[b] - 1) {
            Load load = savings->loads[a] + savings->loads[b];
            if (a == b || savings->far[a] == b || load > capacity)
                continue;
            int ends[2] = {savings->far[a], savings->far[b]};
            savings->joined[a] = b;
            savings->joined[b] = a;
            savings->far[ends[0]] = ends[1];
            savings->far[ends[1]] = ends[0];
            savings->loads[ends[0]] = savings->loads[ends[1]] = load;
            unlist(savings, saving->a, a);
            unlist(savings, saving->b, b);
            return true;
        }
    }
    return false;
}

static void write_routes(const Savings *savings, Plan *plan) {
    for (int i = 0; i < 2 * savings->task_count; i++) {
        int end = 2 * savings->tasks[i / 2] + i % 2;
        if (savings->joined[end] != NONE || savings->far[end] < end)
            continue;
        plan_open_route(plan, savings->fleet);
        for (; end != NONE; end = savings->joined[end ^ 1])
            plan_add_visit(plan, mode_from(savings->run->problem, end));
    }
}

void savings_build(Savings *savings, double bias, Plan *plan) {
    Random *random = &savings->run->random;
    int *order = savings->order;
    if (bias < 1)
        random_shuffle(random, savings->tasks, savings->task_count);
    separate(savings);
    for (int i = 0; i < savings->saving_count; i++)
        order[i] = i;
    for (int first = 0; first < savings->saving_count;) {
        /* A saving can never apply again once no route ends at one of its points, so it is
         * discarded without a random draw. */
        const Saving *top = &savings->savings[order[first]];
        bool spent = !savings->first_end[top->a] || !savings->first_end[top->b];
        int place =
            first + (spent ? 0 : geometric_position(random, bias, savings->saving_count - first));
        if (join(savings, &savings->savings[order[place]]))
            continue;
        for (; place > first; place--)
            order[place] = order[place - 1];
        first++;
    }
    write_routes(savings, plan);
}
