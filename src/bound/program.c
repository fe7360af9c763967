#include "bound/program.h"

#include <float.h>
#include <math.h>
#include <string.h>

#pragma GCC diagnostic ignored "-Wstrict-prototypes"
#include <Clp_C_Interface.h>

#include "base/minmax.h"
#include "base/ranking.h"

enum { LONGEST_IDLE = 4, FEWEST_ADDED = 60, CLP_OPTIMAL = 0, CLP_STOPPED = 3 };

/* The work allowed in one call to CLP. It is enforced by an iteration limit, because CLP's own time
 * limit counts the CPU time of the whole process. */
#define WORK_A_SOLVE 2e7

static int row_count(const Program *program) {
    return (int)(program->rows.size / sizeof(CutRow));
}

/* Adds the column's coefficients in the balances, and returns how many they are. CLP takes each
 * row only once. */
static int list_balances(const Column *column, int rows[4], double values[4]) {
    const int vertices[] = {column->added.tail, column->added.head, column->removed.head,
                            column->removed.tail};
    int count = 0;
    for (int i = 0; i < 4; i++) {
        int sum = 0;
        bool is_first = true;
        for (int other = 0; other < 4; other++) {
            sum += vertices[other] == vertices[i] ? 1 - 2 * (other % 2) : 0;
            is_first &= other >= i || vertices[other] != vertices[i];
        }
        if (is_first && sum != 0) {
            rows[count] = vertices[i];
            values[count++] = sum;
        }
    }
    return count;
}

static bool load(Program *program, Arena *arena) {
    const Relaxation *relaxation = program->relaxation;
    size_t count = (size_t)relaxation->column_count;
    int *starts = ARENA_NEW(arena, int, count + 1);
    int *rows = ARENA_NEW(arena, int, 4 * count);
    double *values = ARENA_NEW(arena, double, 4 * count);
    double *costs = ARENA_NEW(arena, double, count);
    double *uppers = ARENA_NEW(arena, double, count);
    double *balances = ARENA_NEW(arena, double, program->balances);
    if (arena->failed)
        return false;
    for (size_t i = 0; i < count; i++) {
        const Column *column = &relaxation->columns[i];
        costs[i] = column->cost / program->scale;
        uppers[i] = fmin(column->upper, DBL_MAX);
        starts[i + 1] =
            starts[i] + (relaxation->is_directed
                             ? list_balances(column, &rows[starts[i]], &values[starts[i]])
                             : 0);
    }
    for (int i = 0; i < program->balances; i++)
        balances[i] = -relaxation->surpluses[i];
    program->model = Clp_newModel();
    Clp_setLogLevel(program->model, 0);
    Clp_loadProblem(program->model, (int)count, program->balances, starts, rows, values, NULL,
                    uppers, costs, balances, balances);
    Clp_scaling(program->model, 0);
    return true;
}

bool program_init(Program *program, Arena *arena, const Relaxation *relaxation) {
    *program =
        (Program){relaxation, .balances = relaxation->is_directed ? relaxation->vertex_count : 0,
                  .scale = 1e-9, .reduced = ARENA_NEW(arena, long double, relaxation->column_count),
                  .passes = ARENA_NEW(arena, double, relaxation->street_count)};
    for (int i = 0; i < relaxation->column_count; i++)
        program->scale += relaxation->columns[i].cost / relaxation->column_count / 10;
    return load(program, arena);
}

void program_free(Program *program) {
    if (program->model)
        Clp_deleteModel(program->model);
    buffer_free(&program->rows);
    buffer_free(&program->entries);
}

/* Only rows with slack are dropped, so the basis stays valid. `dropped` has room for every row. */
static void drop_idle_rows(Program *program, int *dropped) {
    CutRow *rows = (CutRow *)program->rows.bytes;
    int *entries = (int *)program->entries.bytes;
    int count = 0;
    int kept = 0;
    int used = 0;
    for (int i = 0, total = row_count(program); i < total; i++) {
        CutRow row = rows[i];
        bool has_slack =
            Clp_getRowActivity(program->model)[program->balances + i] > row.needed + 1e-4;
        row.idle = has_slack ? row.idle + 1 : 0;
        if (row.idle > LONGEST_IDLE) {
            dropped[count++] = program->balances + i;
            continue;
        }
        memmove(&entries[used], &entries[row.first], (size_t)row.count * sizeof *entries);
        rows[kept++] = (CutRow){used, row.count, row.needed, row.idle};
        used += row.count;
    }
    program->rows.size = (size_t)kept * sizeof *rows;
    program->entries.size = (size_t)used * sizeof *entries;
    if (count)
        Clp_deleteRows(program->model, count, dropped);
}

static void add_row(Program *program, const Cuts *cuts, const Cut *cut) {
    const Relaxation *relaxation = program->relaxation;
    CutRow row = {(int)(program->entries.size / sizeof(int)), 0, cut->needed};
    for (int i = 0; i < cut->count; i++) {
        const Street *street =
            &relaxation->streets[((const int *)cuts->streets.bytes)[cut->first + i]];
        for (int column = street->first_column;
             column < street->first_column + street->column_count; column++) {
            buffer_add(&program->entries, &column,
                       relaxation->columns[column].is_pass ? sizeof column : 0);
            row.count += relaxation->columns[column].is_pass;
        }
    }
    buffer_add(&program->rows, &row, sizeof row);
}

