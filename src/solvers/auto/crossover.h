/* A child of two plans: one parent's routes, with a group of neighbouring routes taken from the
 * other (after the selective route exchange of Nagata and Kobayashi 2010). */
#pragma once

#include "solvers/auto/annealer.h"

/* A plan, and where its tasks are. */
typedef struct {
    Plan plan;
    Score score;
    int *route_of; /* by task; NONE if left out */
    Day *days;     /* likewise */
} Individual;

bool individual_init(Individual *individual, Arena *arena, const Problem *problem);

/* Makes it the annealer's best plan. */
void individual_store(Individual *individual, const Annealer *annealer);

typedef struct {
    bool *donated; /* by the donor's route */
    int *lost;     /* by the receiver's route: how many of its tasks the donor's routes serve */
    Ranked *ranking;
} Crossover;

bool crossover_init(Crossover *crossover, Arena *arena, const Problem *problem);

/* Makes the child the annealer's draft. It may have excess; the search is focused on the routes
 * that changed. */
void crossover(Crossover *crossover, Annealer *annealer, const Individual *receiver,
               const Individual *donor);
