/* The relaxation as a linear program in COIN-OR CLP. Its answers are never trusted: the bound is
 * worked out here from its duals, and holds whatever they are. */
#pragma once

#include "bound/cuts.h"

typedef struct {
    int first, count; /* in Program.entries: its columns */
    int needed;
    int idle; /* solves since it last had a price */
} CutRow;

typedef struct {
    const Relaxation *relaxation;
    void *model;
    int balances; /* the first rows; the cuts follow */
    double scale; /* of the costs, to keep them near 1 */
    Buffer rows, entries;
    long double *reduced; /* by column */
    double *passes;       /* by street, in the last solution */
    int64_t work;
} Program;

/* Call program_free whether or not it succeeds. */
bool program_init(Program *program, Arena *arena, const Relaxation *relaxation);
void program_free(Program *program);

/* Drops cuts that have long had no price, and adds the best of the new. False when memory runs out.
 */
bool program_add_cuts(Program *program, const Cuts *cuts);

typedef enum { PROGRAM_SOLVED, PROGRAM_UNFINISHED, PROGRAM_STUCK } ProgramState;

/* Works for a few hundredths of a second at most. */
ProgramState program_solve(Program *program);

/* A bound on the columns' cost, from the duals as they stand. */
double program_bound(Program *program);

/* The same for any duals: one for each balance, and then for each cut. */
double bound_from_duals(Program *program, const double *duals);