static bool add_rows_to_model(Program *program, int first_row, Arena *scratch) {
    int count = row_count(program) - first_row;
    int *starts = ARENA_NEW(scratch, int, count + 1);
    double *lowers = ARENA_NEW(scratch, double, count);
    if (program->rows.failed || program->entries.failed || scratch->failed)
        return false;
    const CutRow *rows = (const CutRow *)program->rows.bytes + first_row;
    for (int i = 0; i < count; i++) {
        starts[i + 1] = starts[i] + rows[i].count;
        lowers[i] = rows[i].needed;
    }
    double *ones = ARENA_NEW(scratch, double, starts[count]);
    for (int i = 0; ones && i < starts[count]; i++)
        ones[i] = 1;
    if (ones)
        Clp_addRows(program->model, count, lowers, NULL, starts,
                    (const int *)program->entries.bytes + rows[0].first, ones);
    return ones != NULL;
}

bool program_add_cuts(Program *program, const Cuts *cuts) {
    const Cut *found = (const Cut *)cuts->found.bytes;
    Arena scratch = {0};
    Ranked *order = ARENA_NEW(&scratch, Ranked, cuts_count(cuts));
    int *dropped = ARENA_NEW(&scratch, int, row_count(program));
    bool added = !scratch.failed && !cuts->found.failed && !cuts->streets.failed;
    if (added && cuts_count(cuts) > 0) {
        drop_idle_rows(program, dropped);
        int first_row = row_count(program);
        for (int i = 0; i < cuts_count(cuts); i++)
            order[i] = (Ranked){-found[i].violation / sqrt(found[i].count), i};
        ranking_sort(order, cuts_count(cuts));
        for (int i = 0; i < min_int(cuts_count(cuts),
                                    max_int(FEWEST_ADDED, program->relaxation->junction_count));
             i++)
            add_row(program, cuts, &found[order[i].item]);
        added = add_rows_to_model(program, first_row, &scratch);
    }
    arena_free(&scratch);
    return added;
}

ProgramState program_solve(Program *program) {
    const Relaxation *relaxation = program->relaxation;
    if (program->balances + row_count(program) == 0)
        return PROGRAM_SOLVED;
    double size = 4.0 * (program->balances + row_count(program)) + relaxation->column_count +
                  (double)program->entries.size / sizeof(int);
    Clp_setMaximumIterations(program->model, (int)fmax(WORK_A_SOLVE / size, 100));
    Clp_dual(program->model, 0);
    program->work += (int64_t)(size * (30 + Clp_numberIterations(program->model))) + 20000;
    const double *values = Clp_getColSolution(program->model);
    memset(program->passes, 0, (size_t)relaxation->street_count * sizeof *program->passes);
    for (int i = 0; i < relaxation->column_count; i++)
        if (relaxation->columns[i].is_pass)
            program->passes[relaxation->columns[i].street] += fmax(values[i], 0);
    if (Clp_status(program->model) == CLP_OPTIMAL)
        return PROGRAM_SOLVED;
    return Clp_status(program->model) == CLP_STOPPED ? PROGRAM_UNFINISHED : PROGRAM_STUCK;
}

/* Fills in the reduced costs, and returns the dual objective. `*size` accumulates the absolute
 * values of its terms, which bound the rounding error. */
static long double price_columns(Program *program, const double *duals, long double *size) {
    const Relaxation *relaxation = program->relaxation;
    const CutRow *rows = (const CutRow *)program->rows.bytes;
    long double scale = program->scale;
    long double dual_objective = 0;
    for (int i = 0; i < relaxation->column_count; i++) {
        const Column *column = &relaxation->columns[i];
        program->reduced[i] = column->cost;
        if (program->balances)
            program->reduced[i] -=
                scale * (((long double)duals[column->added.tail] - duals[column->added.head]) -
                         ((long double)duals[column->removed.tail] - duals[column->removed.head]));
    }
    for (int i = 0; i < program->balances; i++) {
        dual_objective -= scale * duals[i] * relaxation->surpluses[i];
        *size += fabsl(scale * duals[i] * relaxation->surpluses[i]);
    }
    for (int i = 0; i < row_count(program); i++) {
        long double price = scale * fmax(duals[program->balances + i], 0);
        dual_objective += price * rows[i].needed;
        *size += price * rows[i].needed;
        for (int at = rows[i].first; price > 0 && at < rows[i].first + rows[i].count; at++)
            program->reduced[((const int *)program->entries.bytes)[at]] -= price;
    }
    return dual_objective;
}

/* For any plan, cost >= dual objective + the sum of each column's reduced cost times its value. A
 * column with a negative reduced cost is counted at its upper limit if it has one, or at
 * most_passes if it costs nothing. Any other such column has a reduced cost of at least -excess
 * times its cost, so together they take off at most `excess` times the plan's cost. Hence the
 * division by 1 + excess. */
double bound_from_duals(Program *program, const double *duals) {
    const Relaxation *relaxation = program->relaxation;
    long double size = 0;
    long double dual_objective = price_columns(program, duals, &size);
    long double excess = 0;
    for (int i = 0; i < relaxation->column_count; i++) {
        const Column *column = &relaxation->columns[i];
        if (isnan(program->reduced[i]))
            return 0;
        if (program->reduced[i] >= 0)
            continue;
        if (isfinite(column->upper) || column->cost == 0)
            dual_objective += program->reduced[i] * fmin(column->upper, relaxation->most_passes);
        else
            excess = fmaxl(excess, -program->reduced[i] / column->cost);
    }
    double bound = (double)((dual_objective - 1e-13L * size) / (1 + excess));
    return isfinite(bound) && bound > 0 ? bound : 0;
}

double program_bound(Program *program) {
    return program->balances + row_count(program)
               ? bound_from_duals(program, Clp_dualRowSolution(program->model))
               : 0;
}
