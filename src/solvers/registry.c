#include "solvers/registry.h"

#include <string.h>

extern const Solver AUTO_SOLVER, INSERTION_SOLVER, HACO_SOLVER, DACOS_SOLVER, PARTITION_SOLVER,
    TABU1_SOLVER, TABU2_SOLVER, MACS_SOLVER, SHARP_SOLVER;

const Solver *const SOLVERS[] = {
    &AUTO_SOLVER,  &INSERTION_SOLVER, &HACO_SOLVER, &DACOS_SOLVER, &PARTITION_SOLVER,
    &TABU1_SOLVER, &TABU2_SOLVER,     &MACS_SOLVER, &SHARP_SOLVER, NULL};

const Solver *solver_find(const char *name) {
    for (const Solver *const *solver = SOLVERS; *solver; solver++)
        if (strcmp((*solver)->name, name) == 0)
            return *solver;
    return NULL;
}
