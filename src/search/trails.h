/* Pheromone on pairs of items. Memory is bounded: past about 2,000 items, the pairs of a row share
 * cells, and a deposit on one wipes out another's. */
#pragma once

#include "base/arena.h"

typedef struct {
    int item;
    double amount;
} TrailCell;

/* A trail is base + scale * its cell's amount, so evaporation need not visit the cells. */
typedef struct {
    double base, scale;
    int rows, width;
    TrailCell *cells;
} Trails;

bool trails_init(Trails *trails, Arena *arena, int rows, int columns);

/* Sets every trail. */
void trails_reset(Trails *trails, double amount);

/* Multiplies every trail by `kept`, which is above 0. */
void trails_evaporate(Trails *trails, double kept);
void trails_deposit(Trails *trails, int from, int to, double amount);

static inline TrailCell *trails_cell(const Trails *trails, int from, int to) {
    return &trails->cells[(size_t)from * (size_t)trails->width +
                          (size_t)(to < trails->width ? to : to % trails->width)];
}

static inline double trails_at(const Trails *trails, int from, int to) {
    const TrailCell *cell = trails_cell(trails, from, to);
    return trails->base + (cell->item == to ? trails->scale * cell->amount : 0);
}

/* An ant's liking for a step: trail^alpha * (1 / cost)^beta. A free step counts as `least_cost`. */
double trail_appeal(double trail, double cost, double least_cost, double alpha, double beta);
