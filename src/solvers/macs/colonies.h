/* The multi-ant colony system of Guia et al. 2021: in each generation one kind of ant assigns the
 * clients to depots, and another routes the clients of each depot. */
#pragma once

#include "search/moves.h"
#include "search/trails.h"

enum {
    MACS_ALPHA,
    MACS_BETA,
    MACS_RHO,
    MACS_ANTS,
    MACS_GENERATIONS,
    MACS_TABU_ITERATIONS,
    MACS_TENURE,
    MACS_IMPROVE,
    MACS_PARAM_COUNT
};

typedef struct {
    Run *run;
    Improver improver;
    Trails assigning;     /* tau1, from a fleet to a task */
    Trails routing;       /* tau2, between modes */
    int *assignment;      /* by task: its fleet, or NONE */
    Load *spare_capacity; /* by fleet, in all its vehicles */
    double *local_costs;  /* by fleet, in this generation */
    int *clients, *choices;
    double *attractiveness;
    Plan plan; /* of this generation */
    Plan ant, best_ant;
} Colonies;

bool colonies_init(Colonies *colonies, Run *run);

/* Fills `assignment`, with the nearest depots or by the assignment ants (Algorithm 1). */
void colonies_assign_nearest(Colonies *colonies);
void colonies_assign(Colonies *colonies);

/* Fills `plan` and `local_costs` (Algorithm 2); false if the run is cut short. */
bool colonies_route(Colonies *colonies);

/* Sets the trails after the first generation. */
void colonies_begin_trails(Colonies *colonies);

/* Equations 8 to 10, 13 and 14, given the best cost so far. */
void colonies_update_trails(Colonies *colonies, double best_cost);
