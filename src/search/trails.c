#include "search/trails.h"

#include <math.h>
#include <string.h>

#include "base/minmax.h"

enum { MAX_CELLS = 4 << 20 };

static size_t cell_count(const Trails *trails) {
    return (size_t)trails->rows * (size_t)trails->width;
}

bool trails_init(Trails *trails, Arena *arena, int rows, int columns) {
    *trails = (Trails){0, 1, rows, max_int(min_int(columns, MAX_CELLS / rows), 1)};
    trails->cells = ARENA_NEW(arena, TrailCell, cell_count(trails));
    return trails->cells != NULL;
}

void trails_reset(Trails *trails, double amount) {
    memset(trails->cells, 0, cell_count(trails) * sizeof *trails->cells);
    trails->base = amount;
    trails->scale = 1;
}

void trails_evaporate(Trails *trails, double kept) {
    /* The floor keeps a step that no ant has taken for ages possible. */
    trails->base = fmax(trails->base * kept, 1e-30);
    trails->scale *= kept;
    if (trails->scale > 1e-100)
        return;
    for (size_t i = 0; i < cell_count(trails); i++)
        trails->cells[i].amount *= trails->scale;
    trails->scale = 1;
}

void trails_deposit(Trails *trails, int from, int to, double amount) {
    TrailCell *cell = trails_cell(trails, from, to);
    *cell = (TrailCell){to, (cell->item == to ? cell->amount : 0) + amount / trails->scale};
}

static double power(double base, double exponent) {
    double result = 1;
    if (exponent != (int)exponent)
        return pow(base, exponent);
    for (int i = 0; i < (int)exponent; i++)
        result *= base;
    return result;
}

double trail_appeal(double trail, double cost, double least_cost, double alpha, double beta) {
    return power(trail, alpha) * power(least_cost / (cost > least_cost ? cost : least_cost), beta);
}
