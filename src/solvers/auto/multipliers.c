#include "solvers/auto/multipliers.h"

#include <math.h>
#include <string.h>

#include "base/arena.h"
#include "base/minmax.h"
#include "base/random.h"
#include "base/ranking.h"

/* The first multipliers are fitted to so many random columns for each task. A column that costs
 * more than its tasks pulls them with this share of the force of one that costs less. */
enum { FITS_A_TASK = 500 };
#define UPWARD_PULL 0.02

/* The volume algorithm sees only so many columns for each task, the cheapest after that fit. */
enum { SIFTED_A_TASK = 10 };

/* The volume algorithm's rounds, its first step, and the most that a new subgradient counts in the
 * direction. */
enum { ROUNDS = 150, ROUNDS_BEFORE_SHORTENING = 10 };
#define FIRST_STEP 0.1
#define MOST_WEIGHT 0.1

/* The arrays are by task. */
typedef struct {
    RouteColumn *columns;
    int column_count, task_count;
    double *best, *trial, *gradient, *direction;
} Lagrangian;

static double reduced_cost(const RouteColumn *column, const double *multipliers) {
    double reduced = column->cost;
    for (int i = 0; i < column->task_count; i++)
        reduced -= multipliers[column->tasks[i]];
    return reduced;
}

/* Subgradients would take hundreds of rounds to learn that distant tasks are dearer than near ones
 * of the same route. */
static void fit_multipliers(Lagrangian *dual) {
    Random random = {0};
    int fits = FITS_A_TASK * dual->task_count;
    for (int i = 0; i < fits; i++) {
        const RouteColumn *column = &dual->columns[random_below(&random, dual->column_count)];
        double reduced = reduced_cost(column, dual->best);
        double change = (1 - (double)i / fits) * (reduced < 0 ? 1 : UPWARD_PULL) * reduced /
                        max_int(column->task_count, 1);
        for (int at = 0; at < column->task_count; at++)
            dual->best[column->tasks[at]] += change;
    }
}

/* Sets the reduced costs and the subgradient, and returns the bound. */
static double evaluate(Lagrangian *dual, const double *multipliers, double *gradient) {
    double bound = 0;
    for (int task = 0; task < dual->task_count; task++) {
        bound += multipliers[task];
        gradient[task] = 1;
    }
    for (RouteColumn *column = dual->columns; column < dual->columns + dual->column_count;
         column++) {
        column->reduced = reduced_cost(column, multipliers);
        bound += min_real(column->reduced, 0);
        for (int at = 0; column->reduced < 0 && at < column->task_count; at++)
            gradient[column->tasks[at]]--;
    }
    return bound;
}

static double dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* The volume algorithm (Barahona and Anbil 2000): the direction is a running average of
 * subgradients, weighted to be as short as it can. */
static void ascend(Lagrangian *dual, double plan_cost, const Deadline *deadline) {
    int tasks = dual->task_count;
    double highest = evaluate(dual, dual->best, dual->direction);
    double step = FIRST_STEP;
    for (int round = 0, idle = 0; round < ROUNDS && !deadline_passed(deadline); round++) {
        double norm = dot(dual->direction, dual->direction, tasks) + 1e-9;
        double length = step * (plan_cost - highest) / norm;
        for (int task = 0; task < tasks; task++)
            dual->trial[task] = dual->best[task] + length * dual->direction[task];
        double bound = evaluate(dual, dual->trial, dual->gradient);
        double along = dot(dual->gradient, dual->direction, tasks);
        double weight =
            (norm - along) / (dot(dual->gradient, dual->gradient, tasks) + norm - 2 * along);
        weight = fmin(fmax(weight, MOST_WEIGHT / 10), MOST_WEIGHT);
        for (int task = 0; task < tasks; task++)
            dual->direction[task] += weight * (dual->gradient[task] - dual->direction[task]);
        if (bound > highest) {
            highest = bound;
            memcpy(dual->best, dual->trial, (size_t)tasks * sizeof *dual->best);
            step = along >= 0 ? fmin(1.3 * step, 2) : step;
            idle = 0;
        } else if (++idle % ROUNDS_BEFORE_SHORTENING == 0) {
            step *= 0.66;
        }
    }
}

/* Leaves the dual with copies of the most promising columns, and of the plan's. `sifted` and
 * `order` have room for all columns. */
static void sift(Lagrangian *dual, const int *holders, RouteColumn *sifted, Ranked *order) {
    int count = min_int(dual->column_count, SIFTED_A_TASK * dual->task_count);
    for (int i = 0; i < dual->column_count; i++)
        order[i] = (Ranked){reduced_cost(&dual->columns[i], dual->best), i};
    for (int task = 0; task < dual->task_count; task++)
        order[holders[task]].key = -INFINITY;
    ranking_select(order, dual->column_count, count - 1);
    for (int i = 0; i < count; i++)
        sifted[i] = dual->columns[order[i].item];
    dual->columns = sifted;
    dual->column_count = count;
}

bool reduce_costs(RouteColumn *columns, int column_count, const int *holders, int task_count,
                  const Deadline *deadline) {
    Arena scratch = {0};
    Lagrangian dual = {columns, column_count, task_count};
    double **vectors[] = {&dual.best, &dual.trial, &dual.gradient, &dual.direction};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = ARENA_NEW(&scratch, double, task_count);
    RouteColumn *sifted = ARENA_NEW(&scratch, RouteColumn, column_count);
    Ranked *order = ARENA_NEW(&scratch, Ranked, column_count);
    bool ready = !scratch.failed;
    if (ready) {
        double plan_cost = 0;
        for (int task = 0; task < task_count; task++) {
            dual.best[task] = columns[holders[task]].cost / columns[holders[task]].task_count;
            plan_cost += dual.best[task];
        }
        fit_multipliers(&dual);
        sift(&dual, holders, sifted, order);
        ascend(&dual, plan_cost, deadline);
        for (int i = 0; i < column_count; i++)
            columns[i].reduced = reduced_cost(&columns[i], dual.best);
    }
    arena_free(&scratch);
    return ready;
}
